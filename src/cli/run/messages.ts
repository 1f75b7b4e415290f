import { uniqueBy } from '../../collections.ts';
import type { Repair } from '../../edits/edits.ts';
import type { ActiveRule } from '../../engine/presets.ts';
import { fill, isHeldBack, type Finding, type Label, type Wording } from '../../engine/rule.ts';
import { nameOfFunction } from '../../model/react/components.ts';
import { startOf } from '../../syntax/ast.ts';
import type { Marker, Message } from '../results.ts';

const CONTEXT_BEFORE = 80;
const MAX_SOURCE_LINE = 160;

function toMarker({ file, span, text }: Label): Marker {
  const start = file.lines.positionOf(span.start);
  const end = file.lines.positionOf(span.end);
  const whole = file.lines.textOf(start.line);
  const skipped = whole.length > MAX_SOURCE_LINE ? Math.max(0, start.column - 1 - CONTEXT_BEFORE) : 0;
  return {
    filePath: file.path,
    ...start,
    endLine: end.line,
    endColumn: end.column,
    label: text,
    sourceLine: whole.slice(skipped, skipped + MAX_SOURCE_LINE),
    sourceColumn: skipped + 1,
  };
}

/** Baselines store this, so it must give the same for the same code in every release. */
function identityOf({ at: { file, subject }, detail = '' }: Finding): Message['identity'] {
  let { unit } = file.frameAt(subject);
  let scope = '';
  for (; unit.parent; unit = unit.parent) scope = nameOfFunction(unit.node) ?? scope;
  const wordsOf = (code: string): string[] =>
    code.replace(/\/\*[\s\S]*?\*\/|\s\/\/.*/g, '').match(/[\p{L}\p{N}_$]+/gu) ?? [];
  return { scope, code: [...wordsOf(file.textOf(subject)).slice(0, 12), ...wordsOf(detail).slice(0, 12)].join(' ') };
}

export function toMessage(finding: Finding, { rule, level }: ActiveRule, first: Repair | undefined): Message {
  const { problem, remedy } = rule.messages[finding.messageId] as Wording;
  const related = finding.related.filter((other) => other !== undefined).map(toMarker);
  const at = toMarker(finding.at);

  return {
    rule: rule.name,
    level,
    messageId: finding.messageId,
    problem: fill(problem, finding.data),
    remedy: fill(remedy, finding.data),
    at,
    related: uniqueBy([at, ...related], ({ filePath, line, column }) => `${filePath}:${line}:${column}`).slice(1),
    trace: finding.trace?.flatMap((labels, stage) =>
      labels.flatMap((step) => (step ? { ...toMarker(step), stage } : [])),
    ),
    about: finding.about && startOf(finding.about),
    identity: identityOf(finding),
    twin: finding.twin && toMarker(finding.twin),
    repair: first && { description: first.description, isSafe: first.isSafe },
  };
}

export interface Found {
  finding: Finding;
  active: ActiveRule;
}

export const isReported = ({ finding, active }: Found): boolean => !isHeldBack(finding, active.options);
