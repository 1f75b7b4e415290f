import { resolve } from 'node:path';
import { UsageError } from '../errors.ts';
import { relativePath } from '../paths.ts';
import type { Confidence } from '../project/settings.ts';
import { splitPlaces } from './files/places.ts';
import { withoutInterruption, writeOrFail } from './files/write.ts';
import { applyBaseline } from './gate/apply-baseline.ts';
import { Baseline } from './gate/baseline.ts';
import { revisionOf, type Revision } from './gate/revision.ts';
import type { Options } from './options.ts';
import { REPORTERS, type Report } from './reporters/index.ts';
import { patchOf } from './reporters/patch.ts';
import { printedInFull, summary } from './reporters/pretty.ts';
import { countAt, keepingMessages, type FileResult } from './results.ts';
import { Checker } from './run/checker.ts';
import { changesFor, collect, jobOf } from './run/collect.ts';
import type { InFull } from './run/printed-edits.ts';
import { columnsOf, paintFor, plain, plural, warn } from './terminal.ts';
import { explainPlace } from './why.ts';

/** Checks, reports, and returns the exit code. */
export async function runCheck(given: string[], options: Options, cwd: string): Promise<number> {
  checkUsage(given, options);
  const { paths, places } = splitPlaces(given, cwd);
  if (places.size > 0 && (options.updateBaseline ?? options.pruneBaseline))
    throw new UsageError('A baseline is written for whole files, so it takes no file:line.');
  const changes = await changesFor(options, paths, cwd);
  const revision = revisionOf(changes?.now, options, cwd);
  const detail = detailOf(options);
  // Where findings may yet be hidden or fixed, their edits wait until it is known which are printed.
  const isPartlyShown =
    changes !== undefined || revision.baseline !== undefined || places.size > 0 || options.fix || options.fixUnsafe;
  const editsFrom: Confidence | undefined = isPartlyShown ? undefined : detail === 'all' ? 'low' : detail;
  const job = { ...jobOf(options, revision.config, changes?.now), places, editsFrom };
  if (options.why !== undefined) {
    process.stdout.write(explainPlace(options.why, new Checker(job), cwd, columnsOf(process.stdout)));
    return 0;
  }
  const baseline = baselineFor(options, revision);
  const collected = await collect(paths, options, { job, changes, revision }, cwd);
  const { notes } = collected;
  const results = baseline
    ? await applyBaseline(baseline, collected, options, cwd)
    : collected.select(collected.results);

  const warnings = countAt('warn', results);
  const hasTooManyWarnings = warnings > (options.maxWarnings ?? Infinity);
  if (hasTooManyWarnings)
    notes.push(`${plural(warnings, 'warning')} found, and --max-warnings is ${options.maxWarnings}.`);
  const shown = options.quiet ? keepingMessages(results, ({ level }) => level === 'error') : results;
  const inFull: InFull = (problems) => (detail ? printedInFull(problems, detail === 'all') : []);
  await emit(await collected.finish(shown, inFull), notes, options, cwd);

  if (results.some(({ fatal }) => fatal)) return 2;
  // With --diff nothing was mended, so a patch that is not empty fails the gate too.
  const fails =
    countAt('error', results) > 0 || hasTooManyWarnings || (options.diff && results.some(({ fixed }) => fixed));
  return fails && !options.exitZero ? 1 : 0;
}

/** Which problems the report prints with their edits: all of them, or the high ones and the others if they are few. */
function detailOf({ format, verbose, diff }: Options): 'all' | 'high' | undefined {
  if (diff || (format !== 'pretty' && format !== 'html')) return undefined;
  return format === 'html' || verbose ? 'all' : 'high';
}

function checkUsage(paths: string[], options: Options): void {
  if (options.stdinFilename === undefined) return;
  if (paths.some((path) => path !== '-'))
    throw new UsageError('--stdin-filename reads standard input, so it takes no paths.');
  if ((options.fix ?? options.fixUnsafe) && !options.diff)
    throw new UsageError('Standard input cannot be fixed in place. Add --diff to get a patch.');
}

function baselineFor(
  { updateBaseline, pruneBaseline }: Options,
  { baseline: path, disk }: Revision,
): Baseline | undefined {
  const action = updateBaseline ? 'update' : pruneBaseline ? 'prune' : 'check';
  if (!path && action !== 'check')
    throw new UsageError(`--${action}-baseline needs --baseline FILE, or "baseline" in the config.`);
  return path ? new Baseline(path, action, disk) : undefined;
}

async function emit(
  results: FileResult[],
  notes: string[],
  { format, output, diff, color, updateBaseline, verbose }: Options,
  cwd: string,
): Promise<void> {
  const isForStdout = output === undefined;
  const report: Report = {
    results,
    cwd,
    notes,
    paint: isForStdout && color ? paintFor(process.stdout) : plain,
    width: isForStdout ? columnsOf(process.stdout) : Infinity,
    isVerbose: verbose === true,
    isRecorded: updateBaseline === true,
  };
  const content = diff ? patchOf(results, cwd, isForStdout && process.stdout.isTTY) : REPORTERS[format](report);
  if (isForStdout) process.stdout.write(content);
  else await withoutInterruption(() => writeOrFail(resolve(cwd, output), content));

  // What people need to know reaches them even when the report is for a machine, or in a file.
  if (format === 'pretty' && isForStdout && !diff) return;
  for (const { filePath, fatal } of results)
    if (fatal) warn(`${relativePath(cwd, filePath)}:${fatal.line}:${fatal.column}: ${fatal.message}`);
  (isForStdout ? notes : [...summary(report), `The ${diff ? 'patch' : 'report'} is in ${output}.`]).forEach(warn);
  if (diff && content.length === 0)
    warn('No edits to show. --diff shows what --fix would do; add --fix-unsafe for the suggested edits.');
}
