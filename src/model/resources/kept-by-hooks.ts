import { CALLBACK_WRAPPER, HANDLER_NAME } from '../../libraries/conventions.ts';
import { HANDLER_KEEPER, TIMER_NAMES } from '../../libraries/subscriptions.ts';
import {
  accessOn,
  callReceiving,
  closest,
  invocationOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  receiverOf,
  unwrap,
  writeTo,
  type Call,
  type TSESTree,
} from '../../syntax/ast.ts';
import { NO_DEPS, Renewal } from '../change/renewal.ts';
import { depsOf } from '../react/effects.ts';
import { setterUses, type State } from '../react/state.ts';
import { calleeApi, calleeName, isHookCall, roleOf } from '../values/api.ts';
import { accessesTo } from '../values/flow.ts';
import { callsNamed, type Frame, type Site } from '../values/frame.ts';
import { heldByHook } from '../values/origins.ts';
import { argumentAt, subscriptionAt, type Argument } from '../values/subscriptions.ts';
import { argumentOf, isCallValue, isFunctionValue, isNode, valueOf, type Value } from '../values/values.ts';
import { handlersIn, mayBeCallback, type KeptCallback } from './kept-callbacks.ts';
import { loopAt } from './started.ts';

/** Handlers that `useRef`, `useState` or `useMemo` keeps from one render. */
export function keptByHook(hook: Site<Call>, owner: Frame): KeptCallback[] {
  const [given] = hook.node.arguments;
  if (!given || given.type === 'Literal' || (isFunction(given) && lastName(hook.node.callee) === 'useCallback'))
    return [];
  const role = roleOf(hook);
  if (role !== 'ref' && role !== 'state' && role !== 'memo' && role !== 'callback') return [];
  const kept = (role === 'state' && !isFunction(unwrap(given)) ? [argumentOf(hook, 0)] : heldByHook(hook)).flatMap(
    branchesOf,
  );
  const handlers = kept.flatMap((value) =>
    keptHandlers(value, role === 'ref' && isFunctionValue(value) && isHandedOut(hook)),
  );
  if (handlers.length === 0) return [];
  if (role === 'ref' && isRewritten(hook)) return [];
  if (role === 'state' && setterUses(valueOf(hook.node, owner) as State).length > 0) return [];
  const isMemo = role === 'memo' || role === 'callback';
  const renewal = Renewal.of(hook, isMemo ? depsOf(hook) : NO_DEPS, owner);
  return renewal
    ? handlers.map((callback) => ({ ...hook, owner, noun: 'handler', callback, renewals: [renewal] }))
    : [];
}

/** A ref that is written to, as a whole or member by member, or that others may write to, is kept up to date. */
function isRewritten(ref: Site<Call>): boolean {
  return accessesTo(ref, 'current').some((access) => {
    const call = callReceiving(access);
    return writeTo(access) ?? writeTo(accessOn(access) ?? access) ?? (call && lastName(call.callee) === 'assign');
  });
}

function keptHandlers(value: Value, orFunction: boolean): Argument[] {
  if (value.kind !== 'expression') return [];
  const self = { node: value.node, frame: value.frame, value };
  if (isFunctionValue(value)) return orFunction ? [self] : [];
  if (isNode(value, 'ObjectExpression')) return namedHandlersIn(value);
  if (!isCallValue(value) || isHookCall(value)) return [];
  if (CALLBACK_WRAPPER.test(calleeName(value) ?? '')) return [self];
  if (!HANDLER_KEEPER.test(calleeApi(value) ?? '')) return [];
  const given = value.node.arguments
    .flatMap((_, index) => argumentAt(value, index) ?? [])
    .filter(mayBeCallback)
    .flatMap(handlersIn);
  // Gestures are built by a chain of calls, each with its own handler.
  const receiver = receiverOf(value.node);
  return [...(receiver ? keptHandlers(valueOf(receiver, value.frame), false) : []), ...given];
}

/** Intervals and loops in any function of a component, of which those that no effect reaches are handlers'. */
export function timersInHandlers(owner: Frame): KeptCallback[] {
  return callsNamed(TIMER_NAMES, owner).flatMap((call) => {
    if (call.frame === owner || isGivenToHook(call.frame, owner)) return [];
    const timer = subscriptionAt(call) ?? loopAt(call);
    if (!timer?.listener) return [];
    const renewal = Renewal.of(call, NO_DEPS, owner) as Renewal;
    return {
      ...call,
      owner,
      noun: timer.api.noun,
      callback: timer.listener,
      renewals: [renewal],
      isStartedByHandler: true,
    };
  });
}

/** `{ onPress: () => … }`. An object that merely passes props along is a matter for its deps alone. */
function namedHandlersIn({ node, frame }: Site<TSESTree.ObjectExpression>): Argument[] {
  return node.properties
    .flatMap((part) =>
      part.type === 'Property' && HANDLER_NAME.test(keyOf(part) ?? '')
        ? { node: part.value, frame, value: valueOf(part.value, frame) }
        : [],
    )
    .filter(({ value }) => isFunctionValue(value));
}

function branchesOf(value: Value): Value[] {
  if (!isNode(value, 'ConditionalExpression')) return [value];
  return [value.node.consequent, value.node.alternate].flatMap((branch) => branchesOf(valueOf(branch, value.frame)));
}

/** A hook that cannot be read may be an effect, and start the timer anew whenever that is needed. */
export function isGivenToHook(frame: Frame, owner: Frame): boolean {
  if (frame.outer && frame.outer !== owner) return isGivenToHook(frame.outer, owner);
  const node = closest(frame.unit.node, isCall) as Call | undefined;
  return node !== undefined && isHookCall({ node, frame: owner }) && roleOf({ node, frame: owner }) !== 'callback';
}

/** A function in a ref that the component only calls itself is an initialiser, not a handler. */
const isHandedOut = (ref: Site<Call>): boolean => accessesTo(ref, 'current').some((access) => !invocationOf(access));
