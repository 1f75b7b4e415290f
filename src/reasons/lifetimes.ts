import { guess, proof, type Reason } from '../engine/verdict.ts';
import {
  COMPLETING_OPERATORS,
  CONNECTIONS,
  CONTINUING_OPERATORS,
  ELEMENT_QUERIES,
  SHARED_TARGETS,
  SUBSCRIPTIONS,
} from '../libraries/subscriptions.ts';
import { kindOf, rendererAround } from '../model/react/components.ts';
import { cleanupAt } from '../model/resources/cleanups.ts';
import { firesOnce, isAborted } from '../model/resources/lifetimes.ts';
import { attemptAt } from '../model/resources/releases.ts';
import { overlap } from '../model/resources/sameness.ts';
import { startedBy, type Started } from '../model/resources/started.ts';
import { fact } from '../model/time/answers.ts';
import { isUnder, stackOf } from '../model/time/runs.ts';
import { calleeApi, isHookCall } from '../model/values/api.ts';
import { callsIn, type Frame } from '../model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf, returnedBy } from '../model/values/origins.ts';
import { UNKNOWN, isCallValue, isFunctionValue, rootOf, valueOf, type Value } from '../model/values/values.ts';
import {
  endOf,
  holderOf,
  isCall,
  lastName,
  methodOf,
  receiverOf,
  startOf,
  targetOf,
  unwrap,
  type Node,
} from '../syntax/ast.ts';
import { branchesAround, exitsOf, guardsOf } from '../syntax/control-flow.ts';
import { someNode } from '../syntax/search.ts';

// Why a subscription may need no release.

/** A subscription, and the function that has started it: an effect, a render or a method. */
export interface Running {
  started: Started;
  body: Frame;
}

export const OWN_TARGET = "It listens to the component's own element or instance, and goes away with that.";

export const LIFETIME_REASONS: Reason<Running>[] = [
  proof(
    'reported-at-listener',
    'A listener of this connection is left running too, and is reported in its place.',
    ({ started: { api, node, frame }, body }) =>
      fact(
        api.noun === 'connection' &&
          startedBy(body).some(
            (other) =>
              other.target &&
              overlap(other.target.value, valueOf(node, frame)) &&
              !firesOnce(other) &&
              isAborted(other, body) === 'no' &&
              exitsOf(body.unit).every((exit) => cleanupAt(exit, body, other).attempt !== 'released'),
          ),
      ),
  ),
  guess(
    'has-signal',
    'It has a signal, or options that cannot be read, by which other code may end it.',
    ({ started, body }) => isAborted(started, body) !== 'no',
  ),
  guess('fires-once', 'It fires only once, so at worst it runs one time too many.', ({ started }) =>
    firesOnce(started),
  ),
  guess(
    'completes',
    'An operator such as `take` completes the observable, mostly before long.',
    ({ started }) =>
      methodOf(started.node) === 'subscribe' && contentsOf(started.target?.value ?? UNKNOWN).some(isCompleting),
  ),
  guess('counts-itself-out', 'The interval clears itself when a counter of its own has run out.', ({ started }) =>
    countsItselfOut(started),
  ),
  guess(
    'replaces-predecessor',
    'It is one timer for the whole app, which is cleared before it is started again.',
    ({ started }) => replacesItsPredecessor(started),
  ),
  guess(
    'started-once',
    'A flag of the module lets it start only once, so it is meant to live as long as the app.',
    ({ started }) => isBehindModuleFlag(started),
  ),
  guess('own-target', OWN_TARGET, ({ started, body }) => isOnShortLivedTarget(started, body)),
  guess(
    'loop-with-condition',
    'The loop goes on only under a condition, so it mostly comes to an end.',
    ({ started: { api, node, frame } }) => api.noun === 'loop' && guardsOf(node, frame.unit).length > 0,
  ),
];

/** One timer for the whole app: its handle is in a variable of the module, and is released before it is replaced. */
function replacesItsPredecessor(started: Started): boolean {
  const { node, frame } = started;
  const holder = holderOf(node);
  const slot = holder && valueOf(holder, frame);
  if (slot?.kind !== 'variable' || slot.binding.unit.parent) return false;
  return callsIn(frame).some((call) => endOf(call.node) <= startOf(node) && attemptAt(call, started) === 'released');
}

/** `if (isStarted) return; isStarted = true;` in a function outside any component, with no other write of the flag. */
function isBehindModuleFlag({ node, frame }: Started): boolean {
  const flags = guardsOf(node, frame.unit).map(({ test }) => valueOf(test, frame));
  return (
    !rendererAround(frame) &&
    flags.some(
      (flag) =>
        flag.kind === 'variable' &&
        !flag.binding.unit.parent &&
        frame.file.scopes.assignmentsTo(flag.binding).length === 1,
    )
  );
}

/** An interval that clears itself when a counter of its own has run out. */
function countsItselfOut(started: Started): boolean {
  const ticks =
    started.api.noun === 'interval' && started.listener ? functionsOf(started.listener.value).map(bodyOf) : [];
  return ticks.some((tick) => {
    const counters = tick.unit.writes
      .filter((write) => write.operator !== '=' && branchesAround(write).length === 0)
      .map((write) => valueOf(targetOf(write), tick))
      .filter(({ kind }) => kind === 'variable');
    const isCount = (test: Node): boolean =>
      test.type === 'BinaryExpression' &&
      counters.includes(valueOf(test.left.type === 'UpdateExpression' ? test.left.argument : test.left, tick)) &&
      valueOf(test.right, tick).kind === 'constant';
    return callsIn(tick).some(
      (call) => attemptAt(call, started) === 'released' && branchesAround(call.node).some(({ test }) => isCount(test)),
    );
  });
}

/** An image, an element or a player that the effect itself makes is collected together with its listeners. */
function isOnShortLivedTarget(started: Started, effectBody: Frame): boolean {
  const { api, target } = started;
  if (api.noun !== 'listener' || !target || SUBSCRIPTIONS.has(calleeApi(started)) || api.returnsListener) return false;
  // Whoever returns a removal to `then` holds that the target lives on.
  if (started.run.cue === 'promise' && returnedBy(started.frame).some(isFunctionValue)) return false;
  return contentsOf(target.value).some((content) => {
    const made = rootOf(content);
    if (made.kind === 'unknown') return true;
    if (made.kind === 'parameter') return !kindOf(made.frame) && isUnder(started, 'listener', 'promise');
    if (!isCallValue(made) || isHookCall(made)) return false;
    if (!made.frame.isInside(effectBody.unit) && !stackOf(started).some(({ frame }) => frame === made.frame))
      return false;
    const maker = calleeApi(made);
    const isLookedUp = someNode(made.node, (node) => isCall(node) && ELEMENT_QUERIES.has(methodOf(node)));
    return !SHARED_TARGETS.has(maker) && !CONNECTIONS.has(maker) && !isLookedUp;
  });
}

/** Only an operator of the pipe itself counts, and only if no later one goes on with another stream. */
function isCompleting(source: Value): boolean {
  if (!isCallValue(source)) return false;
  const { node, frame } = source;
  const names =
    methodOf(node) === 'pipe'
      ? node.arguments.map((given) => (isCall(given) ? lastName(given.callee) : undefined))
      : [methodOf(node)];
  const last = names.findLast((name) => COMPLETING_OPERATORS.has(name) || CONTINUING_OPERATORS.has(name));
  const receiver = receiverOf(node);
  return last
    ? COMPLETING_OPERATORS.has(last)
    : receiver !== undefined && isCall(unwrap(receiver)) && isCompleting(valueOf(receiver, frame));
}
