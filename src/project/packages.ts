import { dirname } from 'node:path';
import {
  DEMO_FILE,
  ROUTE_FILE,
  SOURCE_OR_BUILD_PREFIX,
  TEST_FILE,
  TEST_NAMED_ROUTE,
} from '../libraries/conventions.ts';
import { relativePath } from '../paths.ts';
import { fieldOf, type Disk } from './disk.ts';
import { workspacePackages } from './imports/workspaces.ts';

/** The folder of the package that holds a folder. A manifest that only sets `type` or `main` makes none. */
export function packageHome(disk: Disk, folder: string): string | undefined {
  return disk
    .foldersWith(folder, 'package.json')
    .find((home) =>
      ['name', 'private', 'dependencies', 'workspaces'].some((field) =>
        fieldOf(disk.json(home, 'package.json'), field),
      ),
    );
}

/** The folder under which a file's users are looked for: its workspace, package or repository. */
export function projectRoot(disk: Disk, folder: string): string {
  const home = packageHome(disk, folder);
  const [repository] = disk.foldersWith(folder, '.git');
  if (!home) return repository ?? folder;
  const isWorkspace = (root: string): boolean =>
    root.length >= (repository?.length ?? 0) && [...workspacePackages(disk, root).values()].includes(home);
  const workspace = disk.foldersWith(dirname(home), 'package.json', 'pnpm-workspace.yaml').find(isWorkspace);
  if (workspace) return workspace;
  // A package that installs nothing runs only as a part of the one around it.
  const outer = dirname(home) === home || installsPackages(disk, home) ? undefined : packageHome(disk, dirname(home));
  const isHost = outer && outer.length >= (repository?.length ?? 0) && installsPackages(disk, outer);
  return isHost ? projectRoot(disk, outer) : home;
}

const installsPackages = (disk: Disk, home: string): boolean =>
  ['dependencies', 'devDependencies'].some((field) => fieldOf(disk.json(home, 'package.json'), field));

/** For a path within its package. */
export const isTestPath = (path: string): boolean =>
  TEST_FILE.test(path) && TEST_FILE.test(path.replace(TEST_NAMED_ROUTE, 'route'));

/** `public`: the entry of a package that others may install. */
export type FileRole = 'test' | 'public' | 'route';

export function roleOfFile(disk: Disk, path: string): FileRole | undefined {
  const folder = dirname(path);
  const home = packageHome(disk, folder);
  const within = relativePath(home ?? disk.foldersWith(folder, '.git')[0] ?? folder, path);
  const manifest = home && disk.json(home, 'package.json');
  if (isTestPath(within) || (DEMO_FILE.test(within) && entriesOfPackage(manifest).length > 0)) return 'test';
  if (isPublicEntry(manifest, within)) return 'public';
  return ROUTE_FILE.test(within) ? 'route' : undefined;
}

/** The modules that a package offers to others. */
function entriesOfPackage(manifest: unknown): string[] {
  return (fieldOf(manifest, 'private') ? [] : ['exports', 'main', 'module', 'source', 'react-native'])
    .flatMap((field) => stringsIn(fieldOf(manifest, field)))
    .filter((entry) => !entry.endsWith('.json') && !entry.endsWith('.css'));
}

function isPublicEntry(manifest: unknown, path: string): boolean {
  const stem = moduleStem(path);
  return entriesOfPackage(manifest).some((entry) => {
    const [prefix = '', suffix] = moduleStem(entry).split('*');
    return suffix === undefined ? stem === prefix : stem.startsWith(prefix) && stem.endsWith(suffix);
  });
}

/** The same for a source file and for what is built from it: `src/a/index.ts` and `./dist/esm/a.mjs` give `a`. */
const moduleStem = (path: string): string =>
  path
    .replace(SOURCE_OR_BUILD_PREFIX, '')
    .replace(/\.[^/]*$/, '')
    .replace(/(?:^|\/)index$/, '');

function stringsIn(json: unknown): string[] {
  if (typeof json === 'string') return [json];
  return typeof json === 'object' && json ? Object.values(json).flatMap(stringsIn) : [];
}
