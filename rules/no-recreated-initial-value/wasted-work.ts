import { ACCESSOR_METHOD } from '../../src/libraries/conventions.ts';
import { CHEAP_CALL, SYNCHRONOUS_METHODS } from '../../src/libraries/language.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { calleeApi, hookCallsIn, isHookCall, roleOf } from '../../src/model/values/api.ts';
import { callsIn, callsInside, type Site } from '../../src/model/values/frame.ts';
import { enter, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { calleeOf, rootOf } from '../../src/model/values/values.ts';
import { isFunction, methodOf, unwrap, type Call, type Node } from '../../src/syntax/ast.ts';
import { branchesAround, isLoop } from '../../src/syntax/control-flow.ts';
import { someNode } from '../../src/syntax/search.ts';

/** Work in the argument of `useRef` or `useState`, which only the first render has a use for. */
export interface WastedWork {
  hook: Site<Call>;
  argument: Node;
  work: Site<Call>;
}

export const wastedWorkOf = perFile((file): WastedWork[] =>
  renderersOf(file).flatMap((owner) =>
    hookCallsIn(owner).flatMap((hook) => {
      const role = roleOf(hook);
      const argument = hook.node.arguments[role === 'reducer' ? 1 : 0];
      if ((role !== 'ref' && role !== 'state' && role !== 'reducer') || !argument || isFunction(unwrap(argument)))
        return [];
      const work = callsInside(argument, owner).findLast(
        (call) => branchesAround(call.node).length === 0 && isWork(call, 0),
      );
      return work && !isCompiled(owner) ? { hook, argument, work } : [];
    }),
  ),
);

function isWork(call: Site<Call>, depth: number): boolean {
  if (isHookCall(call)) return false;
  const api = calleeApi(call);
  if (api) return !CHEAP_CALL.test(api) && (call.node.type === 'NewExpression' || !api.includes('()'));
  if (call.node.type === 'NewExpression' || SYNCHRONOUS_METHODS.has(methodOf(call.node)))
    return !methodOf(call.node)?.startsWith('replace');
  // A function that can be read does work if it loops or calls something that does.
  const callees = functionsOf(calleeOf(call));
  if (callees.length === 0)
    return rootOf(calleeOf(call)).kind === 'module' && !ACCESSOR_METHOD.test(methodOf(call.node) ?? '');
  return (
    depth < 3 &&
    callees.some((fn) => {
      const body = enter(fn, call);
      return body && (someNode(fn.node, isLoop) || callsIn(body).some((inner) => isWork(inner, depth + 1)));
    })
  );
}
