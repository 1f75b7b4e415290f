import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLEAN, LEAKY, runCli, workspace } from './support/workspace.ts';

const MANIFEST = { name: 'app', private: true, devDependencies: { 'eslint-plugin-hook-pitfalls': '1.0.0' } };
const WORKFLOW = '.github/workflows/hook-pitfalls.yml';

const app = (files = {}) => workspace({ 'package.json': MANIFEST, 'a.ts': LEAKY, ...files });

const contentsOf = ({ root, read }) =>
  fs
    .readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => `${entry.parentPath}/${entry.name}`.slice(root.length + 1))
    .map((name) => [name, read(name)]);

it('turns the gate on, and says what it has accepted and how to see that', async () => {
  const project = app();
  const { status, stdout } = await project.run('init');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/accepts 1 problem[^]*--no-baseline/)]);
  expect(await project.run()).toMatchObject({ status: 0, stdout: expect.stringContaining('--no-baseline') });
  expect(await project.findings('--no-baseline')).toEqual(['a.ts:3:21 no-leaked-subscription']);
  expect(await project.write({ 'b.ts': LEAKY }).findings()).toEqual(['b.ts:3:21 no-leaked-subscription']);
});

it.each(['github', 'gitlab'])('changes nothing when it runs again, with --ci %s', async (ci) => {
  const project = app();
  await project.run('init', '--ci', ci);
  const before = contentsOf(project.write({ 'b.ts': LEAKY }));
  expect(await project.run('init', '--ci', ci)).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('Wrote'),
  });
  expect(contentsOf(project)).toEqual(before);
});

it('leaves a config of the user as it is, and prints the line that it lacks', async () => {
  const config = '{ /* ours */ "ignore": ["old/"] }';
  const project = app({ 'hook-pitfalls.config.json': config, 'old/b.ts': LEAKY });
  expect((await project.run('init')).stdout).toMatch(/accepts 1 problem[^]*"baseline": "hook-pitfalls-baseline.json"/);
  expect(project.read('hook-pitfalls.config.json')).toBe(config);
});

it('names a file that will fail the check', async () => {
  const run = await app({ 'b.ts': 'const = useState();' }).run('init');
  expect(run).toMatchObject({ status: 2, stdout: expect.stringContaining('b.ts:1: Syntax error') });
});

it('writes nothing where there are no sources', async () => {
  const project = workspace({ 'package.json': MANIFEST });
  expect((await project.run('init')).status).toBe(2);
  expect(fs.readdirSync(project.root)).toEqual(['package.json']);
});

it('is a path where a folder has that name', async () => {
  expect(await app({ 'init/b.ts': CLEAN }).checked('init')).toEqual(['init/b.ts']);
});

describe('the workflow', () => {
  const pinned = (packageManager) => ({ 'package.json': { ...MANIFEST, packageManager } });

  it.each([
    [{ 'package-lock.json': {} }, ['npm ci', 'npx --no -- hook-pitfalls --format github']],
    [{}, ['npm install', 'npx --no -- hook-pitfalls --format github']],
    [{ 'yarn.lock': '' }, ['yarn install --frozen-lockfile', 'yarn run hook-pitfalls --format github']],
    [
      { 'yarn.lock': '', ...pinned('yarn@4.9.1') },
      ['corepack enable', 'yarn install --immutable', 'yarn run hook-pitfalls --format github'],
    ],
    [
      { 'pnpm-lock.yaml': "lockfileVersion: '6.0'" },
      ['npm install --global pnpm@8', 'pnpm install --frozen-lockfile', 'pnpm exec hook-pitfalls --format github'],
    ],
    [
      { 'pnpm-lock.yaml': '', ...pinned('pnpm@10.4.0') },
      ['corepack enable', 'pnpm install --frozen-lockfile', 'pnpm exec hook-pitfalls --format github'],
    ],
    [
      { 'bun.lock': '' },
      ['npm install --global bun', 'bun install --frozen-lockfile', 'bun run hook-pitfalls --format github'],
    ],
  ])('suits %j', async (files, commands) => {
    const project = app(files);
    await project.run('init', '--ci', 'github');
    expect(project.read(WORKFLOW).match(/(?<=- run: ).*/g)).toEqual(commands);
  });

  it('of a package stands at the top of the repository, and the config above goes on applying', async () => {
    const rules = { 'no-leaked-subscription': 'warn' };
    const project = app({ 'yarn.lock': '', 'hook-pitfalls.config.json': { rules }, 'my app/b.ts': LEAKY }).git('init');
    await runCli(project.path('my app'), ['init', '--ci', 'github']);
    expect(project.read(WORKFLOW)).toMatch(/frozen-lockfile\n +- run: .*github\n +working-directory: "my app"\n$/);
    const { stdout } = await runCli(project.path('my app'), ['--no-baseline']);
    expect(stdout).toContain('0 errors and 1 warning');
  });

  it('goes beside a GitLab pipeline that exists', async () => {
    const project = app({ '.gitlab-ci.yml': 'test: {}' });
    expect((await project.run('init', '--ci', 'gitlab')).stdout).toContain('- local: .gitlab/hook-pitfalls.yml');
    expect([project.read('.gitlab-ci.yml'), project.read('.gitlab/hook-pitfalls.yml')]).toEqual([
      'test: {}',
      expect.stringContaining('codequality'),
    ]);
  });
});

it.each([
  ['eslint.config.mjs', 'export default [];', "import hookPitfalls from 'eslint-plugin-hook-pitfalls';"],
  ['eslint.config.js', 'module.exports = [];', "const hookPitfalls = require('eslint-plugin-hook-pitfalls');"],
  ['.eslintrc.json', '{}', '"plugin:hook-pitfalls/legacy-recommended",'],
  ['.husky/pre-commit', 'npm test', 'npx --no -- hook-pitfalls --staged'],
  ['lefthook.yml', 'pre-commit:', 'run: "npx --no -- hook-pitfalls --staged"'],
  ['.pre-commit-config.yaml', 'repos:', 'pass_filenames: false'],
  ['.prettierignore', 'dist', 'Add this line to .prettierignore'],
])('prints what to add to %s, until it is there', async (name, text, line) => {
  const project = app({ [name]: text });
  expect((await project.run('init')).stdout).toContain(line);
  expect(project.read(name)).toBe(text);
  project.write({ [name]: `${text}\n// hook-pitfalls-baseline.json` });
  expect((await project.run('init')).stdout).not.toContain(line);
});
