import { basename } from 'node:path';
import { compareText, groupBy } from '../../collections.ts';
import { load } from '../../lazy-modules.ts';
import { NAMESPACE } from '../../package-info.ts';
import { relativePath } from '../../paths.ts';
import { byConfidence, type Marker, type Message } from '../results.ts';
import { partsOf } from './blocks.ts';
import { PAGE_SCRIPT, PAGE_STYLE } from './html-page.ts';
import type { Report } from './index.ts';
import { escapeMarkup } from './markup.ts';
import { totalOf } from './pretty.ts';

/** Findings are counted by this many levels of their folder, or by more where that tells them apart. */
const MIN_FOLDER_DEPTH = 2;
const MAX_FOLDERS = 25;

const code = (text: string): string => escapeMarkup(text.replaceAll('\t', '  '));
const prose = (text: string): string => escapeMarkup(text).replace(/`([^`]+)`/g, '<code>$1</code>');

/** One self-contained page for a person who audits an app. */
export function html(report: Report): string {
  const { results, cwd, notes } = report;
  const messages = results.flatMap((result) => result.messages).sort(byConfidence);
  const folderOf = folderNamer(messages.map(({ at }) => relativePath(cwd, at.filePath)));
  const folder = ({ at }: Message): string => folderOf(relativePath(cwd, at.filePath));
  const failures = results.flatMap(({ filePath, fatal }) =>
    fatal
      ? `<article><h2 class="place">${escapeMarkup(relativePath(cwd, filePath))}:${fatal.line}</h2><p><span class="error">Not analysed.</span> ${prose(fatal.message)}</p></article>`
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
<input type="search" name="search" aria-label="Filter the findings" placeholder="Filter by file, name or words">
<output class="soft"></output>
${choices(
  'rule',
  'Rule',
  messages.map(({ rule }) => rule),
)}
${choices('folder', 'Folder', messages.map(folder))}
</form>
<main>
${[...failures, ...messages.map((message) => article(message, folder(message), cwd))].join('\n')}
</main>
</div>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}

function folderNamer(paths: string[]): (path: string) => string {
  const cutTo =
    (depth: number) =>
    (path: string): string =>
      path.split('/').slice(0, -1).slice(0, depth).join('/') || '.';
  const depth = [5, 4, 3].find((deeper) => new Set(paths.map(cutTo(deeper))).size <= MAX_FOLDERS);
  return cutTo(depth ?? MIN_FOLDER_DEPTH);
}

/** Counts that are a filter too. */
function choices(name: string, legend: string, values: string[]): string {
  const counts = [...groupBy(values, (value) => value)].sort(
    ([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b),
  );
  const choice = (value: string, count: number): string =>
    `<label><input type="radio" name="${name}" value="${escapeMarkup(value)}"${value ? '' : ' checked'}><span>${escapeMarkup(value).replaceAll('/', '/<wbr>') || 'All'}</span><span>${count}</span></label>`;
  return `<fieldset><legend>${legend}</legend>${choice('', values.length)}${counts.map(([value, { length }]) => choice(value, length)).join('')}</fieldset>`;
}

function article(
  { rule, level, confidence, problem, remedy, at, related, trace, repair: edit }: Message,
  folder: string,
  cwd: string,
): string {
  const place = ({ filePath, line }: Marker): string => `${escapeMarkup(relativePath(cwd, filePath))}:${line}`;
  const step = (marker: Marker): string => {
    const { before, marked, after } = partsOf(marker);
    const where = marker.filePath === at.filePath ? `line ${marker.line}` : place(marker);
    return `<li>${prose(marker.label)} <span class="soft">${where}</span><pre>${code(before.trimStart())}<mark>${code(marked)}</mark>${code(after.trimEnd())}</pre></li>`;
  };
  const lines = (edit?.diff ?? []).map((line) =>
    line.startsWith('+')
      ? `<ins>${code(line)}</ins>`
      : line.startsWith('-')
        ? `<del>${code(line)}</del>`
        : `${code(line)}\n`,
  );
  return `<article data-rule="${rule}" data-folder="${escapeMarkup(folder)}">
<h2 class="place">${place(at)}</h2>
<p><span class="${level}">${level === 'error' ? 'Error' : 'Warning'}</span> <strong>${confidence} confidence</strong> <span class="soft">${rule}</span></p>
<p>${prose(problem)}</p>
${trace ? `<ol>${trace.map(step).join('')}</ol>` : `<ul>${[at, ...related].map(step).join('')}</ul>`}
<p><strong>Remedy:</strong> ${prose(remedy)}</p>
${edit ? `<details><summary>Repair: ${prose(edit.description)}</summary><pre>${lines.join('')}</pre></details>` : ''}
</article>`;
}
