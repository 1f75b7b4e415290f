import { ONCE_OPTIONS, PAGE_LOAD_EVENTS } from '../../libraries/subscriptions.ts';
import { accessOn, lastName, propertyOf, unwrap, type Node } from '../../syntax/ast.ts';
import { exitsAfter, type Exit } from '../../syntax/control-flow.ts';
import { isPrimitive } from '../change/steadiness.ts';
import type { Answer } from '../time/answers.ts';
import { conditionsOnStack } from '../time/conditions.ts';
import { callsOf, immediateRuns, stackOf, type Step } from '../time/runs.ts';
import { calleeApi } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import type { Frame } from '../values/frame.ts';
import { bodyOf, functionsOf } from '../values/origins.ts';
import {
  argumentOf,
  calleeOf,
  isCallValue,
  isNothing,
  memberOf,
  rootOf,
  valueOf,
  type Value,
} from '../values/values.ts';
import { optionOf } from './releases.ts';
import type { Started } from './started.ts';

/** Whether the way it was started ends a subscription after its first event. */
export const firesOnce = (started: Started): boolean =>
  (started.api.remover === 'removeEventListener' && isTrue(optionOf(started, 'once'))) ||
  (started.api.onceIn !== undefined && isTrue(argumentOf(started, started.api.onceIn))) ||
  started.node.arguments.some(saysOnce) ||
  awaitsPageLoad(started);

/** "Does it have a signal that the cleanup aborts?" */
export function isAborted(started: Started, effectBody: Frame): Answer {
  if (started.api.remover !== 'removeEventListener' && !started.api.signalIn) return 'no';
  const signal = optionOf(started, 'signal', started.api.signalIn);
  if (isNothing(signal)) return 'no';
  if (signal.kind === 'unknown') return isPrimitive(argumentOf(started, 2)) ? 'no' : 'unknown';
  const controller = rootOf(signal);
  if (!isCallValue(controller) || calleeApi(controller) !== 'global:AbortController') return 'unknown';
  const aborts = ({ value }: Exit): boolean =>
    (value ? functionsOf(valueOf(value, effectBody)) : [])
      .flatMap((cleanup) => callsOf(immediateRuns(bodyOf(cleanup))))
      .some((call) => calleeOf(call) === memberOf(controller, 'abort') && conditionsOnStack(call).length === 0);
  if (exitsAfter((stackOf(started).at(-1) as Step).node, effectBody.unit).every(aborts)) return 'yes';
  const uses = usesOf(controller.node, controller.frame.file);
  const mayAbort =
    !controller.frame.isInside(effectBody.unit) ||
    uses.some((use) => !accessOn(use) || lastName(accessOn(use) ?? use) === 'abort');
  return mayAbort ? 'unknown' : 'no';
}

const isTrue = (value: Value): boolean => value.kind === 'constant' && Boolean(value.constant);

const awaitsPageLoad = ({ api, event, target }: Started): boolean =>
  api.remover === 'removeEventListener' &&
  event?.value.kind === 'constant' &&
  PAGE_LOAD_EVENTS.has(String(event.value.constant)) &&
  target?.value.kind === 'global';

function saysOnce(argument: Node): boolean {
  const options = unwrap(argument);
  return ONCE_OPTIONS.some((name) => {
    const option = options.type === 'ObjectExpression' ? propertyOf(options, name)?.value : undefined;
    return option?.type === 'Literal' && option.value === true;
  });
}
