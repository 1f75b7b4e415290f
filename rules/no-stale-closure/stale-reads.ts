import { firstOf, groupBy } from '../../src/collections.ts';
import { DRAGGING_NAME } from '../../src/libraries/conventions.ts';
import { DRAG_EVENTS } from '../../src/libraries/subscriptions.ts';
import { capturesOf } from '../../src/model/change/captures.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { allRuns, callsOf } from '../../src/model/react/execution.ts';
import { heldBy, readsIn, subjectOf, type Read } from '../../src/model/react/reads.ts';
import { stateRead, stateSetAt } from '../../src/model/react/state.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import type { KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { roleOf } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { UNKNOWN, argumentOf, rootOf, valueOf } from '../../src/model/values/values.ts';
import { closest, isCall, lastName, type Call } from '../../src/syntax/ast.ts';

/** A read, in a long-lived callback, of something that changes without the callback being replaced. */
export interface StaleRead {
  kept: KeptCallback;
  /** The first read of the value. */
  read: Read;
  /** All its reads in the callback and in the functions that it calls. */
  reads: Read[];
  source: Source;
  /** The hook whose deps miss the change. */
  renewal: Renewal;
  /** Where a custom hook freezes the argument that holds the read: the other end of the same bug. */
  frozenAt: Site | undefined;
}

export const staleReadsOf = perFile((file): StaleRead[] =>
  keptCallbacksOf(file).flatMap((kept) => {
    const found = capturesOf(kept).flatMap(({ read, renewals, frozenAt }) => {
      if (kept.target && overlap(subjectOf(read), kept.target)) return [];
      const stale = firstOf(renewals.toReversed(), (renewal) => {
        const source = sourceOf(read.value, read.usage, renewal);
        return source && { kept, read, source, renewal, frozenAt };
      });
      if (!stale) return [];
      const isSnapshot = kept.isStartedByHandler
        ? !feedsItself(kept, stale.source)
        : stale.source.kind !== 'state' && lastsForOneDrag(kept);
      return isSnapshot ? [] : stale;
    });
    // `user.id` and `user.name` are one value; `props.user` and `props.theme` are two.
    const groups = groupBy(found, ({ read }) => valueOf(heldBy(read), read.frame));
    return [...groups.values()].flatMap((group) =>
      group.slice(0, 1).map((first) => ({ ...first, reads: group.map(({ read }) => read) })),
    );
  }),
);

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

/** The setter calls that hold the stale reads, if each read only computes that same state's next value. */
export function selfUpdatesOf({ reads, read }: StaleRead): Call[] | undefined {
  const state = stateRead(valueOf(read.name, read.frame));
  if (!state || roleOf(state) !== 'state') return undefined;
  const updates = reads.map(({ name, frame }) => {
    const inner = frame.at(name);
    const call = closest(name, (node) => isCall(node) && stateSetAt({ node, frame: inner }) === state) as
      Call | undefined;
    return call?.arguments.length === 1 ? call : undefined;
  });
  return updates.every((call) => call !== undefined) ? [...new Set(updates)] : undefined;
}
