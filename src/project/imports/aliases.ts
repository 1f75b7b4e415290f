import { resolve } from 'node:path';
import { fieldOf, isRecord, type Disk, type Json } from '../disk.ts';
import { tsconfigsIn, type Layer } from './tsconfig.ts';

/** The parts of a tsconfig or jsconfig that say where bare imports lead. */
export interface Aliases {
  baseUrl?: string;
  paths?: Json;
  /** The folder of the file that has `paths`. */
  pathsHome?: string;
}

export const readAliases = (disk: Disk, home: string): Aliases[] => tsconfigsIn(disk, home).map(aliasesIn);

function aliasesIn(layers: Layer[]): Aliases {
  const configDir = layers.at(-1)?.home ?? '';
  const expanded = (target: unknown): string => String(target).replace('${configDir}', () => configDir);
  const aliases: Aliases = {};
  for (const { options, home } of layers) {
    const baseUrl = fieldOf(options, 'baseUrl');
    const paths = fieldOf(options, 'paths');
    if (typeof baseUrl === 'string') aliases.baseUrl = resolve(home, expanded(baseUrl));
    if (!isRecord(paths)) continue;
    const entries = Object.entries(paths).map(([pattern, targets]) => [pattern, [targets].flat().map(expanded)]);
    Object.assign(aliases, { paths: Object.fromEntries(entries), pathsHome: home });
  }
  return aliases;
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
