import { append, cached } from '../../collections.ts';
import { REMOVER_NAME } from '../../libraries/conventions.ts';
import { lastName, type Call, type Node } from '../../syntax/ast.ts';
import { roleOf } from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import { subscriptionAt } from '../values/subscriptions.ts';
import { argumentOf, isCallValue, isFunctionValue } from '../values/values.ts';

/** Calls that share only the event or only the listener just word the finding, so a few of them are enough. */
const MAX_ALIKE = 16;

/** The event and the listener of a call that plainly adds or removes one. */
function pairAt(call: Site<Call>): { event: unknown; listener: Node } | undefined {
  const [event, listener] = [argumentOf(call, 0), argumentOf(call, 1)];
  if (event.kind !== 'constant' || listener.kind !== 'expression') return undefined;
  const isPlain =
    (isFunctionValue(listener) || (isCallValue(listener) && roleOf(listener) === 'callback')) &&
    (REMOVER_NAME.test(lastName(call.node.callee) ?? '') || subscriptionAt(call)?.api.hasEvent);
  return isPlain ? { event: event.constant, listener: listener.node } : undefined;
}

/** Spares trying every removal against every subscription: those that share neither event nor listener are unrelated. */
export class CallIndex<Item extends Site<Call>> {
  private readonly others: number[] = [];
  private readonly byEvent = new Map<unknown, number[]>();
  private readonly byListener = new Map<Node, number[]>();
  private readonly byBoth = new Map<Node, Map<unknown, number[]>>();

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
    const pair = this.byEvent.size > 0 && pairAt(call);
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
