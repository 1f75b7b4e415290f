import { CALLBACK_NAME } from '../../libraries/conventions.ts';
import { lastName } from '../../syntax/ast.ts';
import type { Keeping } from '../change/captures.ts';
import type { Effect } from '../react/effects.ts';
import type { Step } from '../time/runs.ts';
import type { Site } from '../values/frame.ts';
import { contentsOf } from '../values/origins.ts';
import type { Argument } from '../values/subscriptions.ts';
import { isFunctionValue, isNode, isNothing, valueOf, type Value } from '../values/values.ts';

/** A callback that outlives the render that made it. */
export interface KeptCallback extends Site, Keeping {
  noun: string;
  effect?: Effect;
  /** How the effect gets to it. */
  step?: Step;
  /** The object that it listens to. */
  target?: Value;
  /** Started by an event handler, where nothing replaces it and a snapshot may be what is wanted. */
  isStartedByHandler?: true;
}

export function mayBeCallback({ node, value }: Argument): boolean {
  if (isNode(value, 'ObjectExpression')) return handlersIn({ node, frame: value.frame, value }).length > 0;
  return contentsOf(value).some(isFunctionValue) || CALLBACK_NAME.test(lastName(node) ?? '');
}

/** The argument itself, or each function of an object of handlers. */
export function handlersIn(argument: Argument): Argument[] {
  const { value } = argument;
  if (!isNode(value, 'ObjectExpression')) return isNothing(value) ? [] : [argument];
  return value.node.properties.flatMap((property) => {
    if (property.type !== 'Property') return [];
    const handler = { node: property.value, frame: value.frame, value: valueOf(property.value, value.frame) };
    return mayBeCallback(handler) ? handlersIn(handler) : [];
  });
}

/** A cleanup or a timeout runs once, so a stale memo behind it is the memo's own fault. */
export const isShortLived = ({ noun }: KeptCallback): boolean => noun === 'cleanup' || noun === 'timeout';
