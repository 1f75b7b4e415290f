import {
  COMPLETING_OPERATORS,
  CONNECTIONS,
  ELEMENT_QUERIES,
  ONCE_OPTIONS,
  PAGE_LOAD_EVENTS,
  SHARED_TARGETS,
  SUBSCRIPTIONS,
} from '../../libraries/subscriptions.ts';
import {
  accessOn,
  endOf,
  holderOf,
  isCall,
  lastName,
  methodOf,
  propertyOf,
  startOf,
  targetOf,
  unwrap,
  type Node,
} from '../../syntax/ast.ts';
import { branchesAround, guardsOf } from '../../syntax/control-flow.ts';
import { someNode } from '../../syntax/search.ts';
import { isPrimitive } from '../change/steadiness.ts';
import { kindOf } from '../react/components.ts';
import { guardsOnStack, isUnder, stackOf } from '../react/execution.ts';
import { calleeApi, isHookCall } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import { callsIn, type Frame } from '../values/frame.ts';
import { bodyOf, contentsOf, functionsOf, returnedBy } from '../values/origins.ts';
import { UNKNOWN, argumentOf, isCallValue, isFunctionValue, isNothing, rootOf, valueOf } from '../values/values.ts';
import { attemptAt, optionOf } from './releases.ts';
import { overlap } from './sameness.ts';
import { startedBy, type Started } from './started.ts';

/** Whether a subscription ends by itself, dies with its target, or is meant to last as long as the app. */
export function endsByItself(started: Started, effectBody: Frame): boolean {
  const { api, target, node, frame } = started;
  if (api.noun === 'loop' && guardsOf(node, frame.unit).length > 0) return true;
  if (api.remover === 'removeEventListener' && endsByOptions(started, effectBody)) return true;
  if (node.arguments.some(saysOnce) || awaitsPageLoad(started)) return true;
  if (methodOf(node) === 'subscribe' && target && isCompleting(started)) return true;
  // One finding for a socket that is never closed, at its listener if it has one.
  if (api.noun === 'connection') {
    const self = valueOf(node, frame);
    if (startedBy(effectBody).some((other) => other.target && overlap(other.target.value, self))) return true;
  }
  return (
    isOnShortLivedTarget(started, effectBody) ||
    isOncePerApp(started) ||
    replacesItsPredecessor(started) ||
    countsItselfOut(started)
  );
}

const awaitsPageLoad = ({ api, event, target }: Started): boolean =>
  api.remover === 'removeEventListener' &&
  event?.value.kind === 'constant' &&
  PAGE_LOAD_EVENTS.has(String(event.value.constant)) &&
  target?.value.kind === 'global';

function endsByOptions(started: Started, effectBody: Frame): boolean {
  const once = optionOf(started, 'once');
  if (once.kind === 'constant' && once.constant) return true;
  const signal = optionOf(started, 'signal');
  if (isNothing(signal)) return false;
  if (signal.kind === 'unknown') return !isPrimitive(argumentOf(started, 2));
  // A controller that the effect makes and keeps to itself has to be aborted; any other may be.
  const controller = rootOf(signal);
  if (!isCallValue(controller) || calleeApi(controller) !== 'global:AbortController') return true;
  const uses = usesOf(controller.node, controller.frame.file);
  return (
    !controller.frame.isInside(effectBody.unit) ||
    uses.some((use) => !accessOn(use) || lastName(accessOn(use) ?? use) === 'abort')
  );
}

function isCompleting({ target }: Started): boolean {
  return contentsOf(target?.value ?? UNKNOWN).some(
    (source) =>
      isCallValue(source) &&
      someNode(source.node, (node) => isCall(node) && COMPLETING_OPERATORS.has(lastName(node.callee))),
  );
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
    return !SHARED_TARGETS.has(maker) && !CONNECTIONS.has(maker) && !ELEMENT_QUERIES.has(methodOf(made.node));
  });
}

/** Guarded by a flag of the module: `if (started) return`. */
function isOncePerApp(started: Started): boolean {
  return guardsOnStack(started).some(({ test, frame }) =>
    frame.file.scopes.referencesIn(test).some((name) => {
      const value = valueOf(name, frame);
      return value.kind === 'variable' && !value.binding.unit.parent;
    }),
  );
}

function saysOnce(argument: Node): boolean {
  const options = unwrap(argument);
  return ONCE_OPTIONS.some((name) => {
    const option = options.type === 'ObjectExpression' ? propertyOf(options, name)?.value : undefined;
    return option?.type === 'Literal' && option.value === true;
  });
}

/** One timer for the whole app: its handle is in a variable of the module, and is released before it is replaced. */
function replacesItsPredecessor(started: Started): boolean {
  const { node, frame } = started;
  const holder = holderOf(node);
  const slot = holder && valueOf(holder, frame);
  if (slot?.kind !== 'variable' || slot.binding.unit.parent) return false;
  return callsIn(frame).some((call) => endOf(call.node) <= startOf(node) && attemptAt(call, started) === 'released');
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
