import { firstOf, take } from '../../src/collections.ts';
import { HOOK_RESULTS } from '../../src/libraries/hooks.ts';
import { sourcesOf } from '../../src/model/change/sources.ts';
import { writersOf } from '../../src/model/change/writers.ts';
import { kindOf, rendererAround } from '../../src/model/react/components.ts';
import { ownProvidersOf } from '../../src/model/react/providers.ts';
import { isState, type State } from '../../src/model/react/state.ts';
import { MAX_USES } from '../../src/model/react/uses/passed.ts';
import { readersOf, usesAcrossProject, type Reach } from '../../src/model/react/uses/uses.ts';
import { placementsOf } from '../../src/model/time/tree/ancestors.ts';
import { reachesTop } from '../../src/model/time/tree/mounting.ts';
import { Placement } from '../../src/model/time/tree/placement.ts';
import { apiOf, calleeApi, hookCallsIn } from '../../src/model/values/api.ts';
import { usesOfFunction } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { isCallValue, valueOf } from '../../src/model/values/values.ts';
import { callReceiving, type FunctionNode } from '../../src/syntax/ast.ts';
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
  return {
    cause,
    consumer:
      cause && isCallValue(context)
        ? memoizedUserAmong(
            readersOf(context),
            (user) => isRenderedBelow(user, new Placement(owner), ownProvidersOf(context).length === 1),
            new Set(),
          )
        : undefined,
  };
}

function memoizedUserAmong(
  uses: Iterable<Reach>,
  isBelow: (user: Frame) => boolean,
  seen: Set<Frame>,
): Frame | undefined {
  return firstOf(uses, (use) => {
    const user = use.kind === 'use' && rendererAround(use.frame);
    if (!user || seen.has(user) || seen.size >= MAX_USES) return undefined;
    seen.add(user);
    if (kindOf(user) === 'hook') return memoizedUserAmong(usesAcrossProject(user.unit.node, user.file), isBelow, seen);
    const wrappers = usesOfFunction(user.unit.node as FunctionNode, user.file).flatMap(
      (node) => callReceiving(node) ?? [],
    );
    return wrappers.some((node) => calleeApi({ node, frame: user.file.frameAt(node) }) === 'react:memo') &&
      isBelow(user)
      ? user
      : undefined;
  });
}

/** A component is placed in this many ways. */
const MAX_PLACEMENTS = 4;

/** Where the way up is lost, as under a router, it is below a provider that is the context's only one. */
function isRenderedBelow(user: Frame, placement: Placement, isOnlyProvider: boolean): boolean {
  return (
    isOnlyProvider || [...take(placementsOf(user, placement), MAX_PLACEMENTS)].some((each) => reachesTop(user, each))
  );
}
