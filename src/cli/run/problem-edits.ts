import { firstOf, groupBy } from '../../collections.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import { Project } from '../../engine/project.ts';
import { rankOf } from '../../engine/verdict.ts';
import { load } from '../../lazy-modules.ts';
import type { Confidence } from '../../project/settings.ts';
import type { Message } from '../results.ts';
import { fixText } from './fix-text.ts';
import { problemAt, type Found } from './messages.ts';

/** Trying an edit analyses its file again, so a report tries only as many as fit in this much text. */
const MAX_TRIED_TEXT = 1_000_000;
const MAX_PROBLEMS = 50;

const MAX_DIFF_LINE = 320;

export const problemsFrom = (confidence: Confidence, found: Found[]): string[] => [
  ...new Set(found.filter(({ finding }) => rankOf(finding.verdict.level) >= rankOf(confidence)).map(problemAt)),
];

/**
 * For one finding of each wanted problem that has an edit, that edit. It is what `--diff` shows for the finding's `file:line`,
 * so one that needs another file does not count. With `analyze`, the patch is worked out too.
 */
export function editsOfProblems(
  found: Found[],
  wanted: string[],
  project: Project,
  analyze?: (text: string) => Found[],
): Map<Found, Message['repair']> {
  const edits = new Map<Found, Message['repair']>();
  const problems = groupBy(found, problemAt);
  const affordable = Math.ceil(MAX_TRIED_TEXT / (found[0]?.finding.at.file.text.length ?? 1));
  for (const problem of wanted.slice(0, Math.min(affordable, MAX_PROBLEMS)).map((id) => problems.get(id) ?? [])) {
    const offer = firstOf(problem, (one) => {
      const [repair] = checkedRepairsOf(one.active.rule, one.finding, project);
      return repair && !repair.elsewhere ? { one, repair } : undefined;
    });
    if (!offer) continue;
    const { description, isSafe } = offer.repair;
    const { file, span } = offer.one.finding.at;
    const fixed = analyze && fixText(file.text, 'unsafe', analyze, project, [file.lines.positionOf(span.start).line]);
    edits.set(offer.one, { description, isSafe, diff: fixed && diffOf(file.text, fixed.text) });
  }
  return edits;
}

function diffOf(before: string, after: string): string[] {
  const { hunks } = load('diff').structuredPatch('', '', before, after, '', '', { context: 2 });
  return hunks.flatMap(({ oldStart, lines }) => [
    `@@ line ${oldStart}`,
    ...lines.filter((line) => !line.startsWith('\\')).map((line) => line.slice(0, MAX_DIFF_LINE).trimEnd()),
  ]);
}
