import * as hermes from 'hermes-eslint';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RULES } from '../rules/index.ts';
import { Workspace } from '../src/cli/server/workspace.ts';
import { findingsOf } from '../src/engine/rule.ts';
import { Judge } from '../src/engine/verdict.ts';
import plugin from '../src/plugin/index.ts';
import { Project } from '../src/engine/project.ts';
import { check, essentials, essentialsOf, lint } from './support/lint.ts';
import { LEAKY, ROOT, runCli, sourcesIn, workspace } from './support/workspace.ts';

const FIXTURES = join(ROOT, 'fixtures');
const files = sourcesIn(FIXTURES).map((path) => ({ path, code: readFileSync(path, 'utf8') }));
const isFlow = (code) => code.includes('@flow');
const lintFile = ({ path, code }, parser) =>
  lint(code, { filename: path, cwd: FIXTURES, rules: plugin.configs.strict.rules, parser }).map(essentials);

describe('on all fixtures', () => {
  it('the plugin and the CLI give identical findings', async () => {
    const results = JSON.parse((await runCli(FIXTURES, ['--preset', 'strict', '--format', 'json'])).stdout);
    const fromCli = Object.fromEntries(results.map(({ filePath, messages }) => [filePath, messages.map(essentials)]));
    expect(results.flatMap(({ messages }) => messages).length).toBeGreaterThan(50);
    for (const file of files)
      expect(lintFile(file, isFlow(file.code) ? hermes : undefined), file.path).toEqual(fromCli[file.path]);
  });

  it("ESLint's default parser and Hermes agree with the TypeScript parser", () => {
    for (const file of files.filter(({ path, code }) => /\.jsx?$/.test(path) && !isFlow(code))) {
      expect(lintFile(file, null), file.path).toEqual(lintFile(file));
      expect(lintFile(file, hermes), file.path).toEqual(lintFile(file));
    }
  });

  it('skipping a file by its text hides no finding', () => {
    const project = new Project({ rules: RULES });
    const skipped = files.flatMap(({ path, code }) =>
      RULES.filter((rule) => !rule.mentions(code, {})).map((rule) => ({ path, code, rule })),
    );
    expect(skipped.length).toBeGreaterThan(100);
    for (const { path, code, rule } of skipped)
      expect(findingsOf(rule, project.open(path, code).file, new Judge('low')), `${rule.name} in ${path}`).toEqual([]);
  });
});

it('a baseline hides the same findings of every rule in the CLI, in ESLint and in the language server', async () => {
  const project = workspace({ 'hook-pitfalls.config.json': { preset: 'strict', baseline: 'known.json' } });
  for (const folder of ['demo', 'runtime']) cpSync(join(FIXTURES, folder), project.path(folder), { recursive: true });
  const paths = sourcesIn(project.root);
  const counts = async () => {
    const editor = new Workspace({ rule: {}, ignore: [], inlineConfig: true }, project.root, expect.fail);
    const rules = plugin.configs.strict.rules;
    const linted = paths.flatMap((path) =>
      lint(readFileSync(path, 'utf8'), { filename: path, cwd: project.root, rules }),
    );
    return [await project.findings(), linted, paths.flatMap((path) => editor.check(path).messages)].map(
      (all) => all.length,
    );
  };
  await project.run('--update-baseline');
  const { findings } = JSON.parse(project.read('known.json'));
  expect(new Set(findings.map(({ rule }) => rule)).size).toBeGreaterThan(15);
  expect(await counts()).toEqual([0, 0, 0]);

  const kept = findings.filter((_, index) => index % 2);
  project.write({ 'known.json': { version: 1, findings: kept } });
  expect(await counts()).toEqual(Array(3).fill(findings.length - kept.length));
}, 60_000);

describe('disable comments work in the CLI as in ESLint', () => {
  const RULE = 'hook-pitfalls/no-leaked-subscription';
  const withComments = (top, above, after) =>
    top + LEAKY.replace('  useEffect(', `${above}\n$&`).replace('[]);', `$& ${after}`);
  it.each([
    ['', `// eslint-disable-next-line ${RULE}`, '', 0],
    ['', `/* eslint-disable-next-line other, "${RULE}" -- lives as long as the app */`, '', 0],
    ['', '// eslint-disable-next-line', '', 0],
    ['', '// eslint-disable-next-line -- a reason', '', 0],
    ['', '', `// eslint-disable-line ${RULE}`, 0],
    ['/* eslint-disable */', '', '', 0],
    [`/* eslint-disable ${RULE} */`, '', '/* eslint-enable */', 0],
    [`/* eslint ${RULE}: "off" */`, '', '', 0],
    ['/* eslint-disable */', `/* eslint-enable ${RULE} */`, '', 1],
    ['// eslint-disable\n', '', '', 1],
    ['', '// eslint-disable-next-line react-hooks/exhaustive-deps', '', 1],
    ['', `// eslint-disable-next-line other -- not ${RULE}`, '', 1],
    ['', '', '/* eslint-disable */', 1],
    ["const text = '/* eslint-disable */';", '', '', 1],
  ])('%s %s %s', (top, above, after, count) => {
    const code = withComments(top, above, after);
    expect(lint(code)).toHaveLength(count);
    expect(essentialsOf(check(code))).toEqual(lint(code).map(essentials));
  });
});
