import { append, cached } from '../../collections.ts';
import { REMOVER_NAME } from '../../libraries/conventions.ts';
import { lastName, type Call, type Node } from '../../syntax/ast.ts';
import { isProps } from '../react/reads.ts';
import { roleOf } from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import { subscriptionAt } from '../values/subscriptions.ts';
import { argumentOf, isCallValue, isFunctionValue, isNode, type Value } from '../values/values.ts';

/** Calls that share only the event or only the listener just word the finding, so a few of them are enough. */
const MAX_ALIKE = 16;

type ListenerKey = Node | Value;

/** The event and the listener of a call that plainly adds or removes one. */
function pairAt(call: Site<Call>): { event: unknown; listener: ListenerKey } | undefined {
  const event = argumentOf(call, 0);
  const listener = event.kind === 'constant' && keyOfListener(argumentOf(call, 1));
  const isPlain =
    listener && (REMOVER_NAME.test(lastName(call.node.callee) ?? '') || subscriptionAt(call)?.api.hasEvent);
  return isPlain ? { event: event.constant, listener } : undefined;
}

/** For a function that is written out or memoized, an import, a prop or a member of `this`. */
function keyOfListener(listener: Value): ListenerKey | undefined {
  if (isFunctionValue(listener) || (isCallValue(listener) && roleOf(listener) === 'callback')) return listener.node;
  const object = listener.kind === 'member' && listener.object;
  return object && (object.kind === 'module' || isProps(object) || isNode(object, 'ClassBody')) ? listener : undefined;
}

/** Spares trying every removal against every subscription: those that share neither event nor listener are unrelated. */
export class CallIndex<Item extends Site<Call>> {
  private readonly others: number[] = [];
  private readonly byEvent = new Map<unknown, number[]>();
  private readonly byListener = new Map<ListenerKey, number[]>();
  private readonly byBoth = new Map<ListenerKey, Map<unknown, number[]>>();

  constructor(private readonly calls: Item[]) {
    calls.forEach((call, place) => {
      const pair = pairAt(call);
      if (!pair) return void this.others.push(place);
      append(this.byEvent, pair.event, place);
      append(this.byListener, pair.listener, place);
      append(
        cached(this.byBoth, pair.listener, () => new Map()),
        pair.event,
        place,
      );
    });
  }

  /** The calls that may concern the same subscription as this one, in their order. */
  near(call: Site<Call>): Item[] {
    const pair = this.calls.length > MAX_ALIKE && pairAt(call);
    if (!pair) return this.calls;
    const places = new Set([
      ...this.others,
      ...(this.byBoth.get(pair.listener)?.get(pair.event)?.slice(0, MAX_ALIKE) ?? []),
      ...(this.byListener.get(pair.listener)?.slice(0, MAX_ALIKE) ?? []),
      ...(this.byEvent.get(pair.event)?.slice(0, MAX_ALIKE) ?? []),
    ]);
    return [...places].sort((a, b) => a - b).map((place) => this.calls[place] as Item);
  }
}
