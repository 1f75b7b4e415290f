import { cached } from '../../collections.ts';
import { accessOn, consumerOf, keyOf, receiverOf, type Call, type Node } from '../../syntax/ast.ts';
import { roleOf } from '../values/api.ts';
import { usesOf, usesOfName } from '../values/flow.ts';
import type { Site } from '../values/frame.ts';
import { soleOrigin } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { calleeOf, isCallValue, memberOf, rootOf, type Expression, type Value } from '../values/values.ts';

/** A call of `useState` or `useReducer`. */
export type State = Expression<Call>;

export const isState = (call: Site<Call>): boolean => roleOf(call) === 'state' || roleOf(call) === 'reducer';

export const currentOf = (state: State): Value => memberOf(state, '0');

function stateWith(value: Value, key: string): State | undefined {
  const origin = soleOrigin(value);
  return origin?.kind === 'member' && origin.key === key && isCallValue(origin.object) && isState(origin.object)
    ? origin.object
    : undefined;
}

/** The state of which this is the value. */
export const stateRead = (value: Value): State | undefined => stateWith(value, '0');

/** The state of which this is the setter. */
export const stateSetBy = (value: Value): State | undefined => stateWith(value, '1');

/** The state that a call sets. */
export const stateSetAt = (call: Site<Call>): State | undefined =>
  !receiverOf(call.node) && rootOf(calleeOf(call)).kind !== 'module' ? stateSetBy(calleeOf(call)) : undefined;

const knownSetterUses = perFrame(() => new Map<State, Node[]>());

/** Where the setter is used. A result that is passed on whole counts as a use. */
export const setterUses = (state: State): readonly Node[] =>
  cached(knownSetterUses(state.frame), state, findSetterUses);

function findSetterUses({ node, frame: { file } }: State): Node[] {
  return usesOf(node, file).flatMap((use) => {
    const consumer = consumerOf(use);
    if (consumer.type === 'VariableDeclarator' && consumer.id.type === 'ArrayPattern') {
      const setter = consumer.id.elements[1];
      return setter ? usesOfName(setter, file) : [];
    }
    const access = accessOn(use);
    if (!access) return use;
    return keyOf(access) === '0' ? [] : usesOf(access, file);
  });
}
