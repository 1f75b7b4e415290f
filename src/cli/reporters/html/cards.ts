import { basename } from 'node:path';
import type { Rule } from '../../../engine/rule.ts';
import { relativePath } from '../../../paths.ts';
import { rulePage } from '../../explain.ts';
import { editCommandOf, otherFindingsOf, type ReportedProblem } from '../../problems.ts';
import { UNUSED_DIRECTIVE, severityOf, type Marker, type Message } from '../../results.ts';
import { plural } from '../../terminal.ts';
import { partsOf } from '../blocks.ts';
import { escapeMarkup } from '../markup.ts';

// The parts of the HTML report that show one problem or one rule.

const code = (text: string): string => escapeMarkup(text.replaceAll('\t', '  '));
export const prose = (text: string): string => escapeMarkup(text).replace(/`([^`]+)`/g, '<code>$1</code>');

/** One row, which unfolds into the trace. */
export function problemRow(problem: ReportedProblem, folder: string, cwd: string): string {
  const { lead, messages, level, remedy, mended } = problem;
  const { rule, confidence, text, at, related, trace } = lead;
  const severity = severityOf(level);
  const path = relativePath(cwd, at.filePath);
  const step = (marker: Marker): string => {
    const where = marker.filePath === at.filePath ? '' : escapeMarkup(relativePath(cwd, marker.filePath));
    return `<li>${prose(marker.label)} <span class="soft">${where}</span>${excerpt(marker)}</li>`;
  };
  const other = (message: Message): string =>
    `<li>${prose(message.text)}${excerpt({ ...message.at, around: undefined })}</li>`;
  const others = messages.slice(1).sort((a, b) => a.at.line - b.at.line);
  const tags = [...(others.length > 0 ? [plural(messages.length, 'finding')] : []), ...(mended ? ['edit'] : [])];
  const edit = mended?.repair?.diff ?? [];
  return `<details class="problem ${severity}" data-confidence="${confidence}" data-severity="${severity}" data-rule="${rule}" data-folder="${escapeMarkup(folder)}">
<summary><span class="rank ${confidence}">${confidence}</span> <span class="place">${escapeMarkup(shortNameOf(path))}:${at.line}</span> <span class="text">${prose(text)}</span> <span class="tags soft">${tags.join(', ')}</span></summary>
<div class="story">
<p><span class="badge">${severity}</span> ${rule === UNUSED_DIRECTIVE ? rule : `<a href="#${rule}">${rule}</a>`} <code class="soft">${escapeMarkup(path)}:${at.line}</code></p>
${trace ? `<ol>${trace.map(step).join('')}</ol>` : `<ul>${[at, ...related].map(step).join('')}</ul>`}
${others.length > 0 ? `<p>${otherFindingsOf(problem)}</p><ul>${others.map(other).join('')}</ul>` : ''}
<p><strong>Fix:</strong> ${prose(remedy)}</p>
${edit.length > 0 ? `<pre>${edit.map(diffLine).join('')}</pre><p class="soft">To get this patch, run with <code>${escapeMarkup(editCommandOf(problem, cwd) ?? '')}</code></p>` : ''}
</div>
</details>`;
}

/** A name such as `index.tsx` says little without its folder. */
const shortNameOf = (path: string): string =>
  path
    .split('/')
    .slice(/^(?:index|page|component|_?layout|route)\./.test(basename(path)) ? -2 : -1)
    .join('/');

function diffLine(line: string): string {
  const tag = { '+': 'ins', '-': 'del' }[line.charAt(0)];
  return tag ? `<${tag}>${code(line)}</${tag}>` : `${code(line)}\n`;
}

/** The marked line among its neighbors, without the indent that they share. */
function excerpt(marker: Marker): string {
  const { before, marked, after } = partsOf(marker);
  const [above = [], below = []] = marker.around ?? [];
  const filled = [...above, before + marked, ...below].filter((line) => line.trim());
  const indent = Math.min(...filled.map((line) => line.length - line.trimStart().length), before.length);
  const rows = [
    ...above.map((line) => code(line.slice(indent))),
    `${code(before.slice(indent))}<mark>${code(marked)}</mark>${code(after.trimEnd())}`,
    ...below.map((line) => code(line.slice(indent))),
  ];
  const numbered = rows.map(
    (row, index) =>
      `<span data-line="${marker.line - above.length + index}"${index === above.length ? ' class="own"' : ''}>${row}</span>`,
  );
  return `<pre>${numbered.join('')}</pre>`;
}

/** The rule's page, so that the report needs nothing beside it.  */
export function ruleSection(rule: Rule): string {
  const blocks = rulePage(rule)
    .split(/^```.*\n/m)
    .flatMap((part, index) =>
      index % 2 === 1
        ? `<pre>${part.split('\n').map(code).join('\n')}</pre>`
        : part
            .trim()
            .split(/\n{2,}/)
            .map(paragraph),
    );
  return `<details class="rule" id="${rule.name}"><summary>About ${rule.name}</summary>${blocks.join('')}</details>`;
}

function paragraph(text: string): string {
  if (text.startsWith('## ')) return `<h3>${prose(text.slice(3))}</h3>`;
  if (text.startsWith('- '))
    return `<ul>${text
      .split('\n')
      .map((item) => `<li>${prose(item.slice(2))}</li>`)
      .join('')}</ul>`;
  return /^(?:#|$)/.test(text) ? '' : `<p>${prose(text.replaceAll('\n', ' '))}</p>`;
}
