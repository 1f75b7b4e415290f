import { firstOf } from '../../collections.ts';
import { NAVIGATOR_PROP, STATE_CHANGING_NAME } from '../../libraries/conventions.ts';
import { MUTATIONS } from '../../libraries/hooks.ts';
import { DATA_METHODS, PROMISE_METHODS } from '../../libraries/language.ts';
import { REQUEST } from '../../libraries/layout.ts';
import { SIDE_EFFECTS, type SideEffect } from '../../libraries/side-effects.ts';
import { LAST_NAMES } from '../../libraries/table.ts';
import {
  consumerOf,
  isCall,
  isFunction,
  isOfType,
  lastName,
  methodOf,
  receiverOf,
  type Call,
  type Node,
} from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeApi, calleeName, followedCalleeApi, isHookCall } from '../values/api.ts';
import { isDependency } from '../values/flow.ts';
import type { Site } from '../values/frame.ts';
import { influencedBy } from '../values/influence.ts';
import { functionsOf } from '../values/origins.ts';
import { calleeOf, isCallValue, leavesFile, pathOf, rootOf } from '../values/values.ts';
import { kindOf } from './components.ts';
import { isLogCall, isProps } from './reads.ts';
import { stateSetAt } from './state.ts';

/** A call through which a value leaves a callback as data, and so outlasts it. */
export interface Destination extends Site<Call> {
  kind: SideEffect | 'request' | 'state' | 'callback';
}

export function destinationOf(site: Site): Destination | undefined {
  const { frame } = site;
  const isRenderer = (node: Node): unknown =>
    isFunction(node) && kindOf(frame.file.homeOf(frame.file.outline.units.get(node) as Unit));
  const endsAt = (node: Node): unknown =>
    isRenderer(node) || isOfType(node, 'JSXExpressionContainer') || isDependency(node);
  return firstOf(influencedBy(site, { endsAt }), (argument) => {
    const node =
      argument.parent && isCall(argument.parent) && argument.parent.callee !== argument ? argument.parent : undefined;
    const call = node && { node, frame: frame.at(node) };
    const kind = call && outwardKindOf(call);
    return kind && { ...call, kind };
  });
}

/** How a call acts on the world outside its function, if it is known to. */
export function outwardKindOf(call: Site<Call>): Destination['kind'] | undefined {
  if (isHookCall(call) || DATA_METHODS.has(methodOf(call.node)) || isLogCall(call.node)) return undefined;
  if (stateSetAt(call)) return 'state';
  const api = calleeApi(call);
  if (REQUEST.test(api ?? '') || MUTATIONS.has(api)) return 'request';
  const known = sideEffectOf(call);
  if (known) return known;
  const callee = calleeOf(call);
  const root = rootOf(callee.kind === 'defaulted' ? callee.given : callee);
  const name = lastName(call.node.callee) ?? '';
  if (
    root.kind === 'parameter' &&
    kindOf(root.frame) &&
    (isProps(root) ? pathOf(callee).keys.length <= 1 : !receiverOf(call.node))
  )
    return 'callback';
  if (isCallValue(root) && isHookCall(root) && STATE_CHANGING_NAME.test(name)) return 'state';
  const isAwaited =
    consumerOf(call.node).type === 'AwaitExpression' || PROMISE_METHODS.has(lastName(consumerOf(call.node)));
  return isAwaited && !PROMISE_METHODS.has(name) && (leavesFile(callee) || functionsOf(callee).length === 0)
    ? 'request'
    : undefined;
}

export function sideEffectOf(call: Site<Call>): SideEffect | undefined {
  const callee = calleeOf(call);
  const kind =
    LAST_NAMES.has(calleeName(call)) || isCallValue(callee) ? SIDE_EFFECTS.get(followedCalleeApi(call)) : undefined;
  if (kind) return kind === 'dispatch' && consumerOf(call.node).type === 'ReturnStatement' ? undefined : kind;
  return SIDE_EFFECTS.get(navigatorPropApi(call));
}

/** Navigators and routers give a screen as a prop what `useNavigation` returns. This is a call's name in those terms. */
export function navigatorPropApi(call: Site<Call>): string | undefined {
  const { root, keys } = pathOf(calleeOf(call));
  const isNavigator = isProps(root) && keys.length === 2 && NAVIGATOR_PROP.test(keys[0] as string);
  return isNavigator ? `navigation:useNavigation().${keys[1] as string}` : undefined;
}
