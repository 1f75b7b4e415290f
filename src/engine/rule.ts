import { uniqueBy } from '../collections.ts';
import type { Repair } from '../edits/edits.ts';
import { isForOtherFramework } from '../model/react/framework.ts';
import { isTestFile } from '../model/react/test-code.ts';
import type { SourceFile, Surroundings } from '../model/values/source-file.ts';
import type { Level, RuleOptions } from '../project/config.ts';
import type { Confidence, Settings } from '../project/settings.ts';
import type { Node, Span } from '../syntax/ast.ts';
import { isBundleWithoutReact } from '../syntax/generated.ts';
import type { Mention } from './text-filters.ts';
import { rankOf, type Judge, type Ranking, type Verdict } from './verdict.ts';

/** Both parts may have `{{name}}` placeholders. ESLint shows them as one message. */
export interface Wording {
  /** What is wrong, and what happens at run time. */
  problem: string;
  remedy: string;
}

/** A stretch of code, with a few words on its part in a finding. */
export interface Label {
  file: SourceFile;
  span: Span;
  /** The code that is meant. Unlike the span, it does not depend on how the lines are broken. */
  subject: Node;
  text: string;
}

/** One cause with one fix. */
export interface Problem {
  /** The code that its findings have in common, such as a kept callback or a ref. */
  cause: Node;
  /** A comment on the line above this silences all its findings. */
  commentAt?: Node | undefined;
}

export interface Finding<MessageId extends string = string> {
  verdict: Ranking;
  messageId: MessageId;
  data: Record<string, string | number>;
  /** What to underline, in the file being checked. */
  at: Label;
  related: (Label | undefined)[];
  /** The story, stage by stage. It includes `at`, unless that is a log line and another read matters more. */
  trace?: (Label | undefined)[][];
  /** Without it, the finding is a problem by itself. */
  problem?: Problem | undefined;
  /** Tells apart findings that underline the same text in one function. Baselines store it. */
  detail?: string;
  /** Other reads of the same fault, any of which a stored baseline may know it by. */
  aliases?: Node[];
  /** For a caller of a hook that freezes its argument: the read inside that hook. */
  frozenAt?: Label & {
    /** Whether this read is not reported itself, as the caller gives the dependencies. */
    standsForCallers: boolean;
  };
  /** Best first. Computed only when they are wanted. */
  repairs?: () => (Repair | undefined)[];
}

export interface Rule<MessageId extends string = string> {
  name: string;
  description: string;
  /** The level in `recommended`. In `strict` every rule is an error. */
  recommended: Level;
  /** A file that fails this test of its text has no finding, and need not be analysed. */
  mentions: Mention;
  /** The defaults. `strict` turns every option on. */
  options?: RuleOptions;
  /** Whether it offers edits, and whether some of them are safe to apply unasked. */
  repairs?: 'suggestions' | 'fixes';
  /** Whether its edits leave alone which state is updated and by what, so that no story of another value changes. */
  editsKeepUpdates?: true;
  /** The rule whose findings can be of one problem with its own. */
  sharesProblemsWith?: string;
  messages: Record<MessageId, Wording>;
  /** All that its verdicts can rest on. */
  reasons: readonly Verdict[];
  check(file: SourceFile, judge: Judge, options: RuleOptions): Iterable<Finding<NoInfer<MessageId>>>;
}

export const defineRule = <MessageId extends string>(rule: Rule<MessageId>): Rule => ({
  ...rule,
  options: { ...rule.options, checkLatent: false },
});

/** Tells which rules can find anything in a file. The recommended rules leave tests and stories alone. */
export function ruleFilterFor(
  path: string,
  text: string,
  settings: Settings,
  project: Surroundings,
): (rule: Rule) => boolean {
  if (isBundleWithoutReact(path, text)) return () => false;
  const isTest = isTestFile(path, project);
  return (rule) => (rule.recommended === 'off' || !isTest) && rule.mentions(text, settings);
}

/** The findings that the judge lets through, in source order, and the best one for each place. */
export function findingsOf(rule: Rule, file: SourceFile, judge: Judge, options?: RuleOptions): Finding[] {
  const found = [...rule.check(file, judge, { ...rule.options, ...options })];
  if (found.length === 0 || isForOtherFramework(file)) return [];
  found.sort((a, b) => a.at.span.start - b.at.span.start || rankOf(b.verdict.level) - rankOf(a.verdict.level));
  return uniqueBy(found, ({ at }) => `${at.span.start}-${at.span.end}`);
}

/** A threshold that the user has set wins over `checkLatent`, which `strict` turns on. */
export const thresholdOf = ({ minConfidence }: Settings, options?: RuleOptions): Confidence =>
  minConfidence ?? (options?.checkLatent ? 'low' : 'medium');

export function fill(template: string, data: Finding['data']): string {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, key: string) => String(data[key] ?? placeholder));
}

/** Hosts and formats that have no field for the confidence show it in the message. */
export const withConfidence = (message: string, confidence: string): string => `${message} (${confidence} confidence)`;
