import { firstOf, take } from '../../src/collections.ts';
import { HOOK_RESULTS } from '../../src/libraries/hooks.ts';
import { sourcesOf } from '../../src/model/change/sources.ts';
import { writersOf } from '../../src/model/change/writers.ts';
import { ownProvidersOf } from '../../src/model/react/providers.ts';
import { isState, type State } from '../../src/model/react/state.ts';
import { placementsOf } from '../../src/model/time/tree/ancestors.ts';
import { reachesTop } from '../../src/model/time/tree/mounting.ts';
import { Placement } from '../../src/model/time/tree/placement.ts';
import { apiOf, calleeApi, hookCallsIn } from '../../src/model/values/api.ts';
import { usesOfFunction } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { callReceiving, type FunctionNode } from '../../src/syntax/ast.ts';
import { consumersOf } from './consumers.ts';
import type { UnstableValue } from './unstable-values.ts';

/** The renders that a new context value causes for nothing. */
export interface Waste {
  /** State or a hook that makes the provider render again although the value is not made from it. */
  cause: Site | undefined;
  /** A memoized component that then renders too. */
  consumer: Frame | undefined;
}

export function wasteOf({ owner, prop, provider: { context } }: UnstableValue): Waste {
  const used = new Set([...sourcesOf(valueOf(prop.given, prop.frame), 'data')].map(({ site }) => site.node));
  const cause = firstOf(hookCallsIn(owner), (hook) => {
    if (used.has(hook.node)) return undefined;
    if (isState(hook)) return writersOf(valueOf(hook.node, owner) as State)[0];
    const result = HOOK_RESULTS.get(apiOf(valueOf(hook.node, owner)));
    return result === 'changes' || result === 'selection' ? hook : undefined;
  });
  const isOnlyProvider = ownProvidersOf(context).length === 1;
  const isDefeated = (user: Frame): boolean =>
    isMemoized(user) && isRenderedBelow(user, new Placement(owner), isOnlyProvider);
  return {
    cause,
    consumer: cause && firstOf(consumersOf(context), ({ user }) => (isDefeated(user) ? user : undefined)),
  };
}

const isMemoized = ({ unit, file }: Frame): boolean =>
  usesOfFunction(unit.node as FunctionNode, file)
    .flatMap((node) => callReceiving(node) ?? [])
    .some((node) => calleeApi({ node, frame: file.frameAt(node) }) === 'react:memo');

/** A component is placed in this many ways. */
const MAX_PLACEMENTS = 4;

/** Where the way up is lost, as under a router, it is below a provider that is the context's only one. */
function isRenderedBelow(user: Frame, placement: Placement, isOnlyProvider: boolean): boolean {
  return (
    isOnlyProvider || [...take(placementsOf(user, placement), MAX_PLACEMENTS)].some((each) => reachesTop(user, each))
  );
}
