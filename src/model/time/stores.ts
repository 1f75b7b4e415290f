import { STORE_CREATORS } from '../../libraries/hooks.ts';
import { callReceiving, isCall, propertyOf, type Call, type Node } from '../../syntax/ast.ts';
import { apiOf, calleeApi, isHookCall, roleOf } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, functionsOf, returnedBy, soleOrigin } from '../values/origins.ts';
import {
  argumentOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  parameterValue,
  pathOf,
  rootOf,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../values/values.ts';

// Zustand's stores. One is a cell that holds an object, and `set` spreads what it is given over that.

/** The call that makes a store. */
export type Store = Expression<Call>;

function storeOf(value: Value): Store | undefined {
  const origin = soleOrigin(value);
  return origin &&
    isCallValue(origin) &&
    STORE_CREATORS.has(apiOf(calleeOf(origin)) ?? calleeApi(origin)) &&
    creatorOf(origin)
    ? origin
    : undefined;
}

export const storeReadBy = (hook: Site<Call>): Store | undefined =>
  roleOf(hook) ? undefined : storeOf(calleeOf(hook));

/** The function that gets `set`, inside any middleware. */
export function creatorOf(store: Site<Call>): Frame | undefined {
  const given = argumentOf(store, 0);
  return isFunctionValue(given) ? bodyOf(given) : isCallValue(given) ? creatorOf(given) : undefined;
}

/** The selector that a store's hook is given, also inside `useShallow`. */
export function selectorOf(hook: Site<Call>): Frame | undefined {
  const given = argumentOf(hook, 0);
  if (isCallValue(given) && isHookCall(given)) return selectorOf(given);
  const [selector] = functionsOf(given);
  return selector && bodyOf(selector);
}

/** The store of which a value is the `set` or the `setState`. */
export function storeSetBy(value: Value): Store | undefined {
  if (value.kind === 'member') return value.key === 'setState' ? storeOf(value.object) : undefined;
  if (value.kind !== 'parameter' || value.index !== 0 || !value.frame.outer) return undefined;
  let outermost: Node = value.frame.unit.node;
  for (let call; (call = callReceiving(outermost));) outermost = call;
  const store = isCall(outermost) ? storeOf(valueOf(outermost, value.frame.outer)) : undefined;
  return store && creatorOf(store) === value.frame ? store : undefined;
}

/** The function behind `useCart((cart) => cart.add)`, `useCart().add` or `useCart.getState().add`. */
export function actionOfStore(call: Site<Call>, keys: (string | Value)[]): Value | undefined {
  const callee = calleeOf(call);
  const store =
    callee.kind === 'member' && callee.key === 'getState'
      ? storeOf(callee.object)
      : isHookCall(call) && storeReadBy(call);
  if (!store) return undefined;
  let path = keys;
  if (call.node.arguments.length > 0) {
    const selector = selectorOf(call);
    const [selected, ...others] = selector ? returnedBy(selector) : [];
    const origin = selected && others.length === 0 ? soleOrigin(withPath(selected, keys)) : undefined;
    if (!selector || !origin || rootOf(origin) !== parameterValue(selector, 0)) return undefined;
    path = pathOf(origin).keys;
  }
  const [state] = returnedBy(creatorOf(store) as Frame);
  const [name] = path;
  const member =
    state &&
    isNode(state, 'ObjectExpression') &&
    path.length === 1 &&
    typeof name === 'string' &&
    propertyOf(state.node, name);
  const action = member && valueOf(member.value, state.frame);
  return action && isFunctionValue(action) ? action : undefined;
}
