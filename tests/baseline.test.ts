import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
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

it('records the findings, sorted, and exits with 0', async () => {
  const project = adopted();
  fs.rmSync(project.path('known.json'));
  expect(await project.run(...USE)).toMatchObject({ status: 2, stderr: expect.stringContaining('--update-baseline') });
  expect((await project.run(...UPDATE)).status).toBe(0);
  expect(project.read('known.json')).toBe(VERSION_1);
});

it('accepts known findings from any folder, also when the file was saved on Windows', async () => {
  const project = adopted().write({ 'known.json': `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}` });
  expect(await project.run(...USE)).toMatchObject({ status: 0, stdout: expect.stringContaining('2 known findings') });
  expect((await runCli(project.path('a'), ['--baseline', '../known.json'])).status).toBe(0);
});

it('covers the findings of the release that wrote it, latent ones too', async () => {
  const stored = fs.readFileSync(join(ROOT, 'fixtures/stored/baseline-1.json'), 'utf8');
  const project = workspace({ 'known.json': stored });
  fs.cpSync(join(ROOT, 'fixtures/stored/app'), project.root, { recursive: true });
  expect(await project.findings('--preset', 'strict')).toHaveLength(JSON.parse(stored).findings.length);
  expect(await project.findings('--preset', 'strict', ...USE)).toEqual([]);
});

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
    stdout: expect.stringMatching(/1 finding in the baseline mended.*\n {2}b\/two.ts/),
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
  [VERSION_1.replace('    {', '<<<<<<< HEAD\n$&'), 'merge conflict'],
  [VERSION_1.replace('"rule":"no-leaked-subscription",', ''), 'entry 1 is incomplete'],
  [VERSION_1.replace('1', '2'), 'needs a newer hook-pitfalls'],
  ['{ "name": "some other file" }', 'lacks "version"'],
])('refuses a bad file and leaves it as it is (%#)', async (content, cause) => {
  const project = adopted().write({ 'known.json': content });
  expect(await project.run(...UPDATE)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(project.read('known.json')).toBe(content);
});
