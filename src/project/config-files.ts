import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections.ts';
import { UsageError, causeOf } from '../errors.ts';
import { decode } from '../syntax/encoding.ts';
import { CONFIG_NAME, configCheck, type Config, type ConfigFile, type KnownRule } from './config.ts';
import { parseJsonc, statOf, Disk } from './disk.ts';
import { validate } from './settings.ts';

/** `children` are the files that extend this one. */
export function readConfig(
  path: string,
  rules: readonly KnownRule[],
  disk = new Disk(),
  children: string[] = [],
): ConfigFile {
  if (children.includes(path)) throw new UsageError(`${path} extends itself: ${[...children, path].join(' > ')}.`);
  let config: unknown;
  try {
    config = parseJsonc(decode(disk.bytesOf(path)).text);
  } catch (error) {
    throw new UsageError(
      `${path}${children.length > 0 ? `, which ${children.at(-1)} extends,` : ''} cannot be read: ${causeOf(error)}.`,
    );
  }
  validate(configCheck(rules), config, path);
  const { extends: bases = [], ...own } = config as Config;
  const inherited = [bases].flat().map((base) => readConfig(locateBase(base, path), rules, disk, [...children, path]));
  return [...inherited, configIn(dirname(path), own)].reduce(merge);
}

export function configIn(folder: string, config: Config): ConfigFile {
  const { preset, rules: own = {}, overrides = [], ignore = [], baseline, aliases = {}, ...settings } = config;

  return {
    settings,
    preset,
    layers: [
      { folder, rules: own },
      ...overrides.map((override) => ({ folder, files: [override.files].flat(), rules: override.rules })),
    ],
    ignores: [{ folder, patterns: ignore }],
    baseline: baseline && resolve(folder, baseline),
    aliases: Object.fromEntries(Object.entries(aliases).map(([name, target]) => [name, resolve(folder, target)])),
  };
}

/** A path, or else a file in an installed package. */
function locateBase(base: string, from: string): string {
  const path = resolve(dirname(from), base);
  try {
    return base.startsWith('.') || statOf(path) ? path : createRequire(from).resolve(base);
  } catch {
    return path;
  }
}

function merge(base: ConfigFile, own: ConfigFile): ConfigFile {
  const [first, second] = [base.settings, own.settings];
  const joined = <Item>(a?: Item[], b?: Item[]): Item[] | undefined => (a && b ? [...a, ...b] : (a ?? b));
  return {
    settings: {
      effectHooks: joined(first.effectHooks, second.effectHooks),
      stableHooks: joined(first.stableHooks, second.stableHooks),
      subscriptions: joined(first.subscriptions, second.subscriptions),
      versions: { ...first.versions, ...second.versions },
      reactCompiler: second.reactCompiler ?? first.reactCompiler,
      minConfidence: second.minConfidence ?? first.minConfidence,
    },
    preset: own.preset ?? base.preset,
    layers: [...base.layers, ...own.layers],
    ignores: [...base.ignores, ...own.ignores],
    baseline: own.baseline ?? base.baseline,
    aliases: { ...base.aliases, ...own.aliases },
  };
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
        if (this.disk.namesIn(folder).has(CONFIG_NAME))
          return readConfig(join(folder, CONFIG_NAME), this.rules, this.disk);
        return dirname(folder) === folder ? undefined : this.at(dirname(folder));
      })
    );
  }
}
