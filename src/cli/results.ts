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
  /** What goes wrong. */
  text: string;
  remedy: string;
  at: Marker;
  related: Marker[];
  /** The story in order. Steps of one stage play the same part in every finding of a rule. */
  trace?: (Marker & { stage: number })[];
  /** The same for the findings of one problem in a file. */
  problem: string;
  identity: Identity;
  /** The edit that mends its problem. One finding of a problem has it. */
  repair?: { description: string; isSafe: boolean; diff?: string[] };
}

export interface FileResult {
  filePath: string;
  messages: Message[];
  /** Why the file could not be analysed. */
  fatal?: { message: string; line: number; column: number };
  skipped?: 'minified' | 'test or story';
  /** The other files that the analysis wanted and cannot read, so that a finding may be missing. */
  unread?: string[];
  /** What is wrong with its comments, each after its line number. */
  hints?: string[];
  /** The problems for which an edit has been looked for. */
  triedProblems?: string[];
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

export const fullText = ({ text, remedy, confidence }: Message): string =>
  withConfidence(`${text} ${remedy}`, confidence);

export const countAt = (level: Level, results: FileResult[]): number =>
  results.reduce((sum, { messages }) => sum + messages.filter((message) => message.level === level).length, 0);

/** In the place of a rule's name, for a comment that silences nothing. */
export const UNUSED_DIRECTIVE = 'unused-directive';

export const byConfidence = (a: Message, b: Message): number => rankOf(b.confidence) - rankOf(a.confidence);

export const severityOf = (level: Message['level']): string => (level === 'error' ? 'error' : 'warning');

export const keepingMessages = (results: FileResult[], isKept: (message: Message) => boolean): FileResult[] =>
  results.map((result) => ({ ...result, messages: result.messages.filter(isKept) }));
