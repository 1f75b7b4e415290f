import { CHEAP_CALL, SYNCHRONOUS_METHODS } from '../libraries/language.ts';
import { isFunction, methodOf, unwrap, type Call, type Node } from '../syntax/ast.ts';
import { branchesAround } from '../syntax/control-flow.ts';
import { calleeApi, hookCallsIn, isHookCall, roleOf } from './api.ts';
import { isCompiled } from './compiled.ts';
import { renderersOf } from './components.ts';
import { callsIn, callsInside, type Site } from './frame.ts';
import { enter, functionsOf } from './origins.ts';
import { perFile } from './source-file.ts';
import { calleeOf, rootOf } from './values.ts';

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
    return (
      rootOf(calleeOf(call)).kind === 'module' &&
      !/^(?:get|is|has|to)[A-Z]|^(?:get|now)$/.test(methodOf(call.node) ?? '')
    );
  return (
    depth < 3 &&
    callees.some((fn) => {
      const body = enter(fn, call);
      return (
        body &&
        (/\b(?:for|while)\s*\(/.test(fn.frame.file.textOf(fn.node)) ||
          callsIn(body).some((inner) => isWork(inner, depth + 1)))
      );
    })
  );
}
