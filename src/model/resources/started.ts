import { DATA_METHODS, PROMISE_METHODS, SCHEDULERS } from '../../libraries/language.ts';
import { LOOPS, TIMER_NAMES, type SubscriptionApi } from '../../libraries/subscriptions.ts';
import { methodOf, type Call } from '../../syntax/ast.ts';
import { isState, stateSetAt } from '../react/state.ts';
import { allRuns, callsOf, type Step } from '../time/runs.ts';
import { calleeApi, calleeName, isHookCall } from '../values/api.ts';
import { isCallbackLike } from '../values/callbacks.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, functionsOf } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import { perFrame } from '../values/source-file.ts';
import { describe, subscriptionAt, type Subscription } from '../values/subscriptions.ts';
import { argumentOf, isCallValue, valueOf, type Value } from '../values/values.ts';
import { isReleaseName } from './releases.ts';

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

/** Stands for what a call may turn out to be, until the project has been asked. */
export const UNCONFIRMED: SubscriptionApi = { noun: 'subscription', returns: 'unknown' };

/** The calls that hand a callback to a function which no table knows and whose run is not followed. */
export const maybeStartedBy = perFrame((frame: Frame): Started[] => {
  const runs = allRuns(frame);
  const followed = new Set(runs.map(({ from }) => from?.node));
  return callsOf(runs).flatMap((call) => {
    const { node } = call;
    if (node.type !== 'CallExpression' || call.frame.file !== frame.file || followed.has(node) || isHookCall(call))
      return [];
    if (DATA_METHODS.has(methodOf(node)) || PROMISE_METHODS.has(methodOf(node))) return [];
    const takesCallback = node.arguments.some(
      (given) => isCallbackLike({ node: given, frame: call.frame }) || isKnownAsFunction(valueOf(given, call.frame)),
    );
    const isKnown =
      !takesCallback ||
      stateSetAt(call) ||
      subscriptionAt(call) ||
      isReleaseName(call) ||
      SCHEDULERS.has(calleeApi(call));
    return isKnown ? [] : { ...describe(call, UNCONFIRMED), run: call.run };
  });
});

/** A setter or a typed callback, going by this file alone. */
const isKnownAsFunction = (value: Value): boolean =>
  (value.kind === 'member' && value.key === '1' && isCallValue(value.object) && isState(value.object)) ||
  receivedAs(value).type?.type === 'TSFunctionType';
