import { firstOf } from '../../collections.ts';
import { MAPPING_METHODS } from '../../libraries/containers.ts';
import { STARTING_NAME } from '../../libraries/conventions.ts';
import {
  DATA_METHODS,
  PROMISE_METHODS,
  SCHEDULERS,
  SYNCHRONOUS_CALLERS,
  SYNCHRONOUS_METHODS,
} from '../../libraries/language.ts';
import { LAST_NAMES } from '../../libraries/table.ts';
import {
  callReceiving,
  contains,
  endOf,
  isFunction,
  methodOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { areAlternatives, followsAwait, guardsOf, type Guard } from '../../syntax/control-flow.ts';
import { Unit } from '../../syntax/outline.ts';
import { calleeApi, calleeName, isHookCall, roleOf } from '../values/api.ts';
import { isCallbackLike } from '../values/callbacks.ts';
import { methodsCalledAt } from '../values/classes.ts';
import { Frame, type Site } from '../values/frame.ts';
import { bodyOf, enter, functionsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { subscriptionAt } from '../values/subscriptions.ts';
import { argumentOf, calleeOf, isCallValue, isNode, leavesFile, pathOf, rootOf, type Value } from '../values/values.ts';

/** When code runs, compared with the function that the trace began in. */
export type Timing = 'now' | 'later' | 'repeatedly';

/** How a function comes to run: it is called, or it is the callback of one of these. */
export type Cue = 'call' | 'iteration' | 'memo' | 'initializer' | 'promise' | 'timer' | 'listener';

/** A function that runs as a consequence of another. */
export interface Run {
  frame: Frame;
  timing: Timing;
  cue: Cue;
  /** The call that starts it. The first run has none. */
  from: Step<Call> | undefined;
}

/** A node that is evaluated in a run. */
export interface Step<Kind extends Node = Node> extends Site<Kind> {
  run: Run;
}

/** A helper is traced for this many of its calls, which keeps the trace linear. */
const MAX_RUNS_OF_A_FUNCTION = 4;

/** The runs that happen before the function returns or awaits, within its file. */
export const immediateRuns = perFrame((frame) => trace(frame, immediateLinks));

/** Every run that the function is known to cause, deferred ones and those of imported helpers included. */
export const allRuns = perFrame((entry) =>
  trace(entry, (frame) => (frame.file === entry.file ? linksWithImports : linksInFile)(frame)),
);

/** The same without the helpers of other files. */
export const runsInFile = perFrame((frame) => trace(frame, linksInFile));

/** `allRuns` with every function of the project that it calls, whatever its name. That may mean reading many files. */
export const runsAcrossFiles = perFrame((frame) => trace(frame, linksAcrossFiles));

export const callsOf = (runs: readonly Run[]): Step<Call>[] =>
  runs.flatMap((run) => run.frame.unit.calls.map((node) => ({ node, frame: run.frame, run })));

/** `callsOf`, for the calls that pass a test. A function that many traces reach is looked through only once. */
export function callsWhere(test: (call: Site<Call>) => unknown): (runs: readonly Run[]) => Step<Call>[] {
  const passing = perFrame((frame) => frame.unit.calls.filter((node) => test({ node, frame })));
  return (runs) => runs.flatMap((run) => passing(run.frame).map((node) => ({ node, frame: run.frame, run })));
}

export function timingOf({ node, frame, run }: Step): Timing {
  return run.timing === 'now' && followsAwait(node, frame.unit) ? 'later' : run.timing;
}

/** The step, then the call that started its run, and so on back to the first function. */
export const stackOf = (step: Step): Step[] => [step, ...(step.run.from ? stackOf(step.run.from) : [])];

export const isUnder = (step: Step, ...cues: Cue[]): boolean => stackOf(step).some(({ run }) => cues.includes(run.cue));

/** What the step last waits for: an awaited expression, a promise or a timeout. */
export const waitBefore = (step: Step): Site | undefined =>
  firstOf(stackOf(step), ({ node, frame, run }): Site | undefined => {
    const pause = frame.unit.awaits.findLast(
      (each) => endOf(each) <= endOf(node) && !contains(each, node) && !areAlternatives(each, node),
    );
    if (pause) return { node: unwrap(pause.argument), frame };
    return run.cue === 'promise' || run.cue === 'timer' ? run.from : undefined;
  });

/** The conditions of a step and of every call that leads to it. */
export const guardsOnStack = (step: Step): (Guard & { frame: Frame })[] =>
  stackOf(step).flatMap(({ node, frame }) => guardsOf(node, frame.unit).map((guard) => ({ ...guard, frame })));

/** A call that makes other functions run: those that it calls, or those that it hands over. */
interface Link {
  node: Call;
  cue: Cue;
  functions: Site<FunctionNode>[];
}

function linksBy(calleesAt: (call: Site<Call>) => Site<FunctionNode>[], deep: boolean): (frame: Frame) => Link[] {
  return perFrame((frame) => {
    const links: Link[] = [];
    for (const node of frame.unit.calls) {
      if (!deep && followsAwait(node, frame.unit)) continue;
      const call = { node, frame };
      const functions = calleesAt(call);
      if (functions.length > 0) links.push({ node, cue: 'call', functions });
      const handed = node.arguments.length > 0 ? callbacksOf(call, deep) : undefined;
      if (handed) links.push({ node, cue: handed.cue, functions: handed.callbacks.flatMap(localFunctions) });
    }
    return links;
  });
}

const immediateLinks = linksBy((call) => calleesOf(call, false), false);
const linksInFile = linksBy((call) => calleesOf(call, false), true);
const linksWithImports = linksBy((call) => calleesOf(call, true), true);
const linksAcrossFiles = linksBy((call) => methodsCalledAt(call), true);

function trace(entry: Frame, linksOf: (frame: Frame) => Link[]): Run[] {
  const runs: Run[] = [];
  const counts = new Map<Unit, number>();

  function visit(frame: Frame, timing: Timing, cue: Cue, from: Step<Call> | undefined): void {
    const count = counts.get(frame.unit) ?? 0;
    if (count >= MAX_RUNS_OF_A_FUNCTION || (from && stackOf(from).some((step) => step.frame.unit === frame.unit)))
      return;
    counts.set(frame.unit, count + 1);
    const run: Run = { frame, timing, cue, from };
    runs.push(run);

    for (const link of linksOf(frame)) {
      const call = { node: link.node, frame, run };
      const now = timingOf(call);
      const when = link.cue === 'listener' ? 'repeatedly' : now === 'now' && DEFERS.has(link.cue) ? 'later' : now;
      for (const fn of link.functions) {
        const inside = link.cue === 'call' ? enter(fn, call) : bodyOf(fn);
        if (inside) visit(inside, when, link.cue, call);
      }
    }
  }

  visit(entry, 'now', 'call', undefined);
  return runs;
}

const DEFERS = new Set<Cue>(['promise', 'timer']);

function calleesOf(call: Site<Call>, followImports: boolean): Site<FunctionNode>[] {
  if (call.node.type === 'NewExpression' || isHookCall(call)) return [];
  // Most calls are of built-in methods, and saying so here spares evaluating their receivers.
  if (DATA_METHODS.has(methodOf(call.node)) || PROMISE_METHODS.has(methodOf(call.node))) return [];
  const callee = calleeOf(call);

  const isImported = followImports && rootOf(callee).kind === 'module' && callReceiving(call.node) === undefined;
  const getsCallback = isImported && call.node.arguments.some((node) => isCallbackLike({ node, frame: call.frame }));
  // What a method of an instance does with a callback is learned from its source, without a trace.
  if (isImported && !getsCallback && STARTING_NAME.test(calleeName(call) ?? ''))
    return methodsCalledAt(call).filter(({ node }) => !node.generator);
  // The release that such a helper has returned.
  const isReturned = followImports && isCallValue(callee) && !isHookCall(callee) && call.node.arguments.length === 0;
  return (getsCallback || isReturned ? functionsOf(callee) : localFunctions(callee)).filter(
    ({ node }) => !node.generator,
  );
}

function localFunctions(value: Value): Site<FunctionNode>[] {
  const root = rootOf(value);
  // An instance that a ref holds has methods, but they are not the component's own functions.
  const isInstance =
    isCallValue(root) &&
    roleOf(root) === 'ref' &&
    pathOf(value).keys.length > 1 &&
    !isNode(argumentOf(root, 0), 'ObjectExpression');
  // What the callback of `then` or `map` returns is of this file, wherever the promise or the list is from.
  const isOwnResult =
    root !== value && isCallValue(root) && (methodOf(root.node) === 'then' || MAPPING_METHODS.has(methodOf(root.node)));
  return isInstance || (leavesFile(value) && !isOwnResult) ? [] : functionsOf(value);
}

function callbacksOf(call: Site<Call>, deep: boolean): { cue: Cue; callbacks: Value[] } | undefined {
  const given = (cue: Cue, ...places: number[]): ReturnType<typeof callbacksOf> => ({
    cue,
    callbacks: places.map((place) => argumentOf(call, place)),
  });
  const method = methodOf(call.node);
  if (SYNCHRONOUS_METHODS.has(method)) return given('iteration', 0, 1);
  if (PROMISE_METHODS.has(method)) return deep ? given('promise', 0, 1) : undefined;
  if (isHookCall(call)) {
    const role = roleOf(call);
    if (role === 'memo') return given('memo', 0);
    return role === 'state' ? given('initializer', 0) : role === 'reducer' ? given('initializer', 2) : undefined;
  }
  // Telling what a callee is may mean reading another file, which is only worth it for a function in hand.
  if (!deep && !call.node.arguments.some(isFunction)) return undefined;
  const api = LAST_NAMES.has(calleeName(call)) ? calleeApi(call) : undefined;
  if (SYNCHRONOUS_CALLERS.has(api)) return given('iteration', 0, 1);
  if (!deep) return undefined;
  if (SCHEDULERS.has(api)) return given('timer', 0);
  const listener = subscriptionAt(call)?.listener;
  return listener && { cue: 'listener', callbacks: [listener.value] };
}

const renderUnits = perFrame((owner) => new Set(immediateRuns(owner).map(({ frame }) => frame.unit)));

export const runsInRender = (unit: Unit, owner: Frame): boolean => renderUnits(owner).has(unit);
