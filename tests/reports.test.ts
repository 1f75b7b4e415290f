import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv-draft-04';
import { JSDOM } from 'jsdom';
import { describe, expect, it } from 'vitest';
import { CLEAN, LEAKY, WARNING, runCli, workspace } from './support/workspace.ts';

const AWKWARD = 'a,b: <&"%\n\x1b[31m.ts';
const mixed = () =>
  workspace({
    [`src/${AWKWARD}`]: LEAKY.replace('setInterval(beat, 9);', '$& $&'),
    'src/broken.ts': 'const = useState();',
    'src/warn.tsx': WARNING,
  }).git('init');
const fromSubfolder = async (project, format) => (await runCli(project.path('src'), ['--format', format])).stdout;

it('unix has one line for each finding and failure', async () => {
  const { stdout, status } = await workspace({ 'a.ts': LEAKY, 'b.ts': 'const = useState();' }).run('--format', 'unix');
  expect([status, stdout.split('\n')]).toEqual([
    2,
    [
      expect.stringMatching(
        /^a\.ts:3:21: The interval .* \(medium confidence\) \[Error\/hook-pitfalls\/no-leaked-subscription\]$/,
      ),
      expect.stringMatching(/^b\.ts:1:7: .* \[Error\/hook-pitfalls\]$/),
      '',
    ],
  ]);
});

describe('pretty', () => {
  it('draws labelled spans, the remedy and the counts', async () => {
    expect(
      (
        await workspace({
          'a.ts': LEAKY.replace('  useEffect(() => { ', "\tuseEffect(() => { '日本'; "),
          'b.ts': CLEAN,
        }).run()
      ).stdout,
    ).toMatchInlineSnapshot(`
      "a.ts:3:26 error no-leaked-subscription (medium)
        The interval from \`setInterval\` is never stopped: it is left running, and each mount adds another.

        3 │   useEffect(() => { '日本'; setInterval(beat, 9); }, []);
          │                             ^^^^^^^^^^^ started here
          │   --------- this effect has no cleanup

        Fix: Return a cleanup that passes the result to \`clearInterval\`.
        It has an edit. To see it, run with:
        --fix-unsafe --diff a.ts:3

          1  no-leaked-subscription
      1 problem (1 error and 0 warnings); 2 files checked.
      "
    `);
  });

  it('lets no control character through, and has colour only where it is wanted', async () => {
    const { root } = workspace({ [AWKWARD]: LEAKY.replace('[]);', '$& // \x1b]0;title\x07 \u202e') });
    const output = async (env) => (await runCli(root, [], { env })).stdout;
    expect((await output()).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(await output()).toContain('\\x1b]0;title\\x07 \\u202e');
    expect(await output({ FORCE_COLOR: '1' })).toContain('\x1b[31merror');
    expect(await output({ FORCE_COLOR: '1', NO_COLOR: '1' })).toBe(await output());
  });
});

describe('sarif', () => {
  it('is valid, with help, related locations and paths from the repository', async () => {
    const log = JSON.parse(await fromSubfolder(mixed(), 'sarif'));
    const validate = new Ajv({ strict: false, unicodeRegExp: false, validateFormats: false }).compile(schema);
    expect([validate(log), validate.errors]).toEqual([true, null]);
    expect(validate({ ...log, runs: [{}] })).toBe(false);
    const [{ tool, results, invocations }] = log.runs;
    expect(tool.driver.rules[results[0].ruleIndex]).toMatchObject({
      id: results[0].ruleId,
      help: { markdown: expect.stringContaining('AppState') },
    });
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(`src/${encodeURIComponent(AWKWARD)}`);
    expect(results[0].relatedLocations[0].message.text).toBe('this effect has no cleanup');
    expect(invocations[0]).toMatchObject({
      executionSuccessful: false,
      toolExecutionNotifications: [{ level: 'error' }],
    });
  });

  it('has fingerprints that are unique and survive moved lines', async () => {
    const project = mixed();
    const fingerprints = async () =>
      JSON.parse(await fromSubfolder(project, 'sarif')).runs[0].results.map(
        (result) => result.partialFingerprints['hookPitfalls/v1'],
      );
    const before = await fingerprints();
    project.write({ 'src/warn.tsx': `\n\n${WARNING}` });
    expect(new Set(before).size).toBe(3);
    expect(await fingerprints()).toEqual(before);
  });
});

it('github writes one escaped command for each finding', async () => {
  expect((await fromSubfolder(mixed(), 'github')).split('\n')).toEqual([
    expect.stringContaining(
      '::error file=src/a%2Cb%3A <&"%25%0A\\x1b[31m.ts,line=3,endLine=3,col=21,endColumn=32,title=hook-pitfalls/no-leaked-subscription::The interval',
    ),
    expect.stringMatching(/^::error /),
    expect.stringMatching(/^::error file=src\/broken.ts,.*::Syntax error/),
    expect.stringMatching(/^::warning file=src\/warn.tsx/),
    '',
  ]);
});

it('gitlab has the required fields', async () => {
  const issues = JSON.parse(await fromSubfolder(mixed(), 'gitlab'));
  expect(issues.map(({ severity }) => severity)).toEqual(['major', 'major', 'blocker', 'minor']);
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(4);
  expect(issues[0]).toMatchObject({
    description: expect.any(String),
    check_name: 'hook-pitfalls/no-leaked-subscription',
    location: { path: `src/${AWKWARD}`, lines: { begin: 3 } },
  });
});

it('junit is well-formed, with distinct cases, even for a clean run', async () => {
  const parse = (xml) => new JSDOM(xml, { contentType: 'application/xml' }).window.document;
  const report = parse(await fromSubfolder(mixed(), 'junit'));
  const cases = [...report.querySelectorAll('testcase')].map(
    (node) => node.getAttribute('classname') + node.getAttribute('name'),
  );
  expect(new Set(cases).size).toBe(4);
  expect(['tests', 'failures', 'errors'].map((count) => report.documentElement.getAttribute(count))).toEqual([
    '4',
    '3',
    '1',
  ]);
  expect(
    parse((await workspace({ 'a.ts': CLEAN }).run('--format', 'junit')).stdout).querySelectorAll('testcase:empty'),
  ).toHaveLength(1);
});

it('--output writes the report to a file instead', async () => {
  const project = workspace({ 'a.ts': LEAKY });
  expect(await project.run('--format', 'json', '--output', 'reports/a.json')).toMatchObject({ status: 1, stdout: '' });
  expect(JSON.parse(project.read('reports/a.json'))).toEqual(await project.json());
  expect(await project.run('--output', 'reports')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot be written'),
  });
});
