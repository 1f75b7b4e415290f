import { CALLBACK_WRAPPER } from '../../libraries/conventions.ts';
import { steadinessOf } from '../../model/change/steadiness.ts';
import { readsIn, type Read } from '../../model/react/reads.ts';
import { calleeName, roleOf } from '../../model/values/api.ts';
import { Frame, callsWithin, type Site } from '../../model/values/frame.ts';
import { contentsOf, functionsOf, originsOf } from '../../model/values/origins.ts';
import { isCallValue, isFunctionValue, valueOf, type Value } from '../../model/values/values.ts';
import { contains, type Call } from '../../syntax/ast.ts';
import { heldName } from '../dependencies.ts';
import { wordsFor } from './advice.ts';

// A debounce or throttle remembers its calls. Each new one starts afresh, so no repair may make them more often.

const isRateLimit = (call: Site<Call>): boolean => CALLBACK_WRAPPER.test(calleeName(call) ?? '');

/** The call that has made one of these. A project's own debounce is followed, so its result is a function inside it. */
const rateLimitAmong = (values: readonly Value[]): Site<Call> | undefined =>
  values
    .flatMap((value) => (isCallValue(value) ? value : isFunctionValue(value) ? (value.frame.caller ?? []) : []))
    .find(isRateLimit);

/** The debounce or throttle that a value may be. */
export const rateLimitIn = (value: Value): Site<Call> | undefined => rateLimitAmong([value, ...contentsOf(value)]);

/** The debounce or throttle that a hook makes, and so would make again for a new dependency. */
export function rateLimitMadeBy({ node, frame }: Site<Call>): Site<Call> | undefined {
  return callsWithin(frame).find(
    (call) =>
      contains(node, call.node) &&
      isRateLimit(call) &&
      // One that a callback makes when it is called is not kept by the hook.
      (call.frame === frame || roleOf({ node, frame }) !== 'callback'),
  );
}

/** One that each render makes anew, and that the callback uses. Only an old copy of the callback limits anything. */
export function renewedRateLimitIn(callback: Site, owner: Frame): Site<Call> | undefined {
  const reached = new Set([callback]);
  for (const site of reached) {
    for (const { value, name, frame } of readsIn(site)) {
      for (const held of new Set([value, valueOf(name, frame)])) {
        const limit = rateLimitIn(held);
        if (limit && isMadeByEachRender(limit, held, owner)) return limit;
        for (const fn of functionsOf(held)) if (fn.frame.file === owner.file) reached.add(fn);
      }
    }
  }
  return undefined;
}

function isMadeByEachRender(limit: Site<Call>, held: Value, owner: Frame): boolean {
  if (!limit.frame.isInside(owner.unit)) return false;
  const isPlain = rateLimitAmong([held, ...originsOf(held)])?.frame.entry === owner;
  return isPlain || steadinessOf(held, owner) === 'fresh';
}

/** A callback may be swapped under a call that is waiting. Data may not: the call may be meant for the old value. */
export function rateLimitRemedy(limit: Site<Call>, reads: Read[]): string {
  const { names, it, aRef } = wordsFor(reads.map(heldName));
  const kept = `Keep the one \`${calleeName(limit)}\``;
  return reads.every(({ usage }) => usage === 'call')
    ? `${kept}, and have it call the latest ${names} through ${aRef}.`
    : `${kept}, and pass it ${names} with each call, or else read ${it} from ${aRef}.`;
}

export function renewedRateLimitRemedy(limit: Site<Call>, reads: Read[]): string {
  const { names, aRef } = wordsFor(reads.map(heldName));
  return `Create the \`${calleeName(limit)}\` only once, as a new one forgets the earlier calls. Then read the latest ${names} from ${aRef}.`;
}
