import { SYNCHRONOUS_METHODS } from '../../libraries/language.ts';
import { callReceiving, contains, invocationOf, isFunction, methodOf, type Call } from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { stateSetAt } from '../react/state.ts';
import { roleOf } from '../values/api.ts';
import { isDependency, usesOf, usesOfFunction } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';

/** The calls that run a function of a component on the spot. Undefined if it is also handed to other code. */
export function localCallersOf(frame: Frame): Site<Call>[] | undefined {
  const { node } = frame.unit;
  if (!isFunction(node) || !frame.outer || kindOf(frame)) return undefined;
  const receiver = callReceiving(node);
  const call = receiver && { node: receiver, frame: frame.outer };
  if (call && (SYNCHRONOUS_METHODS.has(methodOf(call.node)) || stateSetAt(call))) return [call];
  const uses = call && roleOf(call) === 'callback' ? usesOf(call.node, frame.file) : usesOfFunction(node, frame.file);
  const calls = uses.filter((use) => !isDependency(use) && !contains(node, use)).map(invocationOf);
  return calls.every((each) => each !== undefined)
    ? calls.map((each) => ({ node: each, frame: frame.at(each) }))
    : undefined;
}
