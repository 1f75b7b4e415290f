import { describe, expect, it } from 'vitest';
import { lint } from './support/lint.ts';
import { workspace } from './support/workspace.ts';

const HEAD = "import { useCallback, useEffect, useRef, useState } from 'react';\n";

/** Lines 5 and 6 are one problem, and line 11 is another. */
const POLLS = `${HEAD}export function Polls() { const [a, setA] = useState(0); const [b, setB] = useState(0);
  useEffect(() => {
    const id = setInterval(() => {
      send(a);
      send(b);
    });
    return () => clearInterval(id);
  }, []);
  useEffect(() => {
    const id = setInterval(() => post(a));
    return () => clearInterval(id);
  }, []);
  return <p onClick={() => setA(a + 1)} onBlur={() => setB(b + 1)} />;
}
`;

const ON_FOCUS = `${HEAD}import { useFocusEffect } from 'expo-router'; export function Saver() { const [text, setText] = useState('');
  useFocusEffect(useCallback(() => {
    const id = setInterval(() => { if (text)
      fetch('/draft', { method: 'PUT', body: text }); });
    return () => clearInterval(id);
  }, []));
  return <input onChange={(event) => setText(event.target.value)} />;
}
`;

const TALLY = `${HEAD}export function Tally() {
  const count = useRef(0);
  const isMany = count.current > 3;
  const label = String(count.current);
  return <p title={label} hidden={isMany} onClick={() => count.current++} />;
}
`;

const LEAKS = `${HEAD}export function Keys() { useEffect(() => {
  window.addEventListener('keydown', press);
  window.addEventListener('keyup', lift);
}, []); return <p />; }
`;

/** The lines of each problem's findings. */
async function problemsOf(project, ...args) {
  const lines = new Map();
  for (const { problem, line } of (await project.json(...args)).flatMap(({ messages }) => messages))
    lines.set(problem, [...(lines.get(problem) ?? []), line]);
  return [...lines.values()];
}

describe('a problem', () => {
  it.each([
    ['a kept callback with all its stale reads', POLLS, [[5, 6], [11]]],
    ['one missing dependency, in both rules', ON_FOCUS, [[4, 5]]],
    ['a ref with all its reads', TALLY, [[4, 5]]],
    ['all that one missing cleanup leaves running', LEAKS, [[3, 4]]],
  ])('is %s', async (_, code, expected) => {
    expect(await problemsOf(workspace({ 'a.tsx': code }))).toEqual(expected);
  });

  it('differs from the like one of another file', async () => {
    expect(await problemsOf(workspace({ 'a.tsx': TALLY, 'b.tsx': TALLY }))).toHaveLength(2);
  });

  it('is counted and told once', async () => {
    const { stdout } = await workspace({ 'a.tsx': TALLY }).run();
    expect(stdout.match(/Fix:/g)).toHaveLength(1);
    expect(stdout).toMatch(/^1 problem.* \(0 errors and 2 warnings\)/m);
  });
});

describe('one comment silences a whole problem', () => {
  const above = (code, line, ...comments) =>
    code
      .split('\n')
      .toSpliced(line - 1, 0, ...comments)
      .join('\n');
  const IGNORE = '// hook-pitfalls-ignore no-stale-closure';

  it.each([
    ['above its dependency array', above(POLLS, 9, IGNORE), 1],
    ['above the comment of another tool', above(POLLS, 9, IGNORE, '// eslint-disable-next-line no-undef'), 1],
    ['in both rules', above(ON_FOCUS, 7, IGNORE), 0],
    ["above its ref's declaration", above(TALLY, 3, '// hook-pitfalls-ignore no-ref-in-render'), 0],
    ['but not if it names another rule', above(TALLY, 3, IGNORE), 2],
  ])('%s', async (_, code, left) => {
    expect(await workspace({ 'a.tsx': code }).findings()).toHaveLength(left);
    expect(lint(code, { filename: 'a.tsx' }).filter(({ ruleId }) => ruleId)).toHaveLength(left);
  });

  it('and is then not unused', async () => {
    const project = workspace({ 'a.tsx': above(ON_FOCUS, 7, IGNORE) });
    expect(await project.findings('--report-unused-disable-directives')).toEqual([]);
  });
});

describe('file:line', () => {
  it('reports the whole problem on that line, and no other', async () => {
    const project = workspace({ 'a.tsx': POLLS });
    expect(await problemsOf(project, 'a.tsx:6')).toEqual([[5, 6]]);
    expect(await problemsOf(project, 'a.tsx:6:12', 'a.tsx:11')).toEqual([[5, 6], [11]]);
    expect(await problemsOf(project, 'a.tsx:6', '.')).toHaveLength(2);
  });

  it('fixes that problem alone', async () => {
    const project = workspace({ 'a.tsx': POLLS });
    expect(await project.run('--fix-unsafe', 'a.tsx:5')).toMatchObject({ status: 0 });
    expect(project.read('a.tsx')).toContain(POLLS.split('\n').slice(9).join('\n'));
    expect(await problemsOf(project)).toHaveLength(1);
  });

  it('shows a patch for the command that the report prints', async () => {
    const project = workspace({ 'a.tsx': POLLS });
    const commands = (await project.run()).stdout.match(/--fix-unsafe --diff \S+/g);
    expect(commands).toHaveLength(2);
    for (const command of commands) expect((await project.run(...command.split(' '))).stdout).toContain('+++ b/a.tsx');
  });

  it('says so if the line has no finding', async () => {
    const run = await workspace({ 'a.tsx': POLLS }).run('a.tsx:1');
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('no finding on line 1') });
  });

  it.each([[['b.tsx:1']], [['a.tsx:5', '--baseline', 'b.json', '--update-baseline']]])('refuses %j', async (args) => {
    expect(await workspace({ 'a.tsx': POLLS }).run(...args)).toMatchObject({ status: 2 });
  });
});

describe('--only', () => {
  const rulesOf = async (files, ...args) => [
    ...new Set((await workspace(files).findings(...args)).map((finding) => finding.split(' ')[1])),
  ];

  it('runs the named rules alone', async () => {
    const files = { 'a.tsx': POLLS, 'b.tsx': TALLY, 'c.tsx': LEAKS };
    expect(
      await rulesOf(files, '--only', 'no-ref-in-render', '--only', 'hook-pitfalls/no-leaked-subscription'),
    ).toEqual(['no-ref-in-render', 'no-leaked-subscription']);
  });

  it('turns on a rule that the preset leaves off', async () => {
    const files = { 'a.tsx': `${HEAD}export function A({ on }) { if (on) useState(); return <p />; }` };
    expect(await rulesOf(files, '--only', 'no-conditional-hook')).toEqual(['no-conditional-hook']);
  });
});

describe('a hook whose callers give the dependency array', () => {
  const hook = (comment = '') => `${HEAD}export function useBanner(parts, deps = []) {
  useEffect(() => {${comment}
    const id = setInterval(() => draw({ ...parts }));
    return () => clearInterval(id);
  }, deps);
}`;
  const caller = (deps = '') => `${HEAD}import { useBanner } from './banner';
export function Page() { const [title, setTitle] = useState('');
  useBanner({ title }${deps});
  return <input onChange={(event) => setTitle(event.target.value)} />;
}`;
  const BASELINE = ['--baseline', 'known.json'];

  it("is reported at each caller that passes a changing value, in that caller's words", async () => {
    const files = { 'banner.ts': hook(), 'a.tsx': caller(), 'b.tsx': caller(', []'), 'c.tsx': caller(', [title]') };
    const project = workspace(files);
    expect(await project.findings()).toEqual(['a.tsx:4:15 no-stale-closure', 'b.tsx:4:15 no-stale-closure']);
    expect((await project.json('a.tsx'))[0].messages[0].message).toMatch(/`useBanner`.*dependency array/);
  });

  it('points at the call that passes no array, and not at the default', async () => {
    const [{ messages }] = await workspace({ 'banner.ts': hook(), 'a.tsx': caller() }).json('a.tsx');
    expect(messages[0].trace.filter(({ message }) => message.includes('dependency array'))).toMatchObject([
      { filePath: expect.stringMatching(/a\.tsx$/), line: 4, column: 3 },
    ]);
  });

  it('fails the gate for a new caller', async () => {
    const project = workspace({ 'banner.ts': hook(), 'a.tsx': caller() });
    await project.run(...BASELINE, '--update-baseline');
    expect(await project.write({ 'b.tsx': caller() }).findings(...BASELINE)).toEqual(['b.tsx:4:15 no-stale-closure']);
  });

  it('stays accepted by an entry for the hook, which pruning turns into one for each caller', async () => {
    const findings = [{ file: 'banner.ts', rule: 'no-stale-closure', in: 'useBanner', code: 'parts' }];
    const project = workspace({
      'banner.ts': hook(),
      'a.tsx': caller(),
      'b.tsx': caller(),
      'known.json': { version: 1, findings },
    });
    expect(await project.findings(...BASELINE)).toEqual([]);
    await project.run(...BASELINE, '--prune-baseline');
    expect(JSON.parse(project.read('known.json')).findings.map(({ file }) => file)).toEqual(['a.tsx', 'b.tsx']);
  });

  it('stays silenced by a comment in the hook', async () => {
    const project = workspace({ 'banner.ts': hook('\n// hook-pitfalls-ignore no-stale-closure'), 'a.tsx': caller() });
    expect(await project.findings('--report-unused-disable-directives')).toEqual([]);
  });
});
