import { ENDING_CALLS } from '../../src/libraries/conventions.ts';
import { TIMEOUTS } from '../../src/libraries/language.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { cleanupAt } from '../../src/model/resources/cleanups.ts';
import { firesOnce } from '../../src/model/resources/lifetimes.ts';
import { startedBy } from '../../src/model/resources/started.ts';
import { isShutOutBy } from '../../src/model/time/flags.ts';
import { allRuns, callsOf, immediateRuns, timingOf, type Step } from '../../src/model/time/runs.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { argumentsOf, isCallValue, valueOf, type Value } from '../../src/model/values/values.ts';
import { lastName, receiverOf, targetOf, type Call } from '../../src/syntax/ast.ts';
import type { CleanupFunction } from './cleanup-functions.ts';

/** Something that the set-up of an effect starts, and the step of its cleanup that ends it. */
export interface Undoing {
  start: Step<Call>;
  end: Step;
  /** Whether it would have gone on. A timeout or a request is mostly over by the time that the user does anything. */
  isLasting: boolean;
}

export const undoingsOf = (found: CleanupFunction): Undoing[] =>
  [...releasedSubscriptions(found), ...endedInstances(found), ...ignoredResults(found)].filter(
    ({ end }) => timingOf(end) === 'now',
  );

function releasedSubscriptions({ setUp, exit }: CleanupFunction): Undoing[] {
  return startedBy(setUp).flatMap((start) => {
    const { attempt, release } = cleanupAt(exit, setUp, start);
    return attempt === 'released' && release ? { start, end: release, isLasting: !firesOnce(start) } : [];
  });
}

/** The objects that a call is made on or given. */
export function subjectsOf(call: Step<Call>): Value[] {
  const receiver = receiverOf(call.node);
  return [...(receiver ? [valueOf(receiver, call.frame)] : []), ...argumentsOf(call)];
}

/** `chart.destroy()` or `clearTimeout(timer)`, for what a call of the set-up has returned. */
function endedInstances({ setUp, cleanup }: CleanupFunction): Undoing[] {
  const starts = callsOf(allRuns(setUp));
  return callsOf(immediateRuns(cleanup))
    .filter(({ node }) => ENDING_CALLS.has(lastName(node.callee)))
    .flatMap((end) => {
      const made = subjectsOf(end).flatMap(contentsOf).filter(isCallValue);
      return starts
        .filter((start) => made.some(({ node }) => node === start.node))
        .map((start) => {
          const api = calleeApi(start);
          return { start, end, isLasting: !TIMEOUTS.has(api) && api !== 'global:AbortController' };
        });
    });
}

/** `ignore = true`, which keeps an answer that is still to come from being put in state. */
function ignoredResults({ setUp, cleanup }: CleanupFunction): Undoing[] {
  const [run] = immediateRuns(cleanup);
  return cleanup.unit.writes.flatMap((node) => {
    const flag = valueOf(targetOf(node), cleanup);
    if (!run || flag.kind !== 'variable' || flag.binding.unit !== setUp.unit) return [];
    const end = { node, frame: cleanup, run };
    return callsOf(allRuns(setUp))
      .filter((update) => timingOf(update) === 'later' && stateSetAt(update) && isShutOutBy(update, [end]) === 'yes')
      .map((start) => ({ start, end, isLasting: false }));
  });
}
