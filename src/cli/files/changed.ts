import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { compareText, firstOf } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath } from '../../paths.ts';
import { foldersUpFrom, realPathOf, statOf } from '../../project/disk.ts';
import type { Overlay } from '../../project/overlay.ts';
import { blobsAt, git, gitPaths } from './git.ts';

/** What `--changed` or `--staged` compares. */
export interface Changes {
  /** The files that differ. Their folders are real paths, but they may be links themselves. */
  files: string[];
  /** What stands in for the working copy now, and what stood there before the change. */
  now: Overlay;
  before: Overlay;
}

export const joined = (parts: Changes[]): Changes => ({
  files: parts.flatMap(({ files }) => files),
  now: new Map(parts.flatMap(({ now }) => [...now])),
  before: new Map(parts.flatMap(({ before }) => [...before])),
});

/** A config may have any name, so only what is surely no input is left out. */
export const mayBeRead = (name: string): boolean =>
  !name.includes('\n') &&
  !/\.(?:mdx?|png|jpe?g|gif|webp|svg|ico|mp[34]|wav|[ot]tf|woff2?|pdf|zip|jar|aar|so|s?css)$/i.test(name);

/** Some files as a revision has them. Without one, they are all missing. */
export function overlayAt(root: string, revision: string | undefined, names: string[]): Overlay {
  const wanted = names.filter((name) => mayBeRead(name) && !isLinkOrFolder(resolve(root, name)));
  const blobs = revision === undefined ? [] : blobsAt(root, revision, wanted);
  return new Map(wanted.map((name, index) => [resolve(root, name), blobs[index] ?? null]));
}

function isLinkOrFolder(path: string): boolean {
  try {
    return !fs.lstatSync(path).isFile();
  } catch {
    return false;
  }
}

const USUAL_BASES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];

/** The real paths of the repositories that hold some places, without those that lie within another of them. */
export function repositoriesOf(places: string[], flag: string): string[] {
  const folders = places.map((place) =>
    realPathOf(foldersUpFrom(place).find((folder) => statOf(folder)?.isDirectory()) ?? place),
  );
  const roots: string[] = [];
  for (const folder of folders.sort(compareText)) {
    if (roots.some((root) => isUnderPath(folder, root))) continue;
    const up = git(folder, 'rev-parse', '--show-cdup');
    if (up === undefined && !git(folder, '--version')) throw new UsageError(`${flag} needs git, which cannot be run.`);
    if (up === undefined)
      throw new UsageError(`${flag} needs a git repository, and git finds none that it can use at ${folder}.`);
    roots.push(resolve(folder, up));
  }
  return roots;
}

export function listOrFail(root: string, command: string, ...args: string[]): string[] {
  const paths = gitPaths(root, command, ...args);
  if (!paths) throw new UsageError(`"git ${command} ${args.join(' ')}" did not succeed in ${root}.`);
  return paths;
}

export const isRepository = (path: string): boolean => statOf(join(path, '.git')) !== undefined;

/** Files that differ from the merge base with `ref`: committed, staged, unstaged and untracked ones. */
export function changedFiles(root: string, ref: string | undefined): Changes {
  const isUnborn = ref === undefined && git(root, 'rev-parse', '--verify', '--quiet', 'HEAD') === undefined;
  return changedSince(root, isUnborn ? undefined : mergeBase(root, ref));
}

/** Without a base, every file. A submodule is compared with the commit that the base has for it. */
function changedSince(root: string, base: string | undefined): Changes {
  const tracked = base
    ? listOrFail(root, 'diff', '--name-only', '--no-renames', '--ignore-submodules=none', base, '--')
    : listOrFail(root, 'ls-files');
  const names = [...tracked, ...listOrFail(root, 'ls-files', '--others', '--exclude-standard')];
  const nested = names.filter((name) => isRepository(resolve(root, name)));
  return joined([
    { files: names.map((name) => resolve(root, name)), now: new Map(), before: overlayAt(root, base, names) },
    ...nested.map((name) => changedSince(resolve(root, name), base && pinnedCommit(root, base, name))),
  ]);
}

/** The commit of a submodule in a revision of its parent, if the submodule has it. */
export function pinnedCommit(root: string, revision: string, name: string): string | undefined {
  const commit = git(root, 'rev-parse', '--verify', '--quiet', `${revision}:${name}`);
  return commit && git(resolve(root, name), 'rev-parse', '--verify', '--quiet', `${commit}^{commit}`);
}

function mergeBase(root: string, ref: string | undefined): string {
  const isShallow = git(root, 'rev-parse', '--is-shallow-repository') === 'true';
  const deepen =
    'This is a shallow clone: run "git fetch --unshallow", or set "fetch-depth: 0" (GitHub) or "GIT_DEPTH: 0" (GitLab).';
  const commitOf = (name: string): string | undefined =>
    git(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`);
  const commit = firstOf(ref === undefined ? USUAL_BASES : [ref], commitOf);
  if (!commit) {
    const problem =
      ref === undefined ? 'finds no main or master branch to compare with' : `does not know the ref "${ref}"`;
    const advice =
      'Name a branch or commit that has been fetched, as in "--changed origin/main"; paths go before the flag.';
    throw new UsageError(`--changed ${problem}. ${advice}${isShallow ? ` ${deepen}` : ''}`);
  }
  const base = git(root, 'merge-base', commit, 'HEAD');
  if (base) return base;
  throw new UsageError(
    `--changed finds no common ancestor of HEAD and ${ref ?? 'the main branch'}. ${isShallow ? deepen : 'Name a branch that this one was started from.'}`,
  );
}
