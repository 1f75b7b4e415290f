import type { Repair } from '../../src/edits/edits.ts';
import { harmOfRerunning } from '../../src/edits/reruns.ts';
import { quoteCallee } from '../../src/engine/labels.ts';
import { KEEPING_HOOKS } from '../../src/libraries/hooks.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { isEffectEvent } from '../../src/model/react/uses/effect-events.ts';
import { attemptAt, isReleaseName } from '../../src/model/resources/releases.ts';
import { loopAt } from '../../src/model/resources/started.ts';
import { allRuns, callsOf, guardsOnStack } from '../../src/model/time/runs.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { influencedBy } from '../../src/model/values/influence.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isCall, type Call } from '../../src/syntax/ast.ts';
import { adviceForCaller } from './repair-at-caller.ts';
import { addDependency, needsRenewal } from './repair-by-dependency.ts';
import { keepUpToDate, readExistingRef } from './repair-by-ref.ts';
import { functionalUpdate } from './repair-by-update.ts';
import type { StaleRead } from './stale-reads.ts';

export interface Advice {
  remedy: string;
  repair: Repair | undefined;
}

/** The repairs that are shown to be safe, best first. The first one words the remedy. */
export function adviceFor(stale: StaleRead, name: string): Advice[] {
  if (stale.frozenAt) return [adviceForCaller(stale, name)];
  const mustRenew = needsRenewal(stale) || endsForGood(stale);
  const existing = mustRenew ? undefined : readExistingRef(stale);
  const kept = mustRenew || existing ? undefined : keepUpToDate(stale);
  const offers = [
    {
      remedy: `Pass an updater function to the setter, instead of reading \`${name}\`.`,
      repair: functionalUpdate(stale),
    },
    ...[addDependency(stale), existing, kept].map((repair) => ({ remedy: `${repair?.description}.`, repair })),
  ];
  return [
    ...offers.filter(({ repair }) => repair),
    { remedy: remedyByHand(stale, name, mustRenew), repair: undefined },
  ];
}

function remedyByHand({ renewal }: StaleRead, name: string, mustRenew: boolean): string {
  if (isEffectEvent(renewal.hook))
    return `Read \`${name}\` from a ref, or upgrade: before React 19.3 and React Native 0.88, an Effect Event inside \`memo\` or \`forwardRef\` keeps its first callback.`;
  if (KEEPING_HOOKS.get(calleeApi(renewal.hook))?.deps.length === 0)
    return `Store \`${name}\` in the object, and keep it up to date there from an effect.`;
  if (!mustRenew) return `Store the latest \`${name}\` in a ref, and read it from there.`;
  if (!renewal.deps.array)
    return `Make \`${quoteCallee(renewal.hook)}\` take a new callback whenever \`${name}\` changes.`;
  return harmOfRerunning(renewal.hook)
    ? `Add \`${name}\` to the dependency array. First check that what then runs again is safe to repeat.`
    : `Add \`${name}\` to the dependency array, and memoize it if it is new on each render.`;
}

/** With a live value, a condition could stop the timer or remove the listener, and nothing would start it again. */
function endsForGood({ kept, siblings }: StaleRead): boolean {
  const subscription = isCall(kept.node) && (subscriptionAt(kept as Site<Call>) ?? loopAt(kept as Site<Call>));
  if (!subscription) return false;
  const calls = functionsOf(kept.callback.value).flatMap((fn) => callsOf(allRuns(bodyOf(fn))));
  const decisive = calls.filter(
    (call) => loopAt(call) ?? (isReleaseName(call) && attemptAt(call, subscription) === 'released'),
  );
  const tests = new Set(decisive.flatMap(guardsOnStack).map(({ test }) => test));
  // A countdown that stops itself at its end is meant to.
  const isOwnProgress = ({ source }: StaleRead): boolean => calls.some((call) => stateSetAt(call) === source.site);
  return siblings.some(
    (stale) =>
      !isOwnProgress(stale) &&
      stale.reads.some((read) => [...influencedBy(read, { withTests: true })].some((node) => tests.has(node))),
  );
}
