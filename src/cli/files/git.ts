import { join } from 'node:path';
import { UsageError } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { foldersUpFrom, realPathOf, statOf } from '../../project/disk.ts';

/** What git prints, or undefined if it fails. A repository's own settings must not get to run a program. */
function run(cwd: string, args: string[], input?: string): Buffer | undefined {
  const { status, stdout } = load('node:child_process').spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd,
    input,
    env: environmentAt(cwd),
    maxBuffer: 1 << 30,
  });
  return status === 0 ? stdout : undefined;
}

/**
 * Git gives its hooks variables that hold only at the top of their own repository. With `GIT_DIR` alone, any folder passes
 * for the top, and the index of a commit in the making is not that of a submodule.
 */
function environmentAt(cwd: string): NodeJS.ProcessEnv {
  const { env } = process;
  if (!env.GIT_DIR && !env.GIT_INDEX_FILE) return env;
  const [top, own] = [cwd, process.cwd()].map((folder) =>
    foldersUpFrom(realPathOf(folder)).find((each) => statOf(join(each, '.git'))),
  );
  if (!top || (top === own && env.GIT_WORK_TREE)) return env;
  return {
    ...env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: top === own ? env.GIT_INDEX_FILE : undefined,
  };
}

export const git = (cwd: string, ...args: string[]): string | undefined =>
  run(cwd, args)?.toString().replace(/\n$/, '');

/** The paths that a git command prints with `-z`. */
export const gitPaths = (cwd: string, command: string, ...args: string[]): string[] | undefined =>
  git(cwd, command, '-z', ...args)
    ?.split('\0')
    .filter(Boolean);

/** The content of some files in a revision, where the empty one is the index. Null for those that it does not have. */
export function blobsAt(root: string, revision: string, names: string[]): (Buffer | null)[] {
  const batch =
    names.length > 0
      ? run(root, ['cat-file', '--batch'], names.map((name) => `${revision}:./${name}\n`).join(''))
      : Buffer.alloc(0);
  if (!batch) throw new UsageError(`"git cat-file" did not succeed in ${root}.`);
  let offset = 0;
  return names.map(() => {
    const start = batch.indexOf('\n', offset) + 1;
    const [, type, size] = /^\w+ (\w+) (\d+)\n$/.exec(batch.toString('utf8', offset, start)) ?? [];
    offset = size ? start + Number(size) + 1 : start;
    return type === 'blob' ? batch.subarray(start, offset - 1) : null;
  });
}
