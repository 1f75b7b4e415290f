import { firstOf } from '../../collections.ts';
import { REMOVER_NAME, TEARDOWN_NAME, UNSUBSCRIBING_NAME } from '../../libraries/conventions.ts';
import { ITERATORS, PROMISE_METHODS, SEARCHING_METHODS } from '../../libraries/language.ts';
import { CHAINING_METHODS, DEVICE_EMITTERS, LISTENER_SET, TIMER_CLEARERS } from '../../libraries/subscriptions.ts';
import {
  consumerOf,
  contains,
  isCall,
  lastName,
  methodOf,
  propertyOf,
  receiverOf,
  type Call,
  type Node,
} from '../../syntax/ast.ts';
import { isPrimitive } from '../change/steadiness.ts';
import { stateSetAt } from '../react/state.ts';
import { giversOf, type Giver } from '../react/uses/passed.ts';
import { apiOf, apiOfValue, calleeApi, calleeName } from '../values/api.ts';
import { methodsCalledAt } from '../values/classes.ts';
import { usesOfName } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { contentsOf, functionsOf, originsOf, soleOrigin } from '../values/origins.ts';
import { describe, subscriptionAt, targetOfCall, type Subscription } from '../values/subscriptions.ts';
import {
  ANY_ELEMENT,
  UNDEFINED,
  UNKNOWN,
  argumentOf,
  argumentsOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  isNothing,
  memberOf,
  pathOf,
  rootOf,
  valueOf,
  type Value,
} from '../values/values.ts';
import { isShielded, removedApiCallAt } from './removed-apis.ts';
import { areDifferentEvents, areDifferentFunctions, areDifferentTargets, overlap } from './sameness.ts';

/** How a call that is meant to release a subscription fails to. */
export type Mismatch =
  'other-listener' | 'other-event' | 'other-target' | 'other-capture' | 'wrong-release' | 'no-listener' | 'added-again';

/** `released` includes "may be released": what cannot be seen gets the benefit of the doubt. */
export type Attempt = 'released' | Mismatch | undefined;

/** The members that lead from the subscription's result to this value, as in `.data.subscription`. */
export function pathFromHandle(value: Value, subscription: Subscription): string | undefined {
  for (const content of contentsOf(value)) {
    const { root, keys } = pathOf(content);
    // Where the subscribing method can be read, its result is known as what is made inside it.
    const isResult =
      subscription.api.returns === 'unknown' &&
      (isFunctionValue(root) || isNode(root, 'ObjectExpression') || (isCallValue(root) && subscriptionAt(root)));
    if (isResult && isMadeDuring(subscription.node, root.frame)) return '';
    if (!isCallValue(root) || (root.node !== subscription.node && !passesHandleOn(root, subscription))) continue;
    return keys.map((key) => `.${typeof key === 'string' ? key : ANY_ELEMENT}`).join('');
  }
  return undefined;
}

const isMadeDuring = (call: Call, { caller }: Frame): boolean =>
  caller !== undefined && (caller.node === call || isMadeDuring(call, caller.frame));

/** `emitter.on(…).on(…)` and `promise.catch(…)` give back what they were called on. */
function passesHandleOn(call: Site<Call>, subscription: Subscription): boolean {
  const receiver = CHAINING_METHODS.has(methodOf(call.node)) && receiverOf(call.node);
  return receiver ? call.frame.file === subscription.frame.file && contains(receiver, subscription.node) : false;
}

/** What calling the result, or a member of it, does. */
export function invokeHandle(path: string, { api }: Subscription): Attempt {
  if (api.promised && PROMISE_METHODS.has(path.slice(1))) return undefined;
  switch (api.returns) {
    case 'unknown':
      return 'released';
    case 'function':
      return ['', '.call', '.apply'].includes(path) ? 'released' : 'wrong-release';
    case 'object':
      if ([api.handlePath ?? '', api.formerPath].some((before) => path.startsWith(`${before}.${api.release}`)))
        return 'released';
      if (!api.isInstance) return 'wrong-release';
      return api.noun === 'connection' && TEARDOWN_NAME.test(path.slice(1)) && !path.startsWith('.remove')
        ? 'released'
        : undefined;
    default:
      return TEARDOWN_NAME.test(path.slice(1)) && api.remover === 'off' ? 'released' : 'wrong-release';
  }
}

/** What one call does to a subscription. */
export function attemptAt(call: Site<Call>, subscription: Subscription): Attempt {
  if (call.node === subscription.node || call.node.type === 'NewExpression') return undefined;
  const api = calleeApi(call);
  if (api?.startsWith('global:console.') || stateSetAt(call)) return undefined;
  const path = pathFromHandle(calleeOf(call), subscription);
  if (path !== undefined) return invokeHandle(path, subscription);
  if (clearsEach(call, subscription)) return 'released';

  const name = lastName(call.node.callee) ?? '';
  if (subscription.api.releasedAllBy?.some((other) => other === name || other === finderBefore(call)))
    return 'released';
  if (subscription.api.isUnconfirmed && isUndoingMethodOf(calleeOf(call), subscription)) return 'released';
  const given = argumentsOf(call);
  const takesHandle = given.some((argument) => pathFromHandle(argument, subscription) !== undefined);
  const clears = TIMER_CLEARERS.get(api);
  if (clears) return takesHandle ? (clears.has(subscription.api.release) ? 'released' : 'wrong-release') : undefined;

  const isRemover =
    name === subscription.api.remover ||
    REMOVER_NAME.test(name) ||
    (subscription.api === LISTENER_SET && (name === 'splice' || name === 'filter'));
  // Firebase's `off` looks for the callback, and does nothing with the function that unsubscribes.
  if (takesHandle && name === subscription.api.remover && subscription.api.returns === 'function')
    return 'wrong-release';
  if (isRemover && subscription.api.returns !== 'id' && !(takesHandle && subscription.api.returns !== 'nothing')) {
    return attemptByRemover(call, subscription);
  }
  if (takesHandle) return 'released';
  const another = subscriptionAt(call);
  if (another) return isRepeatOf(another, subscription) ? 'added-again' : undefined;
  const { target, listener } = subscription;
  const receiver = targetOfCall(call);
  if (isRemover)
    return target && receiver && overlap(receiver.value, target.value)
      ? name.includes('All')
        ? 'released'
        : 'wrong-release'
      : undefined;

  // Anything else counts if it shuts the target down, or if unseen code is given the target or the listener.
  const isShared = !target || isSharedTarget(target.value);
  if (!isShared && receiver && TEARDOWN_NAME.test(name) && isPartOf(target.value, receiver.value))
    return subscription.api.outlives?.includes(name) && isMadeByModule(target.value) ? 'wrong-release' : 'released';
  if (api || functionsOf(calleeOf(call)).length > 0) return undefined;
  const isGiven = (value: Value): boolean => given.some((argument) => overlap(argument, value));
  return (!isShared && isGiven(target.value)) || (listener && isGiven(listener.value)) ? 'released' : undefined;
}

/** `keys.unbind`, after `keys('a', fn)` or `keys.bind('a', fn)`. */
export function isUndoingMethodOf(undo: Value, call: Site<Call>): boolean {
  if (undo.kind !== 'member' || typeof undo.key !== 'string') return false;
  const callee = calleeOf(call);
  if (undo.object === callee) return REMOVER_NAME.test(undo.key);
  return callee.kind === 'member' && undo.object === callee.object && undo.key === `un${methodOf(call.node)}`;
}

/** `ids.forEach(clearInterval)` */
export function clearsEach(call: Site<Call>, subscription: Subscription): boolean {
  const list = ITERATORS.has(methodOf(call.node)) ? receiverOf(call.node) : undefined;
  const clears = list && TIMER_CLEARERS.get(apiOf(argumentOf(call, 0)));
  return (
    clears?.has(subscription.api.release) === true &&
    pathFromHandle(memberOf(valueOf(list as Node, call.frame), ANY_ELEMENT), subscription) !== undefined
  );
}

/** An object that a module makes once is the same in the next run. */
const isMadeByModule = (target: Value): boolean =>
  contentsOf(target).every((made) => isCallValue(made) && !made.frame.unit.parent);

/** `getChart` in `Chart.getChart(canvas).destroy()`. */
function finderBefore(call: Site<Call>): string | undefined {
  const found = soleOrigin(targetOfCall(call)?.value ?? UNKNOWN);
  return found && isCallValue(found) && TEARDOWN_NAME.test(methodOf(call.node) ?? '') ? calleeName(found) : undefined;
}

const isRepeatOf = (one: Subscription, other: Subscription): boolean =>
  (['target', 'event', 'listener'] as const).every(
    (part) => one[part] && other[part] && overlap(one[part].value, other[part].value),
  );

/** `window`, `document`, `AppState`: nothing shuts these down. */
function isSharedTarget(target: Value): boolean {
  const api = apiOfValue(target);
  return api !== undefined && !api.includes('()');
}

/** Whether `whole` is the value, or something that the value was taken or made from. */
function isPartOf(value: Value, whole: Value, depth = 0): boolean {
  if (overlap(value, whole)) return true;
  const origin = value.kind === 'member' ? value : soleOrigin(value);
  const parent = origin && isCallValue(origin) ? calleeOf(origin) : origin;
  return (
    depth < 6 &&
    parent?.kind === 'member' &&
    parent.object.kind !== 'module' &&
    isPartOf(parent.object, whole, depth + 1)
  );
}

function attemptByRemover(call: Site<Call>, subscription: Subscription): Attempt {
  const { api, target } = subscription;
  const name = lastName(call.node.callee) ?? '';
  const removal = describe(call, api);
  if (sharesDeviceEmitter(call, subscription) && name === 'removeAllListeners') {
    const isOther =
      subscription.event && removal.event && areDifferentEvents(subscription.event.value, removal.event.value);
    return isOther ? 'other-event' : 'released';
  }
  if (api.noun === 'observer' || api === LISTENER_SET) {
    return target && removal.target && overlap(target.value, removal.target.value) ? 'released' : undefined;
  }
  // `unlock()` or `element.unobserve()` on something else says nothing about this subscription.
  const isSameListener =
    subscription.listener &&
    argumentsOf(call).some((argument) => overlap(argument, subscription.listener?.value ?? argument));
  if (
    name !== api.remover &&
    !isSameListener &&
    !(target && removal.target && isPartOf(target.value, removal.target.value))
  ) {
    return !removal.target && UNSUBSCRIBING_NAME.test(name) && calleeOf(call).kind === 'member'
      ? 'released'
      : undefined;
  }

  if (name !== api.remover && !isSameListener && !api.hasEvent && call.node.arguments.length > 1) return undefined;

  const mismatches: Mismatch[] = [];
  if (target && removal.target && areDifferentTargets(target.value, removal.target.value))
    mismatches.push('other-target');
  if (subscription.event && removal.event && functionsOf(removal.event.value).length === 0) {
    if (areDifferentEvents(subscription.event.value, removal.event.value)) mismatches.push('other-event');
  }
  // Whether a removed method would have matched is beside the point; its own rule reports it.
  const removed = mismatches.length === 0 && removedApiCallAt(call);
  if (removed) return removed.fault === 'throws' && isShielded(call.node) ? 'wrong-release' : 'released';
  const isDom = name === 'removeEventListener';
  if (subscription.listener && removal.listener && (api.hasEvent || api.remover)) {
    const isResult = api.returns === 'nothing' && pathFromHandle(removal.listener.value, subscription) !== undefined;
    if (isResult ? !api.returnsListener : areDifferentFunctions(subscription.listener.value, removal.listener.value))
      mismatches.push('other-listener');
  } else if (isDom && api.returns === 'nothing') {
    mismatches.push('other-listener');
  } else if (
    subscription.listener &&
    !name.includes('All') &&
    (isDom || api.needsListener || isNodeEmitter(subscription) || needsItsListener(call))
  ) {
    mismatches.push('no-listener');
  }
  if (isDom && differInCapture(subscription, call)) mismatches.push('other-capture');
  return mismatches.length === 0 ? 'released' : mismatches.length === 1 ? mismatches[0] : undefined;
}

/** Its removers throw when they are given no listener. */
const isNodeEmitter = (subscription: Subscription): boolean => {
  const module = firstOf(contentsOf(subscription.target?.value ?? UNKNOWN), (made) =>
    isCallValue(made) ? rootOf(calleeOf(made)) : undefined,
  );
  return module?.kind === 'module' && module.specifier.endsWith('events');
};

/** The project's own remover, whose next parameter is only ever searched for. */
function needsItsListener(call: Site<Call>): boolean {
  const [remover, ...others] = methodsCalledAt(call);
  const parameter = remover?.node.params[call.node.arguments.length];
  if (!remover || others.length > 0 || parameter?.type !== 'Identifier') return false;
  const uses = usesOfName(parameter, remover.frame.file);
  return (
    uses.length > 0 &&
    uses.every((use) => {
      const consumer = consumerOf(use);
      if (isCall(consumer)) return SEARCHING_METHODS.has(methodOf(consumer));
      return (
        consumer.type === 'BinaryExpression' &&
        [consumer.left, consumer.right].every((side) => !isNothing(valueOf(side, remover.frame.at(use))))
      );
    })
  );
}

function differInCapture(addition: Site<Call>, removal: Site<Call>): boolean {
  const [added, removed] = [capturesAt(addition), capturesAt(removal)];
  if (added !== undefined) return removed !== undefined && added !== removed;
  // A flag that is not a constant is there because it is sometimes true.
  const options = argumentOf(addition, 2);
  const isTrue = (value: Value): boolean => value.kind === 'constant' && value.constant === true;
  const isCapturing = (use: Giver): boolean => use.kind === 'use' && isTrue(use.passed.value);
  return (
    removal.node.arguments.length === 2 &&
    (isPrimitive(options) ||
      [options, memberOf(options, 'capture')].some(
        (flag) => originsOf(flag).some(isTrue) || [...giversOf(flag)].some(isCapturing),
      ))
  );
}

/** An option of `addEventListener`: undefined if it is left out, and unknown if the options cannot be read. */
export function optionOf(call: Site<Call>, name: string, place = 2): Value {
  const options = soleOrigin(argumentOf(call, place)) ?? UNKNOWN;
  if (options.kind === 'constant') return name === 'capture' ? options : UNDEFINED;
  if (!isNode(options, 'ObjectExpression')) return UNKNOWN;
  const isComplete = options.node.properties.every((property) => property.type === 'Property');
  return isComplete && !propertyOf(options.node, name) ? UNDEFINED : (soleOrigin(memberOf(options, name)) ?? UNKNOWN);
}

function capturesAt(call: Site<Call>): boolean | undefined {
  const capture = optionOf(call, 'capture');
  return capture.kind === 'constant' ? Boolean(capture.constant) : undefined;
}

/** In setup code, unlike in a cleanup, handing the listener to someone is not a sign of releasing it. */
export function isReleaseName(call: Site<Call>): boolean {
  const name = lastName(call.node.callee) ?? '';
  if (REMOVER_NAME.test(name) || TEARDOWN_NAME.test(name) || name.startsWith('cancel')) return true;
  return call.node.arguments.length === 0 && contentsOf(calleeOf(call)).some(isCallValue);
}

const sharesDeviceEmitter = (...calls: Site<Call>[]): boolean =>
  calls.every((call) => DEVICE_EMITTERS.has(apiOfValue(targetOfCall(call)?.value ?? UNKNOWN)));
