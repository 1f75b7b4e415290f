import { firstOf, groupBy } from '../../collections.ts';
import { applyEdits, type ForeignEdits, type Repair } from '../../edits/edits.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import type { Project } from '../../engine/project.ts';
import type { Finding } from '../../engine/rule.ts';
import { unlessFileError } from '../../errors.ts';
import { contains } from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import type { Found } from './messages.ts';

/** Edits that touch the same import or cleanup take a pass each. */
const MAX_PASSES = 200;

interface Outcome {
  text: string;
  found: Found[];

  /** Edits to other files, without which some findings here cannot be mended. */
  wishes: ForeignEdits[];
}

/** Applies edits pass by pass, until none is left. A pass that breaks the syntax or mends nothing is not kept. */
export function fixText(
  text: string,
  mode: 'safe' | 'unsafe',
  analyze: (text: string) => Found[],
  project: Project,
): Outcome {
  const wishes: ForeignEdits[] = [];
  let outcome: Outcome = { text, found: analyze(text), wishes };

  function attempt(repairs: Repair[]): Outcome | undefined {
    const edited = applyEdits(
      outcome.text,
      repairs.flatMap(({ edits }) => edits),
    );
    const found = unlessFileError(() => analyze(edited));
    const mended = outcome.found.length - (found?.length ?? Infinity);
    return found && mended > 0 ? { text: edited, found, wishes } : undefined;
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
    const byComponent = groupBy(outcome.found, ({ finding }) => outermostFunctionOf(finding));
    const offers = [...byComponent.values()].flatMap((found) => firstOf(found, offerFor) ?? []);
    if (offers.length === 0) break;
    const next = attempt(independent(offers)) ?? firstOf(offers, (one) => attempt([one]));
    if (!next) break;
    outcome = next;
  }
  return outcome;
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
