import { basename } from 'node:path';
import type { Rule } from '../../../engine/rule.ts';
import { relativePath } from '../../../paths.ts';
import { rulePage } from '../../explain.ts';
import { UNUSED_DIRECTIVE, severityOf, type Marker, type Message } from '../../results.ts';
import { partsOf } from '../blocks.ts';
import { escapeMarkup } from '../markup.ts';

// The parts of the HTML report that show one finding or one rule.

const code = (text: string): string => escapeMarkup(text.replaceAll('\t', '  '));
export const prose = (text: string): string => escapeMarkup(text).replace(/`([^`]+)`/g, '<code>$1</code>');

export function findingCard(message: Message, folder: string, cwd: string): string {
  const { rule, confidence, problem, remedy, at, related, trace, repair: edit } = message;
  const severity = severityOf(message.level);
  const path = relativePath(cwd, at.filePath);
  const step = (marker: Marker): string => {
    const where = marker.filePath === at.filePath ? '' : escapeMarkup(relativePath(cwd, marker.filePath));
    return `<li>${prose(marker.label)} <span class="soft">${where}</span>${excerpt(marker)}</li>`;
  };
  const name = basename(path);
  return `<article class="${severity}" data-confidence="${confidence}" data-severity="${severity}" data-rule="${rule}" data-folder="${escapeMarkup(folder)}">
<h2 class="place"><span class="soft">${escapeMarkup(path.slice(0, -name.length))}</span><wbr>${escapeMarkup(name)}:${at.line}</h2>
<p><span class="badge">${severity}</span> <span class="${confidence}">${confidence} confidence</span> ${rule === UNUSED_DIRECTIVE ? rule : `<a href="#${rule}">${rule}</a>`}</p>
<p>${prose(problem)}</p>
<p><strong>Fix:</strong> ${prose(remedy)}</p>
${trace ? `<ol>${trace.map(step).join('')}</ol>` : `<ul>${[at, ...related].map(step).join('')}</ul>`}
${edit ? `<details><summary>Show the edit</summary><pre>${(edit.diff ?? []).map(diffLine).join('')}</pre></details>` : ''}
</article>`;
}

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
