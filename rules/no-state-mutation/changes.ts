import {
  ARGUMENT_MUTATORS,
  ARRAY_MUTATORS,
  COLLECTIONS,
  COLLECTION_MUTATORS,
  ELEMENT_METHODS,
  RETURNING_COLLECTION_MUTATORS,
  RETURNING_MUTATORS,
} from '../../src/libraries/language.ts';
import { LAST_NAMES } from '../../src/libraries/table.ts';
import { apiOf, calleeApi } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import {
  ANY_ELEMENT,
  UNKNOWN,
  argumentOf,
  calleeOf,
  isCallValue,
  pathOf,
  valueOf,
  withPath,
  type Value,
} from '../../src/model/values/values.ts';
import { keyOf, lastName, methodOf, receiverOf, targetOf, type Call, type Node } from '../../src/syntax/ast.ts';

export interface Change {
  site: Site;
  object: Node;
  /** The member that is assigned, or the method that is called. */
  key: string | undefined;
  isMethod: boolean;
}

export function changesIn(frame: Frame): Change[] {
  const changes: Change[] = [];
  for (const node of frame.unit.writes) {
    const target = targetOf(node);
    if (target.type === 'MemberExpression')
      changes.push({ site: { node, frame }, object: target.object, key: keyOf(target), isMethod: false });
  }
  for (const node of frame.unit.calls) {
    const site = { node, frame };
    const key = methodOf(node);
    const object = changesFirstArgument(site) ? node.arguments[0] : undefined;
    const receiver = ARRAY_MUTATORS.has(key) || COLLECTION_MUTATORS.has(key) ? receiverOf(node) : undefined;
    if (object) changes.push({ site, object, key: undefined, isMethod: false });
    else if (receiver) changes.push({ site, object: receiver, key, isMethod: true });
  }
  return changes.filter(({ key }) => key !== 'current');
}

/** What `list.find(…)` returns is an element of the list. */
export function containerOf(value: Value): Value {
  const { root, keys } = pathOf(value);
  if (root.kind === 'defaulted') return containerOf(withPath(root.given, keys));
  const receiver = isCallValue(root) && ELEMENT_METHODS.has(methodOf(root.node)) && receiverOf(root.node);
  return receiver ? withPath(containerOf(valueOf(receiver, root.frame)), [ANY_ELEMENT, ...keys]) : value;
}

const changesFirstArgument = (call: Site<Call>): boolean =>
  call.node.arguments.length > 1 &&
  LAST_NAMES.has(lastName(call.node.callee)) &&
  ARGUMENT_MUTATORS.has(apiOf(calleeOf(call)));

/** The object itself, where a call changes it and gives it back: `list` for `list.sort()`. `held` tells its type. */
export function objectBehind(value: Value, held: Value = UNKNOWN): Value {
  if (!isCallValue(value)) return value;
  if (changesFirstArgument(value)) return objectBehind(argumentOf(value, 0));
  const method = methodOf(value.node);
  const returnsIt = RETURNING_MUTATORS.has(method) || (RETURNING_COLLECTION_MUTATORS.has(method) && isCollection(held));
  const receiver = returnsIt && receiverOf(value.node);
  return receiver ? objectBehind(valueOf(receiver, value.frame), held) : value;
}

export const isCollection = (value: Value): boolean =>
  contentsOf(value).some((held) => isCallValue(held) && COLLECTIONS.has(calleeApi(held)));
