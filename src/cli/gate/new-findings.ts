import { groupBy } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { realPathOf } from '../../project/disk.ts';
import type { Changes } from '../files/changed.ts';
import type { FileResult, Message } from '../results.ts';
import { Checker, type Job } from '../run/checker.ts';
import { Pool } from '../run/pool.ts';

// A change can cause a finding in any file: in a caller of the hook that it edits, or in a child that it feeds. So
// `--changed` and `--staged` check everything, and then check the unchanged files with findings again as they were before.

/** Returns a function that keeps the changed files, and of other files the findings that the change has caused. */
export async function narrowingTo(
  { files, now, before }: Changes,
  results: FileResult[],
  job: Job,
): Promise<(results: FileResult[]) => FileResult[]> {
  const changed = new Set(files.map(realPathOf));
  const others = results.filter(({ filePath, messages }) => messages.length > 0 && !changed.has(realPathOf(filePath)));
  const earlier = new Checker({ ...job, overlay: new Map([...now, ...before]), repairs: undefined, isForCache: false });
  const known = new Map((await checkEarlier(others, earlier)).map(({ filePath, messages }) => [filePath, messages]));
  const kindOf = ({ rule, level, identity }: Message): string =>
    JSON.stringify([rule, level, identity.scope, identity.code, identity.near]);
  return (all) =>
    all.flatMap((result) => {
      if (changed.has(realPathOf(result.filePath))) return result;
      const old = groupBy(known.get(result.filePath) ?? [], kindOf);
      const messages = result.messages.filter((message) => !old.get(kindOf(message))?.pop());
      return messages.length > 0 ? { filePath: result.filePath, messages, isIncomplete: true as const } : [];
    });
}

/** Under a config that was broken before the change, nothing was known. */
async function checkEarlier(results: FileResult[], checker: Checker): Promise<FileResult[]> {
  try {
    return (
      await new Pool().check(
        results.map(({ filePath }) => filePath),
        checker,
      )
    ).results;
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}
