import { NAMESPACE } from '../package-info.ts';
import type { Level, Preset, RuleEntry, RuleOptions } from '../project/config.ts';
import type { Rule } from './rule.ts';

export function presetEntry(rule: Rule, preset: Preset): RuleEntry {
  if (preset === 'recommended') return rule.recommended;
  return ['error', everyOptionOf(rule)];
}

export const everyOptionOf = ({ options = {} }: Rule): RuleOptions =>
  Object.fromEntries(Object.keys(options).map((option) => [option, true]));

export interface ActiveRule {
  rule: Rule;
  level: Exclude<Level, 'off'>;
  options: RuleOptions | undefined;
}

/** The rules that are on. Later layers win; one that gives only a level keeps the options, as in ESLint. */
export function activeRules(rules: readonly Rule[], preset: Preset, layers: Record<string, RuleEntry>[]): ActiveRule[] {
  return rules.flatMap((rule) => {
    let level: Level = 'off';
    let options: RuleOptions | undefined;
    for (const entry of [
      presetEntry(rule, preset),
      ...layers.map((layer) => layer[rule.name] ?? layer[ruleIdOf(rule)]),
    ]) {
      if (entry) [level, options = options] = typeof entry === 'string' ? [entry] : entry;
    }
    return level === 'off' ? [] : { rule, level, options };
  });
}

export const ruleIdOf = ({ name }: Pick<Rule, 'name'>): string => `${NAMESPACE}/${name}`;
