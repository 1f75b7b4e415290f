import { CALLBACK_WRAPPER } from '../../libraries/conventions.ts';
import { ALLOCATING_METHODS, ALLOCATORS, DATA_METHODS, PURE_CALL } from '../../libraries/language.ts';
import { contains, methodOf, type Call, type FunctionNode, type Name } from '../../syntax/ast.ts';
import { readsCurrent } from '../../syntax/search.ts';
import { calleeApi, calleeName } from '../values/api.ts';
import { callsWithin, type Site } from '../values/frame.ts';
import { bodyOf, enter, functionsOf } from '../values/origins.ts';
import { calleeOf, valueOf } from '../values/values.ts';

/** Whether a call only computes from what it is given, as far as can be told, so that when it runs does not matter. */
export function isPureCall(call: Site<Call>): boolean {
  const api = calleeApi(call);
  if (api) return PURE_CALL.test(api) || (ALLOCATORS.has(api) && !CALLBACK_WRAPPER.test(calleeName(call) ?? ''));
  const method = methodOf(call.node);
  if (DATA_METHODS.has(method) || ALLOCATING_METHODS.has(method)) return true;
  const functions = functionsOf(calleeOf(call));
  return (
    functions.length > 0 &&
    functions.every(
      (fn) =>
        !readsMutable(fn) &&
        callsWithin(bodyOf(fn)).every((inner) => call.frame.depth < 3 && isPureInside(inner, fn, call)),
    )
  );
}

function isPureInside(inner: Site<Call>, fn: Site<FunctionNode>, call: Site<Call>): boolean {
  const frame = enter(fn, call);
  return frame !== undefined && (inner.frame.unit !== frame.unit || isPureCall({ node: inner.node, frame }));
}

/** Whether code reads something that can change with no render: a variable that is assigned, or a ref. */
export function readsMutable({ node, frame }: Site): boolean {
  const isVariable = (name: Name): boolean => {
    const value = valueOf(name, frame.at(name));
    return value.kind === 'variable' && !contains(node, value.binding.id);
  };
  return readsCurrent(node) || frame.file.scopes.referencesIn(node).some(isVariable);
}
