import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { component } from './support/cases.ts';
import { CLEAN, LEAKY, ROOT, runCli, workspace } from './support/workspace.ts';

const USE = ['--baseline', 'known.json'];
const UPDATE = [...USE, '--update-baseline'];

// Users have files like this one in their repositories, and every release must go on reading it.
const VERSION_1 = `{
  "version": 1,
  "findings": [
    {"file":"a/one.ts","rule":"no-leaked-subscription","in":"useBeat","code":"setInterval"},
    {"file":"b/two.ts","rule":"no-leaked-subscription","in":"useBeat","code":"setInterval"}
  ]
}
`;
const adopted = () => workspace({ 'b/two.ts': LEAKY, 'a/one.ts': LEAKY, 'known.json': VERSION_1 });
const filesIn = (project) => JSON.parse(project.read('known.json')).findings.map(({ file }) => file);
const PRUNE = [...USE, '--prune-baseline'];

it('records the findings, sorted, and exits with 0', async () => {
  const project = adopted();
  fs.rmSync(project.path('known.json'));
  expect(await project.run(...USE)).toMatchObject({ status: 2, stderr: expect.stringContaining('--update-baseline') });
  expect((await project.run(...UPDATE)).status).toBe(0);
  expect(JSON.parse(project.read('known.json'))).toMatchObject(JSON.parse(VERSION_1));
});

it('accepts known findings from any folder, also when the file was saved on Windows', async () => {
  const project = adopted().write({ 'known.json': `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}` });
  expect(await project.run(...USE)).toMatchObject({ status: 0, stdout: expect.stringContaining('2 known findings') });
  expect((await runCli(project.path('a'), ['--baseline', '../known.json'])).status).toBe(0);
});

it.each(['baseline-1.json', 'baseline-1-near.json'])(
  '%s covers the findings of the release that wrote it, low ones too',
  async (name) => {
    const stored = fs.readFileSync(join(ROOT, 'fixtures/stored', name), 'utf8');
    const project = workspace({ 'known.json': stored });
    fs.cpSync(join(ROOT, 'fixtures/stored/app'), project.root, { recursive: true });
    expect(await project.findings('--preset', 'strict')).toHaveLength(5);
    expect(await project.findings('--preset', 'strict', ...USE)).toEqual([]);
  },
);

it('survives moved lines and reformatting', async () => {
  const code = "export function A() { useEffect(() => { window.addEventListener('resize', x => x) }, []) }";
  const project = workspace({ 'a.ts': code });
  await project.run(...UPDATE);
  project.write({
    'a.ts': `// moved\n\nexport function A() {\n  useEffect(() => {\n    window\n      .addEventListener(\n        "resize",\n        (x) => x,\n      );\n  }, []);\n}\n`,
  });
  expect([(await project.findings()).length, (await project.findings(...USE)).length]).toEqual([1, 0]);
});

it('fails on a second copy of a known fault, and reports what was mended', async () => {
  const project = adopted().write({ 'a/one.ts': LEAKY.replace('setInterval(beat, 9);', '$& $&'), 'b/two.ts': CLEAN });
  expect(await project.findings(...USE)).toEqual(['a/one.ts:3:43 no-leaked-subscription']);
  expect(await project.run(...USE)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/1 finding in the baseline fixed.*\n {2}b\/two.ts/),
  });
});

it('keeps the entries that a run cannot speak for', async () => {
  const project = adopted().write({ 'a/one.ts': 'useEffect(', 'b/two.ts': CLEAN });
  expect((await project.run('a', ...UPDATE)).status).toBe(2);
  await project.run('b', ...UPDATE, '--rule', 'no-leaked-subscription=off');
  expect(filesIn(project)).toEqual(['a/one.ts', 'b/two.ts']);
  await project.run('b', ...UPDATE);
  expect(filesIn(project)).toEqual(['a/one.ts']);
  fs.rmSync(project.path('a/one.ts'));
  await project.run(...UPDATE);
  expect(filesIn(project)).toEqual([]);
});

it.each([
  [VERSION_1.slice(0, 90), 'cannot be used'],
  [VERSION_1.replace('    {', '<<<<<<< HEAD\n$&'), 'cannot be used'],
  [VERSION_1.replace('"rule":"no-leaked-subscription",', ''), 'entry 1 is incomplete'],
  [VERSION_1.replace('1', '2'), 'needs a newer hook-pitfalls'],
  ['{ "name": "some other file" }', 'lacks "version"'],
])('refuses a bad file and leaves it as it is (%#)', async (content, cause) => {
  const project = adopted().write({ 'known.json': content });
  expect(await project.run(...UPDATE)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(project.read('known.json')).toBe(content);
});

it('says what an update adds and drops', async () => {
  const { stdout } = await adopted()
    .write({ 'b/two.ts': CLEAN, 'c.ts': LEAKY })
    .run(...UPDATE);
  expect(stdout).toMatch(
    /1 finding added to the baseline:\n {2}c.ts:3.*\n1 finding dropped from the baseline:\n {2}b\/two.ts/,
  );
  expect(stdout).not.toContain('No findings');
});

it('prunes without taking in a new finding, which still fails', async () => {
  const project = adopted().write({ 'b/two.ts': CLEAN, 'c.ts': LEAKY });
  expect((await project.run(...PRUNE)).status).toBe(1);
  expect(filesIn(project)).toEqual(['a/one.ts']);
});

it('follows a file that has moved, but not a copy of one', async () => {
  const project = adopted().write({ 'c/three.ts': LEAKY });
  expect(await project.findings(...USE)).toEqual(['c/three.ts:3:21 no-leaked-subscription']);
  fs.rmSync(project.path('b/two.ts'));
  expect(await project.run('c/three.ts', ...USE)).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('mended'),
  });
  await project.run(...PRUNE);
  expect(filesIn(project)).toEqual(['a/one.ts', 'c/three.ts']);
});

it('blames the new one of two like faults', async () => {
  const project = workspace({ 'a.ts': LEAKY });
  await project.run(...UPDATE);
  project.write({ 'a.ts': LEAKY.replace('  useEffect(', '  useEffect(() => { setInterval(poll, 5); }, []);\n$&') });
  expect(await project.findings(...USE)).toEqual(['a.ts:3:21 no-leaked-subscription']);
});

describe('on two branches', () => {
  async function merged(ours, theirs, action) {
    const project = workspace({ 'a.ts': LEAKY, 'b.ts': LEAKY, 'c.ts': LEAKY });
    await project.run(...UPDATE);
    project.git('init', '-b', 'main').git('add', '.').git('commit', '-m', 'adopt');
    for (const [branch, files] of Object.entries({ ours, theirs })) {
      await project
        .git('switch', '-c', branch, 'main')
        .write(files)
        .run(...action);
      JSON.parse(project.read('known.json'));
      project.git('add', '.').git('commit', '-m', branch);
    }
    return project;
  }

  it.each([
    ['a', 'b', 'c'],
    ['b', 'c', 'a'],
    ['a', 'c', 'b'],
  ])('mending %s and %s merges cleanly', async (one, other, left) => {
    const project = (await merged({ [`${one}.ts`]: CLEAN }, { [`${other}.ts`]: CLEAN }, PRUNE)).git('merge', 'ours');
    expect(await project.run(...USE)).toMatchObject({ status: 0, stdout: expect.not.stringContaining('mended') });
    await project.run(...PRUNE);
    expect(filesIn(project)).toEqual([`${left}.ts`]);
  });

  it('a conflict fails the gate, and pruning resolves it', async () => {
    const project = await merged({ 'd.ts': LEAKY, 'a.ts': CLEAN }, { 'e.ts': LEAKY }, UPDATE);
    expect(() => project.git('merge', 'ours')).toThrow();
    expect(await project.run(...USE)).toMatchObject({ status: 2, stderr: expect.stringContaining('merge conflict') });
    expect((await project.run(...PRUNE)).status).toBe(0);
    expect(filesIn(project)).toEqual(['b.ts', 'c.ts', 'd.ts', 'e.ts']);
  });
});

describe('keeps an entry that nobody has fixed', () => {
  const HOOK =
    "import { useState } from 'react'; export function useRate() { const [rate, set] = useState(1); feed(set); return rate; }";
  const METER = (read) =>
    `import { useEffect } from 'react'; import { useRate } from './useRate'; export function Meter() { const rate = useRate(); useEffect(() => bus.subscribe(() => { ${read}; }), []); }`;

  it.each([
    [
      'when a file that it needs has a syntax error',
      [],
      (project) => project.write({ 'src/useRate.ts': 'export function (' }),
      ['src/Meter.tsx'],
    ],
    ['when it is below the threshold', [], () => undefined, ['--min-confidence', 'high']],
    [
      'when it was recorded under a stronger preset',
      ['--preset', 'strict'],
      (project) => project.write({ 'src/Meter.tsx': METER('console.log(rate); ring()') }),
      [],
    ],
    [
      'when its file has moved out of the folder',
      [],
      (project) => fs.renameSync(project.path('src/Meter.tsx'), project.path('Meter.tsx')),
      ['src'],
    ],
  ])('%s', async (_, recording, change, flags) => {
    for (const action of [PRUNE, UPDATE]) {
      const project = workspace({ 'src/useRate.ts': HOOK, 'src/Meter.tsx': METER('rate && ring()') });
      await project.run(...UPDATE, ...recording);
      change(project);
      await project.run(...flags, ...action);
      expect(filesIn(project)).toEqual(['src/Meter.tsx']);
    }
  });
});

it('knows a memo by any of the reads that it misses', async () => {
  const memo = component('const [n, setN] = useState(0); show(useCallback(() => { if (n) fetch(count); }, []), setN);');
  const entry = { file: 'a.tsx', rule: 'no-stale-memo', in: 'Example', code: 'n' };
  const project = workspace({ 'a.tsx': memo, 'known.json': { version: 1, findings: [entry] } });
  expect([await project.findings(), await project.findings(...USE)]).toEqual([[expect.any(String)], []]);
});
