import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { StreamMessageReader, StreamMessageWriter, createMessageConnection } from 'vscode-languageserver/node';
import { lint } from './support/lint.ts';
import { BIN, CLEAN, LEAKY, workspace } from './support/workspace.ts';

const METER = `import { useEffect } from 'react';
export default function Meter({ rate }) {
  useEffect(() => bus.subscribe(() => bill(rate)), []);
  return null;
}`;
const panel = (rate) => `import { useState } from 'react';
import Meter from './Meter';
export function Panel() {
  const [rate, setRate] = useState(1);
  return <b onClick={() => setRate(2)}><Meter rate={${rate}} /></b>;
}`;
const APP = { 'package.json': { name: 'app', private: true } };

/** An editor's end of the protocol, with the built server at the other. */
async function editorOn(files, nodeFlags = []) {
  const project = workspace({ ...APP, ...files });
  const server = spawn(process.execPath, [...nodeFlags, BIN, '--lsp'], { cwd: project.root });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const uriOf = (name) => pathToFileURL(project.path(name)).href;
  const listeners = new Map();
  const texts = new Map();
  const warnings = [];
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    listeners.get(uri)?.(diagnostics),
  );
  connection.onNotification('window/showMessage', ({ message }) => warnings.push(message));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });

  const next = (name) => new Promise((resolve) => listeners.set(uriOf(name), resolve));
  const notify = (method, name, more, extra) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...more }, ...extra });
  return {
    project,
    server,
    connection,
    warnings,
    next,
    notify,
    /** Opens or edits a buffer, and gives its diagnostics. */
    type(name, text) {
      const published = next(name);
      if (texts.has(name)) notify('didChange', name, { version: ++version }, { contentChanges: [{ text }] });
      else notify('didOpen', name, { version: ++version, languageId: 'typescriptreact', text });
      texts.set(name, text);
      return published;
    },
    /** The titles of a diagnostic's actions, each with the text that it leaves. */
    async actions(name, diagnostic) {
      const actions = await connection.sendRequest('textDocument/codeAction', {
        textDocument: { uri: uriOf(name) },
        range: diagnostic.range,
        context: { diagnostics: [diagnostic] },
      });
      return actions.map(({ title, edit }) => [title, applied(texts.get(name), edit.changes[uriOf(name)])]);
    },
  };
}

function applied(text, edits) {
  const offsetOf = ({ line, character }) =>
    text.split('\n').slice(0, line).join('\n').length + Math.min(line, 1) + character;
  return edits.reduceRight(
    (result, { range, newText }) =>
      result.slice(0, offsetOf(range.start)) + newText + result.slice(offsetOf(range.end)),
    text,
  );
}

it('underlines an unsaved buffer, with the trace across files and a link to the rule', async () => {
  const editor = await editorOn({ 'Meter.tsx': CLEAN, 'Panel.tsx': panel('rate') });
  const [diagnostic, ...others] = await editor.type('Meter.tsx', METER);
  expect(others).toEqual([]);
  expect(diagnostic).toMatchObject({
    code: 'no-stale-closure',
    severity: 1,
    range: { start: { line: 2, character: 43 } },
  });
  expect(fs.readFileSync(fileURLToPath(diagnostic.codeDescription.href), 'utf8')).toContain('# no-stale-closure');
  expect(
    diagnostic.relatedInformation
      .slice(0, 3)
      .map(({ location, message }) => `${location.uri.split('/').at(-1)} ${message}`),
  ).toEqual(['Meter.tsx 1. registered here', 'Panel.tsx 2. clicked here', 'Panel.tsx 3. changed here']);
});

it('updates an open file when its caller is edited, and again when that edit is discarded', async () => {
  const editor = await editorOn({ 'Meter.tsx': METER, 'Panel.tsx': CLEAN });
  expect(await editor.type('Meter.tsx', METER)).toHaveLength(1);
  await editor.type('Panel.tsx', panel('1'));
  expect(await editor.next('Meter.tsx')).toEqual([]);
  await editor.type('Panel.tsx', panel('rate'));
  expect(await editor.next('Meter.tsx')).toMatchObject([{ message: expect.stringContaining('`setRate`') }]);
  editor.project.write({ 'Panel.tsx': panel('1') });
  await editor.notify('didClose', 'Panel.tsx');
  expect(await editor.next('Meter.tsx')).toEqual([]);
});

it.each([
  ['in code', LEAKY.replaceAll('\n', '\r\n')],
  [
    'among JSX children',
    'export const A = ({ id }) => (\n  <main>\n    <Theme.Provider value={{ id }} />\n  </main>\n);',
  ],
  ['under a comment for another tool', LEAKY.replace('  useEffect(', '  // eslint-disable-next-line no-undef\n$&')],
])('offers an edit and an ignore comment %s, and each ends the finding', async (_, code) => {
  const editor = await editorOn({});
  const [diagnostic] = await editor.type('a.tsx', code);
  const actions = await editor.actions('a.tsx', diagnostic);
  expect(actions.map(([title]) => title.startsWith('Ignore '))).toEqual([false, true]);
  expect(actions[1][1]).not.toMatch(/next-line.*\n.*hook-pitfalls/);
  for (const [, text] of actions) expect(await editor.type('a.tsx', text), text).toEqual([]);
});

it('honors the config and the baseline, as ESLint does', async () => {
  const config = { baseline: 'known.json', ignore: ['vendor'], rules: { 'no-leaked-subscription': 'warn' } };
  const editor = await editorOn({ 'a.ts': LEAKY, 'hook-pitfalls.config.json': config });
  await editor.project.run('--update-baseline');
  const withNew = `\n${LEAKY}export function useOther() { useEffect(() => { setInterval(tick); }, []); }`;
  expect(await editor.type('a.ts', withNew)).toMatchObject([{ severity: 2, range: { start: { line: 5 } } }]);
  expect(lint(withNew, { cwd: editor.project.root, filename: 'a.ts' })).toMatchObject([{ line: 6 }]);
  expect(await editor.type('vendor/b.ts', LEAKY)).toEqual([]);
});

it('outlives a bad file, config and baseline, and says what is wrong', async () => {
  const editor = await editorOn({ 'hook-pitfalls.config.json': { colour: true }, 'known.json': '{' });
  const afterSaving = async (config) => {
    editor.project.write({ 'hook-pitfalls.config.json': config });
    await editor.notify('didSave', 'hook-pitfalls.config.json');
    return editor.next('a.ts');
  };
  expect(await editor.type('a.ts', LEAKY)).toMatchObject([{ message: expect.stringContaining('"colour"') }]);
  expect(await afterSaving({ baseline: 'known.json' })).toMatchObject([{ code: 'no-leaked-subscription' }]);
  expect(editor.warnings).toEqual([
    expect.stringContaining('"colour"'),
    expect.stringContaining('known.json cannot be used'),
  ]);
  for (const bad of ['const = ;', `${'('.repeat(50_000)}useEffect`])
    expect(await editor.type('a.ts', bad)).toMatchObject([{ message: expect.stringMatching(/^Not analyzed/) }]);
  expect(await editor.type('a.ts', CLEAN)).toEqual([]);

  await editor.connection.sendRequest('shutdown');
  const exited = new Promise((resolve) => editor.server.on('exit', resolve));
  await editor.connection.sendNotification('exit');
  expect(await exited).toBe(0);
});

it('keeps nothing of a thousand edits', { timeout: 120_000 }, async () => {
  const hook =
    "import { useEffect } from 'react';\nexport function useTick(fn) { useEffect(() => bus.subscribe(fn), []); }";
  // One tree and text of this file that stayed for each edit would be several times the heap.
  const editor = await editorOn({ 'useTick.ts': hook, 'Panel.tsx': panel('rate') }, ['--max-old-space-size=48']);
  const died = new Promise((resolve) => editor.server.on('exit', () => resolve('the server died')));
  const code = `import { useTick } from './useTick';\n${METER.replace('return null', 'useTick(() => bill(rate)); return null')}\n// ${'x'.repeat(100_000)}`;
  for (let edit = 0; edit < 1000; edit++)
    expect(await Promise.race([editor.type('Meter.tsx', code + edit), died])).toHaveLength(2);
});
