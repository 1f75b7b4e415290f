import { resolve } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { compareText } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath } from '../../paths.ts';
import { readConfig } from '../../project/config.ts';
import { realPathOf } from '../../project/disk.ts';
import { changedFiles, isAffected, withImports } from '../files/changed.ts';
import { Finder } from '../files/discover.ts';
import type { Coverage } from '../gate/baseline.ts';
import type { Options } from '../options.ts';
import type { FileResult } from '../results.ts';
import { plural, showProgress, warn } from '../terminal.ts';
import { ResultCache } from './cache.ts';
import { Checker, type Job } from './checker.ts';
import { withWishesGranted, writeFixes } from './fixing.ts';
import { Pool } from './pool.ts';

/** Up to here, parsing the files that cannot have a finding takes no time that anyone would notice. */
const MAX_FILES_FOR_FULL_SYNTAX_CHECK = 300;

export interface Collected extends Coverage {
  notes: string[];
}

/** Finds the files, checks them, and writes the fixes if that is asked for. */
export async function collect(paths: string[], options: Options, cwd: string): Promise<Collected> {
  const baseJob = jobOf(options, cwd);
  const checker = new Checker(baseJob);
  const finder = new Finder(cwd, checker.project.facts, options.ignore);
  const isRuleOn = (path: string, name: string): boolean =>
    checker.rulesFor(path).some(({ rule }) => rule.name === name);

  if (options.stdinFilename !== undefined) {
    const path = resolve(cwd, options.stdinFilename);
    const bytes = Buffer.concat(await process.stdin.toArray());
    const results = finder.accepts(path) ? [checker.check(path, bytes)] : [];
    return { results, notes: [], isRuleOn, isInScope: () => false };
  }

  const patterns = paths.length > 0 ? paths : ['.'];
  const changed =
    options.changed === undefined
      ? undefined
      : changedFiles(cwd, options.changed === true ? undefined : options.changed);
  const pool = new Pool();
  const checksAll = !changed && !options.cache;
  const { files, failures, skippedNamedFile } = finder.find(
    patterns,
    checksAll ? (count) => pool.prepareFor(count) : undefined,
  );
  const reached = changed && withImports(changed, checker.project.facts);
  const wanted = reached ? files.filter((path) => reached.has(path) || reached.has(realPathOf(path))) : files;
  const job = { ...baseJob, checksAllSyntax: wanted.length <= MAX_FILES_FOR_FULL_SYNTAX_CHECK };
  const notes: string[] = [];
  const cache = options.cache && !job.fix ? new ResultCache(cwd, job, checker.project.facts) : undefined;
  let all = await checkWithCache(wanted, job, pool, cache);
  if (changed) all = all.filter((result) => isAffected(result, changed));
  if (job.fix) all = options.diff ? withWishesGranted(all) : await writeFixes(all, job, notes);

  const results = all.filter(({ isMinified }) => !isMinified);
  if (
    !changed &&
    results.length + failures.length === 0 &&
    !skippedNamedFile &&
    !wanted.some((path) => patterns.some((named) => resolve(cwd, named) === path))
  ) {
    throw new UsageError(
      `No source files found in ${patterns.join(', ')}. Check the path, .gitignore and the ignore patterns.`,
    );
  }
  if (all.length > results.length) notes.push(`${plural(all.length - results.length, 'minified file')} skipped.`);
  return {
    results: [...results, ...failures].sort((a, b) => compareText(a.filePath, b.filePath)),
    notes,
    isRuleOn,
    isInScope: (path) =>
      (changed?.has(path) ?? true) && patterns.some((pattern) => isUnderPath(path, resolve(cwd, pattern))),
  };
}

function jobOf(options: Options, cwd: string): Job {
  return {
    config: options.config === undefined ? undefined : readConfig(resolve(cwd, options.config), RULES),
    preset: options.preset,
    rules: options.rule,
    fix: options.fixUnsafe ? 'unsafe' : (options.fix ?? options.diff) && 'safe',
    showsRepairs: options.format === 'pretty' || options.cache === true,
    isForCache: options.cache === true,
    checksAllSyntax: true,
  };
}

async function checkWithCache(files: string[], job: Job, pool: Pool, cache?: ResultCache): Promise<FileResult[]> {
  const stored = files.map((path) => cache?.resultFor(path));
  const pending = files.filter((_, index) => !stored[index]);
  const checked = await pool.check(pending, job, (done) => showProgress(`Checking ${done}/${pending.length}`));
  showProgress('');
  const problem = cache?.save(checked);
  if (problem) warn(problem);
  return [...stored.filter((result) => result !== undefined), ...checked.results];
}
