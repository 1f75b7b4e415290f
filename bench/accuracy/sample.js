import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { appsIn, runOurs, runOxlint, runPlugin } from './tools.js';

// node bench/accuracy/sample.js APPS > sample.json
// Draws what is to be labelled: every high finding, 60 medium ones and 60 of exhaustive-deps, in one shuffled list.
// Labellers get the list without `group`. The draw goes by a hash of each finding's place, so it can be repeated.

const SIZE = 60;

const [folder] = process.argv.slice(2);
const groups = { high: [], medium: [], 'exhaustive-deps': [], oxlint: [] };
let fileCount = 0;
for (const app of appsIn(folder)) {
  const { findings, files } = runOurs(app);
  fileCount += files.length;
  for (const finding of findings) groups[finding.confidence].push(finding);
  groups['exhaustive-deps'].push(
    ...(await runPlugin('eslint-plugin-react-hooks', 'react-hooks', ['exhaustive-deps'], files)),
  );
  groups.oxlint.push(...runOxlint(app, files));
}
console.error(`${fileCount} files;`, ...Object.entries(groups).map(([name, { length }]) => `${name} ${length};`));

const shuffled = (items, seed) =>
  items
    .map((item) => [createHash('sha256').update(`${seed} ${item.path} ${item.line} ${item.rule}`).digest('hex'), item])
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([, item]) => item);

const drawn = ['high', 'medium', 'exhaustive-deps'].flatMap((group) => {
  const rows = groups[group].map(({ path, line, rule, message }) => ({
    group,
    path: relative(folder, path),
    line,
    rule,
    message: message.replace(/ \(\w+ confidence\)$/, ''),
  }));
  return shuffled(rows, 'draw').slice(0, group === 'high' ? Infinity : SIZE);
});
console.log(JSON.stringify(shuffled(drawn, 'order'), null, 2));
