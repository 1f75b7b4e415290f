import fs from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findCompilerMode } from '../src/project/compiler.ts';
import { Disk } from '../src/project/disk.ts';
import { findVersion } from '../src/project/versions.ts';
import { lint } from './support/lint.ts';
import { LEAKY, ROOT, brief, runCli, sourcesIn, workspace } from './support/workspace.ts';

const MONOREPO = join(ROOT, 'fixtures/monorepo');
const inMonorepo = async (...paths) =>
  JSON.parse((await runCli(ROOT, [...paths.map((path) => join(MONOREPO, path)), '--format', 'json'])).stdout);

describe('the monorepo fixture', () => {
  it('gives exactly the findings that it marks', async () => {
    const marked = sourcesIn(MONOREPO).flatMap((path) =>
      fs
        .readFileSync(path, 'utf8')
        .split('\n')
        .flatMap((text, index) => {
          const rule = /\/\/ expect: (\S+)/.exec(text)?.[1];
          return rule ? `${relative(MONOREPO, path)}:${index + 1} ${rule}` : [];
        }),
    );
    expect(brief(await inMonorepo('.'), MONOREPO).map((finding) => finding.replace(/:\d+ /, ' '))).toEqual(marked);
  });

  it("reports a frozen callback at its caller, whether or not the hook's own file is checked too", async () => {
    const [caller, hook] = ['apps/phone/src/Clock.tsx', 'packages/hooks/src/ticks.ts'];
    const atCaller = `${caller}:6:35 no-stale-closure`;
    expect(brief(await inMonorepo(caller), MONOREPO)).toEqual([atCaller]);
    expect(brief(await inMonorepo(caller, hook), MONOREPO)).toEqual([atCaller, `${hook}:5:31 no-stale-closure`]);
  });
});

describe('imports', () => {
  const CALLER = (from) => `import { useLater } from '${from}';\nexport function A() { useLater(async () => {}); }`;
  const FORWARDS = "import { useEffect } from 'react';\nexport function useLater(fn) { useEffect(fn, []); }";
  const DROPS = "import { useEffect } from 'react';\nexport function useLater(fn) { useEffect(() => { fn(); }, []); }";
  const countIn = (project, from) => lint(CALLER(from), { cwd: project.root, filename: 'A.tsx' }).length;

  it.each([
    ['a .js specifier for a .ts file', './later.js', { 'later.ts': FORWARDS }],
    [
      'an inherited alias',
      '#/later',
      {
        'tsconfig.json': { extends: './config/base' },
        'config/base.json': { compilerOptions: { paths: { '#/*': ['../lib/*'] } } },
        'lib/later.ts': FORWARDS,
      },
    ],
    [
      'an alias of a referenced config',
      '@/later',
      {
        'tsconfig.json': { references: [{ path: './app.json' }] },
        'app.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } },
        'lib/later.ts': FORWARDS,
      },
    ],
    [
      "a workspace package's exports",
      'kit/later',
      {
        'package.json': { workspaces: ['libs/**'] },
        'libs/a/kit/package.json': { name: 'kit', exports: { './later': './x.ts' } },
        'libs/a/kit/x.ts': FORWARDS,
      },
    ],
    ['an Android-only file', './later', { 'later.android.ts': FORWARDS }],
    [
      'CommonJS',
      './later',
      { 'later.js': "const { useEffect } = require('react');\nexports.useLater = (fn) => useEffect(fn, []);" },
    ],
  ])('follows %s', (_, from, files) => expect(countIn(workspace(files), from)).toBe(1));

  it('is silent on a file that cannot be parsed, and on node_modules', () => {
    const project = workspace({ 'later.ts': `${FORWARDS} {`, 'node_modules/later/index.js': FORWARDS });
    expect([countIn(project, './later'), countIn(project, 'later')]).toEqual([0, 0]);
  });

  it('sees a new, an edited and a deleted file at the next lint', () => {
    const project = workspace({ 'index.ts': "export * from './later';" });
    const counts = [countIn(project, './index')];
    for (const later of [FORWARDS, DROPS, FORWARDS])
      counts.push(countIn(project.write({ 'later.ts': later }), './index'));
    fs.rmSync(project.path('later.ts'));
    expect([...counts, countIn(project, './index')]).toEqual([0, 1, 0, 1, 0]);
  });
});

describe('versions', () => {
  const needs = (range, more) => ({ dependencies: { 'react-native': range }, ...more });
  const INSTALLED = 'node_modules/react-native/package.json';
  it.each([
    [
      'what is installed',
      { 'app/package.json': needs('^0.66.0'), [`app/${INSTALLED}`]: { version: '0.66.5' } },
      '0.66.5',
    ],
    ['a hoisted copy', { 'app/package.json': needs('~0.66.0'), [INSTALLED]: { version: '0.66.5' } }, '0.66.5'],
    [
      'the manifest, over a copy that it rules out',
      { 'app/package.json': needs('0.64.4'), [INSTALLED]: { version: '0.81.0' } },
      '0.64.4',
    ],
    ["the root's choice", { 'app/package.json': needs('*'), 'package.json': needs('0.69.x') }, '0.69.0'],
    ['an npm alias', { 'app/package.json': needs('npm:react-native-tvos@0.68.2-1') }, '0.68.2'],
    [
      'a Bun catalog',
      {
        'app/package.json': needs('catalog:'),
        'package.json': { workspaces: { catalog: { 'react-native': '^0.76.1' } } },
      },
      '0.76.1',
    ],
    [
      "a fork's lockfile entry",
      {
        'app/package.json': needs('acme/react-native#abc'),
        'yarn.lock': 'react-native@acme/react-native#abc:\n  version "0.68.7"\n',
      },
      '0.68.7',
    ],
    ['an open range', { 'app/package.json': needs('>=0.60') }, undefined],
    ['a broken manifest', { 'app/package.json': '{' }, undefined],
  ])('come from %s', (_, files, version) => {
    expect(findVersion(new Disk(), workspace(files).path('app'), 'react-native')).toBe(version);
  });
});

describe('React Compiler', () => {
  const config = (options) => `export default { ${options} };`;
  const EXPO = { expo: { experiments: { reactCompiler: true } } };
  it.each([
    [{ 'app.json': EXPO }, 'on'],
    [
      { 'app.json': EXPO, 'babel.config.js': config("presets: [['babel-preset-expo', { 'react-compiler': false }]]") },
      'off',
    ],
    [{ 'app.config.ts': config('experiments: { reactCompiler: false }') }, 'unseen'],
    [{ 'next.config.ts': config("reactCompiler: { compilationMode: 'annotation' }") }, 'annotation'],
    [{ 'vite.config.ts': config("babel: { plugins: [['babel-plugin-react-compiler']] }") }, 'on'],
    [{ 'vite.config.ts': config('plugins: [react({ exclude: skipped(), compiler: true })]') }, 'on'],
    [{ 'vite.config.ts': config('plugins: [react({ compiler: false }), vue({ compiler: true })]') }, 'unseen'],
    [{ 'vite.config.ts': config("title: 'Set reactCompiler: true to try it'") }, 'unseen'],
    [{ 'next.config.js': 'options.reactCompiler = true;' }, 'on'],
    [{ 'next.config.js': 'export default { reactCompiler: true' }, 'unseen'],
    ...['rollup.config.js', 'tsdown.config.ts', 'rslib.config.ts', 'wxt.config.ts', 'webpack.prod.js'].map((name) => [
      { [name]: config("plugins: [babel({ plugins: ['react-compiler'] })]") },
      'on',
    ]),
    [{ 'eslint.config.js': config("plugins: ['react-compiler']") }, 'unseen'],
    [{ 'package.json': { babel: { plugins: ['react-compiler'] } } }, 'on'],
    [{ '.babelrc': '{ "plugins": [ /* "babel-plugin-react-compiler" */ ] }' }, 'unseen'],
    [{ 'package.json': { devDependencies: { 'babel-plugin-react-compiler': '1' } } }, 'unseen'],
  ])('%j is %s', (files, mode) => {
    expect(findCompilerMode(new Disk(), workspace({ 'package.json': {}, ...files }).path('src'))).toBe(mode);
  });

  it.each([
    [{}, 'on'],
    [{ 'lib/kit/vite.config.ts': 'export default {};' }, 'unseen'],
  ])('in a package within an app that has it, with %j, is %s', (files, mode) => {
    const app = { 'package.json': {}, 'next.config.js': config('reactCompiler: !isDev'), 'lib/kit/package.json': {} };
    expect(findCompilerMode(new Disk(), workspace({ ...app, ...files }).path('lib/kit/src'))).toBe(mode);
  });
});

describe('settings', () => {
  const CONFIG = 'hook-pitfalls.config.json';
  const CUSTOM = "import { useOwn } from 'own';\nexport function A() { useOwn(async () => {}); }";

  it('are read from one file by both faces, with comments, trailing commas and a BOM', async () => {
    const project = workspace({ [CONFIG]: '\uFEFF{ // ours\n "effectHooks": ["useOwn",], }', 'src/A.tsx': CUSTOM });
    expect(await project.findings()).toEqual(['src/A.tsx:2:23 no-async-effect']);
    expect(lint(CUSTOM, { cwd: project.root, filename: 'src/A.tsx' })).toHaveLength(1);
    expect(lint(CUSTOM, { cwd: project.root, filename: 'src/A.tsx', settings: { effectHooks: [] } })).toHaveLength(0);
  });

  it("include eslint-plugin-react-hooks' additionalEffectHooks", () => {
    expect(lint(CUSTOM, { extra: { 'react-hooks': { additionalEffectHooks: '(useOwn|useOther)' } } })).toHaveLength(1);
  });

  it('give the CLI its preset, rules and ignore patterns, under its flags', async () => {
    const config = { preset: 'strict', rules: { 'hook-pitfalls/no-leaked-subscription': 'off' }, ignore: ['old/'] };
    const project = workspace({ 'other.json': config, 'a.ts': `${LEAKY}useEffect();`, 'old/b.ts': LEAKY });
    expect(await project.findings('--config', 'other.json')).toEqual(['a.ts:5:1 no-conditional-hook']);
    expect(
      await project.findings(
        '--config',
        'other.json',
        '--preset',
        'recommended',
        '--rule',
        'no-leaked-subscription=warn',
      ),
    ).toEqual(['a.ts:3:21 no-leaked-subscription']);
  });

  it.each([
    [{ efectHooks: [] }, 'Unknown key "efectHooks". Did you mean "effectHooks"?'],
    [{ rules: { 'no-stale-closures': 'off' } }, 'Did you mean "no-stale-closure"?'],
    [{ rules: { 'no-ref-in-render': ['warn', { checkWrite: true }] } }, 'Did you mean "checkWrites"?'],
    [{ versions: { react: 19 } }, '"versions.react" must be a version'],
    [{ subscriptions: [{ release: 'off' }] }, '"subscriptions[0].acquire" must be a function name'],
    ['{\n "preset" }', 'colon expected on line 2'],
  ])('name the mistake in %j', async (config, message) => {
    const { status, stderr } = await workspace({ [CONFIG]: config, 'a.ts': LEAKY }).run();
    expect(status).toBe(2);
    expect(stderr).toContain(CONFIG);
    expect(stderr).toContain(message);
  });

  it('that the first release stored open whole', async () => {
    const { stdout } = await runCli(join(ROOT, 'fixtures/stored'), [
      'app',
      '--config',
      'config.json',
      '--format',
      'json',
    ]);
    expect(brief(JSON.parse(stdout), join(ROOT, 'fixtures/stored'))).toContain('app/Kiosk.jsx:12:3 no-async-effect');
  });

  it('are validated in ESLint too', () => {
    expect(() => lint(LEAKY, { settings: { stabelHooks: [] } })).toThrow('Did you mean "stableHooks"?');
  });
});
