import { expect, it } from 'vitest';
import { lineHashesOf } from '../src/cli/reporters/entries.ts';
import { LEAKY, spawnCli, workspace } from './support/workspace.ts';

const runOf = async (project, ...flags) => JSON.parse((await project.run('-f', 'sarif', ...flags)).stdout).runs[0];
const fingerprintsOf = ({ results }) => results.map(({ partialFingerprints }) => partialFingerprints);

it('points each result at its rule, also for a comment that silences nothing', async () => {
  const project = workspace({ 'a.ts': `// hook-pitfalls-ignore no-async-effect\n${LEAKY}` });
  const { tool, results } = await runOf(project, '--report-unused-disable-directives');
  const ids = ['hook-pitfalls/unused-directive', 'hook-pitfalls/no-leaked-subscription'];
  expect(results.map(({ ruleId }) => ruleId)).toEqual(ids);
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex]?.id)).toEqual(ids);
});

// The expected values are those in the tests of github/codeql-action, in src/fingerprints.test.ts.
it.each([
  ['', ['c129715d7a2bc9a3:1']],
  [' a\nb\n  \t\tc\n d', ['271789c17abda88f:1', '54703d4cd895b18:1', '180aee12dab6264:1', 'a23a3dc5e078b07b:1']],
  [' a\r\nb\r  \t\tc\n d', ['271789c17abda88f:1', '54703d4cd895b18:1', '180aee12dab6264:1', 'a23a3dc5e078b07b:1']],
])('hashes the lines of %j as GitHub does', (text, hashes) => {
  const entries = hashes.map((_, index) => ({ path: 'a.ts', line: index + 1 }));
  expect([...lineHashesOf(entries, workspace({ 'a.ts': text }).root).values()]).toEqual(hashes);
});

it('has both fingerprints, which survive moved and indented lines', async () => {
  const project = workspace({ 'a.ts': LEAKY });
  const before = fingerprintsOf(await runOf(project));
  expect(before).toEqual([
    {
      'hookPitfalls/v1': expect.stringMatching(/^[\da-f]{32}$/),
      primaryLocationLineHash: expect.stringMatching(/^[\da-f]+:1$/),
    },
  ]);
  project.write({ 'a.ts': `\n\n${LEAKY.replace('  useEffect', '\t\tuseEffect')}` });
  expect(fingerprintsOf(await runOf(project))).toEqual(before);
});

it('tells apart two results on one line, and those on equal lines', async () => {
  const twoLeaks = '  useEffect(() => { setInterval(beat, 9); setInterval(tick, 9); }, []);\n';
  const run = await runOf(workspace({ 'a.ts': LEAKY.replace(/ {2}useEffect.*\n/, twoLeaks.repeat(4)) }));
  expect(new Set(fingerprintsOf(run).map(({ primaryLocationLineHash }) => primaryLocationLineHash)).size).toBe(8);
});

it('identifies a result in a file that is not on the disk', () => {
  const { stdout } = spawnCli(workspace().root, ['-f', 'sarif', '--stdin-filename', 'a.ts'], { input: LEAKY });
  expect(fingerprintsOf(JSON.parse(stdout).runs[0])).toMatchObject([{ primaryLocationLineHash: expect.any(String) }]);
});
