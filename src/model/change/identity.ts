import { firstOf } from '../../collections.ts';
import { STORING_METHOD } from '../../libraries/conventions.ts';
import { HOOK_RESULTS } from '../../libraries/hooks.ts';
import { callReceiving, consumerOf, isCall, lastName, type Call } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { depsOf } from '../react/effects.ts';
import { stateSetBy } from '../react/state.ts';
import { memoAllocates } from '../time/terms/expressions.ts';
import { allocationOf, type Allocation } from '../values/allocations.ts';
import { apiOf, isDeclaredStable, isDeclaredStableMember, roleOf } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { originsOf } from '../values/origins.ts';
import { UNKNOWN, isCallValue, rootOf, valueOf, type Value } from '../values/values.ts';

/** Why a value has a new identity on every render. */
export interface Freshness {
  /** Where the new thing is made. */
  site: Site;
  kind: Allocation;
  /** The memo that should have kept the value, but is recomputed each time. */
  defeated?: Site<Call>;
}

/** Why the value is new on every render of `owner`, on at least one of its branches. */
export function freshnessOf(value: Value, owner: Frame, seen = new Set<Value>()): Freshness | undefined {
  if (rootOf(value).kind === 'module') return undefined;
  // A hook that may hand back what it remembered, as a deep-comparing one does, is there to keep identity.
  if (isCallValue(value) && originsOf(value).some((origin) => origin.kind === 'member' && origin.key === 'current'))
    return undefined;
  return firstOf(originsOf(value), (origin) => freshnessOfOrigin(origin, owner, seen, freshnessOf));
}

/** Why the value is new on every render of `owner`, whichever branch is taken. */
export function certainFreshnessOf(value: Value, owner: Frame, seen = new Set<Value>()): Freshness | undefined {
  if (rootOf(value).kind === 'module') return undefined;
  const found = originsOf(value).map((origin) => freshnessOfOrigin(origin, owner, seen, certainFreshnessOf));
  return found.includes(undefined) ? undefined : found[0];
}

function freshnessOfOrigin(
  origin: Value,
  owner: Frame,
  seen: Set<Value>,
  ofDep: typeof freshnessOf,
): Freshness | undefined {
  if ((origin.kind !== 'expression' && origin.kind !== 'rest') || !origin.frame.isInside(owner.unit)) return undefined;
  const kind = allocationOf(origin);
  if (kind) return isCached(origin) ? undefined : { site: origin, kind };
  if (!isCallValue(origin) || seen.has(origin)) return undefined;
  seen.add(origin);
  const role = roleOf(origin);
  if (role !== 'memo' && role !== 'callback') return undefined;
  const deps = depsOf(origin);
  if (deps.kind === 'unknown' || (role === 'memo' && !memoAllocates(origin))) return undefined;
  if (deps.kind === 'every-render') return { site: origin, kind: 'value', defeated: origin };
  const cause = firstOf(deps.values, (dep) => ofDep(dep, owner, seen));
  return cause && { ...cause, defeated: origin };
}

/** Whether something is made only when a cache misses, and is then put in it. */
function isCached({ node, frame }: Site): boolean {
  if (guardsOf(node, frame.unit).length === 0) return false;
  // `shared ?? new Map()`, where the module's variable is the cache.
  const choice = consumerOf(node);
  const first = choice.type === 'LogicalExpression' ? valueOf(choice.left, frame) : UNKNOWN;
  if (first.kind === 'variable' && !first.binding.unit.parent) return true;
  return usesOf(node, frame.file).some((use) => {
    const consumer = consumerOf(use);
    if (consumer.type === 'AssignmentExpression') return consumer.left.type === 'MemberExpression';
    return isCall(consumer) && callReceiving(use) !== undefined && STORING_METHOD.test(lastName(consumer.callee) ?? '');
  });
}

/** Whether the value is known to be the same in every render: a constant, a setter, a ref, or a memo of such. */
export function keepsItsIdentity(value: Value, depth = 0): boolean {
  return originsOf(value).every((origin) => {
    const root = rootOf(origin);
    if (root.kind === 'constant' || root.kind === 'global' || root.kind === 'module') return true;
    if ('frame' in root && !root.frame.unit.parent) return true;
    if (stateSetBy(origin) || isDeclaredStableMember(origin) || HOOK_RESULTS.get(apiOf(origin)) === 'stable')
      return true;
    if (!isCallValue(origin) || depth > 4) return false;
    const deps = roleOf(origin) === 'memo' || roleOf(origin) === 'callback' ? depsOf(origin) : undefined;
    return (
      isDeclaredStable(origin) ||
      (deps?.kind === 'list' && deps.values.every((dep) => keepsItsIdentity(dep, depth + 1)))
    );
  });
}
