import { firstOf, uniqueBy } from '../../../src/collections.ts';
import { heldName } from '../../../src/edits/dependencies.ts';
import { repair, type Repair } from '../../../src/edits/edits.ts';
import { harmOfRerunning } from '../../../src/edits/reruns.ts';
import { adviceOf, byHand, refRemedy, wordsFor, type Advice } from '../../../src/edits/stale/advice.ts';
import { withoutNeedlessComments } from '../../../src/edits/stale/disable-comments.ts';
import { isLatch, latchRemedy } from '../../../src/edits/stale/latches.ts';
import { additionTo, adviceForMemo, lackingMemoAt, type LackingMemo } from '../../../src/edits/stale/memos.ts';
import {
  rateLimitMadeBy,
  rateLimitRemedy,
  renewedRateLimitIn,
  renewedRateLimitRemedy,
} from '../../../src/edits/stale/rate-limits.ts';
import { quoteCallee } from '../../../src/engine/labels.ts';
import { KEEPING_HOOKS } from '../../../src/libraries/hooks.ts';
import { capturesOf } from '../../../src/model/change/captures.ts';
import { steadinessOf } from '../../../src/model/change/steadiness.ts';
import { isEffectEvent } from '../../../src/model/react/uses/effect-events.ts';
import { calleeApi, roleOf } from '../../../src/model/values/api.ts';
import type { StaleProblem } from '../problems.ts';
import type { StaleRead } from '../stale-reads.ts';
import { adviceForCaller } from './at-caller.ts';
import { listValues } from './by-dependency.ts';
import { dropComparison } from './by-dropping-a-test.ts';
import { keepUpToDate } from './by-ref.ts';
import { functionalUpdate } from './by-update.ts';
import { rateLimitOf, readsPastReturn, rulesOutRefs } from './limits-of-refs.ts';

/** The repairs that are shown to be safe, best first. Each mends the whole problem, and the first one words the remedy. */
export function adviceFor({ members, memo }: StaleProblem): Advice[] {
  const first = members[0] as StaleRead;
  const lacking = memo && lackingMemoAt(memo);
  if (lacking && isSharedWithMemoRule(lacking, members)) return [adviceForMemo(lacking)];
  if (first.frozenAt) return [adviceForCaller(members)];

  const hazard = hazardOf(members);
  const canBeRenewed = !hazard && !callbacksAmong(members).some(readsPastReturn);
  const mends = [
    updaters(members),
    members.length === 1 ? dropComparison(first) : undefined,
    canBeRenewed ? listValues(members) : undefined,
    canBeRenewed && !members.some((stale) => stale.frozenAt ?? rulesOutRefs(stale)) ? keepUpToDate(members) : undefined,
  ];
  const arrays = members.flatMap(({ renewal: { deps }, kept }) => (deps.array?.frame === kept.owner ? deps.array : []));
  return [
    ...mends.flatMap((mend) => (mend ? adviceOf(withoutNeedlessComments(mend, arrays)) : [])),
    byHand(hazard ?? (lacking && !additionTo(lacking) ? adviceForMemo(lacking).remedy : remedyByHand(members))),
  ];
}

/** One stale read of each kept callback. */
const callbacksAmong = (members: StaleRead[]): StaleRead[] => uniqueBy(members, ({ kept }) => kept);

/** Whether the memo has a stale read that these callbacks do not make, or no-stale-memo sees for another reason. */
function isSharedWithMemoRule({ hook, captures }: LackingMemo, members: StaleRead[]): boolean {
  if (
    members.some(
      ({ renewal, frozenAt }) =>
        frozenAt ?? (renewal.hook.node !== hook.node && renewal.deps.array?.node.parent === hook.node),
    )
  )
    return true;
  const made = new Set(
    callbacksAmong(members)
      .flatMap(({ kept }) => capturesOf(kept))
      .map(({ read }) => read.node),
  );
  return captures.some(({ read }) => !made.has(read.node));
}

function updaters(members: StaleRead[]): Repair | undefined {
  const { names } = wordsFor(members.map(({ read }) => heldName(read)));
  const parts = uniqueBy(members, ({ read }) => read.node).map((stale) => functionalUpdate(stale)?.edits);
  return repair(`Pass an updater function to the setter, instead of reading ${names}`, parts);
}

/** The remedy, where the code works only because the callback is old. */
function hazardOf(members: StaleRead[]): string | undefined {
  const limit = firstOf(callbacksAmong(members), ({ kept }) => renewedRateLimitIn(kept.callback, kept.owner));
  if (limit)
    return renewedRateLimitRemedy(
      limit,
      members.map(({ read }) => read),
    );
  const latch = firstOf(members, ({ reads, kept }) => reads.find((read) => isLatch(read, kept.callback.value)));
  return latch && latchRemedy(latch);
}

function remedyByHand(members: StaleRead[]): string {
  const {
    renewal: { hook, deps },
    kept: { owner },
  } = members[0] as StaleRead;
  const reads = members.map(({ read }) => read);
  const values = reads.map(heldName);
  const { names, it, aRef } = wordsFor(values);
  if (isEffectEvent(hook))
    return `Read ${names} from ${aRef}, or upgrade: before React 19.3 and React Native 0.88, an Effect Event inside \`memo\` or \`forwardRef\` keeps its first callback.`;
  if (KEEPING_HOOKS.get(calleeApi(hook))?.deps.length === 0)
    return `Store ${names} in the object, and keep ${it} up to date there from an effect.`;
  const limit = firstOf(members, rateLimitOf) ?? rateLimitMadeBy(hook);
  if (limit) return rateLimitRemedy(limit, reads);
  // No dependency can replace what a handler has started.
  if (!members.some(rulesOutRefs) || members.some(({ kept }) => kept.isStartedByHandler)) return refRemedy(values);
  if (!deps.array)
    return roleOf(hook)
      ? refRemedy(values)
      : `Make \`${quoteCallee(hook)}\` take a new callback for each new ${names}.`;
  const add = `Add ${names} to the dependency array.`;
  if (harmOfRerunning(hook, reads)) return `${add} First check that what then runs again is safe to repeat.`;
  return reads.every(({ value }) => steadinessOf(value, owner) === 'steady')
    ? add
    : `${add} The callback is then replaced on each render that brings a new value.`;
}
