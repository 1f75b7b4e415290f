import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { componentWithHooks, fetchPackages } from './corpus.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '9' }, 'eslint-rounds': { type: 'string', default: '3' } },
});

const scratch = fs.mkdtempSync(join(os.tmpdir(), 'hook-pitfalls-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
// Outside the checkout, whose .gitignore and node_modules would otherwise apply to it.
const folder = positionals[0]
  ? resolve(process.env.INIT_CWD ?? '.', positionals[0])
  : fetchPackages(join(os.tmpdir(), 'hook-pitfalls-corpus'));

const ours = (...args) => ({ args: [here('../bin/hook-pitfalls.js'), ...args, '--format', 'json'] });
const oxlint = { args: [here('../node_modules/oxlint/bin/oxlint'), '-c', here('oxlint.json'), '-f', 'json', folder] };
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
  if (run.status !== 0 && run.status !== 1) throw new Error(`${args.join(' ')} failed:\n${run.stderr}`);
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
const files = JSON.parse(time(ours(folder, '--cache')).stdout).map(({ filePath }) => filePath);
const lines = files.reduce((sum, path) => sum + fs.readFileSync(path, 'latin1').split('\n').length, 0);
console.log(
  `${files.length} files, ${lines} lines; ${os.availableParallelism()} cores (${os.cpus()[0]?.model}), Node ${process.versions.node}`,
);

compare('Whole folder', { oxlint, 'hook-pitfalls': ours(folder), 'hook-pitfalls --cache': ours(folder, '--cache') });
compare('One file', {
  'node -e 0': { args: ['-e', '0'] },
  'hook-pitfalls': ours(here('../fixtures/demo/src/screens/ShiftScreen.tsx')),
});
compare('Ten times the files', {
  'every tenth file': ours(...files.filter((_, index) => index % 10 === 0)),
  'all files': ours(folder),
});

for (const count of [300, 3000]) fs.writeFileSync(join(scratch, `${count}.jsx`), componentWithHooks(count));
compare(
  'Ten times the hooks in one component',
  { '1,200 hooks': ours('300.jsx'), '12,000 hooks': ours('3000.jsx') },
  3,
);

compare(
  'In ESLint, with the TypeScript parser',
  {
    'no rules': eslint('none'),
    'eslint-plugin-hook-pitfalls': eslint('ours'),
    'eslint-plugin-react-hooks': eslint('react-hooks'),
    '@eslint-react': eslint('eslint-react'),
    'hook-pitfalls (the CLI)': ours(folder),
  },
  Number(flags['eslint-rounds']),
);
