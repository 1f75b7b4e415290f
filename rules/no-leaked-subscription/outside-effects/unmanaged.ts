import { firstOf, lazy, uniqueBy } from '../../../src/collections.ts';
import type { Judge } from '../../../src/engine/verdict.ts';
import { USER_EVENT_PROP } from '../../../src/libraries/conventions.ts';
import { EFFECT_HOOKS, MOUNTING_METHODS } from '../../../src/libraries/hooks.ts';
import { LISTENER_SET, SUBSCRIBING_CALLS } from '../../../src/libraries/subscriptions.ts';
import { kindOf, nameOfFunction, renderersOf } from '../../../src/model/react/components.ts';
import { bodiesOf, effectsOf } from '../../../src/model/react/effects.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { callsCausedBy, releasesBy } from '../../../src/model/resources/cleanups.ts';
import { isGivenToHook } from '../../../src/model/resources/kept-by-hooks.ts';
import { attemptAt, type Mismatch } from '../../../src/model/resources/releases.ts';
import { maybeStartedBy, startedBy, startedInFileBy, type Started } from '../../../src/model/resources/started.ts';
import { guardsOnStack } from '../../../src/model/time/runs.ts';
import { calleeApi, hookCallsIn, isHookCall, roleOf } from '../../../src/model/values/api.ts';
import { classComponentsOf, framesOfClass, type Instance } from '../../../src/model/values/classes.ts';
import { callsNamed, creationOf, framesWithin, type Frame, type Site } from '../../../src/model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../../../src/model/values/origins.ts';
import type { SourceFile } from '../../../src/model/values/source-file.ts';
import {
  argumentsOf,
  isCallValue,
  isFunctionValue,
  leavesFile,
  memberOf,
  valueOf,
} from '../../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  isFunction,
  lastName,
  unwrap,
  type FunctionNode,
  type Node,
} from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import { hindranceTo } from '../conditions.ts';
import type { Flaw } from '../fate.ts';
import { harmOf } from '../harm.ts';
import type { Candidate } from '../reasons.ts';
import { arrivesLate, overwritten, slotOf } from '../timing.ts';
import { refCallbacksIn, refFlawOf, type RefCallback } from './ref-callbacks.ts';

// Subscriptions that no effect starts: those of a class's lifecycle methods, of event handlers and of ref callbacks.
// Each is compared with all that unmounting does:
//
//   const start = () => { timer.current = setInterval(poll); };
//   useEffect(() => () => clearInterval(timer.current), []);
//
// Unmounting releases this one, but a second press overwrites its handle.

export interface Component {
  site: Site;
  /** The functions that run when it unmounts. */
  cleanups: Site<FunctionNode>[];
  /** `this` in a class, and the render of a function component. */
  self: Instance | Frame;
}

export interface Unmanaged extends Candidate {
  component: Component;
  /** The prop that gets the handler. Undefined for a lifecycle method. */
  event: Site | undefined;
  ref: RefCallback | undefined;
  flaw: Flaw | undefined;
}

export function unmanagedOf(file: SourceFile, judge: Judge): Unmanaged[] {
  const classes = classComponentsOf(file).flatMap((instance) => {
    const site = { node: instance.node.parent, frame: instance.frame };
    const component = { site, self: instance, cleanups: functionsOf(memberOf(instance, 'componentWillUnmount')) };
    const mounting = [...MOUNTING_METHODS, 'componentDidUpdate']
      .flatMap((name) => functionsOf(memberOf(instance, name)))
      .map(bodyOf);
    return subscriptionsOf(component, mounting, framesOfClass(instance), judge);
  });
  const functions = renderersOf(file).flatMap((owner) => {
    if (!callsNamed(SUBSCRIBING_CALLS, owner).some((call) => !isGivenToHook(call.frame, owner))) return [];
    const effects = effectsOf(file)
      .filter((effect) => effect.owner === owner)
      .flatMap(bodiesOf);
    // An unknown hook may call what it is given when the component unmounts.
    const given = hookCallsIn(owner)
      .filter((hook) => !roleOf(hook) && !EFFECT_HOOKS.has(calleeApi(hook)))
      .flatMap(argumentsOf);
    const cleanups = [...effects.flatMap(returnedBy), ...given.filter(isFunctionValue)].flatMap(functionsOf);
    const ofEffects = new Set(effects.flatMap(startedBy).map(({ node }) => node));
    const all = subscriptionsOf(
      { site: creationOf(owner) as Site, self: owner, cleanups },
      [],
      framesWithin(owner),
      judge,
    );
    return all.filter(({ started }) => !ofEffects.has(started.node));
  });
  return [...classes, ...functions];
}

function subscriptionsOf(component: Component, mounting: Frame[], frames: Frame[], judge: Judge): Unmanaged[] {
  const starts: Pick<Unmanaged, 'started' | 'body' | 'event' | 'ref'>[] = [
    ...mounting.flatMap((body) =>
      [...startedBy(body), ...maybeStartedBy(body)].map((started) => ({
        started,
        body,
        event: undefined,
        ref: undefined,
      })),
    ),
    ...frames
      .flatMap(refCallbacksIn)
      .flatMap((ref) =>
        startedInFileBy(ref.body).map((started) => ({ started, body: ref.body, event: undefined, ref })),
      ),
    ...frames
      .flatMap(handlersGivenIn)
      .flatMap(({ body, event }) => startedInFileBy(body).map((started) => ({ started, body, event, ref: undefined }))),
  ].filter(
    ({ started }) =>
      contains(component.site.node, started.node) &&
      started.frame.file === component.site.frame.file &&
      started.api !== LISTENER_SET,
  );
  const all = starts.map(({ started }) => started);
  return uniqueBy(starts, ({ started }) => started.node).map(({ started, body, event, ref }) => {
    const flaw = ref ? refFlawOf(started, ref, component.cleanups) : flawOf(started, body, event, component, all);
    const harm = lazy(() =>
      harmOf(
        started,
        component.site,
        [],
        judge,
        flaw?.cause === 'overwritten' || flaw?.cause === 'added-by-each-event' ? event : undefined,
      ),
    );
    return { started, body, event, ref, component, flaw, harm, cause: flaw?.cause };
  });
}

/** The functions behind the event props of a function's elements, also inside a wrapper such as `handleSubmit(…)`. */
function handlersGivenIn(frame: Frame): { body: Frame; event: Site }[] {
  return frame.unit.elements.flatMap(({ attributes }) =>
    attributes.flatMap((node) => {
      if (node.type !== 'JSXAttribute' || !node.value || !USER_EVENT_PROP.test(lastName(node.name) ?? '')) return [];
      const given = valueOf(node.value, frame);
      const handlers = isCallValue(given) && !isHookCall(given) ? argumentsOf(given) : [given];
      return handlers
        .filter((handler) => !leavesFile(handler))
        .flatMap(functionsOf)
        .map((fn) => ({ body: bodyOf(fn), event: { node: node.name, frame } }));
    }),
  );
}

function flawOf(
  started: Started,
  body: Frame,
  event: Site | undefined,
  { cleanups }: Component,
  all: Started[],
): Flaw | undefined {
  const calls = cleanups.flatMap((cleanup) => callsCausedBy(bodyOf(cleanup)).near(started));
  const releases = calls.filter((call) => attemptAt(call, started) === 'released');
  const [release] = releases;
  const setupReleases = releasesBy(body, started);
  const again =
    event ?? (nameOfFunction(body.unit.node as FunctionNode) === 'componentDidUpdate' && release ? started : undefined);
  const repeat = again && setupReleases.length === 0 ? repeatOf(started, again, release) : undefined;
  if (release) {
    const pairing = { started, body, release, setupReleases };
    const hindrance = event ? undefined : hindranceTo(started, { site: cleanups[0] as Site, releases });
    return (
      repeat ??
      (event ? undefined : overwritten(pairing)) ??
      arrivesLate(pairing) ??
      (hindrance && { cause: 'under-condition', evidence: hindrance.release })
    );
  }
  const failed = firstOf(calls, (call) => {
    const cause = attemptAt(call, started);
    return cause && !all.some((other) => attemptAt(call, other) === 'released')
      ? { cause: cause as Mismatch, evidence: call }
      : undefined;
  });
  return failed ?? repeat ?? { cause: event ? 'handler-keeps' : 'class-keeps', evidence: event ?? cleanups[0] };
}

/** What goes wrong when the event comes a second time, and no condition stands in the way. */
function repeatOf(started: Started, event: Site, release: Site | undefined): Flaw | undefined {
  if (guardsOnStack(started).some(({ test, frame }) => remembers(test, frame))) return undefined;
  if (slotOf(started))
    return started.api.noun === 'loop'
      ? undefined
      : { cause: 'overwritten', evidence: { node: consumerOf(started.node), frame: started.frame } };
  // The DOM ignores a listener that it already has, and a release without a listener removes them all.
  const isSame =
    started.api.remover === 'removeEventListener' && !isFunction(unwrap(started.listener?.node ?? started.node));
  return started.api.noun === 'listener' && !isSame && !release
    ? { cause: 'added-by-each-event', evidence: event }
    : undefined;
}

/** A condition on state, a ref or a field may say "already running". */
const remembers = (test: Node, frame: Frame): boolean =>
  someNode(test, ({ type }) => type === 'ThisExpression') ||
  readsIn({ node: test, frame }).some(({ binding }) => kindOf(frame.enclosing(binding.unit)));
