import {
  CALLBACK_WRAPPER,
  CANCELLING_METHOD,
  EVENT_PROPERTY,
  ONE_SHOT_NAME,
  REMOVER_NAME,
  SUBSCRIBING_NAME,
} from '../../libraries/conventions.ts';
import { PROMISE_METHODS, SCHEDULERS, SYNCHRONOUS_METHODS } from '../../libraries/language.ts';
import { LISTENER_SET } from '../../libraries/subscriptions.ts';
import {
  accessOn,
  contains,
  invocationOf,
  isFunction,
  keyOf,
  lastName,
  receiverOf,
  unwrap,
  type Call,
  type TSESTree,
} from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import { runsFirstTimeOnly } from '../change/once.ts';
import { NO_DEPS, Renewal } from '../change/renewal.ts';
import { depsOf, type Effect } from '../react/effects.ts';
import { isState } from '../react/state.ts';
import { allRuns, callsOf, isUnder, stackOf, type Step } from '../time/runs.ts';
import { calleeApi, calleeName, hookCallsIn, roleOf } from '../values/api.ts';
import { isOnlyTested, usesOf, usesOfName } from '../values/flow.ts';
import { callsIn, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, functionsOf, originsOf, returnedBy } from '../values/origins.ts';
import { argumentAt, subscriptionAt, type Argument } from '../values/subscriptions.ts';
import { UNKNOWN, argumentsOf, calleeOf, isCallValue, isFunctionValue, valueOf, type Value } from '../values/values.ts';
import { handlersIn, mayBeCallback, type KeptCallback } from './kept-callbacks.ts';
import { loopAt, startedBy } from './started.ts';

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
    if (started.api !== LISTENER_SET) add(started, started.api.noun, started.listener, started.target?.value);
  }
  for (const call of callsOf(runs)) {
    const isTimeout = calleeName(call) === 'setTimeout' && SCHEDULERS.has(calleeApi(call)) && !loopAt(call);
    if (isTimeout && !isUnder(call, 'listener')) add(call, 'timeout', argumentAt(call, 0));
    if (call.node.arguments.length === 0 || !keepsCallback(call, body) || subscriptionAt(call)) continue;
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

/** `keys('a', fn)` and `keys.bind('a', fn)`, where the cleanup calls `keys.unbind`. */
function isUndoneByOwnMethod(call: Site<Call>, body: Frame): boolean {
  const callee = calleeOf(call);
  const cleanup = returnedBy(body)
    .filter(isFunctionValue)
    .flatMap((fn) => callsIn(bodyOf(fn)))
    .map(calleeOf);
  return cleanup.some((undo) => {
    if (undo.kind !== 'member' || typeof undo.key !== 'string') return false;
    if (undo.object === callee) return REMOVER_NAME.test(undo.key);
    return (
      callee.kind === 'member' &&
      typeof callee.key === 'string' &&
      undo.object === callee.object &&
      undo.key === `un${callee.key}`
    );
  });
}

/** A navigator keeps the buttons of a screen's header until it is given new ones. */
const setsHeader = (call: Site<Call>): boolean =>
  calleeName(call) === 'setOptions' &&
  (calleeApi(call)?.startsWith('navigation:') ?? lastName(receiverOf(call.node) ?? call.node) === 'navigation');

/** An unknown function keeps its callback if its name says so, or if the cleanup undoes the call. */
function keepsCallback(call: Step<Call>, body: Frame): boolean {
  const name = calleeName(call) ?? '';
  if (SUBSCRIBING_NAME.test(name) || setsHeader(call) || isUndoneByOwnMethod(call, body)) return true;
  if (!isReleasedByCleanup(call, body) || CALLBACK_WRAPPER.test(name) || ONE_SHOT_NAME.test(name)) return false;
  if (SCHEDULERS.has(calleeApi(call)) || PROMISE_METHODS.has(name) || SYNCHRONOUS_METHODS.has(name)) return false;
  // A helper that runs the callback on the spot is not keeping it.
  const given = argumentsOf(call).filter(isFunctionValue);
  return !allRuns(body).some(
    ({ frame, timing }) => timing !== 'repeatedly' && given.some(({ node }) => node === frame.unit.node),
  );
}

/** The result is the cleanup, or the cleanup uses it other than to call off a request. */
function isReleasedByCleanup({ node, frame }: Site<Call>, body: Frame): boolean {
  if (frame.file !== body.file) return false;
  return usesOf(node, frame.file).some((use) => {
    const exit = exitsOf(body.unit).find(({ value }) => value && contains(value, use));
    if (!exit?.value || isOnlyTested(use) || CANCELLING_METHOD.test(lastName(accessOn(use) ?? node) ?? ''))
      return false;
    return isFunction(unwrap(exit.value)) ? use !== node : unwrap(exit.value) === (accessOn(use) ?? use);
  });
}
