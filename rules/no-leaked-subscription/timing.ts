import { firstOf } from '../../src/collections.ts';
import { ELEMENT_TYPE, REF_TYPE } from '../../src/libraries/conventions.ts';
import { ELEMENT_QUERIES } from '../../src/libraries/subscriptions.ts';
import { kindOf } from '../../src/model/react/components.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import { startedBy, type Started } from '../../src/model/resources/started.ts';
import { runsWhenever } from '../../src/model/time/conditions.ts';
import { guardsOnStack, isUnder, stackOf, timingOf, type Step } from '../../src/model/time/runs.ts';
import { calleeName } from '../../src/model/values/api.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import { callsIn, type Frame, type Site } from '../../src/model/values/frame.ts';
import { influencedBy } from '../../src/model/values/influence.ts';
import { receivedAs } from '../../src/model/values/parameters.ts';
import { isNode, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { isAtLeast } from '../../src/project/versions.ts';
import { typeArgumentsOf, typeName } from '../../src/syntax/annotations.ts';
import {
  consumerOf,
  contains,
  endOf,
  holderOf,
  lastName,
  methodOf,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { followsAwait, guardsOf, loopAround } from '../../src/syntax/control-flow.ts';
import { isCalledOff } from './conditions.ts';
import type { Flaw } from './fate.ts';
import { runsOncePerMount } from './owned-targets.ts';

/** A subscription whose cleanup looks right on every path. */
interface Pairing {
  body: Frame;
  started: Started;
  release: Step<Call> | undefined;
  /** The calls outside the cleanup that release it too. */
  setupReleases: Step<Call>[];
}

/** The ways in which such a cleanup can still do nothing, all of them a matter of timing. */
export const mistimingOf = (pairing: Pairing, effect: Effect): Flaw | undefined =>
  overwritten(pairing) ?? refCleared(pairing, effect) ?? arrivesLate(pairing);

export function overwritten({ started, body, setupReleases }: Pairing): Flaw | undefined {
  const slot = slotOf(started);
  if (!slot || started.api.noun === 'loop' || setupReleases.length > 0) return undefined;
  const guardReads = guardsOnStack(started).flatMap(({ test, frame }) => readsIn({ node: test, frame }));
  if (
    guardReads.some(({ value }) => value.kind === 'variable' || lastKey(value) === 'current') ||
    (slot.kind === 'member' && guardsOnStack(started).length > guardReads.length)
  )
    return undefined;

  const loop = loopAround(started.node);
  const repeats =
    loop !== undefined ||
    isUnder(started, 'listener') ||
    ['forEach', 'map'].includes(lastName(started.run.from?.node.callee ?? started.node) ?? '');
  const isOwnSlot =
    slot.kind === 'variable' && (loop ? contains(loop, slot.binding.id) : slot.binding.unit !== body.unit);
  if (repeats && !isOwnSlot)
    return { cause: 'overwritten', evidence: { node: consumerOf(started.node), frame: started.frame } };
  const next = startedBy(body).find(
    (other) =>
      other.frame === started.frame &&
      startOf(other.node) > startOf(started.node) &&
      slotOf(other) === slot &&
      runsWhenever(other.node, started),
  );
  return next && { cause: 'overwritten', evidence: next };
}

/** From 17 on, React has set an element's ref to null by the time that a passive effect's last cleanup runs. */
function refCleared({ release, started }: Pairing, effect: Effect): Flaw | undefined {
  if (!release || effect.hook.layout || effect.hook.deps === 'callback') return undefined;
  if (!isAtLeast(effect.owner.file.environment.versionOf('react'), '17.0.0')) return undefined;
  const receiver = receiverOf(release.node);
  const tests = guardsOf(release.node, release.frame.unit)
    .filter(({ holds }) => holds)
    .map(({ test }) => test);
  const evidence =
    firstOf(receiver ? [receiver, ...tests] : tests, (node) => attachedRefReadIn({ node, frame: release.frame })) ??
    lookUpThroughRef(release);
  // An observer that is made once for the component's own element is collected with that element.
  const isCollected = started.api.noun === 'observer' && runsOncePerMount(effect);
  return evidence && !isCollected ? { cause: 'ref-cleared', evidence } : undefined;
}

/** Acquired once a promise settles or a timeout ends, by which time the cleanup may have come and gone. */
export function arrivesLate({ started, release, setupReleases }: Pairing): Flaw | undefined {
  const isAwaited = stackOf(started).some(
    ({ node, frame, run }) => run.cue === 'promise' || followsAwait(node, frame.unit),
  );
  if (!release || timingOf(release) !== 'now') return undefined;
  if (!isAwaited && !started.api.promised && !followsUnkeptTimeout(started)) return undefined;
  // A listener that can stop it too does not stand in for the cleanup.
  if (
    setupReleases.some((call) => !isUnder(call, 'listener') && !comesBefore(call, started)) ||
    isUnder(started, 'listener') ||
    started.api.noun === 'loop'
  )
    return undefined;
  return isCalledOff(started, release) === 'no' ? { cause: 'arrives-late', evidence: release } : undefined;
}

/** A release of the one before, as in `clearInterval(id); id = setInterval(…)`. */
const comesBefore = (release: Step<Call>, started: Started): boolean =>
  timingOf(release) === 'now' || (release.frame === started.frame && endOf(release.node) <= startOf(started.node));

const followsUnkeptTimeout = (started: Started): boolean =>
  stackOf(started).some(
    ({ run: { cue, from } }) =>
      cue === 'timer' && from && calleeName(from) === 'setTimeout' && usesOf(from.node, from.frame.file).length === 0,
  );

const lastKey = (value: Value): unknown => (value.kind === 'member' ? value.key : undefined);

/** The variable, ref or field that the handle is assigned to. */
export function slotOf({ node, frame }: Started): Value | undefined {
  const holder = holderOf(node);
  const slot = holder && valueOf(holder, frame);
  return slot && (slot.kind === 'variable' || lastKey(slot) === 'current' || isNode(rootOf(slot), 'ClassBody'))
    ? slot
    : undefined;
}

/** The `.current` of an attached ref, if that is what the expression is and it is read in this very function. */
function attachedRefReadIn({ node, frame }: Site): Site | undefined {
  const bare = unwrap(node);
  if (bare.type === 'Identifier' && frame.file.scopes.bindingOf(bare)?.unit !== frame.unit) return undefined;
  const value = valueOf(bare, frame);
  if (value.kind !== 'member' || value.key !== 'current' || frame.caller) return undefined;
  return isAttached(value.object) || isReceivedElementRef(value.object) ? { node: bare, frame } : undefined;
}

const isAttached = (ref: Value): boolean => isRefHook(ref) && attachmentsIn(ref.frame).has(ref);

/** A hook's parameter that its type, or a caller, shows to be the ref of an element. */
function isReceivedElementRef(ref: Value): boolean {
  const root = rootOf(ref);
  if (root.kind !== 'parameter' || kindOf(root.frame) !== 'hook') return false;
  const { type } = receivedAs(ref);
  if (
    type &&
    REF_TYPE.test(typeName(type) ?? '') &&
    typeArgumentsOf(type).some((held) => ELEMENT_TYPE.test(typeName(held) ?? ''))
  )
    return true;
  return [...giversOf(ref)].some((use) => use.kind === 'use' && isAttached(use.passed.value));
}

/** `box.current.querySelectorAll('a')` in the cleanup, where the release is made on what that finds. */
function lookUpThroughRef(release: Step<Call>): Site | undefined {
  const { node, frame } = stackOf(release).at(-1) as Step;
  const queries = callsIn(frame).filter(
    (call) => ELEMENT_QUERIES.has(methodOf(call.node)) && [...influencedBy(call)].includes(node),
  );
  return firstOf(queries, (query) => attachedRefReadIn({ node: receiverOf(query.node) as Node, frame }));
}
