import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { classWithMethods, effectWithPropListener, effectsWithOneHandler, projectWithBarrel } from '../bench/corpus.js';
import { Checker } from '../src/cli/run/checker.ts';
import { Pool } from '../src/cli/run/pool.ts';
import { CLEAN, LEAKY, ROOT, runCli, spawnCli, workspace } from './support/workspace.ts';

describe('workers', () => {
  it('give the same report as one thread', async () => {
    const report = async (threads) =>
      (await runCli(ROOT, ['fixtures', '--preset', 'strict'], { env: { HOOK_PITFALLS_THREADS: threads } })).stdout;
    expect(await report('1')).toContain('no-stale-closure');
    expect(await report('3')).toBe(await report('1'));
  });

  it("take over a file that is too much for the main thread's stack", async () => {
    const chain = Array.from({ length: 6000 }, (_, index) => `const v${index + 1} = v${index};\n`).join('');
    const project = workspace({
      'a.jsx': `import { useEffect, useState } from 'react';
export function A() {
const [v0, set] = useState(0);
${chain}useEffect(() => bus.subscribe(() => send(v6000)), []);
return <b onClick={() => set(1)} />;
}`,
    });
    const { stdout } = spawnCli(project.root, ['--format', 'json', '--cache']);
    expect(JSON.parse(stdout)[0].messages).toMatchObject([{ ruleId: 'hook-pitfalls/no-stale-closure', line: 6004 }]);
    expect(fs.existsSync(project.path('.hook-pitfalls-cache/results'))).toBe(true);
    expect(spawnCli(project.root, ['--format', 'json', '--cache']).stdout).toBe(stdout);
  });

  it('cost one named file when one dies', async () => {
    const names = Array.from({ length: 40 }, (_, index) => (index === 25 ? 'fatal.ts' : `${index}.ts`));
    const project = workspace({
      // An empty handler, so that no other file is read for this one.
      ...Object.fromEntries(names.map((name) => [name, LEAKY.replace('beat,', '() => {},')])),
      'worker.mjs': `import fs from 'node:fs';
        const { openSync } = fs;
        fs.openSync = (path, ...rest) => (String(path).endsWith('fatal.ts') ? process.exit(1) : openSync(path, ...rest));
        await import(${JSON.stringify(pathToFileURL(join(ROOT, 'dist/worker.cjs')))});`,
    });
    vi.stubEnv('HOOK_PITFALLS_THREADS', '2');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { results } = await new Pool(project.path('worker.mjs')).check(
      names.map(project.path),
      new Checker({ rules: {} }),
    );
    expect(results.filter(({ fatal }) => fatal)).toMatchObject([
      { filePath: project.path('fatal.ts'), fatal: { message: expect.stringContaining('died') } },
    ]);
    expect(results.filter(({ messages }) => messages.length === 1)).toHaveLength(39);
  });
});

describe('--cache', () => {
  const CACHE = '.hook-pitfalls-cache/results';
  const FORWARDS = "import { useEffect } from 'react';\nexport function useLater(fn) { useEffect(fn, []); }";
  const CALLER = `import { useLater } from '@/hooks';
import { Linking } from 'react-native';
export function A() {
  useLater(async () => {});
  return <T.Provider value={{}} onStop={() => Linking.removeEventListener('url', stop)} />;
}`;

  it.each(['1', '2'])('agrees with a cold run after every kind of edit, on %s threads', async (threads) => {
    const project = workspace({ 'app/A.tsx': CALLER, 'app/B.ts': CLEAN, 'lib/hooks.ts': "export * from './later';" });
    const report = async (...args) =>
      (await runCli(project.root, ['app', ...args], { env: { HOOK_PITFALLS_THREADS: threads } })).stdout;
    const edits = [
      { 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } }, 'app/B.ts': LEAKY },
      { 'lib/later.js': FORWARDS },
      { 'lib/later.js': FORWARDS.replace('(fn, []', '(on, []') },
      { 'lib/later.ts': FORWARDS },
      { 'package.json': { dependencies: { 'react-native': '0.64.0' } } },
      { 'babel.config.js': "plugins: ['react-compiler']" },
      { 'hook-pitfalls.config.json': { rules: { 'no-async-effect': 'warn' } } },
      { 'app/B.ts': 'const = ;' },
    ];
    let previous = await report('--cache');
    for (const edit of edits) {
      project.write(edit);
      const cold = await report();
      expect(cold, JSON.stringify(edit)).not.toBe(previous);
      expect(await report('--cache'), JSON.stringify(edit)).toBe(cold);
      previous = cold;
    }
    expect(await report('--cache', '--preset', 'strict')).toBe(await report('--preset', 'strict'));
  });

  it('is not fooled by a run over just the imported file', async () => {
    const project = workspace({ 'A.tsx': CALLER.replace('@/hooks', './later'), 'later.ts': FORWARDS });
    await project.run('--cache');
    await project.write({ 'later.ts': CLEAN }).run('later.ts', '--cache');
    expect(await project.findings('--cache')).toEqual(await project.findings());
  });

  it('is reused while nothing changes, and rebuilt when it is corrupt', async () => {
    const project = workspace({ 'a.ts': LEAKY });
    const expected = await project.findings('--cache');
    const { ino } = fs.statSync(project.path(CACHE));
    expect([await project.findings('--cache'), fs.statSync(project.path(CACHE)).ino]).toEqual([expected, ino]);
    const intact = project.read(CACHE);
    for (const corrupt of ['', intact.slice(0, -9), intact.replace('"line":3', '"line":4')]) {
      expect(await project.write({ [CACHE]: corrupt }).findings('--cache')).toEqual(expected);
      expect(project.read(CACHE)).toBe(intact);
    }
  });
});

describe('the cache, unasked', () => {
  const CACHE = 'node_modules/.cache/hook-pitfalls/results';
  const INSTALLED = { 'a.ts': LEAKY, 'node_modules/react/package.json': { version: '19.0.0' } };

  it.each([
    ['is used where node_modules exists', INSTALLED, [], '', true],
    ['is not used in CI', INSTALLED, [], 'true', false],
    ['is used in CI when asked for', INSTALLED, ['--cache'], 'true', true],
    ['is not used with --no-cache', INSTALLED, ['--no-cache'], '', false],
    ['is not used without node_modules', { 'a.ts': LEAKY }, [], '', false],
  ])('%s', async (_, files, args, CI, isUsed) => {
    const project = workspace(files);
    expect(await runCli(project.root, args, { env: { CI } })).toMatchObject({ status: 1, stderr: '' });
    expect(fs.existsSync(project.path(CACHE))).toBe(isUsed);
    expect(fs.existsSync(project.path('.hook-pitfalls-cache'))).toBe(false);
  });

  it('says nothing of a folder that cannot be written, unless it was asked for', async () => {
    const { root } = workspace({ ...INSTALLED, 'node_modules/.cache': 'a file' });
    expect(await runCli(root, [], { env: { CI: '' } })).toMatchObject({ status: 1, stderr: '' });
    expect(await runCli(root, ['--cache'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot be written'),
    });
  });
});

describe('edits in the default report', () => {
  const leaks = (count) =>
    workspace(Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.ts`, LEAKY])));

  it.each([
    [10, [], 10],
    [11, [], 0],
    [11, ['--verbose'], 11],
    [11, ['3.ts:3'], 1],
    [3, ['--format', 'json'], 0],
  ])('are tried only for what is printed in full (%s problems, %j)', async (count, args, printed) => {
    const project = leaks(count);
    const { stdout } = await project.run('--cache', ...args);
    expect(stdout.split('It has an edit').length - 1).toBe(printed);
    expect(project.read('.hook-pitfalls-cache/results').split('"repair"').length - 1).toBe(printed);
  });
});

it('the progress line names a file before it is checked, as text and within one line', async () => {
  const project = workspace({ 'a.ts': CLEAN, [`${'deep/'.repeat(30)}slow\x1b[31m.ts`]: LEAKY });
  const { isTTY } = process.stderr;
  process.stderr.isTTY = true;
  onTestFinished(() => void (process.stderr.isTTY = isTTY));
  const { stderr } = await runCli(project.root, ['--format', 'unix'], { env: { TERM: 'xterm', COLUMNS: '60' } });
  const lines = stderr.split('\r\x1b[K').filter(Boolean);
  expect(lines).toEqual(['Checking 1/2 a.ts', expect.stringMatching(/^Checking 2\/2 .*….*slow\\x1b\[31m\.ts$/)]);
  expect(lines[1]).toHaveLength(59);
});

describe('code that a tool has written', () => {
  const HOOK = "import { useEffect } from 'react';\nexport function useLater(fn) { useEffect(fn, []); }";
  const caller = (name) =>
    `import { useLater } from './${name}';\nexport function A() { useLater(async () => {}); return null; }`;

  it.each([
    ['later.js', '', 1],
    ['later.js', '// Waits until the ids are auto-generated.\n', 1],
    ['later.min.js', '', 0],
    ['later.js', '/* eslint-disable */\n// This file was automatically generated.\n', 0],
    ['later.js', '/**\n * @generated\n */\n', 0],
    ['later.js', 'var __webpack_require__ = {};\n', 0],
  ])('is not followed through an import (%s, %j)', async (name, header, count) => {
    const project = workspace({ [name]: header + HOOK, 'A.jsx': caller(name) });
    expect(await project.findings('A.jsx')).toHaveLength(count);
    expect((await project.run('A.jsx')).stdout).not.toContain('could not be resolved');
  });

  it('is passed over if it is a bundle with no React in it', async () => {
    const bundle = (code) => workspace({ 'lib.js': `var __webpack_require__ = {};\n${code}` });
    expect((await bundle('useFonts(1); const = ;').run()).status).toBe(0);
    expect(await bundle(LEAKY).findings()).toHaveLength(1);
  });
});

describe('large code', () => {
  it('finds each export of a barrel that is searched often', async () => {
    const files = projectWithBarrel(40);
    for (const name of Object.keys(files)) files[name] = files[name].replace('}, [handle]);', '}, []);');
    const found = await workspace(files).findings('--min-confidence', 'low');
    expect(found.filter((place) => place.startsWith('Board'))).toHaveLength(40);
  });

  it('reports a handler that many effects share', async () => {
    expect(await workspace({ 'A.jsx': effectsWithOneHandler(20) }).findings()).toEqual([
      expect.stringContaining('no-stale-closure'),
    ]);
  });

  it.each([effectWithPropListener, classWithMethods])(
    'finds the one removal that is missing among many',
    async (write) => {
      const code = write(40).replace(/window.removeEventListener\('event33'.*/, '');
      const line = code.split('\n').findIndex((text) => text.includes("'event33'")) + 1;
      expect(await workspace({ 'A.jsx': code }).findings()).toEqual([expect.stringMatching(`^A.jsx:${line}:`)]);
    },
  );
});
