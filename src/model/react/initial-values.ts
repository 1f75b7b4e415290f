import { INITIAL_PROP } from '../../libraries/conventions.ts';
import { SEEDED_HOOKS } from '../../libraries/hooks.ts';
import { SYNCHRONOUS_METHODS } from '../../libraries/language.ts';
import { callReceiving, isCall, isFunction, keyOf, lastName, methodOf } from '../../syntax/ast.ts';
import { calleeApi, isHookCall, roleOf } from '../values/api.ts';
import type { Site } from '../values/frame.ts';

/**
 * "Is this only an initial value?" `hook`: it is what a state, a ref or the like starts with, which is read once. `prop`: it
 * goes to a prop or an option that is named like `defaultValue`.
 */
export function initialUseOf({ node, frame }: Site): 'hook' | 'prop' | undefined {
  for (let part = node; part.parent; part = part.parent) {
    const { parent } = part;
    if (isCall(parent) && part !== parent.callee) {
      const call = { node: parent, frame: frame.at(parent) };
      const role = roleOf(call);
      if (role === 'reducer') return part === parent.arguments[0] ? undefined : 'hook';
      if (role === 'state' || role === 'ref' || (isHookCall(call) && SEEDED_HOOKS.has(calleeApi(call)))) return 'hook';
    }
    const name = parent.type === 'JSXAttribute' ? lastName(parent.name) : parent.type === 'Property' && keyOf(parent);
    if (name && INITIAL_PROP.test(name)) return 'prop';
    if (isFunction(parent) && !runsOnTheSpot({ node: parent, frame: frame.at(parent) })) return undefined;
  }
  return undefined;
}

/** A state's initialiser, or the callback of a method such as `map`. A function that a ref is given runs later. */
function runsOnTheSpot({ node, frame }: Site): boolean {
  const call = callReceiving(node);
  return call !== undefined && (SYNCHRONOUS_METHODS.has(methodOf(call)) || roleOf({ node: call, frame }) === 'state');
}
