import { cached, groupBy, uniqueBy } from '../../../src/collections.ts';
import type { Repair } from '../../../src/edits/edits.ts';
import { isOwnCode } from '../../../src/model/react/effects.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { currentOf, stateSetAt } from '../../../src/model/react/state.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import { flagsSetAround, guardReadsAt } from '../../../src/model/time/flags.ts';
import { allRuns, callsOf, guardsOnStack, immediateRuns, stackOf, type Step } from '../../../src/model/time/runs.ts';
import { contentsOf } from '../../../src/model/values/origins.ts';
import { isFunctionValue, valueOf } from '../../../src/model/values/values.ts';
import { startOf, targetOf, type Call, type FunctionNode } from '../../../src/syntax/ast.ts';
import { loopAround } from '../../../src/syntax/control-flow.ts';
import type { Leak, LeakCause } from '../leaks.ts';
import { asyncStarterOf, awaitingRepair } from './dropped.ts';
import { outlivesRun } from './flag.ts';
import { cancellingRepair } from './late.ts';
import { namingFor, releasingRepair } from './missing.ts';
import { releaseCodeFor } from './releases.ts';

type Method = (leaks: Leak[]) => Repair | undefined;

/** A leak, as the edit sees it. Leaks with one method and one subject are one problem. */
interface Task {
  leak: Leak;
  method: Method;
  subject: unknown;
}

const repairsByEffect = new WeakMap<Leak[], Map<Leak, Repair | undefined>>();

/** The edit that mends this leak with the others of its kind in the effect, or failing that, alone. */
export function leakRepair(leak: Leak): Repair | undefined {
  const shared = cached(repairsByEffect, leak.neighbours, sharedRepairsOf).get(leak);
  const task = shared ? undefined : taskFor(leak);
  // One flag serves all, so it is not offered for some.
  return task?.method === releasingRepair ? releasingRepair([task.leak]) : shared;
}

function sharedRepairsOf(leaks: Leak[]): Map<Leak, Repair | undefined> {
  const tasks = leaks.flatMap((original) => {
    const task = taskFor(original);
    return task ? { ...task, original } : [];
  });
  const repairs = new Map<Leak, Repair | undefined>();
  for (const group of groupBy(tasks, ({ subject }) => subject).values()) {
    const members = uniqueBy(group, ({ leak }) => leak.call.node).map(({ leak }) => leak);
    const made = group[0]?.method(members.sort((a, b) => startOf(a.call.node) - startOf(b.call.node)));
    for (const { original } of group) repairs.set(original, made);
  }
  return repairs;
}

function taskFor(leak: Leak): Task | undefined {
  const { body, call, cause } = leak;
  if (!isMendable(leak)) return undefined;
  if (cause === 'arrives-late') return { leak, method: cancellingRepair, subject: cause };
  const starter = asyncStarterOf(leak);
  if (starter) return { leak, method: awaitingRepair, subject: starter.node };
  if (cause === 'release-dropped' && call.frame !== body) {
    // The helper returns the release, so it is the effect's call of the helper that has to keep it.
    const entry = stackOf(call).at(-1) as Step<Call>;
    return contentsOf(valueOf(entry.node, body)).every(isFunctionValue) ? taskFor({ ...leak, call: entry }) : undefined;
  }
  if (!releaseCodeFor(leak, namingFor([leak]))) return undefined;
  // The safe edit must not bring others along.
  return { leak, method: releasingRepair, subject: cause === 'returned-object' ? leak : 'release' };
}

const WITHOUT_EDIT = new Set<LeakCause>([
  'overwritten',
  'added-again',
  'not-on-unmount',
  'under-condition',
  'not-chosen',
  'never-stopped',
]);

function isMendable(leak: Leak): boolean {
  const { effect, body, call, cause } = leak;
  const isOwn =
    call.frame.file === effect.owner.file &&
    body.file === effect.owner.file &&
    (!effect.isWrapped || isOwnCode(call, effect));
  const runsOnce = stackOf(call).every(
    ({ node, run }) => !loopAround(node) && run.cue !== 'iteration' && run.cue !== 'listener',
  );
  return (
    isOwn &&
    runsOnce &&
    !(body.unit.node as FunctionNode).async &&
    !WITHOUT_EDIT.has(cause) &&
    effect.hook.result !== 'dropped' &&
    !isBehindDoneFlag(leak) &&
    !restartsItself(leak)
  );
}

/** Behind a "done already" flag, what a mended cleanup removes would never be added again. */
function isBehindDoneFlag({ body, call, cause, started }: Leak): boolean {
  const around = stackOf(call).flatMap(flagsSetAround);
  const written = allRuns(body).flatMap(({ frame }) =>
    frame.unit.writes.map((write) => valueOf(targetOf(write), frame)),
  );
  const acrossFunctions = stackOf(call)
    .flatMap(guardReadsAt)
    .filter(({ node }) => outlivesRun(node, body))
    .map(({ node, frame }) => valueOf(node, frame))
    .filter((value) => written.includes(value));
  // A cleanup that is only too early sees to the variable of the handle already.
  return [...around, ...acrossFunctions].some(
    (value) => cause !== 'arrives-late' || pathFromHandle(value, started) === undefined,
  );
}

/** The effect resets the state that started it, so a cleanup would end the subscription at once. */
function restartsItself({ effect: { deps }, body, call }: Leak): boolean {
  const conditions = guardsOnStack(call)
    .flatMap(({ test, frame }) => readsIn({ node: test, frame }))
    .map(({ value }) => value);
  return callsOf(immediateRuns(body)).some((other) => {
    const state = stateSetAt(other);
    return (
      state && deps.kind === 'list' && deps.values.includes(currentOf(state)) && conditions.includes(currentOf(state))
    );
  });
}
