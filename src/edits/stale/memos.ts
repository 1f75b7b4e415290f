import { basename } from 'node:path';
import { cached } from '../../collections.ts';
import { HANDLER_KEEPER } from '../../libraries/subscriptions.ts';
import { capturesOf, type Capture } from '../../model/change/captures.ts';
import { Renewal, type DepsList } from '../../model/change/renewal.ts';
import { sourceOf } from '../../model/change/sources.ts';
import { steadinessOf } from '../../model/change/steadiness.ts';
import { depsOf } from '../../model/react/effects.ts';
import type { Read } from '../../model/react/reads.ts';
import { stateSetAt, type State } from '../../model/react/state.ts';
import { suspectCallbacksOf } from '../../model/resources/keepers.ts';
import { calleeApi, isHookCall, roleOf } from '../../model/values/api.ts';
import { Frame, callsWithin, type Site } from '../../model/values/frame.ts';
import { heldByHook, originsOf } from '../../model/values/origins.ts';
import { perFrame, SourceFile } from '../../model/values/source-file.ts';
import { argumentAt, type Argument } from '../../model/values/subscriptions.ts';
import { isCallValue, rootOf, valueOf } from '../../model/values/values.ts';
import { contains, isCall, lastName, startOf, type Call } from '../../syntax/ast.ts';
import { heldName, isSetBefore } from '../dependencies.ts';
import { harmOfRerunning } from '../reruns.ts';
import { addDependencies, type Addition } from './additions.ts';
import { adviceOf, byHand, refRemedy, wordsFor, type Advice } from './advice.ts';
import { isLatch, latchRemedy } from './latches.ts';
import { rateLimitMadeBy, rateLimitRemedy, renewedRateLimitIn, renewedRateLimitRemedy } from './rate-limits.ts';

// Both rules on stale values can report one memo. Its repair is worked out from the memo alone, so that they agree.

/** A `useMemo`, `useCallback` or `useImperativeHandle`, with the changing values that it does not list. */
export interface LackingMemo {
  hook: Site<Call>;
  callback: Argument;
  deps: DepsList;
  captures: Capture[];
  /** The reads in its own code: of those values, or of the functions that hold them. */
  entries: Read[];
}

const knownMemos = perFrame(() => new Map<Call, LackingMemo | undefined>());

export const lackingMemoAt = (hook: Site<Call>): LackingMemo | undefined =>
  cached(knownMemos(hook.frame), hook.node, () => findLackingMemo(hook));

function findLackingMemo(hook: Site<Call>): LackingMemo | undefined {
  const owner = hook.frame;
  const role = roleOf(hook);
  const index = role === 'handle' ? 1 : 0;
  const callback = (role === 'memo' || role === 'callback' || role === 'handle') && argumentAt(hook, index);
  const renewal = callback && Renewal.of(hook, depsOf(hook, index + 1), owner);
  if (!renewal) return undefined;
  const captures = capturesOf({ owner, callback, renewals: [renewal] }).filter(
    ({ read, renewals, through: [entry = read] }) =>
      entry.frame.file === owner.file && renewals.includes(renewal) && sourceOf(read.value, read.usage, renewal),
  );
  const entries = captures.map(({ read, through: [entry = read] }) => entry);
  return { hook, callback, deps: renewal.deps, captures, entries };
}

/** All that the memo misses, if listing it is shown to be harmless. */
export function additionTo(memo: LackingMemo): Addition | undefined {
  const { hook, deps, entries } = memo;
  const { array } = deps;
  if (array?.frame !== hook.frame || !contains(hook.node, array.node)) return undefined;
  const canBeListed = (entry: Read): boolean =>
    contains(hook.node, entry.name) &&
    isSetBefore(entry.binding, hook.node, hook.frame) &&
    // A callback that is given a new prop on each render has to be new too, but a computation would be kept for nothing.
    (steadinessOf(entry.value, hook.frame) !== 'fresh' || (roleOf(hook) !== 'memo' && isGiven(entry)));
  const isHarmless = entries.every(canBeListed) && !hazardOf(memo) && !harmOfRerunning(hook, entries);
  return isHarmless ? { array, reads: entries } : undefined;
}

/** `reported` is the entry of a finding. A remedy names only that, unless a listener may give the memo more findings. */
export function adviceForMemo(memo: LackingMemo, reported?: Read): Advice {
  const addition = additionTo(memo);
  const mend = addition && addDependencies([addition], memo.hook.frame);
  if (mend) return adviceOf(mend);
  const named = reported && !isUsedByListener(memo) ? [reported] : memo.entries;
  return byHand(hazardOf(memo) ?? remedyFor(memo, named));
}

const isUsedByListener = ({ hook }: LackingMemo): boolean =>
  suspectCallbacksOf(hook.frame.file)
    .flatMap((kept) => capturesOf(kept))
    .some(({ renewals }) => renewals.some((renewal) => renewal.hook.node === hook.node));

const isGiven = ({ value }: Read): boolean => {
  const root = rootOf(value);
  return rootOf(root.kind === 'defaulted' ? root.given : root).kind === 'parameter';
};

/** The remedy, where a new copy of the callback would itself do harm. */
function hazardOf({ hook, callback, captures, entries }: LackingMemo): string | undefined {
  const reads = captures.map(({ read }) => read);
  const made = rateLimitMadeBy(hook);
  if (made) return rateLimitRemedy(made, reads);
  const renewed = renewedRateLimitIn(callback, hook.frame);
  if (renewed) return renewedRateLimitRemedy(renewed, reads);
  const latch = reads.find((read) => isLatch(read, callback.value));
  if (latch) return latchRemedy(latch);
  const isGesture = heldByHook(hook).some((held) =>
    originsOf(held).some((origin) => isCallValue(origin) && HANDLER_KEEPER.test(calleeApi(origin) ?? '')),
  );
  return isGesture && setsWhatItReads(hook, reads)
    ? `${refRemedy(entries.map(heldName))} A new dependency would replace the handlers while they are at work.`
    : undefined;
}

export function setsWhatItReads({ node, frame }: Site<Call>, reads: Read[]): boolean {
  const written = callsWithin(frame).flatMap((call) => (contains(node, call.node) && stateSetAt(call)) || []);
  return reads.some(({ value, usage }) =>
    sourceOf(value, usage, undefined, ({ site }) => written.includes(site as State)),
  );
}

function remedyFor({ hook, entries }: LackingMemo, named: Read[]): string {
  const owner = hook.frame;
  const values = named.map(heldName);
  const { names, it } = wordsFor(values);
  const add = `Add ${names} to the dependency array`;
  const isComputed = roleOf(hook) === 'memo';
  const harm = harmOfRerunning(hook, entries);
  if (harm?.node === hook.node) return `${add}, unless the result is meant to stay as it was first computed.`;
  if (harm) {
    const limit = isCall(harm.node) && rateLimitMadeBy(harm as Site<Call>);
    const user = nameOfUser(limit || harm, owner.file);
    return isComputed && !limit
      ? `${add}. First check that ${user} copes with a result that changes.`
      : `${refRemedy(values)} Adding ${it} to the dependency array could also ${limit ? 're-create' : 're-run'} ${user}.`;
  }
  const fresh = named.filter(({ value }) => steadinessOf(value, owner) === 'fresh');
  const late = named.filter(({ binding }) => startOf(binding.id) > startOf(hook.node));
  const move = late.length > 0 ? ` Move the hook below ${wordsFor(late.map(heldName)).names} for that.` : '';
  if (fresh.length === 0) return `${add}.${move}`;
  const culprits = wordsFor(fresh.map(heldName)).names;
  if (fresh.every((entry) => canBeMemoized(entry, owner)) && (isComputed || late.length === 0))
    return `Memoize ${culprits}, and then add ${culprits === names ? it : names} to the dependency array.${move}`;
  return isComputed
    ? `${add}. The result is then computed on each render that brings a new ${culprits}.${move}`
    : refRemedy(values);
}

/** The component makes it itself, and not in a memo. */
function canBeMemoized({ name }: Read, owner: Frame): boolean {
  const value = valueOf(name, owner);
  return value.kind === 'expression' && value.frame === owner && !(isCallValue(value) && isHookCall(value));
}

function nameOfUser({ node, frame: { file } }: Site, from: SourceFile): string {
  const { line } = file.lines.positionOf(startOf(node));
  const place = file === from ? `line ${line}` : `${basename(file.path)}:${line}`;
  if (node.type === 'JSXAttribute') return `what uses the \`${lastName(node.name)}\` prop (${place})`;
  const name = lastName(isCall(node) ? node.callee : node);
  return `${name ? `\`${name}\`` : 'what uses it'} (${place})`;
}
