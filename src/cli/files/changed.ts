import { basename, resolve } from 'node:path';
import { firstOf } from '../../collections.ts';
import { UsageError, causeOf } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { isKnownPackage } from '../../libraries/packages.ts';
import { filesLookedAt, type Facts } from '../../project/facts.ts';
import { specifiersIn } from '../../project/imports/importers.ts';
import { isSourceName } from '../../syntax/parse.ts';
import type { FileResult } from '../results.ts';

const USUAL_BASES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];

function git(cwd: string, ...args: string[]): string | undefined {
  const run = load('node:child_process').spawnSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (run.error) throw new UsageError(`--changed needs git, which cannot be run: ${causeOf(run.error)}.`);
  return run.status === 0 ? run.stdout.replace(/\n$/, '') : undefined;
}

/** Files that differ from the merge base with `ref`: committed, staged, unstaged and untracked ones. */
export function changedFiles(cwd: string, ref: string | undefined): Set<string> {
  const up = git(cwd, 'rev-parse', '--show-cdup');
  if (up === undefined)
    throw new UsageError(`--changed needs a git repository, and git finds none that it can use at ${cwd}.`);
  const root = resolve(cwd, up);
  const list = (...args: string[]): string[] => {
    const output = git(root, ...args);
    if (output === undefined) throw new UsageError(`--changed failed: "git ${args.join(' ')}" did not succeed.`);
    return output.split('\0').filter(Boolean);
  };
  const isUnborn = ref === undefined && git(root, 'rev-parse', '--verify', '--quiet', 'HEAD') === undefined;
  const tracked = isUnborn
    ? list('ls-files', '-z')
    : list('diff', '--name-only', '--no-renames', '-z', mergeBase(root, ref), '--');
  return new Set(
    [...tracked, ...list('ls-files', '--others', '--exclude-standard', '-z')].map((path) => resolve(root, path)),
  );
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

/** The files, and all that they import. A changed caller can alter the findings of those. */
export function withImports(changed: Set<string>, facts: Facts): Set<string> {
  const reached = new Set([...changed].filter((path) => isSourceName(basename(path))));
  for (const path of reached) {
    for (const specifier of specifiersIn(path)) {
      const imported = specifier && !isKnownPackage(specifier) && facts.importOf(path, specifier);
      if (imported) reached.add(imported);
    }
  }
  return reached;
}

/** Whether a file is changed, or its analysis looked up a caller that is. */
export const isAffected = ({ filePath, lookUps }: FileResult, changed: Set<string>): boolean =>
  [filePath, ...filesLookedAt(lookUps)].some((path) => changed.has(path));
