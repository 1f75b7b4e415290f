import { firstOf, uniqueBy } from '../../collections.ts';
import { applyEdits, type Repair } from '../../edits/edits.ts';
import { repairsOf, type Finding } from '../../engine/rule.ts';
import { unlessFileError } from '../../errors.ts';
import type { Unit } from '../../syntax/outline.ts';
import { isReported, type Found } from './messages.ts';

/** Edits that touch the same import or cleanup take a pass each. */
const MAX_PASSES = 200;

interface Outcome {
  text: string;
  found: Found[];
  count: number;
}

/** Applies edits pass by pass, until none is left. A pass that breaks the syntax or mends nothing is not kept. */
export function fixText(text: string, mode: 'safe' | 'unsafe', analyse: (text: string) => Found[]): Outcome {
  let outcome: Outcome = { text, found: analyse(text), count: 0 };

  function attempt(repairs: Repair[]): Outcome | undefined {
    const edited = applyEdits(
      outcome.text,
      repairs.flatMap(({ edits }) => edits),
    );
    const found = unlessFileError(() => analyse(edited));
    const mended = outcome.found.length - (found?.length ?? Infinity);
    return found && mended > 0 ? { text: edited, found, count: outcome.count + mended } : undefined;
  }

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const offers = outcome.found.filter(isReported).flatMap(({ finding }) => {
      const first = repairsOf(finding).find(({ isSafe }) => isSafe || mode === 'unsafe');
      return first ? { ...first, scope: outermostFunctionOf(finding) } : [];
    });
    if (offers.length === 0) break;
    // Two repairs in one component could each pick the same new name.
    const next =
      attempt(independent(uniqueBy(offers, ({ scope }) => scope))) ?? firstOf(offers, (one) => attempt([one]));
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

function outermostFunctionOf({ at: { file, subject } }: Finding): Unit {
  let unit = file.scopes.unitOf(subject);
  while (unit.parent?.parent) unit = unit.parent;
  return unit;
}
