import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import plugin from 'eslint-plugin-hook-pitfalls';
import fs from 'node:fs';

// Lints each file again and again after an edit, in one process as an editor does, with and without the plugin.
// Prints the medians in milliseconds, and their ratio, for each file.

const EDITS = 15;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const linter = new Linter({ cwd: '/' });
const bare = [
  { files: ['**/*.{js,jsx,ts,tsx}'], languageOptions: { parser }, linterOptions: { noInlineConfig: true } },
];
const configs = [bare, [...bare, plugin.configs.recommended]];

const rows = process.argv.slice(2).map((path) => {
  const text = fs.readFileSync(path, 'utf8');
  const times = Array.from({ length: EDITS }, (_, edit) =>
    configs.map((config) => {
      const started = performance.now();
      linter.verify(`${text}\n// edit ${edit}\n`, config, path);
      return performance.now() - started;
    }),
  );
  const [without, withPlugin] = configs.map((_, column) => median(times.map((row) => row[column])));
  return { path, without, withPlugin, ratio: withPlugin / without };
});
console.log(JSON.stringify(rows));
