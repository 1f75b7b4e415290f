import { guess, high, medium, type Reason } from '../../src/engine/verdict.ts';
import { OBSERVING_WRAPPERS, PURE_COMPONENTS } from '../../src/libraries/hooks.ts';
import { nameOfFunction } from '../../src/model/react/components.ts';
import { initialUseOf } from '../../src/model/react/initial-values.ts';
import { currentOf, stateSetAt, type State } from '../../src/model/react/state.ts';
import { wrappersOf } from '../../src/model/react/uses/wrappers.ts';
import { runsInRender } from '../../src/model/time/runs.ts';
import { apiOf, calleeApi } from '../../src/model/values/api.ts';
import { isDependency } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { argumentOf, isCallValue, valueOf } from '../../src/model/values/values.ts';
import { classAround, consumerOf, isCall, isFunction, methodOf, type Node } from '../../src/syntax/ast.ts';
import { someNode } from '../../src/syntax/search.ts';
import type { Mutation } from './mutations.ts';
import { mayRenderAfter } from './nearby-renders.ts';

export const REASONS: Reason<Mutation>[] = [
  guess('initial-value', 'Render uses the state only as an initial value.', (mutation) => {
    const drawn = readsOfState(mutation).filter(({ frame }) => runsInRender(frame.unit, mutation.owner));
    return drawn.length > 0 && drawn.every(initialUseOf);
  }),
  guess(
    'observable-prop',
    'The component is a MobX `observer`, so the prop is mostly an observable, whose change renders it.',
    ({ of, owner }) => of === 'prop' && wrappersOf(owner).some((call) => OBSERVING_WRAPPERS.has(calleeApi(call))),
  ),
  guess('render-follows', 'Other code near it may render the component, which then shows the change.', mayRenderAnyway),
  high(
    'not-rendered',
    'The change is in place and nothing renders, so the screen keeps the old value.',
    ({ of }) => of !== 'props',
  ),
  medium('frozen-props', 'The props object is changed.'),
];

function readsOfState({ of, declaration, owner }: Mutation): Site[] {
  const names = of === 'state' ? owner.file.scopes.referencesIn(owner.unit.node) : [];
  return names
    .map((node) => ({ node, frame: owner.at(node) }))
    .filter(({ node, frame }) => valueOf(node, frame) === currentOf(declaration as State));
}

function mayRenderAnyway(mutation: Mutation): unknown {
  const { of, site, declaration, update } = mutation;
  if (of === 'this.state') return mayRenderAfter(site) || isCalledByClass(site);
  if (!update) return (of === 'state' || of === 'prop') && mayRenderAfter(site);
  // A memo, an effect or a child that compares it by identity misses the change in any render.
  if (of !== 'state' || readsOfState(mutation).some((read) => isDependency(read.node) || isGivenToMemo(read)))
    return false;
  return mayRenderAfter(
    site,
    (call) => !stateSetAt(call) || (stateSetAt(call) !== declaration && argumentOf(call, 0).kind !== 'constant'),
  );
}

/** React, or another method that may set state, calls this one. */
function isCalledByClass({ node, frame }: Site): boolean {
  const name = nameOfFunction(frame.unit.node);
  const isCaller = (part: Node): boolean => isCall(part) && methodOf(part) === name && !isFunction(consumerOf(part));
  return name === 'componentWillReceiveProps' || someNode(classAround(node) ?? node, isCaller);
}

function isGivenToMemo({ node, frame }: Site): boolean {
  const attribute = consumerOf(node);
  const type = attribute.type === 'JSXAttribute' ? soleOrigin(valueOf(attribute.parent.name, frame)) : undefined;
  return (
    type !== undefined && (isCallValue(type) ? calleeApi(type) === 'react:memo' : PURE_COMPONENTS.has(apiOf(type)))
  );
}
