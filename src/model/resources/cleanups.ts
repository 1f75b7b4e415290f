import type { Call } from '../../syntax/ast.ts';
import { exitsAfter, guardsOf, type Exit } from '../../syntax/control-flow.ts';
import { allRuns, callsOf, callsWhere, runsAcrossFiles, stackOf, type Run, type Step } from '../time/runs.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, contentsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { subscriptionAt, type Subscription } from '../values/subscriptions.ts';
import { argumentsOf, isCallValue, isFunctionValue, isNode, valueOf, type Value } from '../values/values.ts';
import { CallIndex } from './call-index.ts';
import { firesOnce, isAborted } from './lifetimes.ts';
import { attemptAt, invokeHandle, isReleaseName, pathFromHandle, type Attempt } from './releases.ts';
import { overlap } from './sameness.ts';
import { startedBy, type Started } from './started.ts';

/** What the value returned at one exit does to one subscription, if it is called. */
export interface Cleanup {
  site: Site;
  attempt: Attempt | 'returned-object';
  /** The call that releases it, or tries to. */
  release?: Step<Call>;
  /** All the calls that release it. */
  releases: Step<Call>[];
  runs: Run[];
}

/** With `orMethods`, the methods of a returned object count too, as for a helper that returns `{ stop }`. */
export function cleanupAt(exit: Exit, frame: Frame, subscription: Subscription, orMethods = false): Cleanup {
  const site = { node: exit.node, frame };
  const returned = exit.value ? contentsOf(valueOf(exit.value, frame)) : [];
  const outcomes = returned
    .flatMap((value) => (orMethods ? withMethods(value) : value))
    .flatMap((value) => outcomesOf(value, subscription));
  // Of several releases, one that does not hang on a condition speaks for the cleanup.
  const releases = outcomes.filter(({ attempt }) => attempt === 'released');
  const best =
    releases.find(({ release }) => !release || guardsOf(release.node, release.frame.unit).length === 0) ??
    releases[0] ??
    outcomes.find(({ attempt }) => attempt);
  return {
    site,
    attempt: best?.attempt,
    release: best?.release,
    releases: releases.every(({ release }) => release) ? releases.map(({ release }) => release as Step<Call>) : [],
    runs: outcomes.flatMap(({ runs }) => runs),
  };
}

function withMethods(value: Value): readonly Value[] {
  if (!isNode(value, 'ObjectExpression')) return [value];
  return value.node.properties.flatMap((property) =>
    property.type === 'Property' ? contentsOf(valueOf(property.value, value.frame)) : [],
  );
}

export const callsCausedBy = perFrame((frame) => new CallIndex(callsOf(allRuns(frame))));
const callsAcrossFiles = perFrame((cleanup) => new CallIndex(callsOf(runsAcrossFiles(cleanup))));

const releasesAmong = callsWhere((call) => isReleaseName(call));
const releasesCausedBy = perFrame((frame) => new CallIndex(releasesAmong(allRuns(frame))));

/** The calls with which a function, or what it causes, releases the subscription. */
export const releasesBy = (frame: Frame, subscription: Subscription): Step<Call>[] =>
  releasesCausedBy(frame)
    .near(subscription)
    .filter((call) => attemptAt(call, subscription) === 'released');

function outcomesOf(cleanup: Value, subscription: Subscription): Omit<Cleanup, 'site' | 'releases'>[] {
  const path = pathFromHandle(cleanup, subscription);
  if (path === undefined && isFunctionValue(cleanup)) {
    // What another file has started is mostly stopped there too.
    const isForeign = subscription.frame.file !== cleanup.frame.file;
    const runs = (isForeign ? runsAcrossFiles : allRuns)(bodyOf(cleanup));
    const attempts = (isForeign ? callsAcrossFiles : callsCausedBy)(bodyOf(cleanup))
      .near(subscription)
      .map((release) => ({
        attempt: attemptAt(release, subscription),
        release,
        runs: [],
      }));
    return [{ attempt: undefined, runs }, ...attempts];
  }
  const { api } = subscription;
  if (path === undefined) return isOpaqueCleanup(cleanup, subscription) ? [{ attempt: 'released', runs: [] }] : [];
  if (path === '' && (api.returns === 'object' || api.returns === 'id' || api.returnsObject))
    return [{ attempt: 'returned-object', runs: [] }];
  if (path === '' && api.returns === 'nothing') return [];
  return [{ attempt: api.needsThis ? 'wrong-release' : invokeHandle(path, subscription), runs: [] }];
}

/** A cleanup made by unseen code out of the listener, its target or the handle, as `off.bind(null, listener)` is. */
function isOpaqueCleanup(cleanup: Value, subscription: Subscription): boolean {
  const { target, listener } = subscription;
  if (cleanup.kind === 'unknown') return true;
  if (cleanup.kind === 'member') return target !== undefined && overlap(cleanup.object, target.value);
  if (!isCallValue(cleanup) || subscriptionAt(cleanup)) return false;
  return argumentsOf(cleanup).some(
    (argument) =>
      isFunctionValue(argument) ||
      pathFromHandle(argument, subscription) !== undefined ||
      [target, listener].some((part) => part && overlap(argument, part.value)),
  );
}

/** Whether an effect's function returns a cleanup for everything that it starts. */
export const undoesAll = perFrame((body): boolean => {
  const isUndone = (started: Started): boolean =>
    exitsAfter((stackOf(started).at(-1) as Step).node, body.unit).every(
      (exit) => cleanupAt(exit, body, started).attempt === 'released',
    );
  return startedBy(body).every(
    (started) => firesOnce(started) || isAborted(started, body) !== 'no' || isUndone(started),
  );
});
