import {
  CALLBACK_WRAPPER,
  CANCELLING_METHOD,
  LISTENER_ADDING_NAME,
  ONE_SHOT_NAME,
  SETTER_NAME,
  SUBSCRIBING_NAME,
  UNSUBSCRIBING_NAME,
} from '../../libraries/conventions.ts';
import { CLASS_UPDATES } from '../../libraries/hooks.ts';
import { DATA_METHODS, PROMISE_METHODS, SCHEDULERS } from '../../libraries/language.ts';
import { NON_SUBSCRIBING_CALL } from '../../libraries/subscriptions.ts';
import {
  accessOn,
  contains,
  holderOf,
  isFunction,
  lastName,
  methodOf,
  receiverOf,
  unwrap,
  type Call,
} from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import { isState, stateSetAt } from '../react/state.ts';
import { allRuns, stackOf, type Step } from '../time/runs.ts';
import { calleeApi, calleeName } from '../values/api.ts';
import { isCallbackLike } from '../values/callbacks.ts';
import { retrievalsAfter } from '../values/container-flow.ts';
import { isOnlyTested, usesOf } from '../values/flow.ts';
import { Frame, callsIn, type Site } from '../values/frame.ts';
import { bodyOf, returnedBy } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import { perFrame } from '../values/source-file.ts';
import { argumentsOf, calleeOf, isCallValue, isFunctionValue, valueOf, type Value } from '../values/values.ts';
import { learnedApiOf } from './learned-apis.ts';
import { isUndoingMethodOf } from './releases.ts';

// "Does this call keep its callback?", where no table says so. The leak rule and the rules on stale values both ask here.

/**
 * `undone`: the effect returns its result, or the cleanup undoes it. `project`: its source, its type or another use shows it.
 * `adds-listener`: it is called `add…Listener`, or its result `unsubscribe`. `name`: it has some other name of a subscriber.
 */
export type KeepingEvidence = 'undone' | 'project' | 'adds-listener' | 'name';

/** `body` is the effect or method that makes the call. Without evidence the answer is unknown. */
export function evidenceOfKeeping(call: Step<Call>, body: Frame): KeepingEvidence | undefined {
  const name = calleeName(call) ?? '';
  if (calledByCleanups(body).some((undo) => isUndoingMethodOf(undo, call))) return 'undone';
  if (LISTENER_ADDING_NAME.test(name) || UNSUBSCRIBING_NAME.test(lastName(holderOf(call.node) ?? call.node) ?? ''))
    return 'adds-listener';
  const isNamed = SUBSCRIBING_NAME.test(name);
  if (!isNamed && (CALLBACK_WRAPPER.test(name) || isKnownNotToSubscribe(call))) return undefined;
  if (isReleasedByCleanup(call, body) && !ONE_SHOT_NAME.test(name) && !runsCallbackItself(call, body)) return 'undone';
  if (call.frame.file === body.file && takesCallback(call) && learnedApiOf(call)) return 'project';
  return isNamed ? 'name' : undefined;
}

export const takesCallback = ({ node, frame }: Site<Call>): boolean =>
  node.arguments.some((given) => isCallbackLike({ node: given, frame }) || isKnownAsFunction(valueOf(given, frame)));

/** A setter or a typed callback, going by this file alone. */
const isKnownAsFunction = (value: Value): boolean =>
  (value.kind === 'member' && value.key === '1' && isCallValue(value.object) && isState(value.object)) ||
  receivedAs(value).type?.type === 'TSFunctionType';

/** Whether the call is done with its callback before long, or holds only the last one that it was given. */
export function isKnownNotToSubscribe(call: Site<Call>): boolean {
  const method = methodOf(call.node);
  if (DATA_METHODS.has(method) || PROMISE_METHODS.has(method) || CLASS_UPDATES.has(method)) return true;
  if (SETTER_NAME.test(lastName(call.node.callee) ?? '') || stateSetAt(call)) return true;
  const api = calleeApi(call);
  return SCHEDULERS.has(api) || NON_SUBSCRIBING_CALL.test(api ?? '');
}

/** A navigator keeps the buttons of a screen's header until it is given new ones. */
export const setsHeader = (call: Site<Call>): boolean =>
  calleeName(call) === 'setOptions' &&
  (calleeApi(call)?.startsWith('navigation:') ?? lastName(receiverOf(call.node) ?? call.node) === 'navigation');

const calledByCleanups = perFrame((body) =>
  returnedBy(body)
    .filter(isFunctionValue)
    .flatMap((fn) => callsIn(bodyOf(fn)))
    .map(calleeOf),
);

/** A helper that runs the callback on the spot is not keeping it. */
function runsCallbackItself(call: Site<Call>, body: Frame): boolean {
  const given = argumentsOf(call).filter(isFunctionValue);
  return allRuns(body).some(
    ({ frame, timing, from }) =>
      timing !== 'repeatedly' &&
      given.some(({ node }) => node === frame.unit.node) &&
      from !== undefined &&
      stackOf(from).some(({ node }) => node === call.node),
  );
}

/** The result is the cleanup, or the cleanup uses it other than to call off a request. */
function isReleasedByCleanup({ node, frame }: Site<Call>, body: Frame): boolean {
  if (frame.file !== body.file) return false;
  const uses = usesOf(node, frame.file).flatMap((use) => {
    const retrievals = retrievalsAfter({ node: use, frame: frame.at(use) });
    return Array.isArray(retrievals) ? retrievals : use;
  });
  return uses.some((use) => {
    const exit = exitsOf(body.unit).find(({ value }) => value && contains(value, use));
    if (!exit?.value || isOnlyTested(use) || CANCELLING_METHOD.test(lastName(accessOn(use) ?? node) ?? ''))
      return false;
    return isFunction(unwrap(exit.value)) ? use !== node : unwrap(exit.value) === (accessOn(use) ?? use);
  });
}
