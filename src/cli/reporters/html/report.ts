import { basename } from 'node:path';
import { RULES } from '../../../../rules/index.ts';
import { compareText, groupBy } from '../../../collections.ts';
import { load } from '../../../lazy-modules.ts';
import { NAMESPACE } from '../../../package-info.ts';
import { relativePath } from '../../../paths.ts';
import { problemsIn } from '../../problems.ts';
import { byConfidence, severityOf, type Message } from '../../results.ts';
import type { Report } from '../index.ts';
import { escapeMarkup } from '../markup.ts';
import { totalOf } from '../pretty.ts';
import { problemRow, prose, ruleSection } from './cards.ts';
import { PAGE_SCRIPT, PAGE_STYLE } from './page.ts';

/** Problems are counted by as many levels of their folder as give no more choices than this. */
const MAX_FOLDERS = 20;

/** One self-contained page for a person who audits an app. */
export function html(report: Report): string {
  const { results, cwd, notes } = report;
  const problems = problemsIn(results).sort((a, b) => byConfidence(a.lead, b.lead) || compareText(a.level, b.level));
  const leads = problems.map(({ lead }) => lead);
  const folderOf = folderNamer(leads.map(({ at }) => relativePath(cwd, at.filePath)));
  const folder = ({ at }: Message): string => folderOf(relativePath(cwd, at.filePath));
  const failures = results.flatMap(({ filePath, fatal }) =>
    fatal
      ? `<article class="error"><h2 class="place">${escapeMarkup(relativePath(cwd, filePath))}:${fatal.line}</h2><p><span class="badge">Not analyzed.</span> ${prose(fatal.message)}</p></article>`
      : [],
  );
  const hash = (source: string): string =>
    `'sha256-${load('node:crypto').createHash('sha256').update(source).digest('base64')}'`;
  const title = `${NAMESPACE}: ${escapeMarkup(basename(cwd))}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hash(PAGE_STYLE)}; script-src ${hash(PAGE_SCRIPT)}">
<title>${title}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${escapeMarkup(totalOf(report))}</p>
${notes.map((note) => `<p class="soft">${escapeMarkup(note)}</p>`).join('\n')}
</header>
<div class="layout">
<form role="search">
<input type="search" name="search" aria-label="Filter the problems" placeholder="Filter by file, name or words">
<details open>
<summary>Filters <output class="soft"></output></summary>
${choices(
  'confidence',
  'Confidence',
  leads.map(({ confidence }) => confidence),
  false,
)}
${choices('severity', 'Severity', problems.map(({ level }) => severityOf(level)).sort(), false)}
${choices(
  'rule',
  'Rule',
  leads.map(({ rule }) => rule),
)}
${choices('folder', 'Folder', leads.map(folder))}
</details>
</form>
<main>
${[...failures, `<div class="problems">${problems.map((problem) => problemRow(problem, folder(problem.lead), cwd)).join('\n')}</div>`].join('\n')}
${RULES.filter(({ name }) => leads.some(({ rule }) => rule === name))
  .map(ruleSection)
  .join('\n')}
</main>
</div>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}

/** A folder goes by its last two names, `src` aside, unless another has the same. */
function folderNamer(paths: string[]): (path: string) => string {
  const cutTo =
    (depth: number) =>
    (path: string): string =>
      path
        .split('/')
        .slice(0, -1)
        .filter((name) => name !== 'src')
        .slice(0, depth)
        .join('/') || '.';
  const folderOf = cutTo([6, 5, 4, 3, 2].find((depth) => new Set(paths.map(cutTo(depth))).size <= MAX_FOLDERS) ?? 1);
  const shortened = (folder: string): string => folder.split('/').slice(-2).join('/');
  const namesakes = groupBy([...new Set(paths.map(folderOf))], shortened);
  return (path) =>
    namesakes.get(shortened(folderOf(path)))?.length === 1 ? shortened(folderOf(path)) : folderOf(path);
}

/** Counts that are a filter too. */
function choices(name: string, legend: string, values: string[], isByCount = true): string {
  const counts = [...groupBy(values, (value) => value)];
  if (isByCount) counts.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
  const choice = (value: string, count: number): string =>
    `<label><input type="radio" name="${name}" value="${escapeMarkup(value)}"${value ? '' : ' checked'}><span>${escapeMarkup(value).replaceAll('/', '/<wbr>') || 'All'}</span><span>${count}</span></label>`;
  return `<fieldset><legend>${legend}</legend>${choice('', values.length)}${counts.map(([value, { length }]) => choice(value, length)).join('')}</fieldset>`;
}
