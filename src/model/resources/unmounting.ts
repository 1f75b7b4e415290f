import { EVENT_PROPERTY } from '../../libraries/conventions.ts';
import { EFFECT_HOOKS } from '../../libraries/hooks.ts';
import {
  callReceiving,
  consumerOf,
  isCall,
  lastName,
  wrapped,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeApi, isHookCall, roleOf } from '../values/api.ts';
import { isDependency, usesOf, usesOfFunction } from '../values/flow.ts';
import { isWithin, type Frame } from '../values/frame.ts';

/**
 * Whether a function is shown to run only in the set-up of effects and in answer to events, so that unmounting never
 * reaches it. One that is returned, or given to an unknown hook, may be part of a cleanup.
 */
export function runsOnlyWhileMounted(unit: Unit, owner: Frame, seen = new Set<Unit>()): boolean {
  if (unit === owner.unit || seen.has(unit)) return true;
  if (!isWithin(unit, owner.unit)) return false;
  seen.add(unit);
  const { file } = owner;

  function isWhileMounted(use: Node): boolean {
    const consumer = consumerOf(use);
    if (isDependency(use) || consumer.type === 'JSXAttribute' || isResultOfCleanup(use, owner)) return true;
    const node = callReceiving(use);
    const hook = node && { node, frame: owner.at(node) };
    if (hook && isHookCall(hook))
      return roleOf(hook) === 'callback'
        ? usesOf(hook.node, file).every(isWhileMounted)
        : EFFECT_HOOKS.has(calleeApi(hook));
    const isHandler = consumer.type === 'AssignmentExpression' && EVENT_PROPERTY.test(lastName(consumer.left) ?? '');
    const user = file.scopes.unitOf(use);
    return (isCall(consumer) || isHandler) && user !== owner.unit && runsOnlyWhileMounted(user, owner, seen);
  }
  return usesOfFunction(unit.node as FunctionNode, file).every(isWhileMounted);
}

/** React drops what a cleanup returns, so `return () => stop` only names `stop`. */
function isResultOfCleanup(use: Node, owner: Frame): boolean {
  const unit = owner.file.scopes.unitOf(use);
  const isResultOf = (of: Unit, node: Node): boolean => exitsOf(of).some(({ value }) => value === wrapped(node));
  const setUp = unit.parent;
  const node = setUp && callReceiving(setUp.node);
  return (
    node !== undefined &&
    isResultOf(unit, use) &&
    EFFECT_HOOKS.has(calleeApi({ node, frame: owner.at(node) })) &&
    usesOfFunction(unit.node as FunctionNode, owner.file).every((each) => isResultOf(setUp as Unit, each))
  );
}
