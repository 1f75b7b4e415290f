import { ONCE_OPTIONS, PAGE_LOAD_EVENTS } from '../../libraries/subscriptions.ts';
import { accessOn, lastName, propertyOf, unwrap, type Node } from '../../syntax/ast.ts';
import { isPrimitive } from '../change/steadiness.ts';
import { calleeApi } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import type { Frame } from '../values/frame.ts';
import { argumentOf, isCallValue, isNothing, rootOf, type Value } from '../values/values.ts';
import { optionOf } from './releases.ts';
import type { Started } from './started.ts';

/** Whether the way it was started ends a subscription: it fires once, or has a signal that is aborted. */
export const endsByItself = (started: Started, body: Frame): boolean =>
  ((started.api.remover === 'removeEventListener' || started.api.signalIn) && endsByOptions(started, body)) ||
  (started.api.onceIn !== undefined && isTrue(argumentOf(started, started.api.onceIn))) ||
  started.node.arguments.some(saysOnce) ||
  awaitsPageLoad(started);

const isTrue = (value: Value): boolean => value.kind === 'constant' && Boolean(value.constant);

const awaitsPageLoad = ({ api, event, target }: Started): boolean =>
  api.remover === 'removeEventListener' &&
  event?.value.kind === 'constant' &&
  PAGE_LOAD_EVENTS.has(String(event.value.constant)) &&
  target?.value.kind === 'global';

function endsByOptions(started: Started, effectBody: Frame): boolean {
  if (isTrue(optionOf(started, 'once'))) return true;
  const signal = optionOf(started, 'signal', started.api.signalIn);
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

function saysOnce(argument: Node): boolean {
  const options = unwrap(argument);
  return ONCE_OPTIONS.some((name) => {
    const option = options.type === 'ObjectExpression' ? propertyOf(options, name)?.value : undefined;
    return option?.type === 'Literal' && option.value === true;
  });
}
