import { append } from '../collections.ts';
import { unknownName } from '../errors.ts';
import { NAMESPACE } from '../package-info.ts';
import { LEVELS, type Level, type RuleEntry } from '../project/config.ts';
import type { Lines } from '../syntax/lines.ts';
import type { Comment } from '../syntax/parse.ts';
import { ruleIdOf } from './presets.ts';

/** A comment that turns rules off or on for a stretch of code. */
interface Switch {
  tool: 'eslint' | 'oxlint' | 'hook-pitfalls';
  kind: 'next-line' | 'line' | 'disable' | 'enable';
  /** Empty for all rules. */
  ruleIds: string[];
  comment: Comment;
}

export interface UnusedDirective {
  comment: Comment;
  ruleId: string;
}

const SWITCH = /^\s*(eslint|oxlint)-(?:disable-(next-line|line)|(disable|enable))(?:\s|$)/;
const OWN_SWITCH = /^\s*hook-pitfalls-ignore\s/;
const LEVEL_SETTING =
  /['"]?hook-pitfalls\/([\w-]+)['"]?\s*:\s*\[?\s*['"]?(off|warn|error|[012])\b['"]?(?:\s*,\s*\{([^}]*)\})?/g;

/** Whether a text may have a comment that names one of our rules. */
export const mentionsDirectives = (text: string): boolean => /hook-?pitfall/i.test(text);

const withoutReason = ({ value }: Comment): string => value.split(/\s-{2,}(?:\s|$)/)[0] ?? '';

/** What `/* eslint hook-pitfalls/rule: level *\/` comments set. As in ESLint, the first for a rule holds. */
export function inlineLevels(comments: Comment[]): Record<string, RuleEntry> {
  const entries: Record<string, RuleEntry> = {};
  for (const comment of comments.filter(({ type, value }) => type === 'Block' && /^\s*eslint\s/.test(value))) {
    for (const [, name = '', written = '', options] of withoutReason(comment).matchAll(LEVEL_SETTING)) {
      const level = LEVELS[Number(written)] ?? (written as Level);
      const given = Array.from(options?.matchAll(/(\w+)['"]?\s*:\s*(true|false)/g) ?? [], ([, key, value]) => [
        key,
        value === 'true',
      ]);
      entries[name] ??= options === undefined ? level : [level, Object.fromEntries(given)];
    }
  }
  return entries;
}

function switchIn(comment: Comment): Switch | undefined {
  const body = withoutReason(comment);
  const match = SWITCH.exec(body) ?? OWN_SWITCH.exec(body);
  if (!match) return undefined;
  const names = body
    .slice(match[0].length)
    .split(',')
    .map((name) => name.trim().replace(/^(['"])(.*)\1$/, '$2'))
    .filter(Boolean);
  const [, tool, line, range] = match;
  if (!tool) {
    const ruleIds = names
      .flatMap((list) => list.split(/\s+/))
      .map((name) => (name.includes('/') ? name : ruleIdOf({ name })));
    return ruleIds.length > 0 ? { tool: 'hook-pitfalls', kind: 'next-line', ruleIds, comment } : undefined;
  }
  // ESLint, unlike oxlint, takes a range only from a block comment.
  if (range && tool === 'eslint' && comment.type === 'Line') return undefined;
  return { tool, kind: line ?? range, ruleIds: names, comment } as Switch;
}

/** The comments that silence findings: ESLint's, oxlint's and our own. */
export class Directives {
  private readonly switches: Switch[];
  private readonly nextLineSwitches: Switch[];
  private readonly used = new Map<Switch, string[]>();

  /** `handled` are the tools whose comments the host applies itself. */
  constructor(
    comments: Comment[],
    private readonly lines: Lines,
    handled: Switch['tool'][] = [],
  ) {
    const all = comments.flatMap((comment) => switchIn(comment) ?? []);
    this.switches = all.filter(({ tool }) => !handled.includes(tool));
    this.nextLineSwitches = all.filter(({ kind }) => kind === 'next-line');
  }

  silences(ruleId: string, offset: number): boolean {
    const lineAt = (place: number): number => this.lines.positionOf(place).line;
    const line = lineAt(offset);
    const own = this.switches.filter(({ ruleIds }) => ruleIds.length === 0 || ruleIds.includes(ruleId));
    const range = own.findLast(
      ({ kind, comment }) => (kind === 'disable' || kind === 'enable') && comment.start <= offset,
    );
    const silencer =
      own.find(({ kind, comment }) =>
        kind === 'next-line'
          ? lineAt(comment.end) + 1 === line
          : kind === 'line' && lineAt(comment.start) === line && lineAt(comment.end) === line,
      ) ?? (range?.kind === 'disable' ? range : undefined);
    if (silencer) append(this.used, silencer, ruleId);
    return silencer !== undefined;
  }

  /** Whether our own comment stands above this place. The comments of other tools may stand in between. */
  ignoresProblem(ruleId: string, offset: number): boolean {
    const above = (line: number): Switch[] =>
      this.nextLineSwitches.filter(({ comment }) => this.lines.positionOf(comment.end).line + 1 === line);
    const isOnlyComment = ({ comment }: Switch): boolean =>
      this.lines.textOf(this.lines.positionOf(comment.start).line).trimStart().startsWith('//');
    const { line } = this.lines.positionOf(offset);
    const silencer = [...above(line), ...(above(line).some(isOnlyComment) ? above(line - 1) : [])].find(
      ({ tool, ruleIds }) => tool === 'hook-pitfalls' && ruleIds.includes(ruleId),
    );
    if (silencer) append(this.used, silencer, ruleId);
    return silencer !== undefined;
  }

  /** Those that name a rule of ours and have not silenced it. One that names no rule may be meant for another tool. */
  unused(): UnusedDirective[] {
    return this.switches
      .filter(({ kind }) => kind !== 'enable')
      .flatMap((one) =>
        one.ruleIds
          .filter((ruleId) => ruleId.startsWith(`${NAMESPACE}/`) && !this.used.get(one)?.includes(ruleId))
          .map((ruleId) => ({ comment: one.comment, ruleId })),
      );
  }
}

const MEANT_AS_OURS = /^\s*hook-?pitfalls?[-\s:]*(?:ignore|disable)\S*/i;

/** Comments that are meant to silence a finding and cannot, each with what is wrong. */
export function faultyDirectives(comments: Comment[], ruleNames: string[]): { comment: Comment; hint: string }[] {
  return comments.flatMap((comment) => {
    const parsed = switchIn(comment);
    if (!parsed) {
      const hint = 'This comment silences nothing. Write "hook-pitfalls-ignore <rule>" on the line above the finding.';
      return MEANT_AS_OURS.test(comment.value) ? { comment, hint } : [];
    }
    const names = parsed.ruleIds
      .filter((id) => id.startsWith(`${NAMESPACE}/`))
      .map((id) => id.slice(NAMESPACE.length + 1));
    return names
      .filter((name) => !ruleNames.includes(name))
      .map((name) => ({ comment, hint: unknownName('rule', name, ruleNames) }));
  });
}
