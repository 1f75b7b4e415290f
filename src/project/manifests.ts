import type { Disk } from './disk.ts';
import { tsconfigHome, tsconfigsIn } from './imports/tsconfig.ts';
import { packageHome } from './packages.ts';

/** The package.json, tsconfig.json and jsconfig.json files that govern some folders and do not parse, with the cause. */
export function brokenManifests(disk: Disk, folders: Iterable<string>): [path: string, problem: string][] {
  const configured = new Set<string>();
  for (const folder of folders) {
    packageHome(disk, folder);
    const home = tsconfigHome(disk, folder);
    if (home) configured.add(home);
  }
  for (const home of configured) tsconfigsIn(disk, home);
  return [...disk.broken].map(([path, cause]) => [
    path,
    `The file does not parse (${cause}), so findings that depend on its versions or aliases may be missing or wrong`,
  ]);
}
