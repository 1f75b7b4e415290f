import { uniqueBy } from '../collections.ts';
import type { Repair } from '../edits/edits.ts';
import { isForOtherFramework } from '../model/react/framework.ts';
import { isTestFile } from '../model/react/test-code.ts';
import type { SourceFile, Surroundings } from '../model/values/source-file.ts';
import type { Level, RuleOptions } from '../project/config.ts';
import type { Settings } from '../project/settings.ts';
import type { Node, Span } from '../syntax/ast.ts';
import type { Mention } from './text-filters.ts';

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

export interface Finding<MessageId extends string = string> {
  messageId: MessageId;
  data: Record<string, string | number>;
  /** What to underline, in the file being checked. */
  at: Label;
  related: (Label | undefined)[];
  /** The story, stage by stage. It includes `at`. */
  trace?: (Label | undefined)[][];
  /** The callback or ref that it is about. Findings that share one are drawn together. */
  about?: Node;
  /** The fault is in the code, but nothing is shown to trigger it. Only `checkLatent` reports it. */
  isLatent?: boolean;
  /** Tells apart findings that underline the same text in one function. Baselines store it. */
  detail?: string;
  /** Where another file has the other end of the same bug. */
  twin?: Label;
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
  messages: Record<MessageId, Wording>;
  check(file: SourceFile, options: RuleOptions): Iterable<Finding<NoInfer<MessageId>>>;
}

export const defineRule = <MessageId extends string>(rule: Rule<MessageId>): Rule => rule;

/** Whether a rule can find anything in a file. The recommended rules leave tests and stories alone. */
export function appliesTo(rule: Rule, path: string, text: string, settings: Settings, project: Surroundings): boolean {
  return (rule.recommended === 'off' || !isTestFile(path, project)) && rule.mentions(text, settings);
}

/** A rule's findings in source order, one for each place, with those that are held back. */
export function allFindingsOf(rule: Rule, file: SourceFile, options?: RuleOptions): Finding[] {
  const found = [...rule.check(file, { ...rule.options, ...options })];
  if (found.length === 0 || isForOtherFramework(file)) return [];
  found.sort((a, b) => a.at.span.start - b.at.span.start || Number(a.isLatent ?? false) - Number(b.isLatent ?? false));
  return uniqueBy(found, ({ at }) => `${at.span.start}-${at.span.end}`);
}

export const isHeldBack = ({ isLatent }: Finding, options?: RuleOptions): boolean =>
  isLatent === true && !options?.checkLatent;

export const findingsOf = (rule: Rule, file: SourceFile, options?: RuleOptions): Finding[] =>
  allFindingsOf(rule, file, options).filter((finding) => !isHeldBack(finding, options));

export function fill(template: string, data: Finding['data']): string {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, key: string) => String(data[key] ?? placeholder));
}
