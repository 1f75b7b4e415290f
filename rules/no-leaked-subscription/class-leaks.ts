import { firstOf, lazy } from '../../src/collections.ts';
import { guess, notFollowed, proof, type Judge, type Reason } from '../../src/engine/verdict.ts';
import { STABLE_NAME } from '../../src/libraries/conventions.ts';
import { MOUNTING_METHODS } from '../../src/libraries/hooks.ts';
import { CONNECTIONS, LISTENER_SET, SHARED_TARGETS, TIMER_CLEARERS } from '../../src/libraries/subscriptions.ts';
import { allRuns, callsOf, timingOf, type Step } from '../../src/model/react/timing/execution.ts';
import { attemptAt, isReleaseName, type Mismatch } from '../../src/model/resources/releases.ts';
import { startedBy, type Started } from '../../src/model/resources/started.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { classComponentsOf, type Instance } from '../../src/model/values/classes.ts';
import { isOnlyTested, usesOf } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentsOf, isCallValue, memberOf, pathOf, valueOf } from '../../src/model/values/values.ts';
import { LIFETIME_REASONS, OWN_TARGET } from '../../src/reasons/lifetimes.ts';
import {
  accessOn,
  callReceiving,
  contains,
  holderOf,
  invocationOf,
  writeTo,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { someNode } from '../../src/syntax/search.ts';
import { harmOf } from './harm.ts';
import { HURTS, UNRELEASED, type Candidate } from './reasons.ts';

/** What a class component starts when it mounts. */
export interface ClassSubscription extends Candidate {
  instance: Instance;
  /** Undefined if the class has no `componentWillUnmount`. */
  unmounting: Site | undefined;
  /** The calls that unmounting makes. */
  cleanup: Step<Call>[];
  /** One that is meant to release it, and how it fails to. */
  failure: { mismatch: Mismatch; call: Site<Call> } | undefined;
}

export const classSubscriptionsOf = (file: SourceFile, judge: Judge): ClassSubscription[] =>
  classComponentsOf(file).flatMap((instance) => {
    const [unmounting] = functionsOf(memberOf(instance, 'componentWillUnmount'));
    const cleanup = unmounting ? callsOf(allRuns(bodyOf(unmounting))) : [];
    const bodies = MOUNTING_METHODS.flatMap((name) => functionsOf(memberOf(instance, name))).map(bodyOf);
    const all = bodies.flatMap(startedBy);
    return bodies.flatMap((body) =>
      startedBy(body).flatMap((started) => {
        if (started.frame.file !== file || started.api === LISTENER_SET) return [];
        const failure = firstOf(cleanup, (call) => {
          const mismatch = attemptAt(call, started);
          const isOwn =
            mismatch && mismatch !== 'released' && !all.some((other) => attemptAt(call, other) === 'released');
          return isOwn ? { mismatch, call } : undefined;
        });
        const harm = lazy(() => harmOf(started, { node: instance.node.parent, frame: instance.frame }, [], judge));
        return { started, body, instance, unmounting, cleanup, failure, harm };
      }),
    );
  });

export const CLASS_REASONS: Reason<ClassSubscription>[] = [
  proof('released', 'The cleanup releases it.', ({ cleanup, started }) =>
    cleanup.some((call) => attemptAt(call, started) === 'released'),
  ),
  notFollowed(
    'handed-on',
    'Its handle goes to code that may release it.',
    ({ started, instance, cleanup }) => !isHandleInSight(started, instance, cleanup),
  ),
  guess(
    'releases-itself',
    'A listener or timer of the same code releases it, so it has an end of its own.',
    ({ started, body }) =>
      started.api.noun !== 'interval' &&
      callsOf(allRuns(body)).some(
        (call) => timingOf(call) !== 'now' && isReleaseName(call) && attemptAt(call, started) === 'released',
      ),
  ),
  guess('own-target', OWN_TARGET, hasOwnTarget),
  ...LIFETIME_REASONS,
  HURTS,
  UNRELEASED,
];

/** A navigator too drops the listeners of its screens. */
function hasOwnTarget({ started, instance }: ClassSubscription): boolean {
  return (started.target ? contentsOf(started.target.value) : []).some((target) => {
    const { root, keys } = pathOf(target);
    if (root === instance)
      return (
        keys[0] !== 'props' || keys.some((key) => typeof key === 'string' && key !== 'store' && STABLE_NAME.test(key))
      );
    if (!isCallValue(root)) return root.kind !== 'module' && root.kind !== 'global';
    return (
      contains(instance.node, root.node) && !SHARED_TARGETS.has(calleeApi(root)) && !CONNECTIONS.has(calleeApi(root))
    );
  });
}

/** The result is dropped, or is in a field or variable that only this class's own calls use. */
function isHandleInSight({ node, frame, api }: Started, instance: Instance, cleanup: Site<Call>[]): boolean {
  if (api.returns === 'nothing' || usesOf(node, frame.file).length === 0) return true;
  const holder = holderOf(node);
  const slot = holder && valueOf(holder, frame);
  if (slot?.kind !== 'member' || slot.object !== instance || typeof slot.key !== 'string') return false;
  const isSlot = (part: Node): boolean => part.type === 'MemberExpression' && valueOf(part, frame.at(part)) === slot;
  const isHandedOn = (part: Node): boolean => {
    const call = callReceiving(part);
    const isCleared = call !== undefined && TIMER_CLEARERS.has(calleeApi({ node: call, frame: frame.at(call) }));
    return !writeTo(part) && !isOnlyTested(part) && !invocationOf(accessOn(part) ?? part) && !isCleared;
  };
  return (
    !someNode(instance.node, (part) => isSlot(part) && isHandedOn(part)) &&
    !cleanup.some((call) => argumentsOf(call).includes(instance))
  );
}
