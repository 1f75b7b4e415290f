import { cached, firstOf } from '../../../collections.ts';
import { SYNCHRONOUS_METHODS } from '../../../libraries/language.ts';
import {
  attributeOf,
  callReceiving,
  isCall,
  isFunction,
  lastName,
  methodOf,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../syntax/ast.ts';
import type { Unit } from '../../../syntax/outline.ts';
import { isCreateElement, kindOf, rendererAround } from '../../react/components.ts';
import { isHostTag } from '../../react/elements.ts';
import { apiOf, calleeApi, roleOf } from '../../values/api.ts';
import { isDependency, isOnlyTested, usesOfFunction, usesOfName, usesOfPart } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { ANY_ELEMENT, memberOf, parameterValue, valueOf, type Value } from '../../values/values.ts';
import { conditionsAt } from '../conditions.ts';
import { renderOf } from '../terms/expressions.ts';
import { all, conjunctsOf, or, type Term } from '../terms/terms.ts';
import type { Placement } from './placement.ts';

// What decides whether a component is mounted, from its element up to the owner of the value in question:
//
//   {doc && <Gate><Panel key={doc.id} /></Gate>}      `doc`, whatever `Gate` holds its children back for, and the key

export interface Mounting {
  /** Outermost first. */
  conditions: Term[];
  /** A change of one mounts it anew. */
  keys: Term[];
  /** The components around it that cannot be read. */
  wrappers: Wrapper[];
  /** The components around it that can. */
  holders: Unit[];
  /** Whether the whole way could be followed. If not, there may be more conditions. */
  isFollowed: boolean;
}

export interface Wrapper extends Site<TSESTree.JSXOpeningElement> {
  placement: Placement;
}

export const ALWAYS: Mounting = { conditions: [], keys: [], wrappers: [], holders: [], isFollowed: true };
const LOST: Mounting = { ...ALWAYS, isFollowed: false };

/** An element is followed through this many variables, helpers and wrappers, and to this many places at each. */
const MAX_HOPS = 8;
const MAX_PLACES = 4;

export const within = (outer: Mounting, inner: Partial<Mounting>): Mounting => ({
  conditions: [...outer.conditions, ...(inner.conditions ?? [])],
  keys: [...outer.keys, ...(inner.keys ?? [])],
  wrappers: [...outer.wrappers, ...(inner.wrappers ?? [])],
  holders: [...outer.holders, ...(inner.holders ?? [])],
  isFollowed: outer.isFollowed && (inner.isFollowed ?? true),
});

/** For the component that some code belongs to. */
export function mountingOf(frame: Frame, placement: Placement): Mounting {
  const { mounting, isAtTop } = climb(frame, placement);
  return isAtTop ? mounting : within(LOST, mounting);
}

/** Whether a placement has the whole way from a component to its top. */
export const reachesTop = (frame: Frame, placement: Placement): boolean => climb(frame, placement).isAtTop;

function climb(frame: Frame, placement: Placement): { mounting: Mounting; isAtTop: boolean } {
  // Where the top is a hook, the component that calls it mounts along with it.
  const above = placement.renderersAbove(placement.top);
  const top = above
    .slice(0, above.findIndex((each) => kindOf(each) === 'component') + 1 || undefined)
    .map(({ unit }) => unit);
  let mounting = ALWAYS;
  for (const renderer of placement.renderersAbove(frame)) {
    if (top.includes(renderer.unit)) return { mounting, isAtTop: true };
    const use = kindOf(renderer) === 'component' && placement.uses.get(renderer.unit);
    if (!use) continue;
    // A component that is declared while rendering is another one each time.
    const parent = rendererAround(renderer.outer);
    const keys = parent && !callReceiving(renderer.unit.node) ? [renderOf(parent, placement)] : [];
    const own = cached(
      cached(knownMountings, placement, () => new Map<Node, Mounting>()),
      use.node,
      () => mountingAt(use, placement),
    );
    mounting = within(within(own, { keys }), mounting);
    if (own.holders.some((unit) => top.includes(unit))) return { mounting, isAtTop: true };
  }
  return { mounting, isAtTop: false };
}

const knownMountings = new WeakMap<Placement, Map<Node, Mounting>>();

/** For an element, or for what holds elements, within its own component. */
export function mountingAt(site: Site, placement: Placement, hops = 0, prop?: string): Mounting {
  const { frame } = site;
  if (hops > MAX_HOPS) return LOST;
  const onward = (uses: Node[]): Mounting =>
    eitherOf(
      uses.filter((use) => !isDependency(use) && !isOnlyTested(use)),
      (node) => mountingAt({ node, frame: frame.at(node) }, placement, hops + 1),
    );
  const finish = (outer: Mounting): Mounting =>
    within(within(outer, { conditions: conditionsAt(site, placement.terms) }), mounting);
  let mounting = ALWAYS;
  let slot = prop ?? 'children';
  for (
    let child = site.node, parent = child.parent;
    parent && parent !== frame.unit.node;
    child = parent, parent = parent.parent
  ) {
    if (parent.type === 'JSXAttribute') slot = lastName(parent.name) ?? '';
    if (parent.type === 'JSXElement') {
      const node = parent.openingElement;
      const key = attributeOf(node, 'key')?.value;
      const held = node === site.node ? ALWAYS : heldInProp({ node, frame, placement }, slot, hops);
      mounting = within(within(held, { keys: key ? [placement.terms.at({ node: key, frame })] : [] }), mounting);
      slot = 'children';
    }
    if (parent.type === 'VariableDeclarator') return finish(onward(usesOfName(parent.id, frame.file)));
    if (parent.type === 'AssignmentExpression' && parent.left.type === 'Identifier')
      return finish(onward(usesOfName(parent.left, frame.file)));
    // What is stored for later, as by `showModal(<Panel />)`, stays whatever becomes of the conditions.
    if (isCall(parent) && child !== parent.callee && !rendersItsArgument({ node: parent, frame }))
      return within(LOST, mounting);
  }
  const { node } = frame.unit;
  if (kindOf(frame) || !isFunction(node)) return finish(kindOf(frame) === 'component' ? ALWAYS : LOST);
  const rows = rowsOf(frame, placement);
  return finish(
    within(onward(usesOfFunction(node, frame.file)), {
      conditions: rows ? [placement.terms.of(memberOf(rows, 'length'))] : [],
    }),
  );
}

const rendersItsArgument = (call: Site<Call>): boolean =>
  SYNCHRONOUS_METHODS.has(methodOf(call.node)) ||
  roleOf(call) === 'memo' ||
  roleOf(call) === 'callback' ||
  isCreateElement(call) ||
  calleeApi(call) === 'react-dom:createPortal';

/** The list for each element of which a function is called. */
function rowsOf(frame: Frame, placement: Placement): Value | undefined {
  const given = parameterValue(frame, 0);
  return firstOf([given, memberOf(given, 'item'), parameterValue(frame, 1)], (value) => {
    const row = value.kind === 'member' && value.key === ANY_ELEMENT ? value : placement.resolve(value);
    return row.kind === 'member' && row.key === ANY_ELEMENT ? row.object : undefined;
  });
}

/** What a component does with the elements in one of its props. */
function heldInProp(wrapper: Wrapper, slot: string, hops: number): Mounting {
  const { node, frame, placement } = wrapper;
  const type = valueOf(node.name, frame);
  const isTransparent = isHostTag(node.name) || lastName(node.name) === 'Provider' || apiOf(type)?.startsWith('react:');
  if (isTransparent && slot === 'children') return ALWAYS;
  const body = isTransparent ? undefined : placement.bodyOf(type);
  const parameter = body && (body.unit.node as FunctionNode).params[0];
  if (!body || !parameter) return { ...ALWAYS, wrappers: [wrapper], isFollowed: slot === 'children' };
  const inside = placement.with(body, { kind: 'use', node, frame, wrappers: [] });
  const places = usesOfPart(parameter, [slot], body.file).filter(
    (place) => !isDependency(place.node) && !isOnlyTested(place.node),
  );
  const held = eitherOf(places, (place) =>
    mountingAt({ node: place.node, frame: body.at(place.node) }, inside, hops + 1, place.keys[0]),
  );
  const isLost = !held.isFollowed;
  return within({ ...ALWAYS, holders: [body.unit], wrappers: isLost ? [wrapper] : [] }, held);
}

function eitherOf<Place>(places: Place[], mountingIn: (place: Place) => Mounting): Mounting {
  const ways = places.length <= MAX_PLACES ? places.map(mountingIn) : [];
  const [first] = ways;
  if (!first || ways.length === 1) return first ?? LOST;
  return {
    conditions: conjunctsOf(ways.map(({ conditions }) => all(conditions)).reduce(or)),
    keys: [],
    wrappers: ways.every(({ wrappers }) => wrappers.length > 0) ? first.wrappers : [],
    holders: first.holders.filter((unit) => ways.every(({ holders }) => holders.includes(unit))),
    isFollowed: ways.every(({ isFollowed }) => isFollowed),
  };
}
