import { words } from '../collections.ts';
import { sourcesOf } from '../model/change/sources.ts';
import { steadinessOf } from '../model/change/steadiness.ts';
import { outwardKindOf } from '../model/react/destinations.ts';
import type { Effect } from '../model/react/effects.ts';
import { readsIn, type Read } from '../model/react/reads.ts';
import { setterUses, type State } from '../model/react/state.ts';
import { allRuns, callsOf } from '../model/time/runs.ts';
import { usesOfFunction } from '../model/values/flow.ts';
import { Frame } from '../model/values/frame.ts';
import { bodyOf, functionsOf } from '../model/values/origins.ts';
import type { Subscription } from '../model/values/subscriptions.ts';
import { consumerOf, contains, isFunction, lastName, type Node } from '../syntax/ast.ts';
import { heldName } from './dependencies.ts';

// Swapping a listener costs nothing. Anything else that a cleanup undoes loses something when it starts again: a timer its
// progress, a connection the messages in between. So it matters why, and how often, the new dependencies change.

/** Whether the subscription may end and start again whenever one of the added values changes. */
export function mayRestart(subscription: Subscription, effect: Effect, body: Frame, added: Read[]): boolean {
  const { api, listener } = subscription;
  // An observer reports at once, and a render that follows from that would start it again.
  if (api.noun === 'observer') return !added.some(({ value }) => steadinessOf(value, effect.owner) === 'fresh');
  if (api.noun === 'listener') return true;
  if (api.noun === 'interval' && isSelfPaced(effect, body)) return true;
  if (added.length === 0 || !RESTARTABLE.has(api.noun)) return false;
  const calls = listener ? functionsOf(listener.value).flatMap((fn) => callsOf(allRuns(bodyOf(fn)))) : [];
  // Many subscriptions call their listener as soon as it is added.
  const isQuiet =
    api.noun === 'interval' ||
    (api.noun === 'subscription' && !api.emitsAtOnce && !calls.some((call) => outwardKindOf(call)));
  return added.every(
    (read) =>
      steadinessOf(read.value, effect.owner) !== 'fresh' &&
      (isKey(read, body) || (isQuiet && changesOnlyOnPresses(read))),
  );
}

const RESTARTABLE = words('interval subscription connection');

/** The set-up reads it, so what is running belongs to the old value. */
const isKey = (read: Read, { unit, file }: Frame): boolean =>
  readsIn({ node: unit.node, frame: read.frame }).some(
    (other) =>
      file.scopes.unitOf(other.name) === unit &&
      other.usage !== 'call' &&
      heldName(other) === heldName(read) &&
      !functionsOf(other.value).length,
  );

/** All the state that the interval reads is set by its own ticks alone, so a restart comes just after a tick. */
function isSelfPaced({ owner, call }: Effect, body: Frame): boolean {
  const sources = readsIn({ node: body.unit.node, frame: owner }).flatMap(({ value, usage }) => [
    ...sourcesOf(value, usage),
  ]);
  return sources.every(
    ({ kind, site }) => kind === 'state' && setterUses(site as State).every((use) => contains(call.node, use)),
  );
}

/** Presses come seldom enough to leave a timer the time to fire. Typing, or another timer, may not. */
function changesOnlyOnPresses({ value, usage }: Read): boolean {
  return [...sourcesOf(value, usage)].every(
    ({ kind, site }) => kind === 'state' && setterUses(site as State).every((use) => isInPressHandler(use, site.frame)),
  );
}

const PRESS_PROPS = words('onClick onPress onLongPress onSubmit');

function isInPressHandler(use: Node, { file }: Frame): boolean {
  const { node: handler, parent } = file.scopes.unitOf(use);
  const uses = isFunction(handler) && parent?.parent ? usesOfFunction(handler, file) : [];
  const isPressProp = (given: Node): boolean => {
    const attribute = consumerOf(given);
    return attribute.type === 'JSXAttribute' && PRESS_PROPS.has(lastName(attribute.name));
  };
  return uses.length > 0 && uses.every(isPressProp);
}
