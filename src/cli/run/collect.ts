import { dirname, resolve } from 'node:path';
import { compareText } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath, relativePath } from '../../paths.ts';
import type { ConfigFile } from '../../project/config.ts';
import { Disk, realPathOf } from '../../project/disk.ts';
import { brokenManifests } from '../../project/manifests.ts';
import type { Overlay } from '../../project/overlay.ts';
import { changedFiles, joined, repositoriesOf, type Changes } from '../files/changed.ts';
import { Finder, positivePatterns, type Discovery } from '../files/discover.ts';
import { Exclusions } from '../files/exclusions.ts';
import { selectionOf } from '../files/places.ts';
import { stagedFiles } from '../files/staged.ts';
import { withoutInterruption } from '../files/write.ts';
import type { Coverage } from '../gate/baseline.ts';
import { narrowingTo } from '../gate/new-findings.ts';
import type { Options } from '../options.ts';
import { failure, type FileResult } from '../results.ts';
import { showProgress, warn } from '../terminal.ts';
import { ResultCache } from './cache.ts';
import { Checker, type Job } from './checker.ts';
import { planFixes, writeFixes } from './fixing.ts';
import { notesOn } from './notes.ts';
import { Pool } from './pool.ts';

export interface Collected extends Coverage {
  notes: string[];
  /** Keeps the problems that `file:line` has asked for. */
  select(results: FileResult[]): FileResult[];
}

/** The files as a run sees them: with the index or standard input in the place of some. */
export async function changesFor(
  { changed, staged, stdinFilename }: Options,
  paths: string[],
  cwd: string,
): Promise<Changes | undefined> {
  const places = placesOf(paths, cwd);
  if (stdinFilename !== undefined) {
    const path = realPathOf(resolve(cwd, stdinFilename));
    return { files: [path], now: new Map([[path, Buffer.concat(await process.stdin.toArray())]]), before: new Map() };
  }
  if (staged) return joined(repositoriesOf(places, '--staged').map(stagedFiles));
  if (changed === undefined) return undefined;
  return joined(
    repositoriesOf(places, '--changed').map((root) => changedFiles(root, changed === true ? undefined : changed)),
  );
}

const placesOf = (paths: string[], cwd: string): string[] =>
  positivePatterns(paths, cwd).map((pattern) => resolve(cwd, pattern));

/** Finds the files, checks them, and writes the fixes if that is asked for. */
export async function collect(
  paths: string[],
  options: Options,
  job: Job,
  changes: Changes | undefined,
  cwd: string,
): Promise<Collected> {
  const checker = new Checker(job);
  const { facts } = checker.project;
  const exclusions = new Exclusions(cwd, facts, options.ignore);
  const pool = new Pool();
  const piped = options.stdinFilename === undefined ? undefined : resolve(cwd, options.stdinFilename);
  const { files, failures, skippedNamedFile, ignored }: Discovery = piped
    ? { files: exclusions.skipsNamed(piped) ? [] : [piped], failures: [], skippedNamedFile: true, ignored: [] }
    : new Finder(cwd, facts.disk, exclusions).find(
        paths,
        changes || options.cache ? undefined : (count) => pool.prepareFor(count),
      );
  const wanted = changes?.before.size === 0 && !piped ? [] : files;
  const notes: string[] = [];
  const cache = options.cache && !piped ? new ResultCache(cwd, job, checker.project) : undefined;
  const checked = await checkWithCache(wanted, checker, pool, cache);
  const narrow =
    changes && !piped ? await narrowingTo(changes, checked, job) : (results: FileResult[]): FileResult[] => results;
  let all = narrow(checked);
  const select = selectionOf(job.places ?? new Map(), all);
  for (const [path, lines] of job.places ?? []) {
    const messages = all.find(({ filePath }) => filePath === path)?.messages ?? [];
    for (const line of lines.filter((each) => !messages.some(({ at }) => at.line === each)))
      notes.push(`${relativePath(cwd, path)} has no finding on line ${line}. Run with --why to see the reason.`);
  }
  const fix = options.fixUnsafe ? 'unsafe' : (options.fix ?? options.diff) && 'safe';
  if (fix) {
    // A partly staged file would lose what is not staged.
    const plan = await planFixes(
      all,
      job,
      fix,
      (path) => piped !== undefined || facts.disk.standInFor(path) === undefined,
    );
    all = options.diff
      ? all.map((result) => ({ ...result, fixed: plan.texts.get(result.filePath) }))
      : await writeFixes({ ...plan, left: narrow(plan.left) }, all, notes, cwd);
  }

  const folders = new Set(all.map(({ filePath }) => dirname(filePath)));
  failures.push(
    ...brokenManifests(changes ? new Disk(job.overlay) : facts.disk, folders).map(([path, problem]) =>
      failure(path, problem),
    ),
  );
  const results = all.filter(({ skipped }) => skipped !== 'minified');
  const places = placesOf(paths, cwd);
  if (
    !changes &&
    results.length + failures.length === 0 &&
    !skippedNamedFile &&
    !wanted.some((path) => places.includes(path))
  ) {
    throw new UsageError(
      `No source files found in ${paths.join(', ') || '.'}. Check the path, .gitignore, .eslintignore and the ignore patterns.`,
    );
  }
  return {
    results: [...results, ...failures].sort((a, b) => compareText(a.filePath, b.filePath)),
    notes: [...notes, ...notesOn(all, ignored, options.verbose === true, cwd)],
    select,
    isRuleOn: (path, name) => checker.rulesFor(path).some(({ rule }) => rule.name === name),
    covers: (folder) =>
      !piped &&
      options.ignore.length === 0 &&
      paths.length <= places.length &&
      places.some((place) => isUnderPath(folder, place)),
    // A new checker, as fixing may have changed the files.
    checkThoroughly: async (some) =>
      (
        await new Pool().check(
          some,
          new Checker({ ...job, minConfidence: 'low', isThorough: true, repairs: undefined, isForCache: false }),
        )
      ).results,
  };
}

export function jobOf(options: Options, config: ConfigFile | undefined, overlay: Overlay | undefined): Job {
  return {
    config,
    overlay,
    preset: options.preset,
    rules: options.rule,
    only: options.only,
    minConfidence: options.minConfidence,
    fix: undefined,
    repairs: options.format === 'html' ? 'shown' : options.format === 'pretty' ? 'named' : undefined,
    comments: !options.inlineConfig ? 'ignored' : options.reportUnusedDisableDirectives ? 'audited' : 'honoured',
    isForCache: options.cache === true,
  };
}

async function checkWithCache(
  files: string[],
  checker: Checker,
  pool: Pool,
  cache?: ResultCache,
): Promise<FileResult[]> {
  const stored = files.map((path) => cache?.resultFor(path));
  const pending = files.filter((_, index) => !stored[index]);
  const checked = await pool.check(pending, checker, (done) => showProgress(`Checking ${done}/${pending.length}`));
  showProgress('');
  const problem = cache && (await withoutInterruption(() => cache.save(checked)));
  if (problem) warn(problem);
  return [...stored.filter((result) => result !== undefined), ...checked.results];
}
