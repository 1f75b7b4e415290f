// Writes the generated parts of the docs from rule metadata and real output. With --check it only compares.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { format, resolveConfig } from 'prettier';
import plugin from 'eslint-plugin-hook-pitfalls';
import { configSchema } from './config-schema.js';
import { toSvg } from './terminal-picture.js';

const rules = Object.entries(plugin.rules).map(([name, { meta }]) => ({
  name,
  description: meta.docs.description,
  level: plugin.configs.recommended.rules[`hook-pitfalls/${name}`],
  edits: meta.fixable ? 'fixes and suggestions' : meta.hasSuggestions ? 'suggestions' : 'none',
}));

const header = ({ name, description, level, edits }) =>
  `# ${name}\n\n${description}.\n\nPresets: ${level ? `\`recommended\` (${level}), \`strict\` (error)` : '`strict` only (error)'}. Edits: ${edits}.`;

const table = [
  '| Rule | What it does | `recommended` | Edits |\n| --- | --- | --- | --- |',
  ...rules.map(
    ({ name, description, level, edits }) =>
      `| [${name}](docs/rules/${name}.md) | ${description} | ${level ?? 'off'} | ${edits} |`,
  ),
].join('\n');

const report = (file, colour) =>
  execFileSync(process.execPath, ['../../bin/hook-pitfalls.js', file, '--exit-zero'], {
    cwd: 'fixtures/demo',
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: colour, NO_COLOR: undefined, COLUMNS: undefined },
  }).trimEnd();

function withSections(path, sections) {
  return Object.entries(sections).reduce(
    (text, [name, content]) => {
      const section = new RegExp(`(<!-- generated: ${name} -->)[^]*?(<!-- end -->)`);
      if (!section.test(text)) throw new Error(`${path} has no "generated: ${name}" section`);
      return text.replace(section, (_, start, end) => `${start}\n\n${content}\n\n${end}`);
    },
    fs.readFileSync(path, 'utf8'),
  );
}

const wanted = {
  'README.md': withSections('README.md', { rules: table, output: `\`\`\`text\n${report('src/hooks', '0')}\n\`\`\`` }),
  'schema.json': `${JSON.stringify(configSchema(plugin))}\n`,
  'docs/report.svg': toSvg(report('src/components', '1')),
  ...Object.fromEntries(
    rules.map((rule) => [
      `docs/rules/${rule.name}.md`,
      withSections(`docs/rules/${rule.name}.md`, { header: header(rule) }),
    ]),
  ),
};

for (const [path, text] of Object.entries(wanted)) {
  const content = path.startsWith('docs/rules/')
    ? await format(text, { ...(await resolveConfig(path)), filepath: path })
    : text;
  if (!process.argv.includes('--check')) fs.writeFileSync(path, content);
  else if (fs.readFileSync(path, 'utf8') !== content) {
    console.error(`${path} is out of date. Run "npm run docs".`);
    process.exitCode = 1;
  }
}
