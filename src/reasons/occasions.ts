import { cached, compareDoubts } from '../collections.ts';
import type { Judge } from '../engine/verdict.ts';
import { Placements, cellOfLead, copyIn, type Closure } from '../model/change/lives.ts';
import { stepsFrom, type Lead } from '../model/change/triggers.ts';
import { rendererAround } from '../model/react/components.ts';
import type { Copy, Presumptions } from '../model/time/stories/copies.ts';
import { outcomeOf, type Outcome } from '../model/time/stories/stories.ts';
import { placementsOf } from '../model/time/tree/ancestors.ts';
import { mountingOf } from '../model/time/tree/mounting.ts';
import { PRESUMPTIONS, gatesBelowProvider } from './presumptions.ts';

/** What the model of time says of a cause. */
export interface Occasion extends Outcome {
  /** Whether it can happen only against the presumptions. */
  isUnlikely?: true;
  /** Whether what changes is state of the reader, or of a hook that it calls. */
  isOwnState?: boolean;
}

/** A reader below a provider is placed in this many ways. */
const MAX_PLACEMENTS = 4;

const placementsByJudge = new WeakMap<Judge, Placements>();

/** A judge lasts for one check of one file. */
export const placementsFor = (judge: Judge): Placements => cached(placementsByJudge, judge, () => new Placements());

/** "Can this lead change while the closure is kept?" Undefined where there is no cell to ask about. */
export function occasionOfLead(lead: Lead, closure: Closure, judge: Judge): Occasion | undefined {
  if (judge.skipsTime) return undefined;
  const base = placementsFor(judge).of(lead);
  const cell = cellOfLead(lead, base);
  if (!cell) return undefined;
  const provider = rendererAround(stepsFrom(lead.below).findLast(({ provision }) => provision)?.frame);
  const needsProof = !lead.below || judge.threshold === 'low';
  let best: Occasion = { answer: 'no' };
  let count = 0;
  for (const found of placementsOf(closure.owner, base)) {
    const placement = ++count > MAX_PLACEMENTS ? base : found;
    const copy = copyIn(closure, lead, cellOfLead(lead, placement) ?? cell, placement);
    const gates =
      provider && !mountingOf(closure.owner, placement).isFollowed ? gatesBelowProvider(provider, base, copy) : [];
    const occasion = occasionOfCopy(copy, { gates }, needsProof);
    if (compareOccasions(occasion, best) < 0) best = occasion;
    if (count > MAX_PLACEMENTS || (best.story && !best.isUnlikely)) break;
  }
  return { ...best, isOwnState: lead.kind === 'state' && !lead.below };
}

/** Without `needsProof`, what goes against the presumptions is not told apart from what cannot happen. */
export function occasionOfCopy(
  copy: Copy,
  presumed: Pick<Presumptions, 'gates' | 'conditions'>,
  needsProof: boolean,
): Occasion {
  const likely = outcomeOf(copy, { ...PRESUMPTIONS, ...presumed });
  if (likely.answer !== 'no' || !needsProof) return likely;
  const possible = outcomeOf(copy);
  return possible.answer === 'no' ? possible : { ...possible, isUnlikely: true };
}

function compareOccasions(a: Occasion, b: Occasion): number {
  const doubts = ({ answer, story, isUnlikely }: Occasion): boolean[] => [answer === 'no', !story, isUnlikely === true];
  return compareDoubts(doubts(a), doubts(b));
}
