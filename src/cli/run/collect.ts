import { dirname, resolve } from 'node:path';
import { compareText } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath, relativePath } from '../../paths.ts';
import type { ConfigFile } from '../../project/config.ts';
import { realPathOf, statOf } from '../../project/disk.ts';
import { brokenManifests } from '../../project/manifests.ts';
import { changedFiles, isAffected, repositoriesOf, withImports } from '../files/changed.ts';
import { Finder, positivePatterns } from '../files/discover.ts';
import { Exclusions } from '../files/exclusions.ts';
import { stagedFiles, type Staged } from '../files/staged.ts';
import { withoutInterruption } from '../files/write.ts';
import type { Coverage } from '../gate/baseline.ts';
import type { Options } from '../options.ts';
import { failure, type FileResult } from '../results.ts';
import { plural, showProgress, warn } from '../terminal.ts';
import { ResultCache } from './cache.ts';
import { Checker, type Job } from './checker.ts';
import { withWishesGranted, writeFixes } from './fixing.ts';
import { Pool } from './pool.ts';

export interface Collected extends Coverage {
  notes: string[];
}

/** Finds the files, checks them, and writes the fixes if that is asked for. */
export async function collect(
  paths: string[],
  options: Options,
  config: ConfigFile | undefined,
  cwd: string,
): Promise<Collected> {
  const places = positivePatterns(paths, cwd).map((pattern) => resolve(cwd, pattern));
  const { changed, contents } = options.stdinFilename === undefined ? changesFor(options, places) : {};
  const job = { ...jobOf(options, config), contents };
  const checker = new Checker(job);
  const { facts } = checker.project;
  const exclusions = new Exclusions(cwd, facts, options.ignore);
  const isRuleOn = (path: string, name: string): boolean =>
    checker.rulesFor(path).some(({ rule }) => rule.name === name);
  const manifestFailures = (files: string[]): FileResult[] =>
    brokenManifests(facts.disk, new Set(files.map(dirname))).map(([path, problem]) => failure(path, problem));

  if (options.stdinFilename !== undefined) {
    const path = resolve(cwd, options.stdinFilename);
    const bytes = Buffer.concat(await process.stdin.toArray());
    const results = exclusions.skipsNamed(path) ? [] : [...manifestFailures([path]), checker.check(path, bytes)];
    return { results, notes: [], isRuleOn, isInScope: () => false };
  }

  const isWithinPlaces = (path: string): boolean => places.some((place) => isUnderPath(path, place));
  const pool = new Pool();
  const { files, failures, skippedNamedFile } = new Finder(cwd, facts.disk, exclusions).find(
    paths,
    changed || options.cache ? undefined : (count) => pool.prepareFor(count),
  );
  const reached = changed && withImports(changed, facts);
  // A staged file is committed even if its working copy is gone.
  const gone = [...(contents?.keys() ?? [])].filter(
    (path) => !statOf(path) && isWithinPlaces(path) && !exclusions.skipsNamed(path),
  );
  const wanted = reached ? [...files.filter((path) => reached.has(realPathOf(path))), ...gone] : files;
  failures.push(...manifestFailures(wanted));

  const notes: string[] = [];
  const cache = options.cache && !job.fix && !contents?.size ? new ResultCache(cwd, job, checker.project) : undefined;
  let all = await checkWithCache(wanted, checker, pool, cache);
  if (changed) all = all.filter((result) => isAffected(result, changed));
  if (job.fix) all = options.diff ? withWishesGranted(all) : await writeFixes(all, job, notes, cwd);

  const results = all.filter(({ isMinified }) => !isMinified);
  if (
    !changed &&
    results.length + failures.length === 0 &&
    !skippedNamedFile &&
    !wanted.some((path) => places.includes(path))
  ) {
    throw new UsageError(
      `No source files found in ${paths.join(', ') || '.'}. Check the path, .gitignore, .eslintignore and the ignore patterns.`,
    );
  }
  if (all.length > results.length) notes.push(`${plural(all.length - results.length, 'minified file')} skipped.`);
  return {
    results: [...results, ...failures].sort((a, b) => compareText(a.filePath, b.filePath)),
    notes: [...notes, ...unresolvedNote(results, cwd)],
    isRuleOn,
    isInScope: (path) => (changed?.has(realPathOf(path)) ?? true) && isWithinPlaces(path),
  };
}

/** The real paths of the files that `--changed` or `--staged` asks for. */
function changesFor(
  { changed, staged }: Options,
  places: string[],
): { changed?: Set<string>; contents?: Staged['contents'] } {
  if (staged) {
    const parts = repositoriesOf(places, '--staged').map(stagedFiles);
    return {
      changed: new Set(parts.flatMap(({ files }) => files).map(realPathOf)),
      contents: new Map(parts.flatMap(({ contents }) => [...contents])),
    };
  }
  if (changed === undefined) return {};
  const files = repositoriesOf(places, '--changed').flatMap((root) =>
    changedFiles(root, changed === true ? undefined : changed),
  );
  return { changed: new Set(files.map(realPathOf)) };
}

function unresolvedNote(results: FileResult[], cwd: string): string[] {
  const all = results.flatMap(({ filePath, unresolved = [] }) =>
    unresolved.map((specifier) => `"${specifier}" in ${relativePath(cwd, filePath)}`),
  );
  return all
    .slice(0, 1)
    .map(
      (first) =>
        `${plural(all.length, 'import')} could not be resolved, such as ${first}, so findings may be missing. See "aliases" in the config.`,
    );
}

export function jobOf(options: Options, config: ConfigFile | undefined): Job {
  return {
    config,
    preset: options.preset,
    rules: options.rule,
    minConfidence: options.minConfidence,
    fix: options.fixUnsafe ? 'unsafe' : (options.fix ?? options.diff) && 'safe',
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
