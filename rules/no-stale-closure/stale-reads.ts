import { firstOf, groupBy, uniqueBy } from '../../src/collections.ts';
import { DRAGGING_NAME } from '../../src/libraries/conventions.ts';
import { DRAG_EVENTS } from '../../src/libraries/subscriptions.ts';
import { capturesOf, isAlwaysCurrent, type Capture } from '../../src/model/change/captures.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { triggerOf, type Trigger } from '../../src/model/change/triggers.ts';
import { writersOf } from '../../src/model/change/writers.ts';
import { allRuns, callsOf, guardsOnStack } from '../../src/model/react/execution.ts';
import { heldBy, isLogged, readsIn, subjectOf, type Read } from '../../src/model/react/reads.ts';
import { startsFalsy, stateRead, stateSetAt } from '../../src/model/react/state.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import type { KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { attemptAt, isReleaseName, pathFromHandle } from '../../src/model/resources/releases.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { startedBy } from '../../src/model/resources/started.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { isTruthTest } from '../../src/model/values/flow.ts';
import { callsInside, type Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile, type SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { UNKNOWN, argumentOf, rootOf, valueOf } from '../../src/model/values/values.ts';
import {
  closest,
  consumerOf,
  isCall,
  isFunction,
  lastName,
  unwrap,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';

export type Route = Pick<Capture, 'through' | 'renewals'>;

/** A read, in a long-lived callback, of something that changes without the callback being replaced. */
export interface StaleRead {
  kept: KeptCallback;
  /** The first read of the value. */
  read: Read;
  /** The ways from the callback to each of the reads. */
  routes: Route[];
  /** The other stale reads of the same callback. */
  siblings: StaleRead[];
  /** All its reads in the callback and in the functions that it calls. */
  reads: Read[];
  source: Source;
  /** Undefined for a latent fault. */
  trigger: Trigger | undefined;
  /** The hook whose deps miss the change. */
  renewal: Renewal;
  /** Where a custom hook freezes the argument that holds the read: the other end of the same bug. */
  frozenAt: Site | undefined;
}

type Candidate = Omit<StaleRead, 'reads' | 'trigger' | 'routes' | 'siblings'> & Route;

export const staleReadsOf = (file: SourceFile): StaleRead[] =>
  keptCallbacksOf(file).flatMap((kept) => {
    // `user.id` and `user.name` are one value; `props.user` and `props.theme` are two.
    const groups = groupBy(candidatesOf(kept), ({ read }) => valueOf(heldBy(read), read.frame));
    const siblings: StaleRead[] = [];
    const found = [...groups.values()].flatMap((group) => {
      const [first] = group;
      if (first?.read.frame.file !== file) return [];
      const trigger = bestTriggerOf(group.filter(({ read }) => !isLogged(read)));
      return {
        ...first,
        source: trigger?.source ?? first.source,
        trigger,
        routes: group,
        siblings,
        reads: group.map(({ read }) => read),
      };
    });
    siblings.push(...found);
    return found;
  });

function candidatesOf(kept: KeptCallback): Candidate[] {
  return capturesOf(kept).flatMap(({ read, renewals, frozenAt, through }) => {
    if ((kept.target && overlap(subjectOf(read), kept.target)) || isAlwaysCurrent(read)) return [];
    const stale = firstOf(renewals.toReversed(), (renewal) => {
      const source = sourceOf(read.value, read.usage, renewal);
      return source && { kept, read, source, renewal, frozenAt, through, renewals };
    });
    if (!stale || (kept.noun === 'cleanup' && !isMissedByCleanup(stale))) return [];
    const isSnapshot = kept.isStartedByHandler
      ? !feedsItself(kept, stale.source)
      : stale.source.kind !== 'state' && lastsForOneDrag(kept);
    return isSnapshot ? [] : stale;
  });
}

function bestTriggerOf(candidates: Candidate[]): Trigger | undefined {
  const byValue = [...groupBy(candidates, ({ read }) => read.value).values()];
  let outside: Trigger | undefined;
  for (const candidate of byValue.flatMap((same) => uniqueBy(same, ({ read }) => isTruthTest(read) || read.usage))) {
    const trigger = triggerFor(candidate);
    if (trigger?.steps.length) return trigger;
    outside ??= trigger;
  }
  return outside;
}

function triggerFor({ kept, read, renewal }: Candidate): Trigger | undefined {
  if (isNeverRegistered(kept) || isReboundFor(read, kept)) return undefined;
  const trigger = triggerOf(read, renewal, (writer) => !alsoReleases(writer, kept));
  // A plain function in a ref is pinned on purpose, which only a writer that is seen outweighs.
  const isPinned =
    roleOf(renewal.hook) === 'ref' &&
    unwrap(renewal.hook.node.arguments[0] as Node) === kept.callback.node &&
    isFunction(kept.callback.node);
  // So is a header, which is set again whenever its screen opens.
  return (isPinned || kept.noun === 'header') && trigger?.steps[0]?.role === 'store' ? undefined : trigger;
}

/** Behind state that starts out falsy and is never set. */
function isNeverRegistered({ step }: KeptCallback): boolean {
  return (step ? guardsOnStack(step) : []).some(({ test, holds, frame }) => {
    const state = holds ? stateRead(valueOf(test, frame)) : undefined;
    return state !== undefined && startsFalsy(state) && writersOf(state, []).next().done;
  });
}

/** Another effect, which does follow the value, makes the same registration again. */
function isReboundFor(read: Read, kept: KeptCallback): boolean {
  return (callbacksByPlace(kept.owner.file).get(kept.node) ?? []).some(
    (other) =>
      other.owner === kept.owner &&
      other.effect?.call.node !== kept.effect?.call.node &&
      other.renewals.every((renewal) => !sourceOf(read.value, read.usage, renewal)),
  );
}

const callbacksByPlace = perFile((file) => groupBy(keptCallbacksOf(file), ({ node }) => node));

/** The block that sets the state also ends the subscription, so the callback never runs after the change. */
function alsoReleases({ node, frame }: Site, kept: KeptCallback): boolean {
  const subscription = isCall(kept.node) && subscriptionAt(kept as Site<Call>);
  const block = closest(node, ({ type }) => type === 'BlockStatement');
  if (!subscription || !block) return false;
  return callsInside(block, frame).some(
    (call) =>
      consumerOf(call.node).parent === block && isReleaseName(call) && attemptAt(call, subscription) === 'released',
  );
}

/** The effect runs again when a drag starts and ends, and props and stores hold still in between. */
function lastsForOneDrag({ effect, node, frame }: KeptCallback): boolean {
  const event = isCall(node) ? argumentOf({ node, frame }, 0) : UNKNOWN;
  if (event.kind !== 'constant' || !DRAG_EVENTS.has(String(event.constant)) || effect?.deps.kind !== 'list')
    return false;
  return effect.deps.array?.node.elements.some((dep) => dep && DRAGGING_NAME.test(lastName(dep) ?? '')) ?? false;
}

/** A timer that a handler starts may be meant to keep its values, but one that reads the very state that it sets is not. */
function feedsItself({ callback }: KeptCallback, source: Source): boolean {
  return functionsOf(callback.value).some((fn) =>
    callsOf(allRuns(bodyOf(fn))).some(
      (call) =>
        stateSetAt(call)?.node === source.site.node &&
        readsIn(call).some(({ value }) => rootOf(value) === rootOf(source.value)),
    ),
  );
}

/**
 * A cleanup is meant to see the values of its own run, so that it undoes just what that run did. It is a fault only
 * for state that the set-up does not read, and that is not a handle, which no-leaked-subscription tells.
 */
function isMissedByCleanup({ kept: { step }, read, source, through }: Candidate): boolean {
  // A listener that the cleanup only removes is not run by it.
  if (source.kind !== 'state' || !step || through.slice(0, -1).some(({ usage }) => usage !== 'call')) return false;
  const body = step.run.frame;
  const setUp = allRuns(body).filter(({ timing }) => timing !== 'repeatedly');
  const { scopes } = read.frame.file;
  const isRead = scopes
    .referencesTo(read.binding)
    .some((name) => setUp.some(({ frame }) => frame.unit === scopes.unitOf(name)));
  const isHandle = callsOf(setUp).some(
    (call) =>
      stateSetAt(call)?.node === source.site.node &&
      startedBy(body).some((started) => pathFromHandle(argumentOf(call, 0), started) !== undefined),
  );
  return !isRead && !isHandle;
}
