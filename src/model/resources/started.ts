import { LISTENER_ADDING_NAME, removerNamesFor } from '../../libraries/conventions.ts';
import { DATA_METHODS } from '../../libraries/language.ts';
import { LOOPS, TIMER_NAMES, type SubscriptionApi } from '../../libraries/subscriptions.ts';
import { consumerOf, methodOf, type Call } from '../../syntax/ast.ts';
import { allRuns, callsWhere, type Run, runsInFile, type Step } from '../time/runs.ts';
import { calleeApi, calleeName, isHookCall } from '../values/api.ts';
import { retrievalsAfter } from '../values/container-flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, functionsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { describe, subscriptionAt, type Subscription } from '../values/subscriptions.ts';
import { argumentOf } from '../values/values.ts';
import { isKnownNotToSubscribe, takesCallback } from './keeping.ts';
import { isReleaseName } from './releases.ts';

/** A subscription, as reached from some function. */
export type Started = Subscription & Step<Call>;

const startingCalls = callsWhere((call) => subscriptionAt(call) ?? TIMER_NAMES.has(calleeName(call)));

const startedIn = (runs: readonly Run[]): Started[] =>
  startingCalls(runs).flatMap((call) => {
    const subscription = subscriptionAt(call) ?? loopAt(call);
    return subscription ? { ...subscription, run: call.run } : [];
  });

/** Everything that a function starts, at once or later, itself or through helpers. */
export const startedBy = perFrame((frame) => startedIn(allRuns(frame)));

/** The same without what the helpers of other files start, which spares reading them. */
export const startedInFileBy = perFrame((frame) => startedIn(runsInFile(frame)));

/** A timeout or frame request whose callback leads back to this very call. */
export function loopAt(call: Site<Call>): Subscription | undefined {
  const api = TIMER_NAMES.has(calleeName(call)) && LOOPS.get(calleeApi(call));
  if (!api) return undefined;
  const comesBack = functionsOf(argumentOf(call, 0)).some((callback) =>
    allRuns(bodyOf(callback)).some(({ frame, timing }) => frame.unit === call.frame.unit && timing !== 'repeatedly'),
  );
  return comesBack ? describe(call, api) : undefined;
}

const callsGivenCallbacks = callsWhere(
  (call) =>
    call.node.type === 'CallExpression' &&
    !isHookCall(call) &&
    !DATA_METHODS.has(methodOf(call.node)) &&
    takesCallback(call),
);

/** The calls that hand a callback to a function which no table knows and whose run is not followed. */
export const maybeStartedBy = perFrame((frame: Frame): Started[] => {
  const runs = allRuns(frame);
  const followed = new Set(runs.map(({ from }) => from?.node));
  return callsGivenCallbacks(runs.filter((run) => run.frame.file === frame.file)).flatMap((call) => {
    if (followed.has(call.node)) return [];
    const isKnown =
      isKnownNotToSubscribe(call) || subscriptionAt(call) || isReleaseName(call) || isPutInOwnContainer(call);
    return isKnown ? [] : { ...describe(call, unconfirmedApiOf(call)), run: call.run };
  });
});

/** `stops.push(() => …)` keeps a function for the code at hand, which is followed. */
function isPutInOwnContainer({ node, frame }: Site<Call>): boolean {
  const last = node.arguments.at(-1);
  return last !== undefined && Array.isArray(retrievalsAfter({ node: last, frame }));
}

function unconfirmedApiOf(call: Site<Call>): SubscriptionApi {
  const name = calleeName(call) ?? '';
  const isListener = LISTENER_ADDING_NAME.test(name);
  return {
    noun: isListener ? 'listener' : 'subscription',
    returns: 'unknown',
    isUnconfirmed: true,
    ...(consumerOf(call.node).type === 'AwaitExpression' && { promised: true }),
    ...(isListener && { remover: removerNamesFor(name)[0] }),
  };
}
