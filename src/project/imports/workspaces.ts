import { join } from 'node:path';
import { cached } from '../../collections.ts';
import { load } from '../../lazy-modules.ts';
import { fieldOf, type Disk } from '../disk.ts';

const MAX_DEPTH = 4;

const known = new WeakMap<Disk, Map<string, Map<string, string>>>();

/** The packages of the workspace that has its root here, by name. They may be neither linked nor built. */
export const workspacePackages = (disk: Disk, root: string): ReadonlyMap<string, string> =>
  cached(
    cached(known, disk, () => new Map()),
    root,
    () => findPackages(disk, root),
  );

function findPackages(disk: Disk, root: string): Map<string, string> {
  const declared = fieldOf(disk.json(root, 'package.json'), 'workspaces');
  const list = /^packages:.*((?:\r?\n(?:[ \t#-].*)?)*)/m.exec(disk.text(root, 'pnpm-workspace.yaml') ?? '')?.[1] ?? '';
  const flow = /^packages:\s*\[([^\]]*)\]/m.exec(disk.text(root, 'pnpm-workspace.yaml') ?? '')?.[1] ?? '';
  const patterns = [
    ...(flow.replace(/#.*/g, '').match(/[^'"\s,]+/g) ?? []),
    ...[fieldOf(declared, 'packages') ?? declared].flat(),
    ...Array.from(list.matchAll(/^\s*-\s*['"]?([^'"\s]+)/gm), (match) => match[1]),
  ];
  const packages = new Map<string, string>();
  for (const pattern of patterns) {
    if (typeof pattern !== 'string' || pattern.startsWith('!')) continue;
    for (const folder of foldersMatching(disk, root, pattern.split('/').filter(Boolean), 0)) {
      const name = fieldOf(disk.json(folder, 'package.json'), 'name');
      if (typeof name === 'string') packages.set(name, folder);
    }
  }
  return packages;
}

function foldersMatching(disk: Disk, folder: string, [segment, ...rest]: string[], depth: number): string[] {
  if (segment === undefined) return [folder];
  if (!segment.includes('*')) return foldersMatching(disk, join(folder, segment), rest, depth);
  const isMatch = /^\*+$/.test(segment) ? (name: string): boolean => !name.startsWith('.') : load('picomatch')(segment);
  const children = [...disk.namesIn(folder)].filter((name) => name !== 'node_modules' && isMatch(name));
  return children.flatMap((name) => {
    const child = join(folder, name);
    const goesDeeper = segment === '**' && depth < MAX_DEPTH && !disk.namesIn(child).has('package.json');
    return foldersMatching(disk, child, goesDeeper ? [segment, ...rest] : rest, depth + 1);
  });
}
