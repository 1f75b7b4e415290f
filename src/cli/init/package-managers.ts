import { firstOf } from '../../collections.ts';
import { isUnderPath } from '../../paths.ts';
import { Disk, fieldOf } from '../../project/disk.ts';

/** How a project installs its packages, and runs the program of one. */
export interface PackageManager {
  name: 'npm' | 'yarn' | 'pnpm' | 'bun';
  /** The folder in which to install: that of the lockfile. */
  home: string;
  /** The major version to set up, where the manifest does not pin one. */
  version?: string | undefined;
  /** Whether Corepack has to provide it. */
  needsCorepack: boolean;
  install: string;
  /** It runs only what is installed, and never asks the registry. */
  run: string;
}

const LOCKFILES = new Map<string, PackageManager['name']>([
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
]);

/** The newest pnpm that reads each version of its lockfile. */
const PNPM_BY_LOCKFILE = new Map([
  ['5', '7'],
  ['6', '8'],
]);

/** By the `packageManager` field, or else by the nearest lockfile in the repository. */
export function packageManagerOf(cwd: string, root: string, disk: Disk): PackageManager {
  const inRepository = (...names: string[]): string[] =>
    disk.foldersWith(cwd, ...names).filter((folder) => isUnderPath(folder, root));
  const [locked] = inRepository(...LOCKFILES.keys());
  const pinned = firstOf(inRepository('package.json'), (folder) => {
    const field = fieldOf(disk.json(folder, 'package.json'), 'packageManager');
    const [, name, major] = /^(npm|yarn|pnpm|bun)@(\d+)/.exec(String(field)) ?? [];
    return name ? { name: name as PackageManager['name'], major, folder } : undefined;
  });
  const home = locked ?? pinned?.folder ?? inRepository('package.json')[0] ?? cwd;
  const name = pinned?.name ?? [...LOCKFILES].find(([file]) => disk.namesIn(home).has(file))?.[1] ?? 'npm';
  const frozen = (flag: string): string => `${name} install${locked ? ` ${flag}` : ''}`;
  const shared = { name, home, needsCorepack: false };
  switch (name) {
    case 'npm':
      return { ...shared, install: locked ? 'npm ci' : 'npm install', run: 'npx --no -- hook-pitfalls' };
    case 'bun':
      return { ...shared, install: frozen('--frozen-lockfile'), run: 'bun run hook-pitfalls' };
    case 'pnpm': {
      const format = /^lockfileVersion: '?(\d+)/.exec(disk.text(home, 'pnpm-lock.yaml') ?? '')?.[1] ?? '';
      const version = pinned ? undefined : (PNPM_BY_LOCKFILE.get(format) ?? '10');
      return {
        ...shared,
        version,
        needsCorepack: !version,
        install: frozen('--frozen-lockfile'),
        run: 'pnpm exec hook-pitfalls',
      };
    }
    case 'yarn': {
      const isModern = pinned ? pinned.major !== '1' : disk.namesIn(home).has('.yarnrc.yml');
      const install = frozen(isModern ? '--immutable' : '--frozen-lockfile');
      return { ...shared, needsCorepack: pinned !== undefined, install, run: 'yarn run hook-pitfalls' };
    }
  }
}
