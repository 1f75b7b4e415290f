import { FRESH_LISTINGS, FRESH_RESULTS } from '../../libraries/hooks.ts';
import { ALLOCATING_METHODS, ALLOCATORS, DATE_MAKERS, ITERATORS } from '../../libraries/language.ts';
import { isFunction, methodOf, type Call } from '../../syntax/ast.ts';
import { apiOf, calleeApi } from './api.ts';
import type { Site } from './frame.ts';
import { literalMember } from './origins.ts';
import { UNDEFINED, argumentOf, calleeOf, isCallValue, isNode, type Value } from './values.ts';

export type Allocation = 'object' | 'array' | 'function' | 'element' | 'instance' | 'value';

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
  return ALLOCATORS.has(api) ||
    DATE_MAKERS.has(apiOf(calleeOf(origin))) ||
    FRESH_RESULTS.has(apiOf(origin)) ||
    isFreshListing(origin)
    ? 'value'
    : undefined;
}

function isFreshListing(call: Site<Call>): boolean {
  const row = FRESH_LISTINGS.get(calleeApi(call));
  if (!row) return false;
  const given = argumentOf(call, 0);
  if (given === UNDEFINED || isNode(given, 'ArrayExpression')) return true;
  return row.unlessOption !== undefined && isNode(given, 'ObjectExpression') && !literalMember(given, row.unlessOption);
}

/** `list.map(fn)` makes an array; `editor.map('key')` may do anything. */
function isArrayOrFunctionMethod(call: Site<Call>): boolean {
  return !ITERATORS.has(methodOf(call.node)) || argumentOf(call, 0).kind !== 'constant';
}
