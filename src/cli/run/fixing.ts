import { compareText, groupBy } from '../../collections.ts';
import { applyEdits } from '../../edits/edits.ts';
import { unlessFileError } from '../../errors.ts';
import { relativePath } from '../../paths.ts';
import { readSource } from '../../project/read-source.ts';
import { withoutInterruption, writeFix } from '../files/write.ts';
import { failure, type FileResult } from '../results.ts';
import { plural } from '../terminal.ts';
import { Checker, type Job } from './checker.ts';
import { Pool } from './pool.ts';

/** Mending a hook can change what is found in its callers, so fixing goes round again. */
const MAX_FIX_ROUNDS = 6;

/** Adds the edits that other files' repairs need: one to a file, and only to files of this run with none of their own. */
export function withWishesGranted(results: FileResult[]): FileResult[] {
  const wishes = groupBy(
    results.flatMap((result) => result.wishes ?? []),
    ({ path }) => path,
  );
  return results.map((result) => {
    const [wish] = result.fixed ? [] : (wishes.get(result.filePath) ?? []);
    const original = wish && unlessFileError(() => readSource(result.filePath));
    return wish && original?.text === wish.text
      ? { ...result, fixed: { original, text: applyEdits(wish.text, wish.edits), count: 0 } }
      : result;
  });
}

/** Writes the fixes, and returns what is left. */
export async function writeFixes(first: FileResult[], job: Job, notes: string[], cwd: string): Promise<FileResult[]> {
  let results = withWishesGranted(first);
  const failures: FileResult[] = [];
  const written = new Set<string>();
  const found = first.reduce((sum, { messages, fixed }) => sum + messages.length + (fixed?.count ?? 0), 0);
  for (let round = 1; results.some(({ fixed }) => fixed); round++) {
    const remaining: string[] = [];
    for (const { filePath, fixed } of results) {
      const problem = fixed && (await withoutInterruption(() => writeFix(filePath, fixed)));
      if (problem) failures.push(failure(filePath, problem));
      else remaining.push(filePath);
      if (fixed && !problem) written.add(filePath);
    }
    const next = { ...job, fix: round < MAX_FIX_ROUNDS ? job.fix : undefined };
    results = withWishesGranted((await new Pool().check(remaining, new Checker(next))).results);
  }
  const mended = found - results.reduce((sum, { messages }) => sum + messages.length, 0);
  if (written.size > 0)
    notes.push(
      `Fixed ${plural(mended, 'finding')} in ${plural(written.size, 'file')}:`,
      ...[...written].sort(compareText).map((path) => `  ${relativePath(cwd, path)}`),
    );
  return [...results, ...failures];
}
