import { uniqueBy } from '../../collections.ts';
import { identityOf } from '../../engine/baseline/identity.ts';
import type { UnusedDirective } from '../../engine/directives.ts';
import type { ActiveRule } from '../../engine/presets.ts';
import { problemOf } from '../../engine/problems.ts';
import { fill, type Finding, type Label, type Wording } from '../../engine/rule.ts';
import type { SourceFile } from '../../model/values/source-file.ts';
import { UNUSED_DIRECTIVE, type Marker, type Message } from '../results.ts';

const CONTEXT_BEFORE = 80;
const MAX_SOURCE_LINE = 160;

const LINES_AROUND = 2;

function markerOf({ file, span, text }: Omit<Label, 'subject'>, withContext = false): Marker {
  const start = file.lines.positionOf(span.start);
  const end = file.lines.positionOf(span.end);
  const whole = file.lines.textOf(start.line);
  const skipped = whole.length > MAX_SOURCE_LINE ? Math.max(0, start.column - 1 - CONTEXT_BEFORE) : 0;
  const last = withContext ? file.lines.positionOf(file.text.trimEnd().length).line : 0;
  const linesFrom = (first: number): string[] =>
    Array.from({ length: LINES_AROUND }, (_, index) => first + index)
      .filter((line) => line >= 1 && line <= last)
      .map((line) => file.lines.textOf(line).slice(0, MAX_SOURCE_LINE));
  return {
    filePath: file.path,
    ...start,
    endLine: end.line,
    endColumn: end.column,
    label: text,
    sourceLine: whole.slice(skipped, skipped + MAX_SOURCE_LINE),
    sourceColumn: skipped + 1,
    ...(withContext && { around: [linesFrom(start.line - LINES_AROUND), linesFrom(start.line + 1)] }),
  };
}

export function toMessage(
  { finding, active: { rule, level } }: Found,
  repair: Message['repair'],
  isDetailed: boolean,
): Message {
  const toMarker = (label: Label): Marker => markerOf(label, isDetailed);
  const { problem, remedy } = rule.messages[finding.messageId] as Wording;
  const related = finding.related.filter((other) => other !== undefined).map(toMarker);
  const at = toMarker(finding.at);

  return {
    rule: rule.name,
    level,
    confidence: finding.verdict.level,
    messageId: finding.messageId,
    text: fill(problem, finding.data),
    remedy: fill(remedy, finding.data),
    at,
    related: uniqueBy([at, ...related], ({ filePath, line, column }) => `${filePath}:${line}:${column}`).slice(1),
    trace: finding.trace?.flatMap((labels, stage) =>
      labels.flatMap((step) => (step ? { ...toMarker(step), stage } : [])),
    ),
    problem: problemOf(rule, finding),
    identity: identityOf(finding),
    repair,
  };
}

export interface Found {
  finding: Finding;
  active: ActiveRule;
}

export const problemAt = ({ finding, active }: Found): string => problemOf(active.rule, finding);

export function unusedDirectiveMessage({ comment, ruleId }: UnusedDirective, file: SourceFile): Message {
  return {
    rule: UNUSED_DIRECTIVE,
    level: 'error',
    confidence: 'high',
    messageId: 'unused',
    problem: `${comment.start}:${ruleId}`,
    text: `This comment silences nothing: there is no finding of \`${ruleId}\` where it applies.`,
    remedy: 'Remove the rule from it.',
    at: markerOf({ file, span: comment, text: 'unused' }),
    related: [],
    identity: { scope: '', code: ruleId, near: '' },
  };
}
