import { firstOf } from '../../../collections.ts';
import { attributeOf, closest, isCall, propertyOf, type Call, type TSESTree } from '../../../syntax/ast.ts';
import { calleeApi } from '../../values/api.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { bodyOf, literalMember, originsOf, returnedBy, soleOrigin } from '../../values/origins.ts';
import {
  UNDEFINED,
  UNKNOWN,
  argumentOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  memberOf,
  pathOf,
  valueOf,
  type Value,
} from '../../values/values.ts';
import { isCreateElement, kindOf, rendererAround } from '../components.ts';
import { usesAcrossProject, type Reach, type Use } from './uses.ts';

/** What one use gives to a component or hook. */
export interface Passed extends Site {
  /** `UNDEFINED` if it is left out. */
  value: Value;
}

type Key = string | Value;

/** A use with what it passes, or the reason why there is none to look at. */
export type Giver = (Use & { passed: Passed; caller: Frame | undefined }) | Exclude<Reach, Use>;

/** One question looks at this many uses. Past them the answer is unknown. */
export const MAX_USES = 200;

/** "What do the uses pass?" for a prop, a hook's parameter or a member of one. Any other value has no givers. */
export function* giversOf(value: Value): Generator<Giver> {
  const { root, keys } = pathOf(value.kind === 'defaulted' ? value.given : value);
  if (root.kind !== 'parameter' || !kindOf(root.frame)) return;
  let count = 0;
  for (const use of usesAcrossProject(root.frame.unit.node, root.frame.file)) {
    if (++count > MAX_USES) return yield { kind: 'unseen', wrappers: [] };
    yield use.kind === 'use'
      ? { ...use, passed: passedBy(use, root.index, keys), caller: rendererAround(use.frame) }
      : use;
  }
}

/** What a use passes for a parameter, or for a member of one. For a component, the first key is the prop. */
export function passedBy(use: Use, index: number, keys: Key[]): Passed {
  const { node, frame } = use;
  const place = isCall(node) && isCreateElement({ node, frame }) ? index + 1 : index;
  if (isCall(node)) {
    return { node: node.arguments[place] ?? node, frame, value: memberAlong(argumentOf({ node, frame }, place), keys) };
  }
  const [name = 'ref', ...rest] = keys;
  const unknown = { node: node.name, frame, value: UNKNOWN };
  if (typeof name !== 'string' || (index === 0 && keys.length === 0)) return unknown;
  const given = index === 0 ? propOf(node, name, frame) : propOf(node, 'ref', frame);
  return { ...given, value: memberAlong(given.value, index === 0 ? rest : keys) };
}

function memberAlong(start: Value, keys: Key[]): Value {
  return keys.reduce((value: Value, key) => {
    if (value === UNDEFINED) return value;
    if (!isNode(value, 'ObjectExpression') || typeof key !== 'string') return memberOf(value, key);
    return literalMember(value, key) ?? UNDEFINED;
  }, start);
}

function propOf(element: TSESTree.JSXOpeningElement, name: string, frame: Frame): Passed {
  const own = attributeOf(element, name);
  if (own)
    return {
      node: own.name,
      frame,
      value: own.value ? valueOf(own.value, frame) : { kind: 'constant', constant: true },
    };
  const [child, ...others] = (element.parent as TSESTree.JSXElement).children.filter(
    (part) => part.type !== 'JSXText' || part.value.trim(),
  );
  if (name === 'children' && child)
    return { node: child, frame, value: others.length === 0 ? valueOf(child, frame) : UNKNOWN };
  const spread = firstOf(element.attributes.toReversed(), (node) => {
    const value = node.type === 'JSXSpreadAttribute' ? memberAlong(valueOf(node.argument, frame), [name]) : UNDEFINED;
    return value === UNDEFINED ? undefined : { node, frame, value };
  });
  return spread ?? { node: element.name, frame, value: UNDEFINED };
}

/** The place where Redux's `connect` takes a prop from the store, or `bound` for one of its actions. */
export function connectedProp(wrappers: Site<Call>[], name: Key | undefined): Site | 'bound' | undefined {
  return firstOf(wrappers, (wrapper) => {
    const connect = soleOrigin(calleeOf(wrapper));
    if (typeof name !== 'string' || !connect || !isCallValue(connect) || calleeApi(connect) !== 'react-redux:connect')
      return undefined;
    const [selected, bound] = [0, 1].map((index) => {
      const given = originsOf(argumentOf(connect, index));
      const objects = given.flatMap((map) => (isFunctionValue(map) ? returnedBy(bodyOf(map)).flatMap(originsOf) : map));
      return firstOf(objects, (object) => {
        const node = isNode(object, 'ObjectExpression') && propertyOf(object.node, name);
        return node ? { node, frame: object.frame } : undefined;
      });
    });
    return selected ?? (bound && 'bound');
  });
}

/** The values that the keys on and around an element are, or are put together from. */
export function keysAround({ node, frame }: Site): Value[] {
  const element = closest(node, ({ type }) => type === 'JSXElement') as TSESTree.JSXElement | undefined;
  if (!element) return [];
  const given = attributeOf(element.openingElement, 'key')?.value;
  return [...(given ? [valueOf(given, frame)] : []), ...keysAround({ node: element, frame })];
}
