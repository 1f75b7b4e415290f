import parser from '@typescript-eslint/parser';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { parseSync } from 'oxc-parser';
import { StreamMessageReader, StreamMessageWriter, createMessageConnection } from 'vscode-languageserver/node';

// Edits each file again and again in the language server, and times the way from an edit to its diagnostics.
// Prints, for each file, the median's ratio to two parsers: ESLint's for TypeScript, and the one that the server uses.
// With `--typing MS` it presses a key every MS milliseconds instead, without waiting for answers. It then prints how
// many versions were checked, and how long after the last key the last diagnostics came.

const EDITS = 15;
const KEYS = 50;
const { values: flags, positionals: paths } = parseArgs({
  options: { typing: { type: 'string' } },
  allowPositionals: true,
});
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

const server = spawn(process.execPath, [fileURLToPath(new URL('../bin/hook-pitfalls.js', import.meta.url)), '--lsp']);
const connection = createMessageConnection(
  new StreamMessageReader(server.stdout),
  new StreamMessageWriter(server.stdin),
);
let onDiagnostics;
connection.onNotification('textDocument/publishDiagnostics', (published) => onDiagnostics(published));
connection.listen();
await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });

const answerTo = (method, params) =>
  new Promise((resolve) => {
    // The server may also check the file again unasked, and that answer is for an older version.
    onDiagnostics = ({ version }) => version === params.textDocument.version && resolve();
    connection.sendNotification(`textDocument/${method}`, params);
  });

async function timeEdits(path, uri, saved) {
  const times = [[], [], []];
  for (let version = 1; version <= EDITS; version++) {
    const text = `${saved}\n// edit ${version}\n`;
    const steps = [
      () => answerTo('didChange', { textDocument: { uri, version }, contentChanges: [{ text }] }),
      () => parser.parseForESLint(text, { filePath: path, range: true }),
      () => parseSync(path, text, { lang: path.endsWith('.ts') ? 'ts' : 'tsx', rawTransfer: true }).program,
    ];
    for (const [column, step] of steps.entries()) {
      const started = performance.now();
      await step();
      times[column].push(performance.now() - started);
    }
  }
  const [milliseconds, typescript, oxc] = times.map(median);
  return { milliseconds, toTypeScript: milliseconds / typescript, toOxc: milliseconds / oxc };
}

async function timeTyping(uri, saved) {
  let checks = 0;
  const caughtUp = new Promise((resolve) => {
    onDiagnostics = ({ version }) => {
      checks++;
      if (version === KEYS) resolve();
    };
  });
  for (let version = 1; version <= KEYS; version++) {
    await sleep(Number(flags.typing));
    const contentChanges = [{ text: `${saved}\n// ${'x'.repeat(version)}\n` }];
    connection.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }
  const lastKey = performance.now();
  await caughtUp;
  return { checks, millisecondsBehind: performance.now() - lastKey };
}

const rows = [];
for (const path of paths) {
  const uri = pathToFileURL(path).href;
  const saved = fs.readFileSync(path, 'utf8');
  await answerTo('didOpen', { textDocument: { uri, version: 0, languageId: 'typescriptreact', text: saved } });
  rows.push(await (flags.typing ? timeTyping(uri, saved) : timeEdits(path, uri, saved)));
  await answerTo('didClose', { textDocument: { uri } });
}
server.kill();
console.log(JSON.stringify(rows));
