import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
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
