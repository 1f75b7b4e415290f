import { groupBy } from '../collections.ts';
import type { ForeignEdits } from '../edits/edits.ts';
import type { Identity } from '../engine/baseline/identity.ts';
import { withConfidence } from '../engine/rule.ts';
import { rankOf } from '../engine/verdict.ts';
import type { Level } from '../project/config.ts';
import type { LookUps } from '../project/facts.ts';
import type { Confidence } from '../project/settings.ts';
import type { Decoded } from '../syntax/encoding.ts';
import type { Position } from '../syntax/lines.ts';

// Plain data, as it crosses threads and goes into the cache.

export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A labelled stretch of code, with its first line for the code frame. */
export interface Marker extends Place {
  filePath: string;
  label: string;
  sourceLine: string;
  /** The column at which `sourceLine` begins; long lines are cut. */
  sourceColumn: number;
  /** The lines before and after `sourceLine`, for a report that shows them. */
  around?: [before: string[], after: string[]];
}

export interface Message {
  rule: string;
  level: Exclude<Level, 'off'>;
  confidence: Confidence;
  messageId: string;
  problem: string;
  remedy: string;
  at: Marker;
  related: Marker[];
  /** The story in order. Steps of one stage play the same part in every finding of a rule. */
  trace?: (Marker & { stage: number })[];
  /** The same for the findings of one callback or ref. */
  about?: number;
  identity: Identity;
  twin?: Marker;
  /** The first edit on offer. */
  repair?: { description: string; isSafe: boolean; diff?: string[] };
}

export interface FileResult {
  filePath: string;
  messages: Message[];
  /** Why the file could not be analysed. */
  fatal?: { message: string; line: number; column: number };
  skipped?: 'minified' | 'test or story';
  /** The analysis wanted another file that cannot be read, so a finding may be missing. */
  isIncomplete?: true;
  /** What is wrong with its comments, each after its line number. */
  hints?: string[];

  lookUps?: LookUps;
  /** Imports of the project's own code that the analysis needed, and could not resolve. */
  unresolved?: string[];
  /** Edits to other files that a repair of this one needs first. */
  wishes?: ForeignEdits[];
  /** The text after edits, when some were asked for and made. */
  fixed?: { original: Decoded; text: string };
}

export const failure = (
  filePath: string,
  message: string,
  { line, column }: Position = { line: 1, column: 1 },
): FileResult => ({
  filePath,
  messages: [],
  fatal: { message, line, column },
});

export const fullText = ({ problem, remedy, confidence }: Message): string =>
  withConfidence(`${problem} ${remedy}`, confidence);

export const countAt = (level: Level, results: FileResult[]): number =>
  results.reduce((sum, { messages }) => sum + messages.filter((message) => message.level === level).length, 0);

export const FOLDED_READ = 'so this read is stale';

/** Where both ends of a bug were checked, the caller's end becomes a related place of the hook's. */
export function foldTwins(results: FileResult[]): FileResult[] {
  const keyOfPlace = (rule: string, { filePath, line, column }: Marker): string =>
    `${rule}:${filePath}:${line}:${column}`;
  const all = results.flatMap(({ messages }) => messages);
  const reported = new Set(all.map(({ rule, at }) => keyOfPlace(rule, at)));
  const hookOf = ({ rule, twin }: Message): string | undefined =>
    twin && reported.has(keyOfPlace(rule, twin)) ? keyOfPlace(rule, twin) : undefined;
  const callers = groupBy(all, hookOf);
  return results.map((result) =>
    result.messages.length === 0
      ? result
      : {
          ...result,
          messages: result.messages
            .filter((message) => !hookOf(message))
            .map((message) => {
              const folded = callers.get(keyOfPlace(message.rule, message.at)) ?? [];
              return {
                ...message,
                related: [...message.related, ...folded.map(({ at }) => ({ ...at, label: FOLDED_READ }))],
              };
            }),
        },
  );
}

/** In the place of a rule's name, for a comment that silences nothing. */
export const UNUSED_DIRECTIVE = 'unused-directive';

export const byConfidence = (a: Message, b: Message): number => rankOf(b.confidence) - rankOf(a.confidence);

export const severityOf = (level: Message['level']): string => (level === 'error' ? 'error' : 'warning');
