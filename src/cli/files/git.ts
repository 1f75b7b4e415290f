import { load } from '../../lazy-modules.ts';

/** What git prints, or undefined if it fails. A repository's own settings must not get to run a program. */
export function gitBytes(cwd: string, ...args: string[]): Buffer | undefined {
  const run = load('node:child_process').spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd,
    maxBuffer: 1 << 28,
  });
  return run.status === 0 ? run.stdout : undefined;
}

export const git = (cwd: string, ...args: string[]): string | undefined =>
  gitBytes(cwd, ...args)
    ?.toString()
    .replace(/\n$/, '');

/** The paths that a git command prints with `-z`. */
export const gitPaths = (cwd: string, command: string, ...args: string[]): string[] | undefined =>
  git(cwd, command, '-z', ...args)
    ?.split('\0')
    .filter(Boolean);
