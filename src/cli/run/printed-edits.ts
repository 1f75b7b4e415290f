import { groupBy } from '../../collections.ts';
import { problemsIn, type ReportedProblem } from '../problems.ts';
import type { FileResult, Message } from '../results.ts';

/** Chooses the problems that a report prints in full. */
export type InFull = (problems: ReportedProblem[]) => ReportedProblem[];

const placeOf = ({ rule, at }: Message): string => `${rule} ${at.line}:${at.column}`;

/**
 * Gives the problems that are printed in full their edits, where the first check has not. Which those are is known only
 * once all files are checked and the baseline is applied.
 */
export function withPrintedEdits(
  results: FileResult[],
  inFull: InFull,
  checkAgain: (path: string, problems: string[]) => FileResult,
): FileResult[] {
  const printed = groupBy(inFull(problemsIn(results)), ({ lead }) => lead.at.filePath);
  return results.map((result) => {
    const wanted = printed.get(result.filePath)?.map(({ lead }) => lead.problem) ?? [];
    if (wanted.every((problem) => result.triedProblems?.includes(problem))) return result;
    const edits = new Map(checkAgain(result.filePath, wanted).messages.map((again) => [placeOf(again), again.repair]));
    return {
      ...result,
      messages: result.messages.map((message) => ({ ...message, repair: edits.get(placeOf(message)) })),
    };
  });
}
