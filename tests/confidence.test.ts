import { describe, expect, it } from 'vitest';
import { RULES } from '../rules/index.ts';
import { component } from './support/cases.ts';
import { lint } from './support/lint.ts';
import { LEAKY, workspace } from './support/workspace.ts';

/** A low finding on line 6, a medium one on line 7 and a high one on line 8. */
const MIXED = component(
  [
    'useEffect(() => bus.subscribe(() => { console.log(count); ring(); }), []);',
    'useEffect(() => bus.subscribe(() => count > 3 && ring()), []);',
    'useEffect(() => bus.subscribe(() => fetch(`/${count}`)), []);',
    'useEffect(() => bus.subscribe(() => ring(count)), [count]);',
  ].join('\n'),
);

const levelsWith = async (config, ...flags) =>
  (await workspace({ 'a.tsx': MIXED, 'hook-pitfalls.config.json': config }).json(...flags))[0].messages.map(
    ({ confidence }) => confidence,
  );

describe('the threshold', () => {
  const CHECK_LATENT = { 'no-stale-closure': ['error', { checkLatent: true }] };

  it.each([
    [{}, [], ['medium', 'high']],
    [{}, ['--min-confidence', 'high'], ['high']],
    [{ minConfidence: 'low' }, [], ['low', 'medium', 'high']],
    [{ minConfidence: 'low' }, ['--min-confidence', 'medium'], ['medium', 'high']],
    [{ rules: CHECK_LATENT }, [], ['low', 'medium', 'high']],
    [{}, ['--preset', 'strict'], ['low', 'medium', 'high']],
    [{ minConfidence: 'high', rules: CHECK_LATENT }, ['--preset', 'strict'], ['high']],
  ])('under %j and %j', async (config, flags, levels) => expect(await levelsWith(config, ...flags)).toEqual(levels));

  it('is a setting in ESLint, whose message names the confidence', () => {
    expect(lint(MIXED, { settings: { minConfidence: 'high' } })).toMatchObject([
      { line: 8, severity: 2, message: expect.stringMatching(/\(high confidence\)$/) },
    ]);
  });
});

it.each(['json', 'sarif', 'github', 'gitlab', 'junit', 'html'])('the %s report has the confidence', async (format) => {
  expect((await workspace({ 'a.tsx': MIXED }).run('--format', format)).stdout).toContain('high confidence');
});

it('the pretty report leads with the high findings, and gives many others a line each', async () => {
  const leaks = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`${index}.ts`, LEAKY]));
  const project = workspace({ ...leaks, 'z.tsx': MIXED });
  const [brief, verbose] = [(await project.run()).stdout, (await project.run('--verbose')).stdout];
  expect(brief).toMatch(/^z\.tsx:8:\d+ error no-stale-closure \(high\)/);
  expect(brief).toMatch(/\n0\.ts:3:21 error no-leaked-subscription The interval.*\n1\.ts/);
  expect([brief, verbose].map((text) => text.match(/started here/g)?.length)).toEqual([undefined, 12]);
});

describe('--why', () => {
  it.each([
    [6, 'Not reported: its confidence is low', 'Guess (only-logged)'],
    [7, 'Reported with medium confidence', 'Plain form (own-state)'],
    [9, 'Ruled out', 'Proof (listed)'],
    [1, 'see nothing here', 'no-stale-closure'],
  ])('tells the verdict on line %i', async (line, ...said) => {
    const { status, stdout } = await workspace({ 'a.tsx': MIXED }).run('--why', `a.tsx:${line}`);
    expect(status).toBe(0);
    for (const text of said) expect(stdout).toContain(text);
  });

  it.each([
    ['a.tsx', 'takes a file and a line'],
    ['a.tsx:99', 'has no line 99'],
    ['b.tsx:1', 'no such file'],
  ])('refuses %s', async (place, said) => {
    expect(await workspace({ 'a.tsx': MIXED }).run('--why', place)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(said),
    });
  });
});

it.each(RULES)('$name gives each id one meaning', ({ reasons }) => {
  const meanings = new Map(reasons.map(({ id, sentence }) => [id, sentence]));
  expect(reasons.filter(({ id, sentence }) => meanings.get(id) !== sentence)).toEqual([]);
});
