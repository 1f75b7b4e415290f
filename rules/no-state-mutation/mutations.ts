import { firstOf } from '../../src/collections.ts';
import { STABLE_NAME } from '../../src/libraries/conventions.ts';
import { ARRAY_MUTATORS, COLLECTION_MUTATORS } from '../../src/libraries/language.ts';
import { rendererAround, renderersOf } from '../../src/model/react/components.ts';
import { isProps } from '../../src/model/react/reads.ts';
import { currentOf, isState, setterUses, stateSetAt, type State } from '../../src/model/react/state.ts';
import { isTestCode } from '../../src/model/react/test-code.ts';
import { allRuns, callsOf, runsInRender } from '../../src/model/time/runs.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { isDependency } from '../../src/model/values/flow.ts';
import { callsIn, callsWithin, framesWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { contentsOf, returnedBy } from '../../src/model/values/origins.ts';
import { receivedAs } from '../../src/model/values/parameters.ts';
import { perFile, perFrame } from '../../src/model/values/source-file.ts';
import {
  argumentOf,
  isCallValue,
  isNode,
  memberOf,
  pathOf,
  prefixesOf,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import { isHandle } from '../../src/reasons/handles.ts';
import { typeName } from '../../src/syntax/annotations.ts';
import { accessOn, callReceiving, consumerOf, writeTo, type Call, type Node } from '../../src/syntax/ast.ts';
import { changesIn, containerOf, isCollection, objectBehind, type Change } from './changes.ts';

/** A change in place to state or props that React does not notice. */
export interface Mutation {
  /** The assignment or the call. */
  site: Site;
  /** The object that is changed. */
  object: Site;
  of: 'state' | 'props' | 'prop' | 'reducer' | 'store' | 'this.state';
  declaration: Site;
  owner: Frame;
  /** The setter call that is then given the same object. */
  update?: Site<Call>;
}

export const mutationsOf = perFile((file): Mutation[] =>
  renderersOf(file)
    .filter((owner) => !isTestCode(owner))
    .flatMap((owner) =>
      framesWithin(owner)
        .filter((frame) => rendererAround(frame) === owner)
        .flatMap(changesIn)
        .flatMap((change) => judge(change, owner) ?? []),
    ),
);

function judge(change: Change, owner: Frame): Mutation | undefined {
  const { site } = change;
  const value = containerOf(valueOf(change.object, site.frame));
  const { root, keys } = pathOf(value);
  if (keys.includes('current')) return undefined;
  const found = { site, owner, object: { node: change.object, frame: site.frame } };

  if (isCallValue(root) && keys[0] === '0' && isState(root)) {
    const verdict = judgeState(change, value, root, owner);
    return verdict && { ...found, of: 'state', declaration: root, ...verdict };
  }
  if (root.kind !== 'parameter') return undefined;
  if (isProps(root)) {
    const isFrozen = keys.length === 0 && !change.isMethod;
    const declaration = {
      node: firstOf(prefixesOf(value), (prefix) => receivedAs(prefix).node) ?? owner.unit.node,
      frame: owner,
    };
    return isFrozen || (keys.length > 0 && isMissedInProp(change, value, owner))
      ? { ...found, of: isFrozen ? 'props' : 'prop', declaration }
      : undefined;
  }
  // `setList((list) => { list.push(x); return list; })`
  const call = callReceiving(root.frame.unit.node);
  const update = call && root.frame.outer && { node: call, frame: root.frame.outer };
  const state = update && stateSetAt(update);
  const returnsIt =
    state &&
    roleOf(state) === 'state' &&
    returnedBy(root.frame).every((result) => objectBehind(result, currentOf(state)) === root);
  return returnsIt && isPlainData(change, currentOf(state), true)
    ? { ...found, of: 'state', declaration: state, update }
    : undefined;
}

/** The calls that may run along with the change: those of its event handler or effect as a whole. */
function callsAround({ frame }: Site, owner: Frame): Site<Call>[] {
  while (frame.outer && frame.outer !== owner && frame !== owner) frame = frame.outer;
  return frame === owner ? callsIn(owner) : [...callsWithin(frame), ...callsOf(allRuns(frame))];
}

function judgeState(change: Change, value: Value, state: State, owner: Frame): Pick<Mutation, 'update'> | undefined {
  // State that render never reads is a cache, and nothing is missed when it changes.
  if (
    setterUses(state).length === 0 ||
    !isShown(currentOf(state), owner) ||
    runsInRender(change.site.frame.unit, owner)
  )
    return undefined;
  const calls = callsAround(change.site, owner);
  const updates = calls.filter((call) => stateSetAt(call) === state);
  if (updates.length > 0) {
    const isSame = updates.every((call) => objectBehind(argumentOf(call, 0), currentOf(state)) === currentOf(state));
    return isSame && roleOf(state) === 'state' && isPlainData(change, value, true) ? { update: updates[0] } : undefined;
  }
  return isPlainData(change, value, false) ? {} : undefined;
}

/** With `isSetAgain`, the code itself says that the change is meant to be rendered. */
function isPlainData({ key, isMethod }: Change, value: Value, isSetAgain: boolean): boolean {
  if (isCollection(value)) return isMethod;
  if (contentsOf(value).some((held) => isNode(held, 'ArrayExpression') || isNode(held, 'ObjectExpression')))
    return !COLLECTION_MUTATORS.has(key) || !isMethod;
  return isSetAgain && (!isMethod || ARRAY_MUTATORS.has(key));
}

/** Whether render reads the value, or something in it. */
const isShown = (value: Value, owner: Frame): boolean => shownIn(owner).has(value);

const shownIn = perFrame((owner) => {
  const { file, unit } = owner;
  const names = file.scopes
    .referencesIn(unit.node)
    .filter((name) => runsInRender(file.scopes.unitOf(name), owner) && !isDependency(name));
  return new Set(
    names.flatMap((name) => {
      let node: Node = name;
      for (let access; (access = accessOn(node));) node = access;
      return writeTo(node) ? [] : prefixesOf(containerOf(valueOf(node, owner.at(name))));
    }),
  );
});

function isMissedInProp(change: Change, value: Value, owner: Frame): boolean {
  const { site, key, isMethod } = change;
  const { name = '', type } = receivedAs(value);
  if (STABLE_NAME.test(name) || (!isMethod && key === 'value') || runsInRender(site.frame.unit, owner)) return false;
  const isArray =
    typeName(type) === 'Array' || ['map', 'length', 'filter'].some((member) => isShown(memberOf(value, member), owner));
  const isData = isMethod
    ? ARRAY_MUTATORS.has(key) && isArray && consumerOf(site.node).type === 'ExpressionStatement'
    : isArray || (key !== undefined && isShown(memberOf(value, key), owner) && !isHandle(value));
  return isData;
}
