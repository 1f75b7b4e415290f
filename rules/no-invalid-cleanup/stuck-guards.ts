import { firstOf } from '../../src/collections.ts';
import { RESUMING_METHODS } from '../../src/libraries/conventions.ts';
import { LOGICAL_ASSIGNMENTS } from '../../src/libraries/language.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { runsWhenever } from '../../src/model/time/conditions.ts';
import { flagsSetAround, isShutOutBy, isShutOutWhileSet } from '../../src/model/time/flags.ts';
import {
  allRuns,
  callsOf,
  guardsOnStack,
  immediateRuns,
  stackOf,
  timingOf,
  type Step,
} from '../../src/model/time/runs.ts';
import { accessesTo, isDependency, usesOf } from '../../src/model/values/flow.ts';
import { callsWithin, isWithin, type Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { isCallValue, isNode, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  accessOn,
  contains,
  isCall,
  isPath,
  methodOf,
  receiverOf,
  targetOf,
  writeTo,
  type Call,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { someNode } from '../../src/syntax/search.ts';
import { cleanupFunctionsOf, type CleanupFunction } from './cleanup-functions.ts';
import { subjectsOf, undoingsOf, type Undoing } from './undoings.ts';

// A ref outlives the runs of an effect. If it lets the set-up run only once, a cleanup that leaves it set ends the work
// for good:
//
//   useEffect(() => { if (begun.current) return; begun.current = true; const feed = open(); return () => feed.close(); }, []);

type Assignment = Site<TSESTree.AssignmentExpression>;

export interface StuckGuard extends Undoing {
  effect: Effect;
  /** The write of the set-up that keeps its later runs out. */
  write: Assignment;
  /** Whether the ref holds a value of the render, so that a run with another value gets through. */
  isKeyed: boolean;
}

/** One for each cleanup. */
export const stuckGuardsOf = (file: SourceFile): StuckGuard[] =>
  cleanupFunctionsOf(file)
    .filter(hasGuardInRef)
    .flatMap((found) => firstOf(undoingsOf(found), (undoing) => stuckGuardOf(undoing, found)) ?? []);

/** A cheap test, which few effects pass. */
const hasGuardInRef = ({ setUp }: CleanupFunction): boolean =>
  immediateRuns(setUp).some(({ frame }) =>
    frame.unit.writes.some(
      (node) => LOGICAL_ASSIGNMENTS.has(node.operator) || flagsSetAround({ node, frame }).some(refOf),
    ),
  );

const refOf = (flag: Value): Site<Call> | undefined =>
  flag.kind === 'member' && flag.key === 'current' && isRefHook(flag.object) ? flag.object : undefined;

const flagOf = ({ node, frame }: Assignment): Value => valueOf(targetOf(node), frame);

function stuckGuardOf(undoing: Undoing, found: CleanupFunction): StuckGuard | undefined {
  const { start } = undoing;
  const write = firstOf(stackOf(start), (site) =>
    writesAlongside(site).find((one) => isOnlyWriter(one) && shutsOut(one, site, start)),
  );
  if (
    !write ||
    !endsWheneverSet(undoing, flagOf(write)) ||
    isResumed(write, undoing, found) ||
    isResumedElsewhere(flagOf(write), found)
  )
    return undefined;
  const isKeyed = valueOf(write.node.right, write.frame).kind !== 'constant' && !storesObject(write, start);
  return { ...undoing, effect: found.effect, write, isKeyed };
}

/** Those that the set-up makes before it returns. A later one would not keep out a run that follows at once. */
function writesAlongside(site: Step): Assignment[] {
  const { frame, run } = site;
  return frame.unit.writes.flatMap((node) =>
    node.type === 'AssignmentExpression' && timingOf({ node, frame, run }) === 'now' && runsWhenever(node, site)
      ? { node, frame }
      : [],
  );
}

/** Nothing else assigns to the ref, or is handed it. */
function isOnlyWriter(write: Assignment): boolean {
  const ref = refOf(flagOf(write));
  return (
    ref !== undefined &&
    usesOf(ref.node, ref.frame.file).every((use) => accessOn(use) ?? isDependency(use)) &&
    accessesTo(ref, 'current').every((access) => (writeTo(access) ?? write.node) === write.node)
  );
}

const shutsOut = (write: Assignment, site: Site, start: Site): boolean =>
  (storesObject(write, start) ? isShutOutWhileSet(site, flagOf(write)) : isShutOutBy(site, [write])) === 'yes';

/** A new instance, or the handle of what was started. */
function storesObject({ node, frame }: Assignment, start: Site): boolean {
  const stored = valueOf(node.right, frame);
  return isNode(stored, 'NewExpression') || (isCallValue(stored) && contains(stored.node, start.node));
}

/** The cleanup asks at most whether there is something to end. */
function endsWheneverSet({ end }: Undoing, flag: Value): boolean {
  const handles = [flag, ...(isCall(end.node) ? subjectsOf(end as Step<Call>) : [])];
  return guardsOnStack(end).every(({ test, frame }) =>
    someNode(test, (part) => isPath(part) && handles.includes(valueOf(part, frame))),
  );
}

/** The guard only spares making an object anew, and each run puts that object to work: `observer.current.observe(box)`. */
function isResumed(write: Assignment, { start }: Undoing, { setUp }: CleanupFunction): boolean {
  const flag = flagOf(write);
  return callsOf(allRuns(setUp)).some((call) => {
    const isOnObject = subjectsOf(call).flatMap(contentsOf).includes(flag);
    const isSameWork =
      call.node === start.node || valueOf(call.node.callee, call.frame) === valueOf(start.node.callee, start.frame);
    return (isOnObject || isSameWork) && !stackOf(call).some((site) => shutsOut(write, site, start));
  });
}

/** Another effect or a handler calls something like `start` on the object. */
function isResumedElsewhere(flag: Value, { effect, setUp }: CleanupFunction): boolean {
  return callsWithin(effect.owner).some(({ node, frame }) => {
    const receiver = RESUMING_METHODS.has(methodOf(node)) && !isWithin(frame.unit, setUp.unit) && receiverOf(node);
    return receiver && valueOf(receiver, frame) === flag;
  });
}
