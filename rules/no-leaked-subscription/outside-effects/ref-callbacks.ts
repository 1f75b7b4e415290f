import { REF_NAME } from '../../../src/libraries/conventions.ts';
import { keepsItsIdentity } from '../../../src/model/change/identity.ts';
import { kindOf } from '../../../src/model/react/components.ts';
import { cleanupAt } from '../../../src/model/resources/cleanups.ts';
import { attemptAt, isReleaseName } from '../../../src/model/resources/releases.ts';
import { startedBy, type Started } from '../../../src/model/resources/started.ts';
import { callsOf, immediateRuns, stackOf, type Step } from '../../../src/model/time/runs.ts';
import { hookCallsIn, roleOf } from '../../../src/model/values/api.ts';
import { Frame, type Site } from '../../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../../src/model/values/origins.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import { isNode, leavesFile, rootOf, valueOf, type Value } from '../../../src/model/values/values.ts';
import { isAtLeast } from '../../../src/project/versions.ts';
import { attributeOf, holderOf, lastName, type FunctionNode } from '../../../src/syntax/ast.ts';
import { exitsAfter } from '../../../src/syntax/control-flow.ts';
import { hindranceTo, isUnconditional } from '../conditions.ts';
import type { Flaw } from '../fate.ts';
import type { LeakCause } from '../leaks.ts';

// React calls a `ref` callback with the element. When that is detached, or the callback is replaced, it calls the cleanup
// that the callback has returned (from version 19), or else the callback itself with null:
//
//   <div ref={(node) => { observer.observe(node); return () => observer.disconnect(); }} />

export interface RefCallback {
  body: Frame;
  /** The `ref` attribute, or the name under which a hook hands the callback out. */
  site: Site;
  /** Whether a later render may replace it, so that React calls it again with the same element. */
  isReplaced: boolean;
}

export const callsRefCleanups = ({ environment }: SourceFile): boolean =>
  isAtLeast(environment.versionOf('react'), '19.0.0');

export function refCallbacksIn(frame: Frame): RefCallback[] {
  const attached = frame.unit.elements.flatMap((element) => {
    const attribute = attributeOf(element, 'ref');
    return attribute?.value ? { node: attribute.name, value: valueOf(attribute.value, frame) } : [];
  });
  const named = (kindOf(frame) === 'hook' ? hookCallsIn(frame) : []).flatMap((hook) => {
    const node = roleOf(hook) === 'callback' ? holderOf(hook.node) : undefined;
    return node && REF_NAME.test(lastName(node) ?? '') ? { node, value: valueOf(hook.node, frame) } : [];
  });
  return [...attached, ...named].flatMap(({ node, value }) =>
    (leavesFile(value) ? [] : functionsOf(value))
      .filter((fn) => fn.node.params.length === 1)
      .map((fn) => ({ body: bodyOf(fn), site: { node, frame }, isReplaced: isMadeAgain(value) })),
  );
}

const isMadeAgain = (fn: Value): boolean =>
  !keepsItsIdentity(fn) && !isNode(rootOf(fn), 'ClassBody') && functionsOf(fn).some(({ frame }) => frame.unit.parent);

/** The DOM ignores a listener that an element has already. */
export const addsAgain = ({ isReplaced }: RefCallback, { listener }: Started): boolean =>
  isReplaced && listener !== undefined && isMadeAgain(listener.value);

/** `unmounting` is what the component itself runs at its end. */
export function refFlawOf(
  started: Started,
  { body, site }: RefCallback,
  unmounting: Site<FunctionNode>[],
): Flaw | undefined {
  const cleanups = exitsAfter((stackOf(started).at(-1) as Step).node, body.unit).map((exit) =>
    cleanupAt(exit, body, started),
  );
  const working = cleanups.find(({ attempt }) => attempt === 'released');
  const isCalled = callsRefCleanups(body.file);
  if (working && isCalled) {
    const missed = cleanups.find(({ attempt }) => attempt !== 'released');
    const hindrance = hindranceTo(started, working);
    return (missed ?? hindrance) && { cause: 'under-condition', evidence: hindrance?.release ?? working.site };
  }
  const isCalledWithNull = !isCalled || cleanups.every(({ runs }) => runs.length === 0);
  const releases = [...(isCalledWithNull ? [body] : []), ...unmounting.map(bodyOf)]
    .flatMap((each) => callsOf(immediateRuns(each)))
    .filter((call) => isReleaseName(call) && attemptAt(call, started) === 'released');
  const [release] = releases;
  if (release)
    return releases.some((call) => isUnconditional(call, started))
      ? undefined
      : { cause: 'under-condition', evidence: release };
  if (working) return { cause: 'ref-cleanup-ignored', evidence: working.site };
  const failed =
    isCalled &&
    cleanups.find(
      ({ attempt, release }) =>
        attempt && release && !startedBy(body).some((other) => attemptAt(release, other) === 'released'),
    );
  return failed
    ? { cause: failed.attempt as LeakCause, evidence: failed.release }
    : { cause: 'ref-callback-keeps', evidence: site };
}
