import { basename, dirname, join, resolve } from 'node:path';
import { fieldOf, isRecord, statOf, type Disk, type Json } from '../disk.ts';

/** The parts of a tsconfig or jsconfig that say where bare imports lead. */
export interface Aliases {
  baseUrl?: string;
  paths?: Json;
  /** The folder of the file that has `paths`. */
  pathsHome?: string;
}

// The resolver has its own tsconfig support, but it knows nothing of jsconfig.json and gives up on a config
// whose `extends` is not installed, as in any checkout before `npm install`.

/** The nearest folder that has a tsconfig or jsconfig. */
export const tsconfigHome = (disk: Disk, folder: string): string | undefined =>
  disk.foldersWith(folder, 'tsconfig.json', 'jsconfig.json')[0];

export function readAliases(disk: Disk, home: string): Aliases[] {
  const name = disk.namesIn(home).has('tsconfig.json') ? 'tsconfig.json' : 'jsconfig.json';
  const references = [fieldOf(disk.json(home, name), 'references')]
    .flat()
    .map((reference) => fieldOf(reference, 'path'));
  const siblings = references.filter((path): path is string => typeof path === 'string' && path.endsWith('.json'));
  return [name, ...siblings].map((path) => aliasesIn(disk, resolve(home, path), dirname(resolve(home, path)), 0));
}

/** `configDir` is the folder of the config that the chain of `extends` began in. */
function aliasesIn(disk: Disk, path: string, configDir: string, depth: number): Aliases {
  const home = dirname(path);
  const config = disk.json(home, basename(path));
  const aliases: Aliases = {};
  for (const parent of depth < 8 ? [fieldOf(config, 'extends')].flat() : []) {
    if (typeof parent !== 'string') continue;
    const places = parent.startsWith('.')
      ? [home]
      : disk.foldersWith(home, 'node_modules').map((folder) => join(folder, 'node_modules'));
    const candidates = places.flatMap((place) =>
      ['', '.json', '/tsconfig.json'].map((ending) => join(place, parent + ending)),
    );
    const found = candidates.find((candidate) => statOf(candidate)?.isFile());
    if (found) Object.assign(aliases, aliasesIn(disk, found, configDir, depth + 1));
  }
  const baseUrl = fieldOf(config, 'compilerOptions', 'baseUrl');
  const paths = fieldOf(config, 'compilerOptions', 'paths');
  const expanded = (target: unknown): string => String(target).replace('${configDir}', () => configDir);
  if (typeof baseUrl === 'string') aliases.baseUrl = resolve(home, expanded(baseUrl));
  if (!isRecord(paths)) return aliases;
  const entries = Object.entries(paths).map(([pattern, targets]) => [pattern, [targets].flat().map(expanded)]);
  return { ...aliases, paths: Object.fromEntries(entries), pathsHome: home };
}

/** The paths that a bare specifier may stand for, best first. */
export function aliasTargets({ baseUrl, paths = {}, pathsHome = '' }: Aliases, specifier: string): string[] {
  const matches = Object.entries(paths).flatMap(([pattern, targets]) => {
    const [prefix = '', suffix] = pattern.split('*');
    const fits =
      suffix === undefined ? specifier === pattern : specifier.startsWith(prefix) && specifier.endsWith(suffix);
    return fits
      ? { prefix, targets, star: specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0)) }
      : [];
  });
  const [best] = matches.sort((a, b) => b.prefix.length - a.prefix.length);
  const mapped = best
    ? [best.targets].flat().map((target) =>
        resolve(
          baseUrl ?? pathsHome,
          String(target).replace('*', () => best.star),
        ),
      )
    : [];
  return baseUrl ? [...mapped, resolve(baseUrl, specifier)] : mapped;
}

/** Aliases as bundlers have them: a name stands for a path, alone and as a prefix. `@/*` means the same as `@`. */
export function prefixAliases(targets: Record<string, string> = {}): Aliases {
  const bare = (text: string): string => text.replace(/[\\/]\*?$/, '');
  const entries = Object.entries(targets).flatMap(([name, target]) => [
    [bare(name), bare(target)],
    [`${bare(name)}/*`, `${bare(target)}/*`],
  ]);
  return { paths: Object.fromEntries(entries) };
}
