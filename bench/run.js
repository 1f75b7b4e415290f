import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as corpus from './corpus.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '9' },
    'eslint-rounds': { type: 'string', default: '3' },
    only: { type: 'string', default: 'folder,apps,slowest,scaling,editor,eslint' },
  },
});

const scratch = fs.mkdtempSync(join(os.tmpdir(), 'hook-pitfalls-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
// Outside the checkout, whose .gitignore and node_modules would otherwise apply to it.
const folder = positionals[0]
  ? resolve(process.env.INIT_CWD ?? '.', positionals[0])
  : corpus.fetchPackages(join(os.tmpdir(), 'hook-pitfalls-packages'));

// Of two flags that disagree, the later one counts.
const ours = (...args) => ({ args: [here('../bin/hook-pitfalls.js'), '--no-cache', '--format', 'json', ...args] });
const oxlint = (path) => ({
  args: [here('../node_modules/oxlint/bin/oxlint'), '-c', here('oxlint.json'), '-f', 'json', path],
});
const eslint = (setup) => ({
  args: [here('../node_modules/eslint/bin/eslint.js'), '-c', here('eslint.bench.js'), '-f', 'json', '.'],
  cwd: folder,
  env: { BENCH_SETUP: setup },
});

function time({ args, cwd = scratch, env }) {
  const PEAK_MEMORY_FILE = join(scratch, 'memory');
  const started = performance.now();
  const run = spawnSync(process.execPath, ['--require', here('peak-memory.cjs'), ...args], {
    cwd,
    env: { ...process.env, ...env, PEAK_MEMORY_FILE },
    maxBuffer: 1 << 30,
  });
  const seconds = (performance.now() - started) / 1000;
  // A linter exits with 1 for its findings, and prints them. So does a crash, which prints nothing.
  if (run.status !== 0 && (run.status !== 1 || run.stdout.length === 0))
    throw new Error(`${args.join(' ')} failed:\n${run.stderr}`);
  return { seconds, megabytes: Number(fs.readFileSync(PEAK_MEMORY_FILE, 'utf8')) / 1024, stdout: run.stdout };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs the commands in turn, round after round, and compares each with the first within the same round. */
function compare(title, commands, rounds = Number(flags.rounds)) {
  if (rounds === 0) return;
  const names = Object.keys(commands);
  const table = Array.from({ length: rounds }, () => names.map((name) => time(commands[name])));
  console.log(`\n${title} (median of ${rounds}; ratio to the first row)`);
  names.forEach((name, column) => {
    const seconds = median(table.map((round) => round[column].seconds));
    const ratio = median(table.map((round) => round[column].seconds / round[0].seconds));
    const peak = Math.max(...table.map((round) => round[column].megabytes));
    console.log(
      `  ${name.padEnd(38)}${seconds.toFixed(2).padStart(8)} s${ratio.toFixed(2).padStart(8)} x${peak.toFixed(0).padStart(7)} MB`,
    );
  });
}

// This run also fills the cache, and the system's.
const results = JSON.parse(time(ours(folder, '--cache')).stdout);
const files = results.map(({ filePath }) => filePath);
const lines = files.reduce((sum, path) => sum + fs.readFileSync(path, 'latin1').split('\n').length, 0);
console.log(
  `${files.length} files, ${lines} lines; ${os.availableParallelism()} cores (${os.cpus()[0]?.model}), Node ${process.versions.node}`,
);

const SCALING = [
  ['groups of hooks in one component', corpus.componentWithHooks, 300],
  ['listeners in one effect', corpus.effectWithListeners, 60],
  ['events of one listener', corpus.effectWithOneListener, 60],
  ['kilobytes of base64', corpus.fileWithData, 200],
  ['providers in one file', corpus.fileWithProviders, 300],
  ['uses of one component', corpus.componentWithUses, 500],
  ['effects that share a handler', corpus.effectsWithOneHandler, 60],
  ['states of one listener', corpus.listenerWithStates, 60],
  ['events of a prop', corpus.effectWithPropListener, 60],
  ['waits in one handler', corpus.handlerWithWaits, 60],
  ['memos of one state', corpus.memosWithOneState, 60],
  ['methods of one class', corpus.classWithMethods, 60],
  ['importers of a barrel', corpus.projectWithBarrel, 300],
];

const PARTS = {
  folder() {
    compare('Whole folder', {
      oxlint: oxlint(folder),
      'hook-pitfalls, cold': ours(folder),
      'hook-pitfalls, the default report': ours(folder, '--format', 'pretty'),
      'hook-pitfalls, a second run': ours(folder, '--cache'),
    });
  },
  apps() {
    for (const name of fs.readdirSync(folder)) {
      const app = join(folder, name);
      const count = files.filter((path) => path.startsWith(app + sep)).length;
      if (count > 0) compare(`${name} alone, ${count} files`, { oxlint: oxlint(app), 'hook-pitfalls': ours(app) });
    }
  },
  slowest() {
    process.stdout.write(time({ args: [here('slowest.js'), folder] }).stdout);
  },
  scaling() {
    compare('One file', {
      'node -e 0': { args: ['-e', '0'] },
      'hook-pitfalls': ours(here('../fixtures/demo/src/screens/ShiftScreen.tsx')),
    });
    for (const [what, generate, count] of SCALING) {
      const runs = [count, 10 * count].map((size) => {
        const cwd = fs.mkdtempSync(join(scratch, 'shape-'));
        const made = generate(size);
        const texts = { 'package.json': '{}', ...(typeof made === 'string' ? { 'Board.jsx': made } : made) };
        for (const [name, text] of Object.entries(texts)) fs.writeFileSync(join(cwd, name), text);
        return [size, { ...ours('--format', 'pretty'), cwd }];
      });
      compare(`Ten times the ${what}`, Object.fromEntries(runs), Math.min(3, Number(flags.rounds)));
    }
  },
  editor() {
    const evenly = (paths) => paths.filter((_, index) => index % Math.ceil(paths.length / 20) === 0);
    const samples = {
      'with effects': files.filter((path) => fs.readFileSync(path, 'latin1').includes('useEffect(')),
      'with findings': results.filter(({ messages }) => messages.length > 0).map(({ filePath }) => filePath),
    };
    const spread = (rows, key) => {
      const numbers = rows.map((row) => row[key]);
      return `median ${median(numbers).toFixed(1)}, worst ${Math.max(...numbers).toFixed(1)}`;
    };
    for (const [name, paths] of Object.entries(samples).filter(([, { length }]) => length > 0)) {
      const [linted, served] = ['editor.js', 'server.js'].map((script) =>
        JSON.parse(time({ args: [here(script), ...evenly(paths)] }).stdout),
      );
      console.log(`\nAfter an edit, in ${linted.length} files ${name}`);
      console.log(`  ESLint with the plugin, to ESLint without it: ${spread(linted, 'ratio')}`);
      console.log(`  The language server, in milliseconds: ${spread(served, 'milliseconds')}`);
      console.log(
        `    to the TypeScript parser: ${spread(served, 'toTypeScript')}; to oxc: ${spread(served, 'toOxc')}`,
      );
    }
  },
  eslint() {
    // Any rule at all makes ESLint slower, so what a plugin adds to a real config is its distance from an empty rule.
    const setups = {
      'one empty rule': eslint('idle'),
      'eslint-plugin-hook-pitfalls': eslint('ours'),
      'no rules': eslint('none'),
    };
    compare('In ESLint, with the TypeScript parser', setups, Number(flags['eslint-rounds']));
  },
  peers() {
    const setups = {
      'one empty rule': eslint('idle'),
      'eslint-plugin-react-hooks': eslint('react-hooks'),
      '@eslint-react': eslint('eslint-react'),
    };
    compare('Other plugins in ESLint', setups, Number(flags['eslint-rounds']));
  },
};
for (const part of flags.only.split(',')) PARTS[part]();
