import { CONNECTIONS, SHARED_TARGETS } from '../../src/libraries/subscriptions.ts';
import { keepsItsIdentity } from '../../src/model/change/identity.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { calleeApi, roleOf } from '../../src/model/values/api.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { isCallValue, isNode, isNothing, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import type { TSESTree } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';

/** A listener that is added once to the component's own element or instance goes away with it. */
export function diesWithItsTarget({ api, target, listener }: Started, { deps, owner }: Effect): boolean {
  if (deps.kind !== 'list' || api.noun !== 'listener' || !target || !listener) return false;
  const changing = deps.values.filter((dep) => !isRefHook(dep) && !keepsItsIdentity(dep));
  const { value } = target;
  const attachment = value.kind === 'member' && value.key === 'current' && attachmentsIn(owner).get(value.object);
  if (!attachment) return changing.length === 0 && isOwnInstance(value, owner);

  // An element that is mounted anew whenever the effect runs again has no old listener.
  const { node, frame } = attachment;
  const conditions = guardsOf(node, frame.unit).map(({ test }) => valueOf(test, frame));
  return (
    api.remover === 'removeEventListener' &&
    isHostTag((node.parent as TSESTree.JSXOpeningElement).name) &&
    changing.every((dep) => conditions.includes(dep))
  );
}

function isOwnInstance(target: Value, owner: Frame): boolean {
  const holder = rootOf(target);
  if (!isCallValue(holder) || holder.frame !== owner || !roleOf(holder)) return false;
  const made = contentsOf(target).filter((content) => content !== target && !isNothing(content));
  return (
    made.length > 0 &&
    made.every(
      (instance) =>
        isNode(instance, 'NewExpression') &&
        instance.frame.isInside(owner.unit) &&
        !SHARED_TARGETS.has(calleeApi(instance)) &&
        !CONNECTIONS.has(calleeApi(instance)),
    )
  );
}
