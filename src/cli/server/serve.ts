import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RULES } from '../../../rules/index.ts';
import { causeOf } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { NAMESPACE, PACKAGE_VERSION } from '../../package-info.ts';
import { readConfig } from '../../project/config-files.ts';

import type { Options } from '../options.ts';
import { codeActionsFor } from './code-actions.ts';
import { diagnosticsOf } from './diagnostics.ts';
import { Workspace } from './workspace.ts';

// The language server. An edited file is checked at once, and the other open files, which may depend on it, once the
// typing pauses. One file is checked in each turn of the event loop, so a newer edit never waits for more than one.

const PAUSE_MS = 300;

const WATCHED = ['**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', '**/*.json'];

export function serve(options: Options, cwd: string): void {
  const protocol = load('vscode-languageserver/node');
  const connection = protocol.createConnection(process.stdin, process.stdout);
  const config = options.config === undefined ? undefined : readConfig(resolve(cwd, options.config), RULES);
  let lastWarning = '';
  const workspace = new Workspace(options, config, cwd, (message) => {
    if (message !== lastWarning)
      void connection.sendNotification(protocol.ShowMessageNotification.type, {
        type: protocol.MessageType.Warning,
        message: `${NAMESPACE}: ${message}`,
      });
    lastWarning = message;
  });
  const documents = new Map<string, { path: string; version: number }>();
  const waiting = new Set<string>();
  let turn: NodeJS.Immediate | undefined;
  let pause: NodeJS.Timeout | undefined;

  function checkNext(): void {
    const [uri = ''] = waiting;
    waiting.delete(uri);
    turn = waiting.size > 0 ? setImmediate(checkNext) : undefined;
    const document = documents.get(uri);
    if (!document) return;
    const diagnostics = diagnosticsOf(workspace.check(document.path), uri);
    void connection.sendDiagnostics({ uri, version: document.version, diagnostics });
  }

  function check(uris: Iterable<string>): void {
    for (const uri of uris) waiting.add(uri);
    turn ??= setImmediate(checkNext);
  }

  function checkOthersSoon(edited?: string): void {
    clearTimeout(pause);
    // What was waiting is checked after the pause too.
    if (edited) waiting.clear();
    pause = setTimeout(() => check([...documents.keys()].filter((uri) => uri !== edited)), PAUSE_MS);
  }

  function update(uri: string, version: number, text: string | undefined): void {
    // A buffer with no file has no imports, config or language to go by.
    if (!uri.startsWith('file:') || text === undefined) return;
    const path = fileURLToPath(uri);
    const isOpening = !documents.has(uri);
    documents.set(uri, { path, version });
    workspace.setText(path, text);
    checkOthersSoon(isOpening ? undefined : uri);
    check([uri]);
  }

  function noticeDisk(): void {
    workspace.noticeDisk();
    checkOthersSoon();
  }

  let canWatch = false;
  connection.onInitialize(({ capabilities, workspaceFolders }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    const root = workspaceFolders?.[0]?.uri;
    if (root?.startsWith('file:')) workspace.root = fileURLToPath(root);
    return {
      serverInfo: { name: NAMESPACE, version: PACKAGE_VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: protocol.TextDocumentSyncKind.Full, save: true },
        codeActionProvider: { codeActionKinds: [protocol.CodeActionKind.QuickFix] },
      },
    };
  });
  connection.onInitialized(() => {
    if (!canWatch) return;
    connection.client
      .register(protocol.DidChangeWatchedFilesNotification.type, {
        watchers: WATCHED.map((globPattern) => ({ globPattern })),
      })
      .catch((error: unknown) => connection.console.warn(`Files are not watched: ${causeOf(error)}`));
  });
  connection.onDidOpenTextDocument(({ textDocument: { uri, version, text } }) => update(uri, version, text));
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    update(uri, version, contentChanges.at(-1)?.text),
  );
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    if (!document) return;
    documents.delete(uri);
    workspace.setText(document.path, undefined);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    checkOthersSoon();
  });
  connection.onDidSaveTextDocument(noticeDisk);
  connection.onDidChangeWatchedFiles(noticeDisk);
  connection.onCodeAction(({ textDocument: { uri }, context: { diagnostics } }) => {
    const path = documents.get(uri)?.path;
    const own = diagnostics.filter(({ source }) => source === NAMESPACE);
    return path && own.length > 0 ? codeActionsFor(own, uri, workspace.findingsIn(path), workspace.project) : [];
  });
  connection.listen();
}
