import { build } from 'esbuild';
import fs from 'node:fs';
import { join } from 'node:path';

const { metafile } = await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});

// The licenses of the bundled packages ask to be shipped with their code.
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const license = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!license) throw new Error(`${folder} is bundled, but has no license file.`);
  return `${folder.split('node_modules/').at(-1)}\n\n${fs.readFileSync(join(folder, license), 'utf8')}`;
});
fs.writeFileSync('dist/third-party-licenses.txt', notices.join('\n\n'));
fs.copyFileSync('../../LICENSE', 'LICENSE');
