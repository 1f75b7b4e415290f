import { groupBy } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { foldersUpFrom, realPathOf } from '../../project/disk.ts';
import type { Overlay } from '../../project/overlay.ts';
import type { Changes } from '../files/changed.ts';
import { Exclusions } from '../files/exclusions.ts';
import type { Options } from '../options.ts';
import type { FileResult, Message } from '../results.ts';
import { Checker, type Job } from '../run/checker.ts';
import { Pool } from '../run/pool.ts';
import { revisionOf, withoutAccepted } from './revision.ts';

// A change can cause a finding in any file: in a caller of the hook that it edits, in a child that it feeds, or anywhere
// through the config, the baseline or a version. So `--changed` and `--staged` check everything. A finding in an unchanged
// file is old only if the base, with its own set-up, showed it too.

/** Returns a function that keeps the changed files, and of other files what is new. `shown` is what a full run reports. */
export async function narrowingTo(
  { files, now, before }: Changes,
  shown: FileResult[],
  job: Job,
  options: Options,
  cwd: string,
): Promise<(results: FileResult[]) => FileResult[]> {
  const changed = new Set(files.map(realPathOf));
  // A new link to a folder brings in files that have not changed themselves.
  const links = new Set(files.filter((path) => realPathOf(path) !== path));
  const isChanged = (path: string): boolean =>
    changed.has(realPathOf(path)) || foldersUpFrom(path).some((folder) => links.has(folder));
  const others = shown.filter(
    ({ filePath, messages, fatal }) => (messages.length > 0 || fatal) && !isChanged(filePath),
  );
  const earlier = others.length > 0 ? await shownAtBase(others, new Map([...now, ...before]), job, options, cwd) : [];
  const known = new Map(earlier.map((result) => [result.filePath, result]));
  const kindOf = ({ rule, level, identity }: Message): string =>
    JSON.stringify([rule, level, identity.scope, identity.code, identity.near]);
  return (all) =>
    all.flatMap((result) => {
      const { filePath, fatal } = result;
      if (isChanged(filePath) || (fatal && !known.get(filePath)?.fatal)) return result;
      const old = groupBy(known.get(filePath)?.messages ?? [], kindOf);
      const messages = result.messages.filter((message) => !old.get(kindOf(message))?.pop());
      return messages.length > 0 || result.fixed ? { ...result, messages } : [];
    });
}

/** Under a config that was broken before the change, nothing was shown. */
async function shownAtBase(
  results: FileResult[],
  overlay: Overlay,
  job: Job,
  options: Options,
  cwd: string,
): Promise<FileResult[]> {
  try {
    const base = revisionOf(overlay, options, cwd, true);
    const checker = new Checker({
      ...job,
      overlay,
      config: base.config,
      isForCache: false,
      parsesAll: true,
    });
    const exclusions = new Exclusions(cwd, checker.project.facts, options.ignore);
    const paths = results.map(({ filePath }) => filePath).filter((path) => !exclusions.skipsNamed(path));
    return withoutAccepted((await new Pool().check(paths, checker)).results, base);
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}
