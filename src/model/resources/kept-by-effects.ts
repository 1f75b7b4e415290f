import { EVENT_PROPERTY } from '../../libraries/conventions.ts';
import { SCHEDULERS } from '../../libraries/language.ts';
import { LISTENER_SET } from '../../libraries/subscriptions.ts';
import { invocationOf, keyOf, unwrap, type TSESTree } from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import { runsFirstTimeOnly } from '../change/once.ts';
import { NO_DEPS, Renewal } from '../change/renewal.ts';
import { depsOf, type Effect } from '../react/effects.ts';
import { isState } from '../react/state.ts';
import { allRuns, callsWhere, isUnder, stackOf, type Step } from '../time/runs.ts';
import { calleeApi, calleeName, hookCallsIn, roleOf } from '../values/api.ts';
import { usesOfName } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { functionsOf, originsOf } from '../values/origins.ts';
import { argumentAt, subscriptionAt, type Argument } from '../values/subscriptions.ts';
import { UNKNOWN, calleeOf, isCallValue, isFunctionValue, leavesFile, valueOf, type Value } from '../values/values.ts';
import { evidenceOfKeeping, setsHeader } from './keeping.ts';
import { handlersIn, mayBeCallback, type KeptCallback } from './kept-callbacks.ts';
import { loopAt, startedBy, type Started } from './started.ts';

const callsThatMayKeep = callsWhere(
  (call) =>
    calleeName(call) === 'setTimeout' ||
    call.node.arguments.some((_, index) => {
      const argument = argumentAt(call, index);
      // Telling what another file's value is means reading that file, so the evidence is asked for first.
      return argument && (leavesFile(argument.value) || mayBeCallback(argument));
    }),
);

/** The callbacks that an effect registers. */
export function keptByEffect(effect: Effect, body: Frame): KeptCallback[] {
  const { owner } = effect;

  const runs = allRuns(body);
  const found: KeptCallback[] = [];

  function add(step: Step, noun: string, callback: Argument | undefined, target?: Value): void {
    // Running the effect again replaces nothing that it has registered behind a flag and does not clean up.
    const isNeverReplaced = exitsOf(body.unit).every(({ value }) => !value) && runsFirstTimeOnly(step);
    const own = Renewal.of(effect.call, isNeverReplaced ? NO_DEPS : effect.deps, owner);
    const renewals = renewalsOnStack(step, own ? [own] : [], owner);
    if (!callback || !renewals) return;
    for (const handler of handlersIn(callback)) {
      found.push({
        node: step.node,
        frame: step.frame,
        owner,
        noun,
        callback: handler,
        renewals,
        effect,
        step,
        target,
        reachedAt: stackOf(step),
      });
    }
  }

  for (const started of startedBy(body)) {
    if (started.api === LISTENER_SET) continue;
    for (const callback of callbacksKeptBy(started)) add(started, started.api.noun, callback, started.target?.value);
  }
  for (const call of callsThatMayKeep(runs)) {
    const isTimeout = calleeName(call) === 'setTimeout' && SCHEDULERS.has(calleeApi(call)) && !loopAt(call);
    if (isTimeout && !isUnder(call, 'listener')) add(call, 'timeout', argumentAt(call, 0));
    if (subscriptionAt(call) || !(setsHeader(call) || evidenceOfKeeping(call, body))) continue;
    call.node.arguments.forEach((_, index) => {
      const argument = argumentAt(call, index);
      if (argument && mayBeCallback(argument)) add(call, setsHeader(call) ? 'header' : 'callback', argument);
    });
  }
  for (const run of runs) {
    for (const node of run.frame.unit.writes) {
      const { frame } = run;
      if (node.type !== 'AssignmentExpression') continue;
      const target = { node: unwrap(node.left), frame };
      const assigned = (): Argument => ({ node: node.right, frame, value: valueOf(node.right, frame) });
      if (isEventProperty(target))
        add(
          { node, frame, run },
          'handler',
          assigned(),
          valueOf((target.node as TSESTree.MemberExpression).object, frame),
        );
      else if (isCalledModuleVariable(target) && mayBeCallback(assigned()))
        add({ node, frame, run }, 'callback', assigned());
    }
  }
  for (const { value } of effect.isWrapped || effect.hook.result === 'dropped' || !hookCallsIn(owner).some(isState)
    ? []
    : exitsOf(body.unit)) {
    const cleanup = value && { node: value, frame: body, value: valueOf(value, body) };
    if (cleanup && runs[0] && functionsOf(cleanup.value).length > 0)
      add({ ...effect.call, run: runs[0] }, 'cleanup', cleanup);
  }
  return found;
}

/**
 * The callback is as old as the oldest memo that it was created in. Undefined if it was created by a function
 * that is fetched anew when called, such as one kept in a ref, by an event that comes later.
 */
function renewalsOnStack(step: Step, renewals: Renewal[], owner: Frame): Renewal[] | undefined {
  for (const { run } of stackOf(step).toReversed()) {
    if (!run.from || run.cue !== 'call') continue;
    for (const callee of originsOf(calleeOf(run.from))) {
      const isMemo = isCallValue(callee) && roleOf(callee) === 'callback';
      const renewal = isMemo ? Renewal.of(callee, depsOf(callee), owner) : undefined;
      if (renewal) renewals = [...renewals, renewal];
      else if (!isFunctionValue(callee) && !isMemo && run.timing !== 'now') return undefined;
    }
  }
  return renewals;
}

const isEventProperty = ({ node }: Site): boolean =>
  node.type === 'MemberExpression' && EVENT_PROPERTY.test(keyOf(node) ?? '');

function isCalledModuleVariable({ node, frame }: Site): boolean {
  const variable = node.type === 'Identifier' ? valueOf(node, frame) : UNKNOWN;
  return (
    variable.kind === 'variable' && !variable.binding.unit.parent && usesOfName(node, frame.file).some(invocationOf)
  );
}

/** Its listener, and the other functions that it is given, as the two of a MobX reaction. */
function callbacksKeptBy(started: Started): (Argument | undefined)[] {
  const { api, node, listener } = started;
  const given = api.noun === 'subscription' ? node.arguments.map((_, index) => argumentAt(started, index)) : [];
  return [listener, ...given.filter((other) => other && other.node !== listener?.node && isFunctionValue(other.value))];
}
