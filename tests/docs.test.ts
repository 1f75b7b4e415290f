import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import plugin from '../src/plugin/index.ts';
import { lint } from './support/lint.ts';
import { ROOT, runCli, workspace, CLEAN } from './support/workspace.ts';

const read = (path) => fs.readFileSync(join(ROOT, path), 'utf8');
const blocksIn = (text, language) =>
  Array.from(text.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g')), (match) => match[1]);

describe.each(Object.entries(plugin.rules))('the page of %s', (name, rule) => {
  const page = fs.readFileSync(new URL(rule.meta.docs.url), 'utf8');
  const examplesUnder = (heading) =>
    blocksIn(
      page.split(/^## /m).find((section) => section.startsWith(heading)),
      'jsx',
    );
  const rulesFor = (code) =>
    lint(code, { filename: 'Example.jsx', rules: plugin.configs.strict.rules }).map(({ ruleId }) => ruleId);

  it('has examples that are reported, by this rule alone', () => {
    expect(examplesUnder('Reported')).not.toHaveLength(0);
    for (const code of examplesUnder('Reported')) expect(rulesFor(code), code).toEqual([`hook-pitfalls/${name}`]);
  });

  it('has examples that no rule reports', () => {
    expect(examplesUnder('Not reported')).not.toHaveLength(0);
    for (const code of examplesUnder('Not reported')) expect(rulesFor(code), code).toEqual([]);
  });
});

it('the generated parts are up to date', () => {
  expect(spawnSync(process.execPath, ['scripts/docs.js', '--check'], { cwd: ROOT, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

it('every link leads to a page and a heading that exist', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    'ARCHITECTURE.md',
    'bench/README.md',
    ...fs.readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
  ].filter((path) => path.endsWith('.md'));
  for (const page of pages) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)) {
      const headings = read(join(dirname(page), path))
        .match(/(?<=^#+ ).*/gm)
        ?.map((heading) => heading.toLowerCase().replaceAll(' ', '-'));
      if (anchor) expect(headings, `${link} in ${page}`).toContain(anchor);
    }
  }
});

it('the CLI page has every flag, and the sample config is valid', async () => {
  for (const flag of (await runCli(ROOT, ['--help'])).stdout.match(/--[a-z-]+/g))
    expect(read('docs/cli.md')).toContain(`\`${flag}`);
  const [config] = blocksIn(read('docs/configuration.md'), 'jsonc');
  expect((await workspace({ 'hook-pitfalls.config.json': config, 'a.ts': CLEAN }).run()).status).toBe(0);
});
