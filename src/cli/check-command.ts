import { resolve } from 'node:path';
import { UsageError } from '../errors.ts';
import { relativePath } from '../paths.ts';
import { writeOrFail } from './files/write.ts';
import { Baseline } from './gate/baseline.ts';
import type { Options } from './options.ts';
import { REPORTERS } from './reporters/index.ts';
import { patchOf } from './reporters/patch.ts';
import { countAt, foldTwins, type FileResult } from './results.ts';
import { collect, type Collected } from './run/collect.ts';
import { paintFor, plain, plural, warn } from './terminal.ts';

/** Checks, reports, and returns the exit code. */
export async function runCheck(paths: string[], options: Options, cwd: string): Promise<number> {
  checkUsage(paths, options);
  const baseline =
    options.baseline === undefined
      ? undefined
      : new Baseline(resolve(cwd, options.baseline), options.updateBaseline === true);
  const collected = await collect(paths, options, cwd);
  const { notes } = collected;
  const results = foldTwins(baseline ? applyBaseline(baseline, collected, options) : collected.results);

  const warnings = countAt('warn', results);
  const hasTooManyWarnings = warnings > (options.maxWarnings ?? Infinity);
  if (hasTooManyWarnings)
    notes.push(`${plural(warnings, 'warning')} found, and --max-warnings is ${options.maxWarnings}.`);
  emit(results, notes, options, cwd);

  if (results.some(({ fatal }) => fatal)) return 2;
  // With --diff nothing was mended, so a patch that is not empty fails the gate too.
  const fails =
    countAt('error', results) > 0 || hasTooManyWarnings || (options.diff && results.some(({ fixed }) => fixed));
  return fails && !options.exitZero ? 1 : 0;
}

function checkUsage(paths: string[], options: Options): void {
  if (options.updateBaseline && options.baseline === undefined)
    throw new UsageError('--update-baseline needs --baseline FILE.');
  if (options.stdinFilename === undefined) return;
  if (paths.some((path) => path !== '-'))
    throw new UsageError('--stdin-filename reads standard input, so it takes no paths.');
  if ((options.fix ?? options.fixUnsafe) && !options.diff)
    throw new UsageError('Standard input cannot be fixed in place. Add --diff to get a patch.');
}

function applyBaseline(baseline: Baseline, collected: Collected, { updateBaseline }: Options): FileResult[] {
  const { notes } = collected;
  if (updateBaseline) {
    notes.push(`The baseline now lists ${plural(baseline.update(collected), 'finding')}.`);
    return collected.results.map((result) => ({ ...result, messages: [] }));
  }
  const { results, accepted, mended } = baseline.apply(collected);
  if (accepted > 0) notes.push(`${plural(accepted, 'known finding')} hidden by the baseline.`);
  if (mended.length > 0) {
    notes.push(`${plural(mended.length, 'finding')} in the baseline mended; run with --update-baseline to drop:`);
    notes.push(
      ...mended.map((entry) => `  ${entry.file}: ${entry.rule}${entry.in && ` in ${entry.in}`} (${entry.code})`),
    );
  }
  return results;
}

function emit(all: FileResult[], notes: string[], { format, output, quiet, diff }: Options, cwd: string): void {
  const results = quiet
    ? all.map((result) => ({ ...result, messages: result.messages.filter(({ level }) => level === 'error') }))
    : all;
  const isForStdout = output === undefined;
  const paint = isForStdout ? paintFor(process.stdout) : plain;
  const content = diff
    ? patchOf(results, cwd, isForStdout && process.stdout.isTTY)
    : REPORTERS[format]({ results, cwd, paint, notes });
  if (isForStdout) process.stdout.write(content);
  else writeOrFail(resolve(cwd, output), content);

  // What people need to know reaches them even when the report is for a machine.
  if (format === 'pretty' && isForStdout && !diff) return;
  for (const { filePath, fatal } of results)
    if (fatal) warn(`${relativePath(cwd, filePath)}:${fatal.line}:${fatal.column}: ${fatal.message}`);
  notes.forEach(warn);
  if (diff && content.length === 0)
    warn('No edits to show. --diff shows what --fix would do; add --fix-unsafe for the suggested edits.');
}
