import fs from 'node:fs';
import { RULES } from '../../rules/index.ts';
import type { Rule } from '../engine/rule.ts';
import { rulePageUrl } from '../package-info.ts';
import { ruleNamed } from '../project/config.ts';
import type { Paint } from './terminal.ts';

/** A rule's page, without the generator's markers and the links that only work among the files. */
export function rulePage({ name }: Rule): string {
  return fs
    .readFileSync(rulePageUrl(name), 'utf8')
    .replace(/^<!--.*-->\n+/gm, '')
    .replace(/\[([^\]\n]+)\]\((?!https:)[\w./#-]+\)/g, '$1');
}

export function explain(name: string, paint: Paint): string {
  let isCode = false;
  const lines = rulePage(ruleNamed(name, RULES))
    .split('\n')
    .flatMap((line) => {
      if (line.startsWith('```')) isCode = !isCode;
      else if (isCode) return paint('cyan', `    ${line}`.trimEnd());
      else return line.startsWith('#') ? paint('bold', line.replace(/^#+ /, '')) : line;
      return [];
    });
  return lines.join('\n');
}

export function listRules(paint: Paint): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  const rows = RULES.map(({ name, recommended, description }) => {
    const level = recommended === 'off' ? 'strict' : recommended;
    return `${paint('bold', name.padEnd(width))}  ${level.padEnd(6)}  ${description}`;
  });
  return `${rows.join('\n')}\n\nThe level is that in "recommended"; "strict" rules run only in that preset.\nRun "hook-pitfalls explain <rule>" to read more.\n`;
}
