import { firstOf } from '../../collections.ts';
import { FRESH_RESULTS } from '../../libraries/hooks.ts';
import { ALLOCATING_METHODS, ALLOCATORS } from '../../libraries/language.ts';
import { callReceiving, consumerOf, isCall, isFunction, lastName, methodOf, type Call } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { depsOf } from '../react/effects.ts';
import { apiOf, calleeApi, roleOf } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { keptBy, originsOf } from '../values/origins.ts';
import { argumentOf, isCallValue, isNode, rootOf, type Value } from '../values/values.ts';

export type Allocation = 'object' | 'array' | 'function' | 'element' | 'instance' | 'value';

/** Why a value has a new identity on every render. */
export interface Freshness {
  /** Where the new thing is made. */
  site: Site;
  kind: Allocation;
  /** The memo that should have kept the value, but is recomputed each time. */
  defeated?: Site<Call>;
}

/** What an origin creates each time that it is evaluated, if it is known to create something. */
export function allocationOf(origin: Value): Allocation | undefined {
  if (origin.kind === 'rest') return origin.node.parent?.type === 'ObjectPattern' ? 'object' : 'array';
  if (origin.kind !== 'expression') return undefined;
  const { node } = origin;
  if (isFunction(node)) return 'function';
  if (node.type === 'ObjectExpression') return 'object';
  if (node.type === 'ArrayExpression') return 'array';
  if (node.type === 'JSXElement' || node.type === 'JSXFragment') return 'element';
  if (node.type === 'NewExpression' || node.type === 'ClassExpression' || node.type === 'Literal') return 'instance';
  if (!isCallValue(origin)) return undefined;
  const method = methodOf(origin.node);
  if (ALLOCATING_METHODS.has(method) && isArrayOrFunctionMethod(origin))
    return method === 'bind' ? 'function' : 'array';
  const api = calleeApi(origin);
  if (api === 'global:Object.assign') return isNode(argumentOf(origin, 0), 'ObjectExpression') ? 'object' : undefined;
  return ALLOCATORS.has(api) || FRESH_RESULTS.has(apiOf(origin)) ? 'value' : undefined;
}

/** `list.map(fn)` makes an array; `editor.map('key')` may do anything. */
function isArrayOrFunctionMethod(call: Site<Call>): boolean {
  return !/^(?:map|filter|flatMap)$/.test(methodOf(call.node) ?? '') || argumentOf(call, 0).kind !== 'constant';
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

/** A memo that yields a number or picks an existing object keeps its identity however often it runs. */
function memoAllocates(memo: Site<Call>): boolean {
  return keptBy(memo)
    .flatMap(originsOf)
    .some(
      (kept) =>
        allocationOf(kept) && 'frame' in kept && kept.frame !== memo.frame && kept.frame.isInside(memo.frame.unit),
    );
}

/** Whether something is made only when a cache misses, and is then put in it. */
function isCached({ node, frame }: Site): boolean {
  if (guardsOf(node, frame.unit).length === 0) return false;
  return usesOf(node, frame.file).some((use) => {
    const consumer = consumerOf(use);
    if (consumer.type === 'AssignmentExpression') return consumer.left.type === 'MemberExpression';
    return (
      isCall(consumer) && callReceiving(use) !== undefined && /^(?:set|put|push)/.test(lastName(consumer.callee) ?? '')
    );
  });
}
