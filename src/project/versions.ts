import { join } from 'node:path';
import { firstOf } from '../collections.ts';
import { fieldOf, foldersUpFrom, realPathOf, type Disk, type Json } from './disk.ts';

const numbersOf = (version: string): number[] =>
  (/^(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(version) ?? []).slice(1).map((part) => Number(part ?? 0));

/** An unknown version is taken to be the current one. */
export function isAtLeast(version: string | undefined, minimum: string): boolean {
  if (version === undefined) return true;
  const wanted = numbersOf(minimum);
  return (
    (numbersOf(version)
      .map((part, index) => part - (wanted[index] ?? 0))
      .find(Boolean) ?? 0) >= 0
  );
}

/** The version of a package that code in a folder gets: the installed one, else the one asked for. */
export function findVersion(disk: Disk, folder: string, name: string): string | undefined {
  const declared = firstOf(disk.foldersWith(folder, 'package.json'), (home) => declaredIn(disk, home, name));
  const installed = firstOf(disk.foldersWith(folder, 'node_modules'), (home) => {
    const version = fieldOf(disk.json(join(home, 'node_modules', name), 'package.json'), 'version');
    // Nightly builds and unpublished checkouts are numbered 0.0.0 and 1000.0.0.
    return typeof version === 'string' && /^(?!0\.0\.0)\d/.test(version) ? { home, version } : undefined;
  });
  const ofRevision = versionInRevision(disk, folder, name);
  if (ofRevision) return ofRevision;
  if (!installed || !declared?.version) return installed?.version ?? declared?.version;
  // A copy further up that the manifest rules out was installed for another project.
  const isForAnother =
    installed.home.length < declared.home.length && lineOf(installed.version) !== lineOf(declared.version);
  return isForAnother ? declared.version : installed.version;
}

const LOCKFILES = ['yarn.lock', 'package-lock.json', 'pnpm-lock.yaml', 'bun.lock'];

/** What is installed goes with the working copy, so it says nothing about a commit or an index that asks for another. */
function versionInRevision(disk: Disk, folder: string, name: string): string | undefined {
  const differs = (home: string): boolean =>
    ['package.json', 'pnpm-workspace.yaml', ...LOCKFILES].some((file) => disk.overlay.has(join(home, file)));
  if (disk.overlay.size === 0 || !foldersUpFrom(realPathOf(folder)).some(differs)) return undefined;
  const [own, working] = [disk, disk.working].map((view) => ({
    declared: firstOf(view.foldersWith(folder, 'package.json'), (home) => declaredIn(view, home, name))?.version,
    locked: lockedVersion(view, folder, name),
  })) as [Asked, Asked];
  if (own.declared === working.declared && own.locked === working.locked) return undefined;
  const fits = own.locked && (!own.declared || lineOf(own.locked) === lineOf(own.declared));
  return fits ? own.locked : own.declared;
}

type Asked = Record<'declared' | 'locked', string | undefined>;

/** The part of a version that a caret range fixes. */
function lineOf(version: string): string {
  const [major, minor] = numbersOf(version);
  return major === 0 ? `0.${minor}` : String(major);
}

function declaredIn(disk: Disk, home: string, name: string): { home: string; version: string | undefined } | undefined {
  const manifest = disk.json(home, 'package.json');
  const range = firstOf(['dependencies', 'devDependencies', 'peerDependencies'], (field) =>
    fieldOf(manifest, field, name),
  );
  if (typeof range !== 'string') return undefined;
  const catalog = /^catalog:(.*)/.exec(range)?.[1];
  const wanted = catalog === undefined ? range : catalogEntry(disk, home, catalog || 'default', name);
  const version = lowestOf(wanted ?? '') ?? (/[/#]/.test(range) ? lockedVersion(disk, home, name) : undefined);
  // `"react": "*"` in a workspace leaves the choice to the root.
  return version === undefined && /^(?:\*|>|workspace:)|\|\|/.test(range) ? undefined : { home, version };
}

/** Only for a range that stays on one release line; `>=0.60` says nothing about what is installed. */
function lowestOf(range: string): string | undefined {
  const plain = range.trim().replace(/^(?:npm|patch):@?[^@]+@(?:npm%3A)?/, '');
  const version = /^[\^~=v\s]*(\d+(?:\.\d+){0,2})(?:\.[x*])*(?:[-+#]\S*)?$/.exec(plain)?.[1];
  return version && !version.startsWith('0.0.0') ? numbersOf(version).join('.') : undefined;
}

function catalogEntry(disk: Disk, folder: string, catalog: string, name: string): string | undefined {
  const paths = [...(catalog === 'default' ? [['catalog', name]] : []), ['catalogs', catalog, name]];
  return firstOf(disk.foldersWith(folder, 'package.json', 'pnpm-workspace.yaml'), (home) => {
    const manifest = disk.json(home, 'package.json');
    const yamls = ['pnpm-workspace.yaml', '.yarnrc.yml'].map((file) => readYamlMaps(disk.text(home, file) ?? ''));
    const holders = [...yamls, manifest, fieldOf(manifest, 'workspaces')];
    const entry = firstOf(holders, (holder) => firstOf(paths, (keys) => fieldOf(holder, ...keys)));
    return typeof entry === 'string' ? entry : undefined;
  });
}

/** Block mappings of plain values, which is all that catalogs use. */
function readYamlMaps(text: string): Json {
  const root: Json = {};
  const open = [{ indent: -1, map: root }];
  for (const [, space = '', key = '', value] of text.matchAll(
    /^( *)['"]?([^\s'"#:-][^'":\n]*)['"]?:(?: +(?:&\S+ +)?['"]?([^'"#\r\n]*))?/gm,
  )) {
    while ((open.at(-1)?.indent ?? -1) >= space.length) open.pop();
    const map: Json = {};
    (open.at(-1)?.map ?? root)[key] = value?.trim() || map;
    open.push({ indent: space.length, map });
  }
  return root;
}

/** The first version of a package in the nearest lockfile. A fork that is installed from git has its version only there. */
function lockedVersion(disk: Disk, folder: string, name: string): string | undefined {
  const entries = [
    `(?:"?${name}@.*| *"node_modules/${name}": \\{)\\s+"?version"?:? "?`,
    ` {2}['/]?${name}@`,
    ` *"${name}": \\["${name}@`,
  ];
  return firstOf(disk.foldersWith(folder, ...LOCKFILES), (home) => {
    const lock = firstOf(LOCKFILES, (file) => disk.text(home, file)) ?? '';
    return new RegExp(`^(?:${entries.join('|')})(\\d[\\d.]*)`, 'm').exec(lock)?.[1];
  });
}
