import { relativePath } from '../../paths.ts';
import { withoutInterruption } from '../files/write.ts';
import type { Options } from '../options.ts';
import { keepingMessages, type FileResult, type Message } from '../results.ts';
import type { Collected } from '../run/collect.ts';
import { plural } from '../terminal.ts';
import { itemsOf, type Baseline } from './baseline.ts';

/** Compares a run with the baseline, writes that if asked to, and says what happened. Returns what is left to report. */
export async function applyBaseline(
  baseline: Baseline,
  collected: Collected,
  { updateBaseline, pruneBaseline }: Options,
  cwd: string,
): Promise<FileResult[]> {
  const { notes, results, select } = collected;
  const comparison = await baseline.compare(collected);
  const { accepted, fixed, unsettled } = comparison;
  const left = select(keepingMessages(results, (message) => !accepted.has(message)));
  const added = itemsOf(left).map(({ message }) => message);
  const doubtful = comparison.doubtful.filter((message) => added.includes(message));
  const paths = new Set(left.map(({ filePath }) => filePath));
  const hidden = [...accepted].filter(({ at }) => paths.has(at.filePath)).length;
  const list = (heading: string, lines: string[]): void => {
    if (lines.length > 0) notes.push(`${plural(lines.length, 'finding')} ${heading}:`);
    for (const line of lines) notes.push(`  ${line}`);
  };
  const placeText = ({ at, rule }: Message): string => `${relativePath(cwd, at.filePath)}:${at.line}: ${rule}`;
  const fixedLines = fixed.map(
    (entry) => `${entry.file}: ${entry.rule}${entry.in && ` in ${entry.in}`} (${entry.code})`,
  );

  if (updateBaseline ?? pruneBaseline) {
    const count = await withoutInterruption(() => baseline.write(comparison, updateBaseline ? added : []));
    if (updateBaseline) list('added to the baseline', added.map(placeText));
    list('dropped from the baseline', fixedLines);
    if (unsettled.length > 0)
      notes.push(
        `${plural(unsettled.length, 'finding')} kept whose file is gone: only a clean run over the whole project can tell that it has not moved.`,
      );
    notes.push(`The baseline now lists ${plural(count, 'finding')}.`);
  } else {
    if (hidden > 0)
      notes.push(
        `${plural(hidden, 'known finding')} hidden by the baseline. To see what it hides, run with --no-baseline.`,
      );
    list('in the baseline fixed; run with --prune-baseline to drop', fixedLines);
  }
  if (updateBaseline) return left.map((result) => ({ ...result, messages: [] }));

  list('just like a known one in the same function, so either may be the new one', doubtful.map(placeText));
  return left;
}
