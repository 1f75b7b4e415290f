import { firstOf } from '../../src/collections.ts';
import { STABLE_NAME } from '../../src/libraries/conventions.ts';
import { MOUNTING_METHODS } from '../../src/libraries/hooks.ts';
import { CONNECTIONS, LISTENER_SET, SHARED_TARGETS, TIMER_CLEARERS } from '../../src/libraries/subscriptions.ts';
import { allRuns, callsOf, timingOf } from '../../src/model/react/execution.ts';
import { endsByItself } from '../../src/model/resources/lifetimes.ts';
import { attemptAt, isReleaseName, type Mismatch } from '../../src/model/resources/releases.ts';
import { startedBy, type Started } from '../../src/model/resources/started.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { classComponentsOf, type Instance } from '../../src/model/values/classes.ts';
import { isOnlyTested, usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentsOf, isCallValue, memberOf, pathOf, valueOf } from '../../src/model/values/values.ts';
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

/** What a class component starts when it mounts, and does not release when it unmounts. */
export interface ClassLeak {
  started: Started;
  /** The method that starts it. */
  mounting: Site;
  /** Undefined if the class has no `componentWillUnmount`. */
  unmounting: Site | undefined;
  /** A call there that is meant to release it, and how it fails to. */
  failure: { mismatch: Mismatch; call: Site<Call> } | undefined;
}

export const classLeaksOf = (file: SourceFile): ClassLeak[] =>
  classComponentsOf(file).flatMap((instance) => {
    const [unmounting] = functionsOf(memberOf(instance, 'componentWillUnmount'));
    const cleanup = unmounting ? callsOf(allRuns(bodyOf(unmounting))) : [];
    const methods = MOUNTING_METHODS.flatMap((name) => functionsOf(memberOf(instance, name)));
    const all = methods.flatMap((method) => startedBy(bodyOf(method)));
    return methods.flatMap((mounting) =>
      startedBy(bodyOf(mounting)).flatMap((started) => {
        if (started.frame.file !== file || !needsRelease(started, bodyOf(mounting), instance)) return [];
        if (
          cleanup.some((call) => attemptAt(call, started) === 'released') ||
          !isHandleInSight(started, instance, cleanup)
        )
          return [];
        const failure = firstOf(cleanup, (call) => {
          const mismatch = attemptAt(call, started);
          const isOwn =
            mismatch && mismatch !== 'released' && !all.some((other) => attemptAt(call, other) === 'released');
          return isOwn ? { mismatch, call } : undefined;
        });
        return { started, mounting, unmounting, failure };
      }),
    );
  });

function needsRelease(started: Started, body: Frame, instance: Instance): boolean {
  if (started.api === LISTENER_SET || endsByItself(started, body)) return false;
  if (
    started.api.noun !== 'interval' &&
    callsOf(allRuns(body)).some(
      (call) => timingOf(call) !== 'now' && isReleaseName(call) && attemptAt(call, started) === 'released',
    )
  )
    return false;
  // The component's own elements and instances go away with it, and a navigator drops the listeners of its screens.
  return (
    !started.target ||
    contentsOf(started.target.value).every((target) => {
      const { root, keys } = pathOf(target);
      if (root === instance)
        return (
          keys[0] === 'props' &&
          !keys.some((key) => typeof key === 'string' && key !== 'store' && STABLE_NAME.test(key))
        );
      if (!isCallValue(root)) return root.kind === 'module' || root.kind === 'global';
      return (
        !contains(instance.node, root.node) || SHARED_TARGETS.has(calleeApi(root)) || CONNECTIONS.has(calleeApi(root))
      );
    })
  );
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
