import { dirname, resolve } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { readBaseline, type BaselineEntry } from '../../engine/baseline/file.ts';
import { Matcher } from '../../engine/baseline/matching.ts';
import { UsageError } from '../../errors.ts';
import { Configs, readConfig } from '../../project/config-files.ts';
import type { ConfigFile } from '../../project/config.ts';
import { Disk } from '../../project/disk.ts';
import type { Overlay } from '../../project/overlay.ts';
import type { Options } from '../options.ts';
import { keepingMessages, type FileResult } from '../results.ts';
import { itemsOf, type Item } from './baseline.ts';

/** The project's own set-up in one state of its files: the working copy, the index or a commit. */
export interface Revision {
  disk: Disk;
  /** What `--config` names. */
  config: ConfigFile | undefined;
  /** The flag's, or else that of the config that applies in the current folder. */
  baseline: string | undefined;
}

/** `--config` may name a file that git does not have. It is then taken from the working copy, or for a commit left out. */
export function revisionOf(overlay: Overlay | undefined, options: Options, cwd: string, isCommit = false): Revision {
  const disk = new Disk(overlay);
  const path = options.config === undefined ? undefined : resolve(cwd, options.config);
  const source = path && disk.standInFor(path) === null ? (isCommit ? undefined : disk.working) : disk;
  const config = path && source ? readConfig(path, RULES, source) : undefined;
  const named = options.baseline === undefined ? new Configs(disk, RULES, config).at(cwd)?.baseline : options.baseline;
  return { disk, config, baseline: named ? resolve(cwd, named) : undefined };
}

/** The results without what the revision's baseline lists. One that is missing or cannot be used lists nothing. */
export function withoutAccepted(results: FileResult[], { disk, baseline }: Revision): FileResult[] {
  if (!baseline || !disk.isFile(baseline)) return results;
  let entries: BaselineEntry[];
  try {
    ({ entries } = readBaseline(baseline, disk));
  } catch (error) {
    if (error instanceof UsageError) return results;
    throw error;
  }
  const matcher = new Matcher<Item>(entries, dirname(baseline), disk);
  matcher.match(itemsOf(results));
  const accepted = new Set([...matcher.accepted.keys()].map(({ message }) => message));
  return keepingMessages(results, (message) => !accepted.has(message));
}
