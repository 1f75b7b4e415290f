import { basename, dirname, join, resolve } from 'node:path';
import { fieldOf, statOf, type Disk } from '../disk.ts';

// The resolver has its own tsconfig support, but it knows nothing of jsconfig.json and gives up on a config
// whose `extends` is not installed, as in any checkout before `npm install`.

/** The `compilerOptions` of one file, and its folder. */
export interface Layer {
  options: unknown;
  home: string;
}

const MAX_EXTENDS_DEPTH = 8;

/** The nearest folder that has a tsconfig or jsconfig. */
export const tsconfigHome = (disk: Disk, folder: string): string | undefined =>
  disk.foldersWith(folder, 'tsconfig.json', 'jsconfig.json')[0];

/** A folder's config and those that it references, each after all that it extends. */
export function tsconfigsIn(disk: Disk, home: string): Layer[][] {
  const name = disk.namesIn(home).has('tsconfig.json') ? 'tsconfig.json' : 'jsconfig.json';
  const references = [fieldOf(disk.json(home, name), 'references')]
    .flat()
    .map((reference) => fieldOf(reference, 'path'));
  const siblings = references.filter((path): path is string => typeof path === 'string' && path.endsWith('.json'));
  return [name, ...siblings].map((path) => layersOf(disk, resolve(home, path), 0));
}

export function hasCompilerFlag(disk: Disk, folder: string, flag: string): boolean {
  const home = tsconfigHome(disk, folder);
  return (home ? tsconfigsIn(disk, home) : []).some(
    (layers) => layers.map(({ options }) => fieldOf(options, flag)).findLast((value) => value !== undefined) === true,
  );
}

function layersOf(disk: Disk, path: string, depth: number): Layer[] {
  const home = dirname(path);
  const config = disk.json(home, basename(path));
  const parents = depth < MAX_EXTENDS_DEPTH ? [fieldOf(config, 'extends')].flat() : [];
  const inherited = parents.flatMap((parent) => {
    const found = typeof parent === 'string' ? extendedFile(disk, home, parent) : undefined;
    return found ? layersOf(disk, found, depth + 1) : [];
  });
  return [...inherited, { options: fieldOf(config, 'compilerOptions'), home }];
}

function extendedFile(disk: Disk, home: string, name: string): string | undefined {
  const places = name.startsWith('.')
    ? [home]
    : disk.foldersWith(home, 'node_modules').map((folder) => join(folder, 'node_modules'));
  return places
    .flatMap((place) => ['', '.json', '/tsconfig.json'].map((ending) => join(place, name + ending)))
    .find((candidate) => statOf(candidate)?.isFile());
}
