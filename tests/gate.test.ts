import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lint } from './support/lint.ts';
import { BIN, CLEAN, LEAKY, runCli, workspace } from './support/workspace.ts';

describe('one verdict for a file', () => {
  const others = Object.fromEntries(Array.from({ length: 310 }, (_, index) => [`f${index}.ts`, CLEAN]));

  it('in a run of any size', async () => {
    const project = workspace({ ...others, 'a.js': "export default from './x';", 'b.js': 'const = useState();' });
    const wanted = ['b.js:1:7 fatal'];
    expect([await project.findings(), await project.findings('a.js', 'b.js')]).toEqual([wanted, wanted]);
  });

  it.each([
    ["export default from './load';", 'load'],
    ["export load, { other } from './load';", '{ load }'],
  ])('follows `%s`', async (barrel, imported) => {
    const project = workspace({
      'load.js': 'export default async function load() {}',
      'index.js': barrel,
      'a.js': `import ${imported} from './index'; export function useA() { useEffect(load, []); }`,
    });
    expect(await project.findings()).toEqual([expect.stringContaining('no-async-effect')]);
  });
});

describe('what a run touches', () => {
  const files = {
    'package.json': { name: 'app' },
    '.eslintignore': 'vendor/',
    'src/a.ts': LEAKY,
    'src/b.tsx': LEAKY,
    'src/dist/c.ts': CLEAN,
    'other.ts': CLEAN,
    'vendor/a.js': LEAKY,
    'dist/a.js': LEAKY,
    '.next/a.js': LEAKY,
    'ios/Pods/a.js': LEAKY,
  };

  it('is no build output and nothing in .eslintignore, and each fixed file is named', async () => {
    const project = workspace(files);
    expect((await project.run('--fix-unsafe')).stdout).toContain('in 2 files:\n  src/a.ts\n  src/b.tsx\n');
    expect(await project.checked()).toEqual(['other.ts', 'src/a.ts', 'src/b.tsx', 'src/dist/c.ts']);
    expect(await project.checked('dist', '.next/a.js', 'vendor/a.js')).toEqual(['.next/a.js', 'dist/a.js']);
  });

  it('is only narrowed by a negated glob, and by braces in --ignore', async () => {
    const project = workspace(files);
    expect(await project.checked('src', '!src/dist/**', '!vendor/**')).toEqual(['src/a.ts', 'src/b.tsx']);
    expect(await project.checked('!src')).toEqual(['other.ts']);
    expect(await project.checked('src', '--ignore', '{a,b}.{ts,tsx}')).toEqual(['src/dist/c.ts']);
  });

  it('is left whole by Ctrl-C in the middle of a write', async () => {
    const interrupt =
      "const fs = require('fs'); const rename = fs.renameSync; fs.renameSync = (...args) => { process.kill(process.pid, 'SIGINT'); rename(...args); };";
    const project = workspace({ 'src/a.ts': LEAKY, 'src/b.ts': LEAKY, 'interrupt.cjs': interrupt });
    const child = spawn(process.execPath, ['-r', './interrupt.cjs', BIN, 'src', '--fix-unsafe'], { cwd: project.root });
    expect(await new Promise((done) => child.on('exit', (_, signal) => done(signal)))).toBe('SIGINT');
    expect(fs.readdirSync(project.path('src'))).toEqual(['a.ts', 'b.ts']);
    expect(project.read('src/b.ts')).toBe(LEAKY);
  });

  it.runIf(process.platform === 'linux')('is no file too large for the address space', () => {
    const project = workspace({ 'a.ts': LEAKY, 'big.ts': LEAKY + 'a(b);c;d;\n'.repeat(390_000) });
    const run = spawnSync('sh', ['-c', 'ulimit -v 2097152; "$0" "$1"', process.execPath, BIN], {
      cwd: project.root,
      encoding: 'utf8',
    });
    expect(run.status).toBe(2);
    expect(run.stdout).toMatch(/a\.ts:3:21[^]*big\.ts.*\n.*address-space limit/);
  });
});

describe('output', () => {
  it('leaves a summary in the log when the report goes to a file', async () => {
    const { stderr } = await workspace({ 'a.ts': LEAKY }).run('-f', 'sarif', '--output', 'out.sarif');
    expect(stderr).toMatch(/1 error and 0 warnings.*\nThe report is in out\.sarif/);
  });

  it('fits a narrow terminal', async () => {
    const { root } = workspace({
      'a.ts': LEAKY.replace('{ setInterval', '{ prepareEverything(first, second, third); setInterval'),
    });
    for (const args of [[], ['rules'], ['explain', 'no-stale-closure']]) {
      const { stdout } = await runCli(root, args, { env: { COLUMNS: '44' } });
      expect(stdout.split('\n').filter((line) => line.length > 44)).toEqual([]);
      if (args.length === 0) expect(stdout).toMatch(/^(.*)setInterval.*\n(?=.*\^{11})/m);
    }
  });

  it('has no line that GitHub takes for a command', async () => {
    const { stdout } = await workspace({ '::warning::a.ts': LEAKY.replace('9', "'##[error]'") }).run();
    expect(stdout).toContain('warning::a.ts');
    expect(stdout).not.toMatch(/^\s*::|##\[/m);
  });

  it('has no colour with --no-color', async () => {
    const run = (...args) => runCli(workspace({ 'a.ts': LEAKY }).root, args, { env: { FORCE_COLOR: '1' } });
    expect([(await run()).stdout.includes('\x1b'), (await run('--no-color')).stdout.includes('\x1b')]).toEqual([
      true,
      false,
    ]);
  });

  it('has help under that word, and a hint only for a near miss', async () => {
    const project = workspace({ 'a.ts': CLEAN, 'hook-pitfalls.config.json': { colour: true } });
    expect(await project.run('help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Usage:') });
    expect((await project.run()).stderr).toMatch(/"colour"\. Expected one of/);
  });

  it('links the related places in SARIF', async () => {
    const [result] = JSON.parse((await workspace({ 'a.ts': LEAKY }).run('-f', 'sarif')).stdout).runs[0].results;
    expect(result.message.text).toContain(`[${result.relatedLocations[0].message.text}](1)`);
  });
});

describe('comments', () => {
  const above = (comment) => LEAKY.replace('  useEffect(', `${comment}\n$&`);
  const severities = (messages) => messages.map(({ severity }) => severity);

  it.each([
    ['// hook-pitfalls-ignore no-leaked-subscription -- lives as long as the app', []],
    ['// hook-pitfalls-ignore no-stale-closure', [2]],
    ['// oxlint-disable-next-line hook-pitfalls/no-leaked-subscription', []],
    ['// oxlint-disable', []],
    ['/* eslint hook-pitfalls/no-leaked-subscription: warn */', [1]],
    ['/* eslint "hook-pitfalls/no-leaked-subscription": [0] */', []],
  ])('`%s` works alike in both faces', async (comment, wanted) => {
    const project = workspace({ 'a.ts': above(comment) });
    expect([
      severities((await project.json())[0].messages),
      severities(lint(above(comment)).filter(({ ruleId }) => ruleId)),
    ]).toEqual([wanted, wanted]);
    expect(severities((await project.json('--no-inline-config'))[0].messages)).toEqual([2]);
  });

  it('take the first of two levels, and can turn a rule on', async () => {
    const levels =
      '/* eslint hook-pitfalls/no-leaked-subscription: 1 */ /* eslint hook-pitfalls/no-leaked-subscription: off */';
    const [{ messages }] = await workspace({ 'a.ts': above(levels) }).json('--rule', 'no-leaked-subscription=off');
    expect(severities(messages)).toEqual([1]);
  });

  it('are reported if they name a rule of ours and silence nothing', async () => {
    const project = workspace({
      'used.ts': above('// hook-pitfalls-ignore no-leaked-subscription'),
      'unused.ts': `// eslint-disable-next-line no-console, hook-pitfalls/no-stale-closure\n${CLEAN}// eslint-disable-next-line\n`,
    });
    expect((await project.run()).status).toBe(0);
    const run = await project.run('--report-unused-disable-directives');
    expect(run).toMatchObject({ status: 1, stdout: expect.stringMatching(/^unused\.ts:1:1[^]*1 error and/) });
  });
});

describe('is never falsely green', () => {
  it('about a route called test, or an extension in capitals', async () => {
    const project = workspace({
      'src/app/test/page.tsx': LEAKY,
      'src/Old.TSX': LEAKY,
      'src/test/setup.ts': LEAKY,
      'dist/a.js': LEAKY,
      'package.json': { private: true },
    });
    expect(await project.findings()).toEqual([
      'src/Old.TSX:3:21 no-leaked-subscription',
      'src/app/test/page.tsx:3:21 no-leaked-subscription',
    ]);
    const { stdout } = await project.run('--verbose');
    for (const text of ['2 files checked, 1 skipped', 'src/test/setup.ts: test or story', 'dist: build output'])
      expect(stdout).toContain(text);
  });

  it('about a file that could not be analyzed', async () => {
    expect((await workspace({ 'a.ts': 'const (useState(', 'b.ts': CLEAN }).run()).stdout).toContain(
      'The check is incomplete; 1 file checked, 1 not',
    );
  });

  it.each([
    ['hook-pitfalls-ignore', 'Write "hook-pitfalls-ignore <rule>"'],
    ['hook-pitfalls-disable no-leaked-subscription', 'Write "hook-pitfalls-ignore <rule>"'],
    ['hook-pitfalls-ignore no-leaked-subscriptions', 'Did you mean "no-leaked-subscription"?'],
  ])('about the comment %s', async (comment, hint) => {
    const { status, stdout } = await workspace({
      'a.ts': LEAKY.replace('  useEffect', `  // ${comment}\n  useEffect`),
    }).run();
    expect([status, stdout]).toEqual([1, expect.stringContaining(hint)]);
  });
});

it('the cache keeps itself out of git, and replaces the file of an older release', async () => {
  const project = workspace({ 'a.ts': CLEAN, '.hook-pitfalls-cache': 'old' });
  expect(await project.run('--cache')).toMatchObject({ status: 0, stderr: '' });
  expect(project.read('.hook-pitfalls-cache/.gitignore')).toBe('*\n');
});

describe('what a bundler builds is analysed', () => {
  it.each([
    'function pad(text?: string, width: number) {}',
    'class Box { size!: number = 1; }',
    'const hint = <p>More -> {1, 2} }</p>;',
    `function pick(n) { if (n === 0) return; ${'else if (n) return; '.repeat(1500)} }`,
  ])('beside case %#', async (code) => {
    expect(await workspace({ 'a.tsx': `${LEAKY}\n${code}` }).findings()).toEqual(['a.tsx:3:21 no-leaked-subscription']);
  });
});

describe('a file with nothing of React', () => {
  it.each([
    ['a template', 'export const name = <%= name %>;'],
    ['a video', Buffer.from([71, 0, 17, 16, ...Buffer.from('=<a/>'), 255])],
    ['large data', `export default [${'"warehouse1",'.repeat(400_000)}];`],
  ])('cannot fail a run: %s', async (_, content) => {
    expect((await workspace({ 'a.ts': content, 'b.ts': CLEAN }).run()).status).toBe(0);
  });

  it('fails it once an analysis needs it', async () => {
    const user =
      "import { useEffect } from 'react'; import { load } from './a';\nexport function useLoad() { useEffect(load, []); }";
    expect(await workspace({ 'a.ts': 'export const load = ;', 'b.ts': user }).findings()).toEqual(['a.ts:1:21 fatal']);
  });
});
