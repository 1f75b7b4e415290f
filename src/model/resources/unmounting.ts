import { EVENT_PROPERTY } from '../../libraries/conventions.ts';
import { EFFECT_HOOKS } from '../../libraries/hooks.ts';
import {
  callReceiving,
  consumerOf,
  isCall,
  lastName,
  methodOf,
  wrapped,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeApi, isHookCall, roleOf } from '../values/api.ts';
import { retrievalsAfter } from '../values/container-flow.ts';
import { isDependency, isOnlyTested, usesOf, usesOfFunction } from '../values/flow.ts';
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
    if (isDependency(use) || consumer.type === 'JSXAttribute' || isDroppedResult(use, owner)) return true;
    const retrievals = retrievalsAfter({ node: use, frame: owner.at(use) });
    if (Array.isArray(retrievals)) return retrievals.every((each) => isOnlyTested(each) || isWhileMounted(each));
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

/** React drops what a cleanup returns, and `forEach` what its callback does, so `return () => stop` only names `stop`. */
function isDroppedResult(use: Node, owner: Frame): boolean {
  const isResultOf = (of: Unit, node: Node): boolean => exitsOf(of).some(({ value }) => value === wrapped(node));
  const unit = owner.file.scopes.unitOf(use);
  const { parent: setUp } = unit;
  if (!setUp || !isResultOf(unit, use)) return false;
  const [loop, effect] = [callReceiving(unit.node), callReceiving(setUp.node)];
  if (loop) return methodOf(loop) === 'forEach';
  return (
    effect !== undefined &&
    EFFECT_HOOKS.has(calleeApi({ node: effect, frame: owner.at(effect) })) &&
    usesOfFunction(unit.node as FunctionNode, owner.file).every((each) => isResultOf(setUp, each))
  );
}
