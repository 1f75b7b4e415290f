import type { Repair } from '../../src/edits/edits.ts';
import { quoteCallee } from '../../src/engine/labels.ts';
import { addDependency, needsRenewal } from './repair-by-dependency.ts';
import { keepUpToDate, readExistingRef } from './repair-by-ref.ts';
import { functionalUpdate } from './repair-by-update.ts';
import type { StaleRead } from './stale-reads.ts';

export interface Advice {
  remedy: string;
  repair: Repair | undefined;
}

/** The repairs that a careful author would consider, best first. The first one words the remedy. */
export function adviceFor(stale: StaleRead, name: string): Advice[] {
  // A callback that a custom hook freezes is mended in that hook.
  if (stale.frozenAt) {
    return [
      {
        remedy: `Make \`${quoteCallee(stale.renewal.hook)}\` keep its callback in a ref, or read \`${name}\` from a ref here.`,
        repair: undefined,
      },
    ];
  }
  const mustRenew = needsRenewal(stale);
  const listed = addDependency(stale);
  const existing = mustRenew ? undefined : readExistingRef(stale);
  const kept = mustRenew || existing ? undefined : keepUpToDate(stale);
  const offers = [
    { remedy: 'Pass the setter a function of the previous value instead.', repair: functionalUpdate(stale) },
    ...[existing, listed, kept].map((repair) => ({
      remedy: `${repair?.description}.`,
      repair,
    })),
  ];
  const fallback = mustRenew
    ? `Make the callback anew when \`${name}\` changes: list it in the dependencies, memoised if need be.`
    : 'Keep the whole callback in a ref that is up to date, and call that.';
  return [...offers.filter(({ repair }) => repair), { remedy: fallback, repair: undefined }];
}
