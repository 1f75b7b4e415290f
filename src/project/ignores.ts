import type { Ignore } from 'ignore';
import { dirname, join } from 'node:path';
import { load } from '../lazy-modules.ts';
import { toPosix, withSeparator } from '../paths.ts';
import { foldersUpFrom, readText, type Disk } from './disk.ts';

/** Patterns in .gitignore syntax, and the folder that they are relative to. */
export interface IgnoreLayer {
  /** With a separator at the end. */
  prefix: string;
  matcher: Ignore;
}

export function ignoreLayer(folder: string, patterns: string | string[] | undefined): IgnoreLayer[] {
  if (!patterns?.length) return [];
  const list = typeof patterns === 'string' ? patterns : patterns.map((pattern) => pattern.replace(/^\.\//, '/'));
  const matcher = load('ignore')({ ignorecase: false, allowRelativePaths: true }).add(list);
  return [{ prefix: withSeparator(folder), matcher }];
}

/** A later layer wins, so a nested .gitignore can take back what an outer one ignores. */
export function isIgnored(layers: IgnoreLayer[], path: string, isFolder: boolean): boolean {
  for (let index = layers.length - 1; index >= 0; index--) {
    const { prefix, matcher } = layers[index] as IgnoreLayer;
    if (!path.startsWith(prefix) || path === prefix) continue;
    const { ignored, unignored } = matcher.test(toPosix(path.slice(prefix.length)) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

export const gitignoreIn = (folder: string): IgnoreLayer[] => ignoreLayer(folder, readText(join(folder, '.gitignore')));

/** The .gitignore files above a path: up to the repository's root, or outside one, up to the project's. */
export function gitignoresAbove(path: string, disk: Disk, cwd: string): IgnoreLayer[] {
  const folders = foldersUpFrom(dirname(path));
  const outermost = folders.findLast((folder) => folder === cwd || disk.namesIn(folder).has('package.json'));
  const top = disk.foldersWith(path, '.git')[0] ?? outermost ?? path;
  return folders
    .filter((folder) => folder.length >= top.length)
    .reverse()
    .flatMap((folder) => ignoreLayer(folder, disk.text(folder, '.gitignore')));
}
