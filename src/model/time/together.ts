import { SYNCHRONOUS_METHODS } from '../../libraries/language.ts';
import {
  accessOn,
  callReceiving,
  contains,
  invocationOf,
  isFunction,
  methodOf,
  targetOf,
  type Call,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { areAlternatives, followsAwait, guardsOf, loopAround } from '../../syntax/control-flow.ts';
import { Unit } from '../../syntax/outline.ts';
import { roleOf } from '../values/api.ts';
import { isDependency, usesOf, usesOfFunction } from '../values/flow.ts';
import { Frame, type Site } from '../values/frame.ts';
import { valueOf, type Value } from '../values/values.ts';
import { kindOf } from '../react/components.ts';
import { stateSetAt } from '../react/state.ts';
import { allRuns, callsOf, stackOf, type Step } from './runs.ts';

// "Does this run whenever that does?" Each condition on the way to the one must also be on the way to the other:
//
//   const open = () => { setItem(next); if (next) setShown(true); };
//
// `setItem` runs whenever `setShown` does, but not the other way round.

/** For two nodes of one function. One that runs before an `await` has not run along with one that follows it. */
export function runsWhenever(node: Node, other: Node, unit: Unit): boolean {
  const given = guardsOf(other, unit);
  const loop = loopAround(node);
  return (
    guardsOf(node, unit).every((guard) =>
      given.some(({ test, holds }) => test === guard.test && holds === guard.holds),
    ) &&
    !areAlternatives(node, other) &&
    (!loop || contains(loop, other)) &&
    (followsAwait(node, unit) || !followsAwait(other, unit))
  );
}

/** A function's body, which runs whenever the function does. */
export const startOfRun = (frame: Frame): Site => ({ node: (frame.unit.node as FunctionNode).body, frame });

/** A call that passes the test and runs whenever the site does: beside it, in a helper, or in each of its callers. */
export function callAlongside(
  site: Site,
  test: (call: Step<Call>) => unknown,
  seen = new Set<Unit>(),
): Step<Call> | undefined {
  const { unit } = site.frame;
  if (seen.has(unit)) return undefined;
  const own = callsOf(allRuns(site.frame)).find(
    (call) =>
      test(call) &&
      stackOf(call).every(({ node, frame, run }) =>
        run.from
          ? run.cue !== 'listener' && runsWhenever(node, startOfRun(frame).node, frame.unit)
          : runsWhenever(node, site.node, unit),
      ),
  );
  if (own) return own;
  const inCallers = localCallersOf(site.frame)?.map((caller) => callAlongside(caller, test, new Set(seen).add(unit)));
  return inCallers?.every(Boolean) ? inCallers[0] : undefined;
}

/** The calls that run a function of a component on the spot. Undefined if it is also handed to other code. */
export function localCallersOf(frame: Frame): Site<Call>[] | undefined {
  const { node } = frame.unit;
  if (!isFunction(node) || !frame.outer || kindOf(frame)) return undefined;
  const receiver = callReceiving(node);
  const call = receiver && { node: receiver, frame: frame.outer };
  if (call && (SYNCHRONOUS_METHODS.has(methodOf(call.node)) || stateSetAt(call))) return [call];
  const uses = call && roleOf(call) === 'callback' ? usesOf(call.node, frame.file) : usesOfFunction(node, frame.file);
  const calls = uses.filter((use) => !isDependency(use) && !contains(node, use)).map(invocationOf);
  return calls.every((each) => each !== undefined)
    ? calls.map((each) => ({ node: each, frame: frame.at(each) }))
    : undefined;
}

/** What the conditions on the way to a site read, and its function also assigns: the "done" of `if (done) return; done = true;` */
export function flagsSetAround({ node, frame }: Site): Value[] {
  const written = frame.unit.writes.map((write) => valueOf(targetOf(write), frame));
  const names = guardsOf(node, frame.unit).flatMap(({ test }) => frame.file.scopes.referencesIn(test));
  return names
    .flatMap((name) => [name, accessOn(name) ?? name].map((part) => valueOf(part, frame)))
    .filter((value) => written.includes(value));
}
