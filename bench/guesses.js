// Switches each guess off in turn, and counts the findings that it alone keeps below the default threshold.
// Usage: node bench/guesses.js APPS [LABELS]
// APPS holds a folder for each app, named owner+name. LABELS is a JSON list of { repo, path, line, rule, label }.

import fs from 'node:fs';
import { loadSources } from '../scripts/load-sources.js';
import { filesToCheck } from './apps.js';

const [appsFolder, labelsFile] = process.argv.slice(2);
if (!appsFolder) throw new Error('Usage: node bench/guesses.js APPS [LABELS]');

/** A guess is worth its code if it spares findings in this many apps. */
const MIN_APPS = 3;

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

const labels = new Map(
  (labelsFile ? JSON.parse(fs.readFileSync(labelsFile, 'utf8')) : []).map(({ repo, path, line, rule, label }) => [
    `${repo.replace('/', '+')}/${path}:${line} ${rule}`,
    label,
  ]),
);
const guesses = RULES.flatMap(({ reasons }) => reasons).filter(({ basis }) => basis === 'guess');
const spared = new Map(guesses.map(({ id }) => [id, []]));

function measure(rule, file, name) {
  const linesWith = (admits) =>
    findingsOf(rule, file, new Judge('medium', { admits })).map(({ at }) => file.lines.positionOf(at.span.start).line);
  const applied = new Set();
  const shown = linesWith(({ id }) => Boolean(applied.add(id)));
  for (const id of applied) {
    const hidden = linesWith((reason) => reason.id !== id).filter((line) => !shown.includes(line));
    spared.get(id).push(...hidden.map((line) => `${name}:${line} ${rule.name}`));
  }
}

const guessing = RULES.filter(({ reasons }) => reasons.some(({ basis }) => basis === 'guess'));
for (const { file, rules, name } of filesToCheck(sources, appsFolder, guessing))
  for (const rule of rules) measure(rule, file, name);

console.table(
  Object.fromEntries(
    [...spared].map(([id, places]) => {
      const bugs = places.filter((place) => labels.get(place) === 'bug');
      const others = places.filter((place) => !bugs.includes(place));
      const apps = new Set(others.map((place) => place.split('/')[0])).size;
      const labelled = others.filter((place) => labels.has(place)).length;
      return [
        id,
        { spared: others.length, 'labelled no bug': labelled, apps, 'bugs lost': bugs.length, keep: apps >= MIN_APPS },
      ];
    }),
  ),
);
if (process.env.VERBOSE) for (const [id, places] of spared) for (const place of places) console.log(id, place);
