import { FACTORY_NAME } from '../../src/libraries/conventions.ts';
import { OWN_INSTANCES } from '../../src/libraries/hooks.ts';
import { CONNECTIONS, SHARED_TARGETS } from '../../src/libraries/subscriptions.ts';
import { keepsItsIdentity } from '../../src/model/change/identity.ts';
import { kindOf } from '../../src/model/react/components.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { apiOf, calleeApi, calleeName, roleOf } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { isCallValue, isNothing, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import type { Call, TSESTree } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';

/** A listener that is added once to the component's own element or instance goes away with it. */
export function diesWithItsTarget({ api, target, listener }: Started, { deps, owner }: Effect): boolean {
  if (deps.kind !== 'list' || api.noun !== 'listener' || !target || !listener) return false;
  const changing = deps.values.filter((dep) => !isRefHook(dep) && !keepsItsIdentity(dep));
  const { value } = target;
  const attachment = value.kind === 'member' && value.key === 'current' && attachmentsIn(owner).get(value.object);
  if (!attachment) return changing.every((dep) => dep === value) && isOwnInstance(value, owner, 0);

  // An element that is mounted anew whenever the effect runs again has no old listener.
  const { node, frame } = attachment;
  const conditions = guardsOf(node, frame.unit).map(({ test }) => valueOf(test, frame));
  return (
    api.remover === 'removeEventListener' &&
    isHostTag((node.parent as TSESTree.JSXOpeningElement).name) &&
    changing.every((dep) => conditions.includes(dep))
  );
}

/** Made by the component and held in its ref, state or memo. A hook's parameter is so if it is for every caller. */
function isOwnInstance(target: Value, owner: Frame, depth: number): boolean {
  const holder = rootOf(target);
  if (holder.kind === 'parameter' && kindOf(holder.frame) === 'hook' && depth < 2) {
    return [...giversOf(target)].every(
      (use) => use.kind === 'use' && isOwnInstance(use.passed.value, use.frame, depth + 1),
    );
  }
  if (!isCallValue(holder) || holder.frame !== owner) return false;
  if (!roleOf(holder)) return OWN_INSTANCES.has(apiOf(target));
  const made = contentsOf(target).filter((content) => content !== target && !isNothing(content));
  return (
    made.length > 0 &&
    made.every((instance) => isCallValue(instance) && instance.frame.isInside(owner.unit) && makesCollectable(instance))
  );
}

function makesCollectable(call: Site<Call>): boolean {
  const makes = call.node.type === 'NewExpression' || FACTORY_NAME.test(calleeName(call) ?? '');
  return makes && !SHARED_TARGETS.has(calleeApi(call)) && !CONNECTIONS.has(calleeApi(call));
}

export const runsOncePerMount = ({ deps }: Effect): boolean =>
  deps.kind === 'list' && deps.values.every((dep) => keepsItsIdentity(dep));
