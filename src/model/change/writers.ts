import {
  accessOn,
  contains,
  invocationOf,
  isCall,
  isFunction,
  keyOf,
  writeTo,
  type Call,
  type Node,
} from '../../syntax/ast.ts';
import { someNode } from '../../syntax/search.ts';
import { setterUses, type State } from '../react/state.ts';
import { calleeApi } from '../values/api.ts';
import { isDependency } from '../values/flow.ts';
import { callsWithin, type Site } from '../values/frame.ts';
import { bodyOf, functionsOf, returnedBy, soleOrigin } from '../values/origins.ts';
import { argumentOf, calleeOf, isCallValue, isFunctionValue, isNode, pathOf } from '../values/values.ts';
import type { Source } from './sources.ts';

/** The uses of a state's setter, calls first. */
export function writersOf(state: State): Site[] {
  const sites = setterUses(state).map((use) => ({ node: invocationOf(use) ?? use, frame: state.frame.at(use) }));
  return [
    ...sites.filter(({ node }) => isCall(node)),
    ...sites.filter(({ node }) => !isCall(node) && !isDependency(node)),
  ];
}

/** Where a Zustand store's field is set. `unseen` for other stores, and where the field cannot be told. */
export function storeWriterOf({ value, site }: Source): Site | 'unseen' | undefined {
  const hook = site as Site<Call>;
  const store = soleOrigin(calleeOf(hook));
  const selected = functionsOf(argumentOf(hook, 0)).flatMap((selector) => returnedBy(bodyOf(selector)));
  const path = pathOf(selected[0] ?? value);
  const [field] = path.keys;
  const isField =
    typeof field === 'string' && selected.length <= 1 && (selected.length === 0 || path.root.kind === 'parameter');
  if (!isField || !store || !isCallValue(store) || !calleeApi(store)?.startsWith('zustand:')) return 'unseen';

  const calls = callsWithin(store.frame).filter(({ node }) => contains(store.node, node));
  const sets = calls.filter((call) => {
    const callee = calleeOf(call);
    return callee.kind === 'parameter' && callee.index === 0 && callee.frame.outer === store.frame;
  });
  const writer = sets.find(({ node }) =>
    node.arguments.some((given) => someNode(given, (part) => namesField(part, field))),
  );
  const isOpaque =
    sets.length === 0 ||
    sets.some((call) => !isFunctionValue(argumentOf(call, 0)) && !isNode(argumentOf(call, 0), 'ObjectExpression'));
  const isAction = someNode(
    store.node,
    (part) => part.type === 'Property' && keyOf(part) === field && isFunction(part.value),
  );
  return isAction ? undefined : (writer ?? (isOpaque ? 'unseen' : undefined));
}

const namesField = (node: Node, field: string): boolean =>
  node.type === 'Property'
    ? keyOf(node) === field
    : node.type === 'MemberExpression' && keyOf(node) === field && writeTo(accessOn(node) ?? node) !== undefined;
