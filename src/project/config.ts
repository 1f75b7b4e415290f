import { UsageError, unknownName } from '../errors.ts';
import { NAMESPACE } from '../package-info.ts';
import { isRecord, type Json } from './disk.ts';
import { SETTINGS_FIELDS, expecting, listOf, recordOf, type Check, type Settings } from './settings.ts';

export const CONFIG_NAME = 'hook-pitfalls.config.json';

export type Preset = 'recommended' | 'strict';
export type Level = 'off' | 'warn' | 'error';
export type RuleOptions = Record<string, boolean>;
export type RuleEntry = Level | [Level, RuleOptions?];

/** A config file as it is written. */
export interface Config extends Settings {
  extends?: string | string[];
  preset?: Preset;
  rules?: Record<string, RuleEntry>;
  overrides?: { files: string | string[]; rules: Record<string, RuleEntry> }[];
  ignore?: string[];
  baseline?: string;
  aliases?: Record<string, string>;
}

/** A config file together with those that it extends. Each path and pattern keeps the folder that it was written in. */
export interface ConfigFile {
  settings: Settings;
  preset: Preset | undefined;
  /** Later layers win. One with `files` is an override. */
  layers: { folder: string; files?: string[]; rules: Record<string, RuleEntry> }[];
  ignores: { folder: string; patterns: string[] }[];
  baseline: string | undefined;
  aliases: Record<string, string>;
}

export const PRESETS: readonly Preset[] = ['recommended', 'strict'];
export const LEVELS: readonly Level[] = ['off', 'warn', 'error'];

/** What checking a config file needs to know of a rule. */
export interface KnownRule {
  name: string;
  options?: RuleOptions;
}

/** Accepts a rule's name with or without the plugin's prefix. */
export function ruleNamed<Known extends KnownRule>(name: string, rules: readonly Known[]): Known {
  const bare = name.replace(`${NAMESPACE}/`, '');
  const rule = rules.find((candidate) => candidate.name === bare);
  if (rule) return rule;
  const names = rules.map((candidate) => candidate.name);
  throw new UsageError(unknownName('rule', bare, names));
}

const oneOf = (values: readonly unknown[]): Check =>
  expecting(values.map((value) => JSON.stringify(value)).join(' or '), (value) => values.includes(value));

const oneOrMore =
  (check: Check): Check =>
  (value, where) =>
    (Array.isArray(value) ? listOf(check) : check)(value, where);

const mapOf =
  (check: Check): Check =>
  (value, where) => {
    expecting('an object', isRecord)(value, where);
    for (const [key, item] of Object.entries(value as Json)) check(item, `${where}.${key}`);
  };

const rulesCheck =
  (rules: readonly KnownRule[]): Check =>
  (value, where) => {
    expecting('an object', isRecord)(value, where);
    for (const [name, entry] of Object.entries(value as Json)) {
      const { options = {} } = ruleNamed(name, rules);
      const [level, given = {}] = [entry].flat() as unknown[];
      oneOf(LEVELS)(level, `${where}.${name}`);
      const fields = Object.fromEntries(Object.keys(options).map((option) => [option, oneOf([true, false])]));
      const check =
        Object.keys(fields).length > 0
          ? recordOf(fields)
          : expecting('left out, as the rule has no options', (none) => JSON.stringify(none) === '{}');
      check(given, `${where}.${name}[1]`);
    }
  };

export const configCheck =
  (rules: readonly KnownRule[]): Check =>
  (value, where) => {
    const text = expecting('a string', (item) => typeof item === 'string');
    recordOf({
      ...SETTINGS_FIELDS,
      preset: oneOf(PRESETS),
      rules: rulesCheck(rules),
      extends: oneOrMore(text),
      overrides: listOf(recordOf({ files: oneOrMore(text), rules: rulesCheck(rules) }, ['files', 'rules'])),
      ignore: listOf(text),
      baseline: text,
      aliases: mapOf(text),
      $schema: text,
    })(value, where);
  };
