import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { appsIn, runOurs, runPlugin } from './tools.js';

// node bench/accuracy/sample.js APPS > sample.json
// Draws what is to be labelled, in one shuffled list. Labellers get the list without `group`.
// The draw goes by a hash of each finding's place, so it can be repeated.

const PROBLEMS_PER_APP = 25;
const SIZES = { context: 15, low: 30, 'exhaustive-deps': 30 };

const [folder] = process.argv.slice(2);

const shuffled = (items, seed) =>
  items
    .map((item) => [createHash('sha256').update(`${seed} ${item.path} ${item.line} ${item.rule}`).digest('hex'), item])
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([, item]) => item);

const rowOf = (group, { path, line, rule, message }) => ({
  group,
  path: relative(folder, path),
  line,
  rule,
  message: message.replace(/ \(\w+ confidence\)$/, ''),
});

/** A problem stands for itself by its first finding of the highest confidence. */
function leadFindings(findings) {
  const leads = new Map();
  for (const level of ['high', 'medium', 'low'])
    for (const finding of findings)
      if (finding.confidence === level && !leads.has(finding.problem)) leads.set(finding.problem, finding);
  return [...leads.values()];
}

const groupOf = ({ rule, confidence }) =>
  rule === 'no-unstable-context-value' && confidence !== 'low' ? 'context' : confidence;

const reported = [];
const drawn = [];
for (const app of appsIn(folder)) {
  const { findings, files } = runOurs(app, '--min-confidence', 'low');
  const warnings = await runPlugin('eslint-plugin-react-hooks', 'react-hooks', ['exhaustive-deps'], files);
  const rows = [
    ...leadFindings(findings).map((finding) => rowOf(groupOf(finding), finding)),
    ...warnings.map((warning) => rowOf('exhaustive-deps', warning)),
  ];
  const shown = rows.filter(({ group }) => !(group in SIZES));
  console.error(`${relative(folder, app)}: ${files.length} files, ${shown.length} problems besides context values`);
  reported.push(...rows);
  drawn.push(...shuffled(shown, 'draw').slice(0, PROBLEMS_PER_APP));
}

const inGroup = (rows, name) => rows.filter(({ group }) => group === name);
for (const [name, size] of Object.entries(SIZES))
  drawn.push(...shuffled(inGroup(reported, name), 'draw').slice(0, size));
for (const name of ['high', 'medium', ...Object.keys(SIZES)])
  console.error(`${name}: ${inGroup(drawn, name).length} drawn of ${inGroup(reported, name).length}`);
console.log(JSON.stringify(shuffled(drawn, 'order'), null, 2));
