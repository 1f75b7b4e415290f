import { firstOf } from '../../src/collections.ts';
import { SETTER_NAME, UPDATER_NAME } from '../../src/libraries/conventions.ts';
import { nameOfProp } from '../../src/model/react/elements.ts';
import { contextReadBy, ownProvidersOf, providedMember } from '../../src/model/react/providers.ts';
import { readsMutable } from '../../src/model/react/purity.ts';
import { isProps, readsIn } from '../../src/model/react/reads.ts';
import { isState, stateSetAt, stateSetBy } from '../../src/model/react/state.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import { conditionsOnStack } from '../../src/model/time/conditions.ts';
import { callsOf, guardsOnStack, immediateRuns, stackOf, timingOf, type Step } from '../../src/model/time/runs.ts';
import { apiOf, isHookCall } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, originsOf } from '../../src/model/values/origins.ts';
import {
  calleeOf,
  isCallValue,
  leavesFile,
  pathOf,
  rootOf,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import { consumerOf, isCall, isOfType, lastName, type Call } from '../../src/syntax/ast.ts';
import { loopAround } from '../../src/syntax/control-flow.ts';
import { someNode } from '../../src/syntax/search.ts';
import type { Impurity } from './side-effects.ts';

/** A call in render that sets another component's state, or that sets its own without end. */
export function stateUpdateAt(step: Step<Call>, inRender: Step<Call>[], owner: Frame): Impurity | undefined {
  if (consumerOf(step.node).type !== 'ExpressionStatement' && !isOfType(consumerOf(step.node), 'LogicalExpression'))
    return undefined;
  if (
    isOfType(consumerOf(step.node), 'LogicalExpression') &&
    consumerOf(consumerOf(step.node)).type !== 'ExpressionStatement'
  )
    return undefined;
  if (!isUpdaterCall(step)) return undefined;
  const state = stateSetAt(step);
  if (state?.frame.entry === owner) return neverSettles(step, inRender) ? { kind: 'own-state', step } : undefined;
  const giver = giverOfSetter(step, owner);
  return giver && { kind: 'foreign-state', step, giver };
}

/** React renders again at once, with the same props, so only a condition on what render itself sets can end that. */
function neverSettles(step: Step<Call>, inRender: Step<Call>[]): boolean {
  if (stackOf(step).some(({ node, run }) => run.cue !== 'call' || loopAround(node))) return false;
  const written = inRender.map(stateSetAt);
  const isFixed = (value: Value, depth: number): boolean =>
    originsOf(value).every((origin) => {
      const root = rootOf(origin);
      if (pathOf(origin).keys.includes('current')) return false;
      if (root.kind === 'constant' || root.kind === 'parameter' || apiOf(root)?.endsWith(':')) return true;
      if (isCallValue(root)) return isState(root) && !written.some((state) => state?.node === root.node);
      return depth < 3 && root.kind === 'expression' && isMadeOfFixed(root, depth + 1);
    });
  const isMadeOfFixed = (site: Site, depth: number): boolean =>
    !someNode(site.node, isCall) && !readsMutable(site) && readsIn(site).every(({ value }) => isFixed(value, depth));
  return guardsOnStack(step).every(({ test, frame }) => isMadeOfFixed({ node: test, frame }, 0));
}

/** Where the function that is called comes from, if that is a parent or a provider and it sets their state. */
export function giverOfSetter(call: Site<Call>, owner: Frame): Site | undefined {
  const callee = calleeOf(call);
  const { root, keys } = pathOf(callee.kind === 'defaulted' ? callee.given : callee);
  if (root.kind === 'parameter') {
    if (root.frame !== owner || !isProps(root) || keys.length !== 1) return undefined;
    return firstOf(giversOf(callee), (use) =>
      use.kind === 'use' && alwaysSetsState(use.passed.value) ? use.passed : undefined,
    );
  }
  if (!isCallValue(root) || !isHookCall(root) || keys.length !== 1 || !SETTER_NAME.test(keys[0] as string))
    return undefined;
  return firstOf(originsOf(callee), (origin) => {
    const path = pathOf(origin);
    const context = isCallValue(path.root) && contextReadBy(path.root);
    if (!context) return undefined;
    const provider = ownProvidersOf(context).find((prop) =>
      alwaysSetsState(providedMember(valueOf(prop.given, prop.frame), path.keys)),
    );
    return provider && { node: nameOfProp(provider), frame: provider.frame };
  });
}

const alwaysSetsState = (given: Value): unknown =>
  stateSetBy(given) ??
  (!leavesFile(given) &&
    functionsOf(given).some((fn) =>
      callsOf(immediateRuns(bodyOf(fn))).some(
        (call) => timingOf(call) === 'now' && stateSetAt(call) && conditionsOnStack(call).length === 0,
      ),
    ));

export const hasUpdaterName = ({ callee }: Call): boolean => UPDATER_NAME.test(lastName(callee) ?? '');

/** By the name that it is called by, or by that of the prop or member that it was taken from. */
export const isUpdaterCall = (call: Site<Call>): boolean =>
  hasUpdaterName(call.node) ||
  (call.node.callee.type !== 'MemberExpression' && UPDATER_NAME.test(String(pathOf(calleeOf(call)).keys.at(-1))));
