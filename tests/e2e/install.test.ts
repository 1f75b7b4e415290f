import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { LEAKY, ROOT, brief, workspace } from '../support/workspace.ts';
import { DEMO_FINDINGS, ESLINT_10, FLAT_CONFIG, consumer } from './consumer.ts';

const findingsOf = (project, ...command) => {
  const { stdout, stderr } = project.npx(...command, '--format', 'json');
  expect(stdout, stderr).toMatch(/^\[/);
  return brief(JSON.parse(stdout), project.root);
};

describe('the command', () => {
  it('runs from the tarball, with neither ESLint nor TypeScript', () => {
    const project = consumer([]);
    expect(
      fs
        .readdirSync(project.path('node_modules'))
        .filter((name) => /^(?:eslint|typescript|@typescript-eslint)$/.test(name)),
    ).toEqual([]);
    expect(findingsOf(project, 'hook-pitfalls')).toEqual(DEMO_FINDINGS);
    expect(project.npx('hook-pitfalls', 'explain', 'no-stale-closure').stdout).toContain('Not reported');
  });

  it('runs from a git URL', () => {
    const repository = workspace();
    const tracked = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
      encoding: 'utf8',
    }).split('\0');
    for (const name of tracked.filter((path) => path && fs.existsSync(join(ROOT, path))))
      fs.cpSync(join(ROOT, name), repository.path(name));
    repository.git('init').git('add', '.').git('commit', '-m', 'release');
    expect(findingsOf(consumer([], {}, `git+file://${repository.root}`), 'hook-pitfalls')).toEqual(DEMO_FINDINGS);
  });
});

describe('init', () => {
  const MANAGERS = { npm: [], yarn: ['yarn@1.22.22'], pnpm: ['pnpm@10'], bun: ['bun@1'] };

  it.each(Object.keys(MANAGERS))('writes a workflow whose steps gate a project of %s', (name) => {
    const tools = name === 'npm' ? undefined : consumer(MANAGERS[name]);
    const project = consumer([]);
    const PATH = [tools?.path('node_modules/.bin'), process.env.PATH].filter(Boolean).join(':');
    const sh = (command) => project.exec('env', `PATH=${PATH}`, 'sh', '-c', command);
    if (tools) expect(sh(`rm -r node_modules package-lock.json && ${name} install`)).toMatchObject({ status: 0 });

    const { status, stdout } = sh('node_modules/.bin/hook-pitfalls init --ci github');
    expect([status, stdout]).toEqual([0, expect.stringContaining(`accepts ${DEMO_FINDINGS.length} problems`)]);
    // The package manager is on the PATH already.
    const [install, check] = project
      .read('.github/workflows/hook-pitfalls.yml')
      .match(/(?<=- run: ).*/g)
      .slice(-2);
    expect(sh(`rm -r node_modules && ${install} && ${check}`)).toMatchObject({ status: 0 });
    project.write({ 'src/beat.ts': LEAKY });
    expect(sh(check)).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::error file=src\/beat\.ts/m) });
  });
});

describe('the plugin', () => {
  it("loads in ESLint 8.57 from .eslintrc.js, with Babel's parser", () => {
    const project = consumer(['eslint@8.57.1', '@babel/core@7', '@babel/eslint-parser@7'], {
      '.eslintrc.js': `module.exports = {
        root: true,
        extends: ['plugin:hook-pitfalls/legacy-recommended'],
        parser: '@babel/eslint-parser',
        parserOptions: { requireConfigFile: false, babelOptions: { parserOpts: { plugins: ['jsx', 'typescript'] } } },
      };`,
    });
    fs.cpSync(join(ROOT, 'fixtures/runtime'), project.path('runtime'), { recursive: true });
    expect(findingsOf(project, 'eslint', 'src', '--ext', '.ts,.tsx')).toEqual(DEMO_FINDINGS);
    // Some fixtures disable React's own rule, which this config does not have.
    const isOurs = (finding) => !finding.includes('react-hooks/');
    expect(findingsOf(project, 'eslint', 'runtime', '--ext', '.jsx,.tsx').filter(isOurs).sort()).toEqual(
      findingsOf(project, 'hook-pitfalls', 'runtime').sort(),
    );
  });

  it('loads in ESLint 9 from a CommonJS flat config', () => {
    const project = consumer(['eslint@9', '@typescript-eslint/parser@8.76.0', 'typescript@5.9'], {
      'eslint.config.js': `const { defineConfig } = require('eslint/config');
        const hookPitfalls = require('eslint-plugin-hook-pitfalls');
        module.exports = defineConfig([{ files: ['**/*.{ts,tsx}'], languageOptions: { parser: require('@typescript-eslint/parser') } }, hookPitfalls.configs.recommended]);`,
    });
    expect(findingsOf(project, 'eslint', 'src')).toEqual(DEMO_FINDINGS);
  });

  it('loads in ESLint 10 from an ES module', () => {
    expect(findingsOf(consumer(ESLINT_10, { 'eslint.config.mjs': FLAT_CONFIG }), 'eslint', 'src')).toEqual(
      DEMO_FINDINGS,
    );
  });

  it("lints .tsx files with the README's config, pasted as it is", () => {
    const [, config] = /```js\n(\/\/ eslint\.config\.mjs[^`]*)```/.exec(
      fs.readFileSync(join(ROOT, 'README.md'), 'utf8'),
    );
    expect(findingsOf(consumer(ESLINT_10, { 'eslint.config.mjs': config }), 'eslint', 'src')).toEqual(DEMO_FINDINGS);
  });

  it("loads in oxlint's jsPlugins", () => {
    const rules = Object.fromEntries(
      DEMO_FINDINGS.map((finding) => [`hook-pitfalls/${finding.split(' ')[1]}`, 'error']),
    );
    const project = consumer(['oxlint@1.98.0'], {
      '.oxlintrc.json': { jsPlugins: ['eslint-plugin-hook-pitfalls'], categories: { correctness: 'off' }, rules },
    });
    const { diagnostics } = JSON.parse(project.npx('oxlint', 'src', '--format', 'json').stdout);
    const found = diagnostics.map(
      ({ filename, code, labels: [{ span }] }) => `${filename}:${span.line}:${span.column} ${/\((.*)\)/.exec(code)[1]}`,
    );
    expect(found.sort()).toEqual(DEMO_FINDINGS.toSorted());
  });

  it.each(['5.9', '6.0', '7'])('installs beside TypeScript %s, and its types fit ESLint', (version) => {
    const usage = (line) =>
      `import type { ESLint, Linter } from 'eslint';\n${line}\nexport const asPlugin: ESLint.Plugin = plugin;\nexport const config: Linter.Config[] = [plugin.configs.strict];\n// @ts-expect-error\nplugin.configs.unknown;`;
    const project = consumer([`typescript@${version}`, 'eslint@10.17.0'], {
      'a.mts': usage("import plugin from 'eslint-plugin-hook-pitfalls';"),
      'b.cts': usage("import plugin = require('eslint-plugin-hook-pitfalls');"),
      'tsconfig.json': {
        compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [] },
        files: ['a.mts', 'b.cts'],
      },
    });
    expect(project.npx('tsc')).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('the tarball', () => {
  it.each([['publint', 'run', '--strict'], ['attw']])('is clean for %s', (...command) => {
    const { status, stdout } = spawnSync('npx', ['--no', '--', ...command, inject('tarball')], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect(status, stdout).toBe(0);
  });

  it('holds only what users need', () => {
    const names = execFileSync('tar', ['tzf', inject('tarball')], { encoding: 'utf8' })
      .trim()
      .split('\n')
      .map((name) => name.replace('package/', ''));
    expect(names.filter((name) => !name.startsWith('docs/')).sort()).toEqual([
      'LICENSE',
      'README.md',
      'bin/hook-pitfalls.js',
      'bin/package.json',
      'dist/cli.cjs',
      'dist/plugin.cjs',
      'dist/plugin.d.cts',
      'dist/worker.cjs',
      'package.json',
      'schema.json',
    ]);
  });
});
