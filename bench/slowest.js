// Lists the files of each app that take longest to check, each with its cost per byte as a ratio to the app's median.
// Usage: node bench/slowest.js APPS
// APPS holds a folder for each app. Only files that have an effect count, as most others are not even parsed.

import fs from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { loadSources } from '../scripts/load-sources.js';

const [appsFolder] = process.argv.slice(2);
if (!appsFolder) throw new Error('Usage: node bench/slowest.js APPS');

const SHOWN = 3;

const { Checker, Disk, shippedFiles } = loadSources(
  'src/cli/run/checker',
  'src/project/disk',
  'src/project/imports/listing',
);

for (const app of fs.readdirSync(appsFolder).filter((name) => fs.statSync(join(appsFolder, name)).isDirectory())) {
  const root = resolve(appsFolder, app);
  const checker = new Checker({ rules: {}, comments: 'honoured' });
  const paths = (shippedFiles(new Disk(), root) ?? []).filter((path) =>
    /use\w*Effect\(|componentDidMount/.test(fs.readFileSync(path, 'latin1')),
  );
  const timeEach = () =>
    paths.map((path) => {
      // The added line keeps the checker from reusing what it knows of this very file.
      const bytes = Buffer.concat([fs.readFileSync(path), Buffer.from('\n')]);
      const started = performance.now();
      checker.check(path, bytes);
      return performance.now() - started;
    });
  // The lesser of two rounds leaves out what a run pays only once, such as the index of imports.
  const [first, second] = [timeEach(), timeEach()];
  const rows = paths.map((path, index) => {
    const milliseconds = Math.min(first[index], second[index]);
    return { path, milliseconds, perByte: milliseconds / fs.statSync(path).size };
  });
  const median = rows.map(({ perByte }) => perByte).sort((a, b) => a - b)[rows.length >> 1];
  console.log(`\n${app}: the slowest of ${rows.length} files (ratio to the median per byte)`);
  for (const { path, milliseconds, perByte } of rows.sort((a, b) => b.milliseconds - a.milliseconds).slice(0, SHOWN))
    console.log(
      `${milliseconds.toFixed(0).padStart(7)} ms${(perByte / median).toFixed(1).padStart(7)} x  ${relative(root, path)}`,
    );
}
