import { LOOPS, TIMER_NAMES } from '../../libraries/subscriptions.ts';
import type { Call } from '../../syntax/ast.ts';
import { allRuns, callsOf, type Step } from '../react/timing/execution.ts';
import { calleeApi, calleeName } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, functionsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { describe, subscriptionAt, type Subscription } from '../values/subscriptions.ts';
import { argumentOf } from '../values/values.ts';

/** A subscription, as reached from some function. */
export type Started = Subscription & Step<Call>;

/** Everything that a function starts, at once or later, itself or through helpers. */
export const startedBy = perFrame((frame: Frame): Started[] =>
  callsOf(allRuns(frame)).flatMap((call) => {
    const subscription = subscriptionAt(call) ?? loopAt(call);
    return subscription ? { ...subscription, run: call.run } : [];
  }),
);

/** A timeout or frame request whose callback leads back to this very call. */
export function loopAt(call: Site<Call>): Subscription | undefined {
  const api = TIMER_NAMES.has(calleeName(call)) && LOOPS.get(calleeApi(call));
  if (!api) return undefined;
  const comesBack = functionsOf(argumentOf(call, 0)).some((callback) =>
    allRuns(bodyOf(callback)).some(({ frame, timing }) => frame.unit === call.frame.unit && timing !== 'repeatedly'),
  );
  return comesBack ? describe(call, api) : undefined;
}
