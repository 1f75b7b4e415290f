import {
  AWAITING_CALLS,
  BOOKKEEPING_MEMBERS,
  COMBINING_CALLS,
  INSERTING_METHODS,
  LISTING_CALLS,
  LISTING_METHODS,
  PASSING_METHODS,
  SELECTING_CALLS,
  TAKING_METHODS,
} from '../../libraries/containers.ts';
import { COLLECTIONS, ITERATORS } from '../../libraries/language.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  invocationOf,
  isFunction,
  keyOf,
  methodOf,
  receiverOf,
  wrapped,
  writeTo,
  type Call,
  type Node,
  type TSESTree,
} from '../../syntax/ast.ts';
import { namesIn } from '../../syntax/scopes.ts';
import { calleeApi, roleOf } from './api.ts';
import { isDependency, isOnlyTested, usesOf, usesOfName } from './flow.ts';
import { Frame, type Site } from './frame.ts';
import { heldByHook } from './origins.ts';
import { SourceFile } from './source-file.ts';
import {
  ANY_ELEMENT,
  MAX_KEYS,
  assignedValues,
  isCallValue,
  isNode,
  isNothing,
  memberOf,
  pathOf,
  valueOf,
  type Value,
} from './values.ts';

// The forward view of containers: from where a value is put in, to the places at which it is taken out again.
//
//   stops.push(stop); … stops.forEach((each) => each());         `stop` comes out as `each`

/** The uses of a container, and the keys under which it has the value. */
interface Holding {
  uses: Node[];
  keys: string[];
}

/** `lost` means that the container reaches code which may take the value out unseen. */
export type Retrievals = Node[] | 'lost';

/** The uses of what comes out again. Undefined if this use puts nothing in a container. */
export function retrievalsAfter(use: Site): Retrievals | undefined {
  const holding = holdingOf(use);
  return holding && (holding === 'lost' ? holding : retrievalsFrom(holding, use.frame));
}

/** The same for what the callback of `list.map` returns. */
export const retrievalsOfMapped = ({ node, frame }: Site<Call>): Retrievals =>
  retrievalsFrom({ uses: usesOf(node, frame.file), keys: [ANY_ELEMENT] }, frame);

function retrievalsFrom(first: Holding, home: Frame): Retrievals {
  const found: Node[] = [];
  const seen = new Set<Node>();
  for (const open = [first]; open.length > 0;) {
    const { uses, keys } = open.pop() as Holding;
    for (const node of uses.filter((use) => !seen.has(use))) {
      seen.add(node);
      const next = keys.length === 0 ? void found.push(node) : onwardFrom({ node, frame: home.at(node) }, keys);
      if (next === 'lost') return next;
      open.push(...(next ?? []));
    }
  }
  return found;
}

function holdingOf({ node, frame }: Site): Holding | 'lost' | undefined {
  const consumer = consumerOf(node);
  const inside = (container: Node, ...keys: string[]): Holding => ({ uses: usesOf(container, frame.file), keys });
  switch (consumer.type) {
    case 'ArrayExpression':
      return inside(consumer, ANY_ELEMENT);
    case 'Property':
      return consumer.parent.type === 'ObjectExpression'
        ? inside(consumer.parent, keyOf(consumer) ?? ANY_ELEMENT)
        : undefined;
    case 'AssignmentExpression':
      return consumer.right === wrapped(node) ? holdingAt(valueOf(consumer.left, frame)) : undefined;
  }
  const call = callReceiving(node);
  if (!call) return undefined;
  if (COMBINING_CALLS.has(calleeApi({ node: call, frame }))) return inside(call);
  return INSERTING_METHODS.has(methodOf(call))
    ? holdingAt(memberOf(valueOf(receiverOf(call) as Node, frame), ANY_ELEMENT))
    : undefined;
}

/** All the uses of a place are in sight only if a function makes the container itself. */
function holdingAt(place: Value): Holding | 'lost' {
  const { root, keys: path } = pathOf(place);
  const keys = path.map((key) => (typeof key === 'string' ? key : ANY_ELEMENT));
  if (!('frame' in root) || !root.frame.unit.parent) return 'lost';
  const { file } = root.frame;
  const isNew = (value: Value): boolean =>
    isNothing(value) || isNode(value, 'ArrayExpression') || isNode(value, 'ObjectExpression') || isCollection(value);
  if (root.kind === 'variable')
    return assignedValues(root).every(isNew) ? { uses: usesOfName(root.binding.id, file), keys } : 'lost';
  const isOwn =
    isNew(root) ||
    (isCallValue(root) && roleOf(root) === 'ref' && (keys.length === 1 || heldByHook(root).every(isNew)));
  return isOwn && root.kind === 'expression' ? { uses: usesOf(root.node, file), keys } : 'lost';
}

const isCollection = (value: Value): boolean => isCallValue(value) && COLLECTIONS.has(calleeApi(value));

/** Where the value goes from one use of its container. */
function onwardFrom(use: Site, keys: string[]): Holding[] | 'lost' {
  const { node, frame } = use;
  const { file } = frame;
  if (isOnlyTested(node) || isDependency(node)) return [];
  const access = accessOn(node);
  if (access) return throughMember({ node: access, frame }, keys);
  const consumer = consumerOf(node);
  const inner = keys.slice(1);
  if (consumer.type === 'ForOfStatement' && consumer.left.type === 'VariableDeclaration')
    return [namedBy(consumer.left.declarations[0].id, inner, file)];
  if (consumer.type === 'VariableDeclarator') return [namedBy(consumer.id, inner, file)];
  if (consumer.type === 'SpreadElement' && consumer.parent.type === 'ArrayExpression')
    return [{ uses: usesOf(consumer.parent, file), keys }];

  const call = callReceiving(consumer.type === 'SpreadElement' ? consumer : node);
  const api = call && calleeApi({ node: call, frame });
  if (call && (LISTING_CALLS.has(api) || AWAITING_CALLS.has(api)))
    return [{ uses: usesOf(call, file), keys: [ANY_ELEMENT, ...inner] }];
  if (call && (SELECTING_CALLS.has(api) || COMBINING_CALLS.has(api)))
    return [{ uses: usesOf(call, file), keys: inner }];
  if (api?.startsWith('global:console.')) return [];
  const outer = holdingOf(use) ?? 'lost';
  return outer === 'lost' || keys.length > MAX_KEYS ? 'lost' : [{ ...outer, keys: [...outer.keys, ...keys] }];
}

function throughMember({ node, frame: { file } }: Site<TSESTree.MemberExpression>, keys: string[]): Holding[] | 'lost' {
  const [wanted, ...inner] = keys;
  const key = keyOf(node);
  const call = invocationOf(node);
  if (writeTo(node)) return [];
  if (key === undefined || key === wanted || Number.isInteger(Number(key)))
    return [{ uses: usesOf(node, file), keys: inner }];
  if (wanted !== ANY_ELEMENT || BOOKKEEPING_MEMBERS.has(key) || INSERTING_METHODS.has(key)) return [];
  if (!call) return 'lost';

  const onward: Holding[] = [];
  if (TAKING_METHODS.has(key)) onward.push({ uses: usesOf(call, file), keys: inner });
  if (LISTING_METHODS.has(key) || PASSING_METHODS.has(key)) onward.push({ uses: usesOf(call, file), keys });
  if (!ITERATORS.has(key) && key !== 'then') return onward.length > 0 ? onward : 'lost';
  const [callback] = call.arguments;
  if (!callback || !isFunction(callback)) return 'lost';
  const [parameter] = callback.params;
  const isWhole = key === 'then' && parameter?.type === 'Identifier';
  return [...onward, namedBy(parameter ?? null, isWhole ? keys : inner, file)];
}

/** Any name of a pattern may get the value. */
const namedBy = (pattern: Node | null, keys: string[], file: SourceFile): Holding => ({
  uses: namesIn(pattern).flatMap((name) => usesOfName(name, file)),
  keys,
});
