// Counts, by reason, the subscriptions that no-leaked-subscription cannot check.
// Usage: node bench/not-checked.js APPS
// APPS holds a folder for each app. VERBOSE=1 lists each place.

import { loadSources } from '../scripts/load-sources.js';
import { filesToCheck } from './apps.js';

const [appsFolder] = process.argv.slice(2);
if (!appsFolder) throw new Error('Usage: node bench/not-checked.js APPS');

const sources = loadSources(
  'rules/index',
  'src/engine/project',
  'src/engine/rule',
  'src/engine/verdict',
  'src/errors',
  'src/project/read-source',
  'src/syntax/parse',
);
const { RULES, Judge, findingsOf } = sources;

const verdicts = new Map();
const rule = RULES.find(({ name }) => name === 'no-leaked-subscription');

for (const { file, name } of filesToCheck(sources, appsFolder, [rule])) {
  const onVerdict = ({ node, frame }, verdict) => {
    if (frame.file !== file) return;
    const { line, column } = file.lines.positionOf(node.callee?.end ?? node.start);
    verdicts.set(`${name}:${line}:${column}`, verdict);
  };
  findingsOf(rule, file, new Judge('low', { onVerdict }));
}

const unchecked = [...verdicts].filter(([, { basis }]) => basis === 'not followed');
const counts = {};
for (const [, { id }] of unchecked) counts[id] = (counts[id] ?? 0) + 1;
console.table(Object.fromEntries(Object.entries(counts).sort(([, a], [, b]) => b - a)));
console.log(`${unchecked.length} of ${verdicts.size} are not checked`);
if (process.env.VERBOSE) for (const [place, { id, level }] of verdicts) console.log(`${level}\t${id}\t${place}`);
