import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PLANTERS, faultsIn } from './faults.js';
import { appsIn, runOurs, runOxlint, runPlugin } from './tools.js';

// node bench/accuracy/planted.js APPS
// Plants faults in a copy of each app, one kind at a time and one to a file. A tool finds a fault if any of its rules
// reports more in that component than it did before.

const ESLINT_REACT_RULES = [
  'exhaustive-deps',
  'refs',
  'no-unstable-context-value',
  'web-api-no-leaked-event-listener',
  'web-api-no-leaked-interval',
  'web-api-no-leaked-timeout',
  'web-api-no-leaked-resize-observer',
  'web-api-no-leaked-intersection-observer',
];

const TOOLS = {
  'hook-pitfalls': (app) => runOurs(app).findings,
  oxlint: runOxlint,
  '@eslint-react': (_, files) => runPlugin('@eslint-react/eslint-plugin', '@eslint-react', ESLINT_REACT_RULES, files),
};

async function countsAt(faults, app) {
  const counts = {};
  const files = [...new Set(faults.map(({ path }) => path))];
  for (const [name, run] of Object.entries(TOOLS)) {
    const findings = await run(app, files);
    counts[name] = faults.map(
      ({ path, lines }) =>
        findings.filter(
          (found) => found.path === path && found.line >= lines.start.line && found.line <= lines.end.line,
        ).length,
    );
  }
  return counts;
}

const scratch = fs.mkdtempSync(join(tmpdir(), 'hook-pitfalls-planted-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
fs.cpSync(process.argv[2], scratch, { recursive: true });

const table = Object.fromEntries(
  Object.keys(PLANTERS).map((kind) => [
    kind,
    Object.fromEntries(['planted', ...Object.keys(TOOLS)].map((name) => [name, 0])),
  ]),
);
for (const app of appsIn(scratch)) {
  const faults = runOurs(app).files.flatMap((path) => {
    const text = fs.readFileSync(path, 'utf8');
    return /\buse[A-Z]/.test(text) ? faultsIn(path, text) : [];
  });
  const before = await countsAt(faults, app);
  for (const [kind, row] of Object.entries(table)) {
    const own = faults.filter((fault) => fault.kind === kind);
    if (own.length === 0) continue;
    for (const { path, planted } of own) fs.writeFileSync(path, planted);
    const after = await countsAt(own, app);
    for (const { path, text } of own) fs.writeFileSync(path, text);
    row.planted += own.length;
    for (const name of Object.keys(TOOLS))
      row[name] += own.filter((fault, index) => after[name][index] > before[name][faults.indexOf(fault)]).length;
  }
}
console.table(table);
