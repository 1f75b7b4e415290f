import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { StreamMessageReader, StreamMessageWriter, createMessageConnection } from 'vscode-languageserver/node';
import { installedServerFor } from '../editors/vscode/src/installed-server.ts';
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
async function editorOn(files, { flags = [], nodeFlags = [] } = {}) {
  const project = workspace({ ...APP, ...files });
  const server = spawn(process.execPath, [...nodeFlags, BIN, '--lsp', ...flags], { cwd: project.root });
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
  const checkedVersions = [];
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, version, diagnostics }) => {
    checkedVersions.push(version);
    listeners.get(uri)?.(diagnostics, version);
  });
  connection.onNotification('window/showMessage', ({ message }) => warnings.push(message));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });

  const next = (name, wanted) =>
    new Promise((resolve) =>
      listeners.set(uriOf(name), (diagnostics, checked) => (wanted ?? checked) === checked && resolve(diagnostics)),
    );
  const notify = (method, name, more, extra) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...more }, ...extra });
  return {
    project,
    server,
    connection,
    warnings,
    checkedVersions,
    uriOf,
    next,
    notify,
    /** Opens or edits a buffer, and gives its diagnostics. */
    type(name, text) {
      const published = next(name, version + 1);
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
  for (const bad of ['const = useState();', `${'('.repeat(50_000)}useEffect()`])
    expect(await editor.type('a.ts', bad)).toMatchObject([{ message: expect.stringMatching(/^Not analyzed/) }]);
  expect(await editor.type('a.ts', CLEAN)).toEqual([]);

  await editor.connection.sendRequest('shutdown');
  const exited = new Promise((resolve) => editor.server.on('exit', resolve));
  await editor.connection.sendNotification('exit');
  expect(await exited).toBe(0);
});

describe('a backlog', () => {
  /** Sends messages in one write, as a server finds them after a long check. */
  const sendAtOnce = ({ server }, messages) =>
    server.stdin.write(
      messages
        .map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }))
        .map((json) => `Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`)
        .join(''),
    );
  const change = (uri, version, text) => ({
    method: 'textDocument/didChange',
    params: { textDocument: { uri, version }, contentChanges: [{ text }] },
  });

  it('of edits gets one check, of the newest text', async () => {
    const editor = await editorOn({});
    await editor.type('a.ts', CLEAN);
    const edits = Array.from({ length: 50 }, (_, key) =>
      change(editor.uriOf('a.ts'), key + 2, '\n'.repeat(key) + LEAKY),
    );
    const newest = editor.next('a.ts', 51);
    sendAtOnce(editor, edits);
    expect(await newest).toMatchObject([{ range: { start: { line: 51 } } }]);
    expect(editor.checkedVersions.filter((version) => version > 1)).toEqual([51]);
  });

  it('has no code actions worked out for a text that is gone', async () => {
    const editor = await editorOn({});
    const diagnostics = await editor.type('a.ts', LEAKY);
    const uri = editor.uriOf('a.ts');
    const params = { textDocument: { uri }, range: diagnostics[0].range, context: { diagnostics } };
    const answer = new Promise((resolve) =>
      new StreamMessageReader(editor.server.stdout).listen(({ id, result }) => id === 'early' && resolve(result)),
    );
    sendAtOnce(editor, [{ id: 'early', method: 'textDocument/codeAction', params }, change(uri, 2, `${LEAKY}\n`)]);
    expect(await answer).toEqual([]);
  });
});

describe('with no word from the editor', () => {
  const OFF = { rules: { 'no-leaked-subscription': 'off' } };
  const LEAK = [{ code: 'no-leaked-subscription' }];

  /** Changes the disk after the check that follows an opening, so that only the change can cause the next one. */
  async function opened(name, files, flags) {
    const editor = await editorOn(files, { flags });
    await editor.type(name, files[name]);
    const first = await editor.next(name);
    const after = (changes) => {
      editor.project.write(changes);
      return editor.next(name);
    };
    return { ...editor, first, after };
  }

  it('notices a change to a closed caller', async () => {
    const { first, after } = await opened('Meter.tsx', { 'Meter.tsx': METER, 'Panel.tsx': panel('1') });
    expect(first).toEqual([]);
    expect(await after({ 'Panel.tsx': panel('rate') })).toMatchObject([{ code: 'no-stale-closure' }]);
    expect(await after({ 'Panel.tsx': panel('1') })).toEqual([]);
  });

  it('notices a new caller', async () => {
    const { first, after } = await opened('Meter.tsx', { 'Meter.tsx': METER, 'Panel.tsx': panel('1') });
    expect(first).toEqual([]);
    expect(await after({ 'Other.tsx': panel('rate') })).toMatchObject([{ code: 'no-stale-closure' }]);
  });

  it.each([
    ['the --config file', 'own.json', ['--config', 'own.json']],
    ['the nearest config', 'hook-pitfalls.config.json', []],
  ])('notices a change to %s and to its base, and outlives a mistake in it', async (_, config, flags) => {
    const { first, after, warnings } = await opened('a.ts', { 'a.ts': LEAKY, [config]: OFF, 'base.json': {} }, flags);
    expect(first).toEqual([]);
    expect(await after({ [config]: { extends: './base.json' } })).toMatchObject(LEAK);
    expect(await after({ 'base.json': '{' })).toMatchObject([{ message: expect.stringMatching(/^Not analyzed/) }]);
    expect(await after({ 'base.json': OFF })).toEqual([]);
    await after({ 'base.json': '{' });
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/base\.json, which .* extends, cannot be read/)));
  });

  it('starts with a --config file that is missing, and takes it up once it is there', async () => {
    const { first, after, warnings } = await opened('a.ts', { 'a.ts': LEAKY }, ['--config', 'own.json']);
    expect(first).toMatchObject([{ message: expect.stringMatching(/^Not analyzed/) }]);
    expect(await after({ 'own.json': {} })).toMatchObject(LEAK);
    expect(warnings).toEqual([expect.stringContaining('own.json cannot be read: no such file or folder')]);
  });
});

describe('the protocol', () => {
  it.each([[['--clientProcessId', `${process.pid}`]], [[`--clientProcessId=${process.pid}`]]])(
    'lets a client pass its process id (form %#), which the help leaves out',
    async (flags) => {
      const editor = await editorOn({}, { flags });
      expect(await editor.type('a.ts', LEAKY)).toHaveLength(1);
      expect((await editor.project.run('--help')).stdout).not.toContain('clientProcessId');
    },
  );

  it('ends no line at U+2028 or U+2029, in a finding, a trace, an edit or a syntax error', async () => {
    const comment = '/* \u2028 \u2029 */';
    const editor = await editorOn({ 'Panel.tsx': comment + panel('rate') });
    const [diagnostic] = await editor.type('Meter.tsx', METER.replace('  useEffect(', `${comment}$&`));
    expect(diagnostic.range.start).toEqual({ line: 2, character: 43 + comment.length });
    expect(diagnostic.relatedInformation[1].location).toMatchObject({
      uri: editor.uriOf('Panel.tsx'),
      range: { start: { line: 4 }, end: { line: 4 } },
    });
    const [leak] = await editor.type('a.ts', comment + LEAKY);
    const [[, mended]] = await editor.actions('a.ts', leak);
    expect(await editor.type('a.ts', mended)).toEqual([]);
    expect(await editor.type('a.ts', `${comment}const = useState();`)).toMatchObject([
      { range: { start: { line: 0, character: comment.length + 6 } } },
    ]);
  });

  it('refuses every request after shutdown as invalid', async () => {
    const { connection } = await editorOn({});
    await connection.sendRequest('shutdown');
    for (const method of ['textDocument/codeAction', 'shutdown', 'textDocument/hover'])
      await expect(connection.sendRequest(method, {})).rejects.toMatchObject({ code: -32600 });
  });

  it('ends when its input does', async () => {
    const { server } = await editorOn({});
    const exited = new Promise((resolve) => server.on('exit', resolve));
    server.stdin.end();
    expect(await exited).toBe(1);
  });
});

it('the VS Code extension finds the nearest installed server, behind a pnpm link too', () => {
  const PACKAGE = 'node_modules/eslint-plugin-hook-pitfalls';
  const SCRIPT = `${PACKAGE}/bin/hook-pitfalls.js`;
  const { path } = workspace({ [`repo/${SCRIPT}`]: '', [`store/${SCRIPT}`]: '', 'repo/web/node_modules/other.js': '' });
  fs.symlinkSync(path(`store/${PACKAGE}`), path(`repo/web/${PACKAGE}`), 'junction');
  expect(['repo/phone/src', 'repo/web/src', 'elsewhere'].map((folder) => installedServerFor(path(folder)))).toEqual([
    path(`repo/${SCRIPT}`),
    path(`store/${SCRIPT}`),
    undefined,
  ]);
});

it('keeps nothing of a thousand edits', { timeout: 120_000 }, async () => {
  const hook =
    "import { useEffect } from 'react';\nexport function useTick(fn) { useEffect(() => bus.subscribe(fn), []); }";
  // One tree and text of this file that stayed for each edit would be several times the heap.
  const editor = await editorOn(
    { 'useTick.ts': hook, 'Panel.tsx': panel('rate') },
    { nodeFlags: ['--max-old-space-size=48'] },
  );
  const died = new Promise((resolve) => editor.server.on('exit', () => resolve('the server died')));
  const code = `import { useTick } from './useTick';\n${METER.replace('return null', 'useTick(() => bill(rate)); return null')}\n// ${'x'.repeat(100_000)}`;
  for (let edit = 0; edit < 1000; edit++)
    expect(await Promise.race([editor.type('Meter.tsx', code + edit), died])).toHaveLength(2);
});
