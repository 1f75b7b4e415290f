import { UsageError, causeOf, unknownName } from '../errors.ts';
import { isRecord, type Json } from './disk.ts';

export const CONFIDENCES = ['high', 'medium', 'low'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** What users tell us because it cannot be inferred. */
export interface Settings {
  effectHooks?: string[];
  stableHooks?: string[];
  subscriptions?: { acquire: string; release?: string }[];
  versions?: Record<string, string>;
  reactCompiler?: boolean | 'annotation';
  minConfidence?: Confidence;
  /** From `settings["react-hooks"]`; not a key of our own schema. */
  additionalEffectHooks?: RegExp;
}

/** Throws a `UsageError` unless the value fits. `where` names it for the user. */
export type Check = (value: unknown, where: string) => void;

export const expecting =
  (description: string, fits: (value: unknown) => boolean): Check =>
  (value, where) => {
    if (!fits(value)) throw new UsageError(`"${where}" must be ${description}, not ${JSON.stringify(value)}.`);
  };

export const listOf =
  (check: Check): Check =>
  (value, where) => {
    expecting('an array', Array.isArray)(value, where);
    (value as unknown[]).forEach((item, index) => check(item, `${where}[${index}]`));
  };

export const recordOf =
  (fields: Record<string, Check>, required: string[] = []): Check =>
  (value, where) => {
    expecting('an object', isRecord)(value, where || 'the top level');
    for (const key of new Set([...Object.keys(value as Json), ...required])) {
      const check = Object.hasOwn(fields, key) && fields[key];
      if (!check) throw new UsageError(unknownName(where ? `key in "${where}":` : 'key', key, Object.keys(fields)));
      check((value as Json)[key], where ? `${where}.${key}` : key);
    }
  };

const matching = (description: string, pattern: RegExp): Check =>
  expecting(description, (value) => typeof value === 'string' && pattern.test(value));

const hookName = matching('the name of a hook, such as "useThing"', /^use[A-Z0-9]\w*$/);
const version = matching('a version, such as "19.1.0"', /^\d+(?:\.\d+){0,2}(?:-\S+)?$/);

export const SETTINGS_FIELDS = {
  effectHooks: listOf(hookName),
  stableHooks: listOf(
    matching(
      'the name of a hook or a member of its result, such as "useApi" or "useApi().get"',
      /^use[A-Z0-9]\w*(?:\(\)(?:\.[\w$]+)*)?$/,
    ),
  ),
  subscriptions: listOf(
    recordOf(
      {
        acquire: matching('a function name, such as "listen" or "bus.listen"', /^[\w$]+(?:\.[\w$]+)*$/),
        release: matching('a function name, such as "unlisten" or "bus.unlisten"', /^[\w$]+(?:\.[\w$]+)*$/),
      },
      ['acquire'],
    ),
  ),
  versions: recordOf({ react: version, 'react-native': version, 'expo-notifications': version }),
  minConfidence: expecting('"high", "medium" or "low"', (value) => CONFIDENCES.includes(value as Confidence)),
  reactCompiler: expecting(
    'true, false or "annotation"',
    (value) => typeof value === 'boolean' || value === 'annotation',
  ),
};

/** Runs a check, and says in its error where the faulty value was written. */
export function validate(check: Check, value: unknown, origin: string): void {
  try {
    check(value, '');
  } catch (error) {
    throw new UsageError(`${origin}: ${causeOf(error)}`);
  }
}
