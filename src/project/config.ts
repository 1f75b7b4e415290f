import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { cached } from '../collections.ts';
import { UsageError, causeOf, unknownName } from '../errors.ts';
import { NAMESPACE } from '../package-info.ts';
import { decode } from '../syntax/encoding.ts';
import { isRecord, parseJsonc, type Disk, type Json } from './disk.ts';
import { SETTINGS_FIELDS, expecting, listOf, recordOf, validate, type Check, type Settings } from './settings.ts';

export const CONFIG_NAME = 'hook-pitfalls.config.json';

export type Preset = 'recommended' | 'strict';
export type Level = 'off' | 'warn' | 'error';
export type RuleOptions = Record<string, boolean>;
export type RuleEntry = Level | [Level, RuleOptions?];

export interface Config extends Settings {
  preset?: Preset;
  rules?: Record<string, RuleEntry>;
  ignore?: string[];
}

export interface ConfigFile {
  /** What its `ignore` patterns are relative to. */
  folder: string;
  config: Config;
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

const configCheck =
  (rules: readonly KnownRule[]): Check =>
  (value, where) => {
    const text = expecting('a string', (item) => typeof item === 'string');
    recordOf({
      ...SETTINGS_FIELDS,
      preset: oneOf(PRESETS),
      rules: rulesCheck(rules),
      ignore: listOf(text),
      $schema: text,
    })(value, where);
  };

export function readConfig(path: string, rules: readonly KnownRule[]): ConfigFile {
  let config: unknown;
  try {
    config = parseJsonc(decode(fs.readFileSync(path)).text);
  } catch (error) {
    throw new UsageError(`${path} cannot be read: ${causeOf(error)}.`);
  }
  validate(configCheck(rules), config, path);
  return { folder: dirname(path), config: config as Config };
}

/** Finds the config file that applies in a folder: the nearest one, unless one was named for the whole run. */
export class Configs {
  private readonly byFolder = new Map<string, ConfigFile | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly rules: readonly KnownRule[],
    private readonly forced?: ConfigFile,
  ) {}

  at(folder: string): ConfigFile | undefined {
    return (
      this.forced ??
      cached(this.byFolder, folder, () => {
        if (this.disk.namesIn(folder).has(CONFIG_NAME)) return readConfig(join(folder, CONFIG_NAME), this.rules);
        return dirname(folder) === folder ? undefined : this.at(dirname(folder));
      })
    );
  }
}
