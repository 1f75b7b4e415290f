import fs from 'node:fs';
import { RULES } from '../../rules/index.ts';
import type { Rule } from '../engine/rule.ts';
import { rulePageUrl } from '../package-info.ts';
import { ruleNamed } from '../project/config.ts';
import { PROSE_WIDTH, wrap, wrapIndented, type Paint } from './terminal.ts';
import type { Verdict } from '../engine/verdict.ts';

/** A table as a list, which wraps where a table cannot. Each cell but the first follows its column's name. */
function asList(table: string): string {
  const [names = [], , ...rows] = table
    .trimEnd()
    .split('\n')
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const items = rows.map(([first, ...cells]) =>
    [first, ...cells.flatMap((cell, index) => (cell ? `${names[index + 1]}: ${cell}` : []))].join('. '),
  );
  return items.map((item) => `- ${item}\n`).join('');
}

/** A rule's page, without the generator's markers, tables, and the links that only work among the files. */
export function rulePage({ name }: Rule): string {
  return fs
    .readFileSync(rulePageUrl(name), 'utf8')
    .replace(/^<!--.*-->\n+/gm, '')
    .replace(/(?:^\|.*\n)+/gm, asList)
    .replace(/\[([^\]\n]+)\]\((?!https:)[\w./#-]+\)/g, '$1');
}

const LEVELS: Verdict['level'][] = ['high', 'medium', 'low', 'not checked', 'ruled out'];

function reasonsSection({ reasons }: Rule): string {
  const distinct = [...new Map(reasons.map((reason) => [reason.id, reason])).values()];
  const items = LEVELS.flatMap((level) => distinct.filter((reason) => reason.level === level)).map(
    ({ level, basis, id, sentence }) => `- ${level} (${basis}: \`${id}\`). ${sentence}\n`,
  );
  const lead = 'These reasons decide the confidence of a finding. `--why <file:line>` shows which one applies.';
  return `## Confidence\n\n${lead}\n\n${items.join('')}`;
}

export function explain(name: string, paint: Paint, width: number): string {
  let isCode = false;
  const rule = ruleNamed(name, RULES);
  const lines = `${rulePage(rule)}\n${reasonsSection(rule)}`.split('\n').flatMap((line) => {
    if (line.startsWith('```')) isCode = !isCode;
    else if (isCode) return wrapIndented(`    ${line}`.trimEnd(), width).map((part) => paint('cyan', part));
    else
      return line.startsWith('#') ? paint('bold', line.replace(/^#+ /, '')) : wrap(line, Math.min(width, PROSE_WIDTH));
    return [];
  });
  return lines.join('\n');
}

export function listRules(paint: Paint, width: number): string {
  const nameWidth = Math.max(...RULES.map(({ name }) => name.length));
  const fits = RULES.every(({ description }) => nameWidth + description.length + 10 <= width);
  const rows = RULES.flatMap(({ name, recommended, description }) => {
    const level = recommended === 'off' ? 'strict' : recommended;
    return fits
      ? `${paint('bold', name.padEnd(nameWidth))}  ${level.padEnd(6)}  ${description}`
      : [`${paint('bold', name)}  ${level}`, ...wrapIndented(`  ${description}`, width)];
  });
  const footer = [
    'The level is that in "recommended"; "strict" rules run only in that preset.',
    'Run "hook-pitfalls explain <rule>" to read more.',
  ];
  return [...rows, '', ...footer.flatMap((line) => wrap(line, width)), ''].join('\n');
}
