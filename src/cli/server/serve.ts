import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { causeOf } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { NAMESPACE, PACKAGE_VERSION } from '../../package-info.ts';
import type { Options } from '../options.ts';
import { CheckQueue } from './check-queue.ts';
import { codeActionsFor } from './code-actions.ts';
import { connect } from './connection.ts';
import { diagnosticsOf } from './diagnostics.ts';
import { Inbox } from './inbox.ts';
import { Workspace } from './workspace.ts';

const POLL_MS = 1000;

const WATCHED = ['**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', '**/*.json'];

/** Runs the language server. */
export function serve(options: Options, cwd: string): void {
  const protocol = load('vscode-languageserver/node');
  const inbox = new Inbox();
  const connection = connect(inbox);
  const config = options.config === undefined ? undefined : resolve(cwd, options.config);
  const workspace = new Workspace({ ...options, config }, cwd, (message) => {
    void connection.sendNotification(protocol.ShowMessageNotification.type, {
      type: protocol.MessageType.Warning,
      message: `${NAMESPACE}: ${message}`,
    });
  });
  const documents = new Map<string, { path: string; version: number }>();
  const queue = new CheckQueue(inbox, () => documents.keys(), publish);

  function publish(uri: string): void {
    const document = documents.get(uri);
    if (!document) return;
    const diagnostics = diagnosticsOf(workspace.check(document.path), uri, (path) => workspace.textOf(path));
    void connection.sendDiagnostics({ uri, version: document.version, diagnostics });
  }

  function update(uri: string, version: number, text: string | undefined): void {
    // A buffer with no file has no imports, config or language to go by.
    if (!uri.startsWith('file:') || text === undefined) return;
    const path = fileURLToPath(uri);
    if (documents.has(uri)) queue.edited(uri);
    else queue.opened(uri);
    documents.set(uri, { path, version });
    workspace.setText(path, text);
  }

  function noticeDisk(): void {
    workspace.noticeDisk();
    queue.checkAllSoon();
  }

  function pollDisk(): void {
    if (workspace.pollDisk()) queue.checkAllSoon();
  }

  let polling: NodeJS.Timeout | undefined;
  let canWatch = false;
  connection.onInitialize(({ capabilities, workspaceFolders }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    const root = workspaceFolders?.[0]?.uri;
    if (root?.startsWith('file:')) workspace.root = fileURLToPath(root);
    // This warns of a broken `--config` before any file is open.
    workspace.noticeDisk();
    polling ??= setInterval(pollDisk, POLL_MS);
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
    queue.checkAllSoon();
  });
  connection.onDidSaveTextDocument(noticeDisk);
  connection.onDidChangeWatchedFiles(noticeDisk);
  connection.onCodeAction(({ textDocument: { uri }, context: { diagnostics } }, cancellation) => {
    const document = documents.get(uri);
    const own = diagnostics.filter(({ source }) => source === NAMESPACE);
    if (!document || own.length === 0) return [];
    // Editors ask after each key, and an answer takes an analysis.
    return inbox.whenEmpty(() =>
      cancellation.isCancellationRequested || documents.get(uri) !== document
        ? []
        : codeActionsFor(own, uri, workspace.findingsIn(document.path), workspace.project),
    );
  });
  connection.onShutdown(() => {
    clearInterval(polling);
    documents.clear();
  });
  connection.listen();
}
