import { append, withoutCycles } from '../../collections.ts';
import {
  AWAITING_CALLS,
  COMBINING_CALLS,
  INSERTING_METHODS,
  LISTING_CALLS,
  LISTING_METHODS,
  MAPPING_METHODS,
  PASSING_METHODS,
  SELECTING_CALLS,
  TAKING_METHODS,
} from '../../libraries/containers.ts';
import { STARTING_NAME } from '../../libraries/conventions.ts';
import { LAST_NAMES } from '../../libraries/table.ts';
import {
  contains,
  isCall,
  keyOf,
  lastName,
  methodOf,
  receiverOf,
  targetOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { calleeApi, calleeName } from './api.ts';
import { methodsCalledAt } from './classes.ts';
import { Frame, type Site } from './frame.ts';
import { bodyOf, contentsOf, enter, functionsOf, returnedBy, soleOrigin } from './origins.ts';
import { perFile } from './source-file.ts';
import {
  ANY_ELEMENT,
  RESOLVED,
  argumentOf,
  argumentsOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  leavesFile,
  memberOf,
  rootOf,
  valueOf,
  type Value,
} from './values.ts';

// What the code puts in an array, a set, a map, a field or a promise is what it may take out again:
//
//   stops.push(listen(save)); … stops.forEach((stop) => stop());         `stop` may be the result of `listen`

/** A place that puts values in a container. */
interface Store {
  container: Node;
  stored: Node[];
}

/** The values that this one may be, because they were put where it is taken from. */
export function takenFromContainers(value: Value): Value[] {
  if (isCallValue(value)) return takenByCall(value);
  if (value.kind !== 'member') return [];
  const { object, key } = value;
  if (key === RESOLVED) return contentsOf(object).flatMap(resolvedThrough);
  if (key === ANY_ELEMENT || typeof key !== 'string') return elementsIn(object);
  if (Number.isInteger(Number(key))) return elementAt(object, key);
  return isNode(object, 'ClassBody') ? [] : aliasesOf(object).flatMap((alias) => storedIn(alias, key));
}

const aliasesOf = (value: Value): Value[] => [...new Set([value, ...contentsOf(value)])];

function takenByCall(call: Site<Call>): Value[] {
  const { node, frame } = call;
  const receiver = receiverOf(node);
  if (receiver && TAKING_METHODS.has(methodOf(node))) {
    const collection = valueOf(receiver, frame);
    return leavesFile(collection) ? [] : elementsIn(collection);
  }
  if (isCall(unwrap(node.callee))) return resultsOfChoice(call);
  if (receiver && STARTING_NAME.test(methodOf(node) ?? '')) return resultsOfMethod(call);
  const api = LAST_NAMES.has(calleeName(call)) ? calleeApi(call) : undefined;
  if (COMBINING_CALLS.has(api)) return spreadOut(node.arguments, frame);
  const choices = SELECTING_CALLS.has(api) ? soleOrigin(argumentOf(call, 0)) : undefined;
  return choices && isNode(choices, 'ObjectExpression')
    ? choices.node.properties.flatMap((part) => (part.type === 'Property' ? valueOf(part.value, choices.frame) : []))
    : [];
}

/** What the function that `Platform.select(…)` has chosen returns. */
const resultsOfChoice = (call: Site<Call>): Value[] =>
  resultsOfEach(takenFromContainers(calleeOf(call)).flatMap(functionsOf), call);

const resultsOfEach = (functions: Site<FunctionNode>[], call: Site<Call>): Value[] =>
  functions.flatMap((fn) => {
    const body = enter(fn, call);
    return body ? returnedBy(body) : [];
  });

/** What a method of one of the project's classes returns. */
const resultsOfMethod = (call: Site<Call>): Value[] =>
  resultsOfEach(
    methodsCalledAt(call).filter((method) => !functionsOf(calleeOf(call)).includes(method)),
    call,
  );

/** What `promise.catch(…)` and `promise.then(…)` resolve to. */
function resolvedThrough(promise: Value): Value[] {
  const receiver = isCallValue(promise) && receiverOf(promise.node);
  if (!receiver) return [];
  const method = methodOf(promise.node);
  if (PASSING_METHODS.has(method)) return [memberOf(valueOf(receiver, promise.frame), RESOLVED)];
  return method === 'then' ? resultsOfCallback(promise).flatMap((result) => [result, resolved(result)]) : [];
}

const resolved = (promise: Value): Value => memberOf(promise, RESOLVED);

function resultsOfCallback(call: Site<Call>): Value[] {
  const callback = argumentOf(call, 0);
  return isFunctionValue(callback) ? returnedBy(bodyOf(callback)) : [];
}

/** The second part of an entry of a map, or one result of `Promise.all`. */
function elementAt(list: Value, index: string): Value[] {
  if (list.kind === 'member' && list.key === ANY_ELEMENT) {
    const hasEntries = (made: Value): boolean =>
      isCallValue(made) && ['Map', 'entries'].includes(lastName(made.node.callee) ?? '');
    return index === '1' && contentsOf(list.object).some(hasEntries) ? elementsIn(list.object) : [];
  }
  return contentsOf(list).flatMap((made) =>
    isCallValue(made) && isAwaitingCall(made)
      ? resolved(memberOf(argumentOf(made, 0), index))
      : storedIn(made, ANY_ELEMENT),
  );
}

const isAwaitingCall = (call: Site<Call>): boolean =>
  LAST_NAMES.has(methodOf(call.node) ?? '') && AWAITING_CALLS.has(calleeApi(call));

/** The elements of a collection, as far as the code shows them. */
export const elementsIn: (collection: Value) => Value[] = withoutCycles([], (collection: Value): Value[] =>
  aliasesOf(collection).flatMap((alias) => [...storedIn(alias, ANY_ELEMENT), ...elementsMadeWith(alias)]),
);

function elementsMadeWith(made: Value): Value[] {
  if (isNode(made, 'ArrayExpression')) return spreadOut(made.node.elements, made.frame);
  if (!isCallValue(made)) return [];
  const method = methodOf(made.node);
  if (isAwaitingCall(made)) return elementsIn(argumentOf(made, 0)).map(resolved);
  if (LAST_NAMES.has(calleeName(made)) && LISTING_CALLS.has(calleeApi(made))) return elementsIn(argumentOf(made, 0));
  if (MAPPING_METHODS.has(method))
    return resultsOfCallback(made).flatMap((result) => (method === 'map' ? result : [result, ...elementsIn(result)]));
  if (!LISTING_METHODS.has(method)) return [];
  const added = method === 'concat' ? argumentsOf(made).flatMap((given) => [given, ...elementsIn(given)]) : [];
  return [...elementsIn(valueOf(receiverOf(made.node) as Node, made.frame)), ...added];
}

const spreadOut = (nodes: (Node | null)[], frame: Frame): Value[] =>
  nodes.flatMap((node) => {
    if (!node) return [];
    return node.type === 'SpreadElement' ? elementsIn(valueOf(node.argument, frame)) : valueOf(node, frame);
  });

/** What the code that sees a container puts in it under a key, or as any element. */
function storedIn(container: Value, key: string): Value[] {
  const root = rootOf(container);
  if (!('frame' in root) || root.kind === 'module') return [];
  const { frame } = root;
  return (storesOf(frame.file).get(key) ?? []).flatMap(({ container: node, stored }) =>
    contains(frame.unit.node, node) && valueOf(node, frame.at(node)) === container
      ? spreadOut(stored, frame.at(node))
      : [],
  );
}

const storesOf = perFile(({ outline }): Map<string, Store[]> => {
  const stores = new Map<string, Store[]>();
  for (const { writes, calls } of new Set([outline.top, ...outline.units.values()])) {
    for (const write of writes) {
      const target = targetOf(write);
      if (write.type === 'AssignmentExpression' && target.type === 'MemberExpression' && write.right.type !== 'Literal')
        append(stores, keyOf(target) ?? ANY_ELEMENT, { container: target.object, stored: [write.right] });
    }
    for (const call of calls) {
      const first = INSERTING_METHODS.get(methodOf(call));
      if (first !== undefined)
        append(stores, ANY_ELEMENT, { container: receiverOf(call) as Node, stored: call.arguments.slice(first) });
    }
  }
  return stores;
});
