import { firstOf, groupBy } from '../../collections.ts';
import { applyEdits, type Edit, type ForeignEdits, type Repair } from '../../edits/edits.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import type { Project } from '../../engine/project.ts';
import type { Finding } from '../../engine/rule.ts';
import { unlessFileError } from '../../errors.ts';
import { contains } from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import { problemAt, type Found } from './messages.ts';

/** Edits that touch the same import or cleanup take a pass each. */
const MAX_PASSES = 200;

interface Outcome {
  text: string;
  found: Found[];
  /** The findings that are to be mended. */
  wanted: Found[];
  /** Edits to other files, without which some findings here cannot be mended. */
  wishes: ForeignEdits[];
}

/**
 * Applies edits pass by pass, until none is left. A pass that breaks the syntax or mends nothing is not kept. With
 * `lines`, only the problems that have a finding on one of them are mended.
 */
export function fixText(
  text: string,
  mode: 'safe' | 'unsafe',
  analyze: (text: string) => Found[],
  project: Project,
  lines?: number[],
): Outcome {
  const wishes: ForeignEdits[] = [];
  const first = analyze(text);
  let outcome: Outcome = { text, found: first, wanted: lines ? onLines(first, lines) : first, wishes };

  function attempt(repairs: Repair[]): Outcome | undefined {
    const edits = repairs.flatMap((repair) => repair.edits);
    const edited = applyEdits(outcome.text, edits);
    const found = unlessFileError(() => analyze(edited));
    if (!found || found.length >= outcome.found.length) return undefined;
    return { text: edited, found, wanted: lines ? stillWanted(outcome, edits, found) : found, wishes };
  }

  function offerFor({ finding, active: { rule } }: Found): Repair | undefined {
    if (mode === 'safe' && rule.repairs !== 'fixes') return undefined;
    const offer = firstOf(checkedRepairsOf(rule, finding, project), (each) =>
      each.isSafe || mode === 'unsafe' ? each : undefined,
    );
    wishes.push(...(offer?.elsewhere ?? []));
    return offer?.elsewhere ? undefined : offer;
  }

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    // Two repairs in one component could each pick the same new name.
    const byComponent = groupBy(outcome.wanted, ({ finding }) => outermostFunctionOf(finding));
    const offers = [...byComponent.values()].flatMap((found) => firstOf(found, offerFor) ?? []);
    if (offers.length === 0) break;
    const next = attempt(independent(offers)) ?? firstOf(offers, (one) => attempt([one]));
    if (!next) break;
    outcome = next;
  }
  return outcome;
}

function onLines(found: Found[], lines: number[]): Found[] {
  const isOnLine = ({ finding: { at } }: Found): boolean =>
    lines.includes(at.file.lines.positionOf(at.span.start).line);
  const problems = new Set(found.filter(isOnLine).map(problemAt));
  return found.filter((one) => problems.has(problemAt(one)));
}

/** The findings that stand where the edits have moved those that were wanted. */
function stillWanted({ wanted }: Outcome, edits: Edit[], found: Found[]): Found[] {
  const moved = (offset: number): number =>
    edits.reduce((sum, { start, end, text }) => (end <= offset ? sum + text.length - (end - start) : sum), offset);
  return found.filter(({ finding, active }) =>
    wanted.some((old) => old.active.rule === active.rule && moved(old.finding.at.span.start) === finding.at.span.start),
  );
}

/** As in ESLint, a repair claims everything from its first edit to its last. */
function independent(repairs: Repair[]): Repair[] {
  let claimed = -1;
  return repairs
    .toSorted((a, b) => (a.edits[0]?.start ?? 0) - (b.edits[0]?.start ?? 0))
    .filter(({ edits }) => {
      if ((edits[0]?.start ?? 0) <= claimed) return false;
      claimed = edits.at(-1)?.end ?? claimed;
      return true;
    });
}

const outermostFunctionOf = ({ at: { file, span } }: Finding): Unit | undefined =>
  file.outline.top.children.find(({ node }) => contains(node, span));
