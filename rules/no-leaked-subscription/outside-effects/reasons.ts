import { guess, notFollowed, proof, type Reason } from '../../../src/engine/verdict.ts';
import { STABLE_NAME } from '../../../src/libraries/conventions.ts';
import { CONNECTIONS, SHARED_TARGETS, TIMER_CLEARERS } from '../../../src/libraries/subscriptions.ts';
import { isProps } from '../../../src/model/react/reads.ts';
import { isRefHook } from '../../../src/model/react/refs.ts';
import { attemptAt, isReleaseName } from '../../../src/model/resources/releases.ts';
import { fact } from '../../../src/model/time/answers.ts';
import { allRuns, callsOf, timingOf } from '../../../src/model/time/runs.ts';
import { calleeApi, isHookCall } from '../../../src/model/values/api.ts';
import { isOnlyTested, usesOf } from '../../../src/model/values/flow.ts';
import { callsIn } from '../../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf, returnedBy } from '../../../src/model/values/origins.ts';
import { argumentsOf, isCallValue, pathOf, valueOf } from '../../../src/model/values/values.ts';
import { LIFETIME_REASONS, OWN_TARGET } from '../../../src/reasons/lifetimes.ts';
import { accessOn, callReceiving, contains, invocationOf, writeTo, type Node } from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import { Ownership } from '../ownership.ts';
import { HURTS, NAMED_ONLY, UNCONFIRMED_CALL, UNRELEASED } from '../reasons.ts';
import { slotOf } from '../timing.ts';
import { addsAgain } from './ref-callbacks.ts';
import type { Unmanaged } from './unmanaged.ts';

export const UNMANAGED_REASONS: Reason<Unmanaged>[] = [
  proof('released', 'The cleanup removes it.', ({ flaw }) => fact(!flaw)),
  UNCONFIRMED_CALL,
  notFollowed('handed-on', 'Its result goes to code that may clean it up.', (found) => !isHandleInSight(found)),
  NAMED_ONLY,
  guess(
    'releases-itself',
    'A listener or timer of the same code cleans it up, so it has an end of its own.',
    releasesItself,
  ),
  guess(
    'may-be-released',
    'Unmounting removes it, unless a condition has changed by then or the wait after an event is not over.',
    ({ flaw, event }) => flaw?.cause === 'under-condition' || (flaw?.cause === 'arrives-late' && event),
  ),
  guess('own-target', OWN_TARGET, hasOwnTarget),
  ...LIFETIME_REASONS,
  HURTS,
  UNRELEASED,
];

/** A drag removes its own listeners, and a press starts a countdown or a poll that stops at its end. */
function releasesItself({ started, body, event, flaw }: Unmanaged): boolean {
  if ((!event && started.api.noun === 'interval') || flaw?.cause === 'arrives-late') return false;
  return callsOf(allRuns(body)).some(
    (call) => timingOf(call) !== 'now' && isReleaseName(call) && attemptAt(call, started) === 'released',
  );
}

/** A navigator too drops the listeners of its screens. */
function hasOwnTarget({ started, ref, component: { self, site } }: Unmanaged): boolean {
  if (ref && (started.api.noun !== 'listener' || addsAgain(ref, started))) return false;
  return (started.target ? contentsOf(started.target.value) : []).some((target) => {
    const { root, keys } = pathOf(target);
    if (root === self)
      return (
        keys[0] !== 'props' || keys.some((key) => typeof key === 'string' && key !== 'store' && STABLE_NAME.test(key))
      );
    if (!isCallValue(root))
      return root.kind !== 'module' && root.kind !== 'global' && root.kind !== 'constant' && !isProps(root);
    if (isHookCall(root)) return isRefHook(root);
    return contains(site.node, root.node) && !SHARED_TARGETS.has(calleeApi(root)) && !CONNECTIONS.has(calleeApi(root));
  });
}

/** The result is dropped, or is in a field, a ref or a variable that only this component's own calls use. */
function isHandleInSight({ started, body, ref, component: { self, site, cleanups } }: Unmanaged): boolean {
  const { node, frame, api } = started;
  if (api.returns === 'nothing' || usesOf(node, frame.file).length === 0) return true;
  if ('unit' in self) {
    const ownership = new Ownership(
      new Map(
        [body, ...[...cleanups, ...(ref ? returnedBy(body).flatMap(functionsOf) : [])].map(bodyOf)]
          .flatMap(allRuns)
          .map((run) => [run.frame.unit, run]),
      ),
      self,
    );
    return (
      !ownership.escapes(started) &&
      !(ownership.storedInState && (cleanups.length > 0 || ownership.escapesThroughState()))
    );
  }
  const slot = slotOf(started);
  if (slot?.kind !== 'member' || slot.object !== self) return false;
  const isHandedOn = (part: Node): boolean => {
    if (part.type !== 'MemberExpression' || valueOf(part, frame.at(part)) !== slot) return false;
    const call = callReceiving(part);
    const isCleared = call !== undefined && TIMER_CLEARERS.has(calleeApi({ node: call, frame: frame.at(call) }));
    return !writeTo(part) && !isOnlyTested(part) && !invocationOf(accessOn(part) ?? part) && !isCleared;
  };
  return (
    !someNode(site.node, isHandedOn) &&
    !cleanups.flatMap((cleanup) => callsIn(bodyOf(cleanup))).some((call) => argumentsOf(call).includes(self))
  );
}
