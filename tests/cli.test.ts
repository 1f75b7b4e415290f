import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, CLEAN, LEAKY, WARNING, brief, runCli, spawnCli, workspace } from './support/workspace.ts';

const each = (names, content) => Object.fromEntries(names.map((name) => [name, content]));

describe('finding files', () => {
  it('takes every source extension, with JSX in .js', async () => {
    const names = ['a.cjs', 'a.cts', 'a.js', 'a.jsx', 'a.mjs', 'a.mts', 'a.ts', 'a.tsx'];
    expect(await workspace({ ...each(names, LEAKY), 'b.js': WARNING, 'c.md': LEAKY }).findings()).toHaveLength(9);
  });

  it('skips packages, declarations, bundles and what .gitignore names, outside a repository too', async () => {
    const skipped = ['node_modules/a/i.js', 'a.d.ts', 'a.min.js', 'build/a.js', 'src/a.gen.ts', 'src/deep/b.ts'];
    const project = workspace({
      ...each([...skipped, 'src/a.ts', 'src/deep/keep.gen.ts'], LEAKY),
      'bundle.js': 'function a(){return 1};var b=a();'.repeat(200),
      '.gitignore': '\uFEFF/build\r\n*.gen.ts\r\n',
      'src/deep/.gitignore': 'b.ts\n!keep.gen.ts',
    });
    expect(await project.checked()).toEqual(['src/a.ts', 'src/deep/keep.gen.ts']);
    expect(await project.checked('src')).toEqual(await project.checked());
    expect(await project.checked('build')).toEqual(['build/a.js']);
    expect(await project.checked('--ignore', 'deep', '--ignore', '*.js')).toEqual(['src/a.ts']);
    expect(JSON.parse((await runCli(project.git('init').path('src'), ['--format', 'json'])).stdout)).toHaveLength(2);
  });

  it('takes route folders literally, and globs otherwise', async () => {
    const project = workspace(each(['app/(tabs)/[id].tsx', 'app/(tabs)/i.tsx', 'app/b.ts'], CLEAN));
    expect(await project.checked('app/(tabs)/[id].tsx')).toEqual(['app/(tabs)/[id].tsx']);
    expect(await project.checked('app/(tabs)/*.tsx')).toHaveLength(2);
    expect(await project.checked('**/*.{ts,js}', 'app/b.ts')).toEqual(['app/b.ts']);
  });

  it('checks a file once, whatever links lead to it', async () => {
    const project = workspace({ 'src/a.ts': LEAKY });
    for (const [target, link] of [
      ['..', 'src/up'],
      ['src', 'alias'],
      ['self.ts', 'self.ts'],
    ])
      fs.symlinkSync(target, project.path(link));
    expect(await project.findings()).toEqual(['src/a.ts:3:21 no-leaked-subscription']);
  });

  it('fails when there is nothing to check, but not for an ignored file in a list', async () => {
    const project = workspace({ '.gitignore': 'a.ts', 'a.ts': LEAKY, 'notes.md': '' });
    expect(await project.run()).toMatchObject({ status: 2, stderr: expect.stringContaining('No source files') });
    expect([(await project.run('a.ts', 'notes.md')).status, (await project.run('notes.md')).status]).toEqual([0, 0]);
  });

  it('reads standard input as the named file', () => {
    const { root } = workspace({ 'a.ts': CLEAN });
    const { stdout, status } = spawnCli(root, ['--stdin-filename', 'a.ts', '--format', 'json'], { input: LEAKY });
    expect([status, brief(JSON.parse(stdout), root)]).toEqual([1, ['a.ts:3:21 no-leaked-subscription']]);
  });
});

describe('the gate', () => {
  it.each([
    [CLEAN, [], 0],
    [LEAKY, [], 1],
    [LEAKY, ['--exit-zero'], 0],
    [LEAKY, ['--rule', 'no-leaked-subscription=warn'], 0],
    [WARNING, [], 0],
    [WARNING, ['--max-warnings', '1'], 0],
    [WARNING, ['--max-warnings', '0', '--quiet'], 1],
    [WARNING, ['--preset', 'strict'], 1],
    ['const = useState();', ['--exit-zero'], 2],
    [CLEAN, ['--help'], 0],
    [CLEAN, ['--version'], 0],
    [CLEAN, ['--formt', 'json'], 2],
    [CLEAN, ['--rule', 'no-such=off'], 2],
    [CLEAN, ['--max-warnings', 'few'], 2],
    [CLEAN, ['--update-baseline'], 2],
  ])('%#: exits as documented', async (code, args, status) =>
    expect((await workspace({ 'a.tsx': code }).run(...args)).status).toBe(status),
  );

  it('leaves warnings out with --quiet', async () => {
    expect(await workspace({ 'a.ts': LEAKY, 'b.tsx': WARNING }).findings('--quiet')).toEqual([
      'a.ts:3:21 no-leaked-subscription',
    ]);
  });
});

describe('bad input', () => {
  it('names each file and its cause, and reports the others', async () => {
    const project = workspace({
      'a.ts': LEAKY,
      'broken.ts': `${LEAKY}\nconst = 1;`,
      'flow.js': '// @flow\nuseEffect(() => {',
      'huge.ts': `${LEAKY}// ${'x'.repeat(5 << 20)}`,
      'wide.ts': Buffer.from(LEAKY, 'utf16le'),
    });
    fs.symlinkSync('gone.ts', project.path('link.ts'));
    const { status, stdout, stderr } = await project.run('.', 'missing.ts', '--format', 'json');
    expect(status).toBe(2);
    expect(brief(JSON.parse(stdout), project.root)[0]).toBe('a.ts:3:21 no-leaked-subscription');
    expect(JSON.parse(stdout)[1].messages).toMatchObject([{ ruleId: null, fatal: true, line: 6, column: 7 }]);
    for (const cause of [
      /broken.ts:6:7: Syntax error/,
      /flow.js:2:\d+: Syntax error/,
      /huge.ts.*4 MB/,
      /link.ts.*no such file/,
      /missing.ts.*no such file/,
      /wide.ts.*UTF-16/,
    ]) {
      expect(stderr).toMatch(cause);
    }
  });

  it('gives the same place however the file is saved', async () => {
    const accented = `${LEAKY}// é`;
    const project = workspace({
      'bom.ts': `\uFEFF${LEAKY}`,
      'crlf.ts': LEAKY.replaceAll('\n', '\r\n'),
      'emoji.ts': LEAKY.replace(' useEffect(() => { ', "useEffect(_=>{'😀';"),
      'latin1.ts': Buffer.from(accented, 'latin1'),
      'le.ts': Buffer.from(`\uFEFF${accented}`, 'utf16le'),
      'be.ts': Buffer.from(`\uFEFF${accented}`, 'utf16le').swap16(),
      'shebang.js': `#!/usr/bin/env node\n${LEAKY.replace('\n', ' ')}`,
    });
    expect((await project.findings()).map((finding) => finding.split(/:(.*)/)[1])).toEqual(
      Array(7).fill('3:21 no-leaked-subscription'),
    );
  });

  const DEEP = {
    'arrays.ts': `${'['.repeat(50_000)}${']'.repeat(50_000)}`,
    'parentheses.js': `${'(\n'.repeat(50_000)}1${')\n'.repeat(50_000)}`,
    'negations.ts': `${'!'.repeat(200_000)}1`,
    'sum.ts': `1${' + 1'.repeat(200_000)}`,
    'arrows.ts': `${'a => '.repeat(50_000)}1`,
    'members.ts': `a${'.b'.repeat(200_000)}`,
    'elements.tsx': `${'<a>;'.repeat(50_000)}${'</a>'.repeat(50_000)}`,
    'branches.ts': `() => { ${'if (a) b; else '.repeat(50_000)} c; }`,
    'types.ts': `a as ${'B<1,'.repeat(50_000)}1${'>'.repeat(50_000)}`,
    'templates.ts': `${'`${'.repeat(50_000)}1${'}`'.repeat(50_000)}`,
    'strings.ts': `${'[")]",'.repeat(50_000)}${']'.repeat(50_000)}`,
  };
  it.each(['1', '2'])('refuses every kind of deep nesting, on %s threads', (threads) => {
    const files = Object.fromEntries(
      Object.entries(DEEP).map(([name, code]) => [name, `${LEAKY}export default ${code};`]),
    );
    const { root } = workspace({ ...files, 'a.ts': `${LEAKY}export default ${'['.repeat(300)}${']'.repeat(300)};` });
    const { status, stdout } = spawnCli(root, ['--format', 'json'], { env: { HOOK_PITFALLS_THREADS: threads } });
    const [first, ...deep] = JSON.parse(stdout).map(({ messages }) => messages[0].message);
    expect(status).toBe(2);
    expect(first).toContain('never stopped');
    expect(deep).toEqual(Object.keys(DEEP).map(() => 'The code is nested more than 1000 levels deep'));
  });

  it('ends quietly when the pipe closes', () => {
    const { root } = workspace(
      each(
        Array.from({ length: 400 }, (_, index) => `${index}.ts`),
        LEAKY,
      ),
    );
    const { stderr, stdout } = spawnSync('sh', ['-c', '"$0" "$1" | head -n 1', process.execPath, BIN], {
      cwd: root,
      encoding: 'utf8',
    });
    expect([stdout, stderr]).toEqual([expect.stringContaining('400 problems'), '']);
  });

  it.runIf(process.platform === 'linux')('runs with 2 GB of address space', () => {
    const { root } = workspace({ 'a.ts': LEAKY, 'b.ts': CLEAN, 'c.js': `// @flow\n${LEAKY}` });
    const { status, stdout } = spawnSync('sh', ['-c', 'ulimit -v 2097152; "$0" "$1"', process.execPath, BIN], {
      cwd: root,
      encoding: 'utf8',
    });
    expect([status, stdout]).toEqual([1, expect.stringContaining('(2 errors and 0 warnings); 3 files checked.')]);
  });
});

describe('--changed', () => {
  const branched = () =>
    workspace(each(['old.ts', 'edited.ts', 'deleted.ts'], LEAKY))
      .git('init', '--initial-branch', 'main')
      .git('add', '.')
      .git('commit', '-m', 'first')
      .git('branch', 'work')
      .write({ 'old.ts': `${LEAKY}\n` })
      .git('commit', '-am', 'main moves on')
      .git('checkout', 'work');

  it('checks what differs from the merge base', async () => {
    const project = branched();
    expect((await project.run('--changed')).status).toBe(0);
    project.write({ 'sub/é b.ts': LEAKY }).git('rm', 'deleted.ts').git('add', '.').git('commit', '-m', 'second');
    project.write({ 'staged.ts': LEAKY }).git('add', '.').write({ 'edited.ts': CLEAN, 'untracked.ts': LEAKY });
    expect(await project.checked('--changed')).toEqual(['edited.ts', 'staged.ts', 'sub/é b.ts', 'untracked.ts']);
    expect(await project.checked('--changed', 'HEAD')).toEqual(['edited.ts', 'staged.ts', 'untracked.ts']);
    expect(JSON.parse((await runCli(project.path('sub'), ['--changed', '--format', 'json'])).stdout)).toHaveLength(1);
  });

  it('says what to do about a bad ref, a shallow clone and no repository', async () => {
    const project = branched().write({ 'new.ts': CLEAN }).git('add', '.').git('commit', '-m', 'second');
    const clone = workspace().git('clone', '--depth', '1', '--no-single-branch', `file://${project.root}`, '.');
    expect(await project.run('--changed=--output=x')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not know the ref "--output=x"'),
    });
    expect(await clone.run('--changed', 'origin/main')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('git fetch --unshallow'),
    });
    expect(await workspace({ 'a.ts': CLEAN }).run('--changed')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs a git repository'),
    });
  });
});

describe('explain and rules', () => {
  it('print a page and the list', async () => {
    const project = workspace();
    expect((await project.run('explain', 'hook-pitfalls/no-async-effect')).stdout).toMatch(
      /^no-async-effect\n[^]*useEffect\(async/,
    );
    expect((await project.run('explain', 'no-stale-memo')).stdout).toMatch(
      /^Confidence\n[^]*^- high \(evidence: `happens`\)[^]*^- ruled out \(proof: `listed`\)/m,
    );
    expect((await project.run('rules')).stdout.match(/^no-/gm)).toHaveLength(19);
    expect(await project.run('explain', 'async-effect')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "no-async-effect"?'),
    });
  });
});
