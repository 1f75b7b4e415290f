import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { ESLINT_10, FLAT_CONFIG, consumer } from './consumer.ts';

const UNSAVED = `import { useEffect } from 'react';
import { AppState } from 'react-native';

export function useResume(sync: () => void) {
  useEffect(() => {
    AppState.addEventListener('change', sync);
  }, [sync]);
}
`;

function startServer(project) {
  const server = spawn(project.path('node_modules/.bin/vscode-eslint-language-server'), ['--stdio'], {
    cwd: project.root,
  });
  const rpc = createRequire(project.path('package.json'))('vscode-jsonrpc/node');
  const connection = rpc.createMessageConnection(
    new rpc.StreamMessageReader(server.stdout),
    new rpc.StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  return connection;
}

it('an ESLint language server shows the squiggle and the quick fix in an unsaved buffer', async () => {
  const project = consumer([...ESLINT_10, 'vscode-langservers-extracted@4.10.0', 'vscode-jsonrpc@8'], {
    'eslint.config.mjs': FLAT_CONFIG,
  });
  const folder = { uri: pathToFileURL(project.root).href, name: 'consumer' };
  const textDocument = { uri: pathToFileURL(project.path('src/useResume.ts')).href };
  const settings = {
    validate: 'on',
    run: 'onType',
    workspaceFolder: folder,
    nodePath: null,
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
  };

  const connection = startServer(project);
  const edited = new Promise((resolve) => {
    connection.onRequest((method, params) => {
      if (method === 'workspace/applyEdit') resolve(params.edit);
      return method === 'workspace/configuration' ? params.items.map(() => settings) : { applied: true };
    });
  });
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: folder.uri,
    workspaceFolders: [folder],
    capabilities: { workspace: { configuration: true } },
  });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId: 'typescript', version: 1, text: UNSAVED },
  });

  const { items: diagnostics } = await connection.sendRequest('textDocument/diagnostic', { textDocument });
  const range = { start: { line: 5, character: 4 }, end: { line: 5, character: 29 } };
  expect(diagnostics).toMatchObject([{ code: 'hook-pitfalls/no-leaked-subscription', severity: 1, range }]);

  const actions = await connection.sendRequest('textDocument/codeAction', {
    textDocument,
    range,
    context: { diagnostics },
  });
  const quickFix = actions.find(({ title }) => title.includes('subscription.remove()'));
  expect(quickFix.kind).toBe('quickfix');
  await connection.sendRequest('workspace/executeCommand', quickFix.command);
  const [edit] = (await edited).documentChanges[0].edits;
  expect(edit.newText).toBe(
    "const subscription = AppState.addEventListener('change', sync);\n    return () => subscription.remove();",
  );
});
