import { dirname, resolve } from 'node:path';
import { compareText } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath, relativePath } from '../../paths.ts';
import type { ConfigFile } from '../../project/config.ts';
import { Disk, realPathOf } from '../../project/disk.ts';
import { brokenManifests } from '../../project/manifests.ts';
import type { Overlay } from '../../project/overlay.ts';
import { changedFiles, joined, mayBeRead, repositoriesOf, type Changes } from '../files/changed.ts';
import { Finder, positivePatterns, type Discovery } from '../files/discover.ts';
import { Exclusions } from '../files/exclusions.ts';
import { selectionOf } from '../files/places.ts';
import { stagedFiles } from '../files/staged.ts';
import { withoutInterruption } from '../files/write.ts';
import type { Coverage } from '../gate/baseline.ts';
import { narrowingTo } from '../gate/new-findings.ts';
import { withoutAccepted, type Revision } from '../gate/revision.ts';
import type { Options } from '../options.ts';
import { failure, type FileResult } from '../results.ts';
import { showProgress, showsProgress, warn } from '../terminal.ts';
import { ResultCache, usesCache } from './cache.ts';
import { Checker, type Job } from './checker.ts';
import { afterFixing } from './fixing.ts';
import { notesOn, notesOnPlaces } from './notes.ts';
import { Pool, type Checked } from './pool.ts';
import { type InFull, withPrintedEdits } from './printed-edits.ts';

export interface Collected extends Coverage {
  notes: string[];
  /** Keeps what the command line has asked for: what a change has caused, or the problems on some lines. */
  select(results: FileResult[]): FileResult[];
  /** Adds the edits that the report is to name, and saves the cache. */
  finish(shown: FileResult[], inFull: InFull): Promise<FileResult[]>;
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

/** What a run is to look at, and how. */
export interface Scope {
  job: Job;
  changes: Changes | undefined;
  revision: Revision;
}

/** Finds the files, checks them, and writes the fixes if that is asked for. */
export async function collect(
  paths: string[],
  options: Options,
  { job: given, changes, revision }: Scope,
  cwd: string,
): Promise<Collected> {
  const job = { ...given, isForCache: usesCache(options, cwd) };
  const checker = new Checker(job);
  const cache = job.isForCache ? new ResultCache(cwd, job, checker.project) : undefined;
  const { facts } = checker.project;
  const exclusions = new Exclusions(cwd, facts, options.ignore);
  const pool = new Pool();
  const piped = options.stdinFilename === undefined ? undefined : resolve(cwd, options.stdinFilename);
  const { files, failures, skippedNamedFile, ignored }: Discovery = piped
    ? { files: exclusions.skipsNamed(piped) ? [] : [piped], failures: [], skippedNamedFile: true, ignored: [] }
    : new Finder(cwd, facts.disk, exclusions).find(
        paths,
        changes || cache?.isEmpty === false ? undefined : (count) => pool.prepareFor(count),
      );
  const isIdle = changes !== undefined && !piped && !changes.files.some(mayBeRead);
  const wanted = isIdle ? [] : files;
  const notes: string[] = [];
  const { stored, fresh } = await checkWithCache(wanted, checker, pool, cache, cwd);
  const checked = await withNeededFailures([...stored, ...fresh.results], job);
  const shown = changes && !piped ? withoutAccepted(checked, revision) : checked;
  const narrow =
    changes && !piped ? await narrowingTo(changes, shown, job, options, cwd) : (same: FileResult[]) => same;
  const concerned = new Set(narrow(shown).map(({ filePath }) => filePath));
  const onLines = selectionOf(job.places ?? new Map(), checked);
  notes.push(...notesOnPlaces(job.places ?? new Map(), checked, cwd));

  // A partly staged file would lose what is not staged.
  const isFixable = (path: string): boolean =>
    concerned.has(path) && (piped !== undefined || facts.disk.standInFor(path) === undefined);
  const all = await afterFixing(checked, job, options, isFixable, notes, cwd);

  const own = all.filter(({ filePath }) => concerned.has(filePath));
  const folders = new Set(own.map(({ filePath }) => dirname(filePath)));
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
    notes: [...notes, ...notesOn(own, ignored, options.verbose === true, cwd)],
    select: (some) => onLines(narrow(some)),
    async finish(shown, inFull) {
      // Fixing has changed the files under the first checker.
      const isFixed = options.fix ?? options.fixUnsafe;
      const again = isFixed ? new Checker({ ...job, isForCache: false }) : checker;
      const withEdits = withPrintedEdits(shown, inFull, (path, problems) => {
        showProgress(`Trying edits in ${relativePath(cwd, path)}`);
        const result = again.check(path, undefined, problems);
        if (!isFixed) fresh.results.push(result);
        return result;
      });
      showProgress('');
      const problem = cache && (await withoutInterruption(() => cache.save(fresh)));
      if (problem && options.cache) warn(problem);
      return withEdits;
    },
    isRuleOn: (path, name) => checker.rulesFor(path).some(({ rule }) => rule.name === name),
    covers: (folder) =>
      !piped &&
      !isIdle &&
      options.ignore.length === 0 &&
      paths.length <= places.length &&
      places.some((place) => isUnderPath(folder, place)),
    // A new checker, as fixing may have changed the files.
    checkThoroughly: async (some) =>
      (
        await new Pool().check(
          some,
          new Checker({ ...job, minConfidence: 'low', isThorough: true, editsFrom: undefined, isForCache: false }),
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
    isDetailed: options.format === 'html',
    comments: !options.inlineConfig ? 'ignored' : options.reportUnusedDisableDirectives ? 'audited' : 'honoured',
    isForCache: false,
  };
}

/** A file with nothing of React is passed over, but it fails the run once another file's analysis cannot do without it. */
async function withNeededFailures(results: FileResult[], job: Job): Promise<FileResult[]> {
  const needed = new Set(results.flatMap(({ unread = [] }) => unread));
  const paths = results
    .filter(({ filePath, fatal, skipped }) => needed.has(filePath) && !fatal && !skipped)
    .map(({ filePath }) => filePath);
  if (paths.length === 0) return results;
  const again = await new Pool().check(paths, new Checker({ ...job, parsesAll: true, isForCache: false }));
  return results.map((result) => again.results.find(({ filePath }) => filePath === result.filePath) ?? result);
}

async function checkWithCache(
  files: string[],
  checker: Checker,
  pool: Pool,
  cache: ResultCache | undefined,
  cwd: string,
): Promise<{ stored: FileResult[]; fresh: Checked }> {
  const stored = files.map((path) => cache?.resultFor(path));
  const pending = files.filter((_, index) => !stored[index]);
  const report = (done: number, path: string): void =>
    showProgress(`Checking ${done}/${pending.length} ${relativePath(cwd, path)}`);
  const fresh = await pool.check(pending, checker, showsProgress() ? report : undefined);
  showProgress('');
  return { stored: stored.filter((result) => result !== undefined), fresh };
}
