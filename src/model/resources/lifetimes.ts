import {
  COMPLETING_OPERATOR,
  CONNECTIONS,
  ELEMENT_QUERIES,
  ONCE_OPTION,
  SHARED_TARGETS,
  SUBSCRIPTIONS,
} from '../../libraries/subscriptions.ts';
import { accessOn, lastName, methodOf, type TSESTree } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { kindOf } from '../react/components.ts';
import type { Effect } from '../react/effects.ts';
import { guardsOnStack, isUnder } from '../react/execution.ts';
import { isHostTag } from '../react/providers.ts';
import { attachmentsIn, isRefHook } from '../react/refs.ts';
import { calleeApi, isHookCall } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import type { Frame } from '../values/frame.ts';
import { contentsOf } from '../values/origins.ts';
import { UNKNOWN, isCallValue, isNothing, rootOf, valueOf } from '../values/values.ts';
import { optionOf } from './releases.ts';
import { overlap } from './sameness.ts';
import { acquisitionsOf, type Acquisition } from './started.ts';

/** Whether a subscription ends by itself, dies with its target, or is meant to last as long as the app. */
export function needsNoRelease(acquisition: Acquisition, effectBody: Frame): boolean {
  const { api, target, node, frame } = acquisition;
  if (api.noun === 'loop' && guardsOf(node, frame.unit).length > 0) return true;
  if (api.remover === 'removeEventListener' && endsByOptions(acquisition, effectBody)) return true;
  if (node.arguments.some((option) => ONCE_OPTION.test(frame.file.textOf(option)))) return true;
  if (methodOf(node) === 'subscribe' && target && isCompleting(acquisition)) return true;
  // One finding for a socket that is never closed, at its listener if it has one.
  if (api.noun === 'connection') {
    const self = valueOf(node, frame);
    if (acquisitionsOf(effectBody).some((other) => other.target && overlap(other.target.value, self))) return true;
  }
  return isOnShortLivedTarget(acquisition, effectBody) || isOncePerApp(acquisition);
}

function endsByOptions(acquisition: Acquisition, effectBody: Frame): boolean {
  const once = optionOf(acquisition, 'once');
  if (once.kind === 'constant' && once.constant) return true;
  const signal = optionOf(acquisition, 'signal');
  if (isNothing(signal)) return false;
  if (signal.kind === 'unknown')
    return acquisition.node.arguments[2] !== undefined && !/^(?:Unary|Binary)/.test(acquisition.node.arguments[2].type);
  // A controller that the effect makes and keeps to itself has to be aborted; any other may be.
  const controller = rootOf(signal);
  if (!isCallValue(controller) || calleeApi(controller) !== 'global:AbortController') return true;
  const uses = usesOf(controller.node, controller.frame.file);
  return (
    !controller.frame.isInside(effectBody.unit) ||
    uses.some((use) => !accessOn(use) || /abort/.test(lastName(accessOn(use) ?? use) ?? ''))
  );
}

function isCompleting({ target }: Acquisition): boolean {
  return contentsOf(target?.value ?? UNKNOWN).some(
    (source) => isCallValue(source) && COMPLETING_OPERATOR.test(source.frame.file.textOf(source.node)),
  );
}

/** An image, an element or a player that the effect itself makes is collected together with its listeners. */
function isOnShortLivedTarget(acquisition: Acquisition, effectBody: Frame): boolean {
  const { api, target } = acquisition;
  if (api.noun !== 'listener' || !target || SUBSCRIPTIONS.has(calleeApi(acquisition))) return false;
  return contentsOf(target.value).some((content) => {
    const made = rootOf(content);
    if (made.kind === 'unknown') return true;
    if (made.kind === 'parameter') return !kindOf(made.frame) && isUnder(acquisition, 'listener', 'promise');
    if (!isCallValue(made) || isHookCall(made) || !made.frame.isInside(effectBody.unit)) return false;
    const maker = calleeApi(made);
    return !SHARED_TARGETS.has(maker) && !CONNECTIONS.has(maker) && !ELEMENT_QUERIES.has(methodOf(made.node));
  });
}

/** Guarded by a flag of the module: `if (started) return`. */
function isOncePerApp(acquisition: Acquisition): boolean {
  return guardsOnStack(acquisition).some(({ test, frame }) =>
    frame.file.scopes.referencesIn(test).some((name) => {
      const value = valueOf(name, frame);
      return value.kind === 'variable' && !value.binding.unit.parent;
    }),
  );
}

/** A listener that is added once to the component's own element goes away with that element. */
export function diesWithItsElement({ api, target, listener }: Acquisition, { deps, owner }: Effect): boolean {
  const runsOnce = deps.kind === 'list' && deps.values.every(isRefHook);
  if (!runsOnce || api.remover !== 'removeEventListener' || !target || !listener) return false;
  const element = target.value;
  const attachment = element.kind === 'member' && element.key === 'current' && attachmentsIn(owner).get(element.object);
  return attachment ? isHostTag((attachment.node.parent as TSESTree.JSXOpeningElement).name) : false;
}
