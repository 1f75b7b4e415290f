import { compareText } from '../../collections.ts';
import { applyEdits } from '../../edits/edits.ts';
import { unlessFileError } from '../../errors.ts';
import { relativePath } from '../../paths.ts';
import { Disk, realPathOf } from '../../project/disk.ts';
import { readSource } from '../../project/read-source.ts';
import { encode } from '../../syntax/encoding.ts';
import { withoutInterruption, writeFix } from '../files/write.ts';
import type { Options } from '../options.ts';
import { problemsIn } from '../problems.ts';
import { failure, type FileResult } from '../results.ts';
import { plural } from '../terminal.ts';
import { Checker, type Job } from './checker.ts';
import { Pool } from './pool.ts';

/** Fixing a hook can change what is found in its callers, so fixing goes round again. */
const MAX_FIX_ROUNDS = 6;

type Fixed = NonNullable<FileResult['fixed']>;

interface FixPlan {
  /** By path, each file's text before and after. */
  texts: Map<string, Fixed>;
  /** The results once all of these are written. */
  left: FileResult[];
}

/** Makes the edits that the options ask for, and returns the results that the run is to be judged by. */
export async function afterFixing(
  results: FileResult[],
  job: Job,
  options: Options,
  isFixable: (path: string) => boolean,
  notes: string[],
  cwd: string,
): Promise<FileResult[]> {
  const fix = options.fixUnsafe ? 'unsafe' : (options.fix ?? options.diff) && 'safe';
  if (!fix) return results;
  const plan = await planFixes(results, job, fix, isFixable);
  if (options.diff) return results.map((result) => ({ ...result, fixed: plan.texts.get(result.filePath) }));
  const left = await writeFixes(plan, results, notes, cwd);
  if (!options.staged || plan.texts.size === 0) return left;
  notes.push('The edits are not staged, so the commit would still have what is reported here. Review and stage them.');
  return results.map((result, index) => (left[index]?.fatal ? (left[index] as FileResult) : result));
}

/** Works out all edits in memory, so that a patch shows just what fixing writes. */
async function planFixes(
  results: FileResult[],
  job: Job,
  fix: Job['fix'],
  isFixable: (path: string) => boolean,
): Promise<FixPlan> {
  const texts = new Map<string, Fixed>();
  const overlay = new Map(job.overlay);
  const fixable = new Set(
    results
      .filter(({ fatal, skipped, filePath }) => !fatal && !skipped && isFixable(filePath))
      .map(({ filePath }) => filePath),
  );
  const check = async (paths: string[], mode: Job['fix']): Promise<FileResult[]> =>
    (await new Pool().check(paths, new Checker({ ...job, overlay, fix: mode, isForCache: false }))).results;
  // Once a file is edited, the lines that were given for it mean other code.
  const isDone = (path: string): boolean => texts.has(path) && job.places?.has(path) === true;
  let left = results;
  for (let round = 0; round < MAX_FIX_ROUNDS; round++) {
    const pending = left
      .filter(({ filePath, messages }) => messages.length > 0 && fixable.has(filePath) && !isDone(filePath))
      .map(({ filePath }) => filePath);
    const edited = editsAmong(await check(pending, fix), fixable, new Disk(overlay));
    if (edited.size === 0) break;
    for (const [path, { original, text }] of edited) {
      texts.set(path, { original: texts.get(path)?.original ?? original, text });
      overlay.set(realPathOf(path), encode({ text, encoding: original.encoding }));
    }
    const rechecked = new Map((await check([...fixable], undefined)).map((result) => [result.filePath, result]));
    left = left.map((result) => rechecked.get(result.filePath) ?? result);
  }
  return { texts, left };
}

/** Each file's own edits, or else one that another file's repair needs there. */
function editsAmong(results: FileResult[], fixable: Set<string>, disk: Disk): Map<string, Fixed> {
  const edited = new Map(results.flatMap(({ filePath, fixed }) => (fixed ? [[filePath, fixed] as const] : [])));
  for (const { path, text, edits } of results.flatMap(({ wishes = [] }) => wishes)) {
    const original = fixable.has(path) && !edited.has(path) ? unlessFileError(() => readSource(path, disk)) : undefined;
    if (original?.text === text) edited.set(path, { original, text: applyEdits(text, edits) });
  }
  return edited;
}

/** Writes the files, and returns what is left. */
async function writeFixes(
  { texts, left }: FixPlan,
  before: FileResult[],
  notes: string[],
  cwd: string,
): Promise<FileResult[]> {
  const failures = new Map<string, FileResult>();
  for (const [path, fixed] of texts) {
    const problem = await withoutInterruption(() => writeFix(path, fixed));
    if (problem) failures.set(path, failure(path, problem));
  }
  const count = (results: FileResult[]): number =>
    problemsIn(results.filter(({ filePath }) => !failures.has(filePath))).length;
  const written = [...texts.keys()].filter((path) => !failures.has(path)).sort(compareText);
  const mended = count(before) - count(left);
  if (written.length > 0)
    notes.push(
      `${mended > 0 ? `Fixed ${plural(mended, 'problem')} in` : 'Edited'} ${plural(written.length, 'file')}:`,
      ...written.map((path) => `  ${relativePath(cwd, path)}`),
    );
  return left.map((result) => failures.get(result.filePath) ?? result);
}
