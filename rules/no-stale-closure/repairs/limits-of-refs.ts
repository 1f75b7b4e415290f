import { cached } from '../../../src/collections.ts';
import { rateLimitIn } from '../../../src/edits/stale/rate-limits.ts';
import { capturesOf } from '../../../src/model/change/captures.ts';
import { bodiesOf } from '../../../src/model/react/effects.ts';
import { heldBy, type Read } from '../../../src/model/react/reads.ts';
import { stateSetAt } from '../../../src/model/react/state.ts';
import { attemptAt, isReleaseName } from '../../../src/model/resources/releases.ts';
import { loopAt } from '../../../src/model/resources/started.ts';
import { allRuns, callsOf, guardsOnStack } from '../../../src/model/time/runs.ts';
import { roleOf } from '../../../src/model/values/api.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { influencedBy } from '../../../src/model/values/influence.ts';
import { bodyOf, functionsOf } from '../../../src/model/values/origins.ts';
import { subscriptionAt } from '../../../src/model/values/subscriptions.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import { contains, endOf, isCall, startOf, type Call } from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import type { StaleRead } from '../stale-reads.ts';

/** The answer is the same for all the stale values of a callback. */
const knownEndings = new WeakMap<StaleRead[], boolean>();

/** Whether no ref can stand in for a dependency, or none is shown to be safe. */
export function rulesOutRefs(stale: StaleRead): boolean {
  const { kept, read } = stale;
  if (rateLimitOf(stale)) return read.usage !== 'call' || isReadInSetUp(stale);
  // What calls a `useCallback` may be meant to run again with the value, which only a dependency brings about.
  if (roleOf(stale.renewal.hook) === 'callback') return true;
  if (kept.noun === 'cleanup' && needsItsOwnRun(stale)) return true;
  // React's own lint rule forbids a ref in what render makes and hands on, and a worklet gets a frozen copy of one.
  const isGivenInRender = !kept.effect && !kept.isStartedByHandler;
  const isWorklet = someNode(
    kept.callback.node,
    (node) => node.type === 'ExpressionStatement' && node.directive === 'worklet',
  );
  // A header is drawn from the value, and a ref would not draw it again.
  return (
    isGivenInRender ||
    isWorklet ||
    kept.noun === 'header' ||
    isReadInSetUp(stale) ||
    cached(knownEndings, stale.siblings, () => endsForGood(stale))
  );
}

/** The debounce or throttle that is the kept callback. */
export const rateLimitOf = ({ kept }: StaleRead): Site<Call> | undefined => rateLimitIn(kept.callback.value);

/** The effect uses the value to choose what it subscribes to, or to do something at once. */
function isReadInSetUp({ kept: { effect, callback }, read }: StaleRead): boolean {
  // Calling the callback once to begin with is no choice of that kind.
  const own = functionsOf(callback.value)
    .flatMap((fn) => allRuns(bodyOf(fn)))
    .map(({ frame }) => frame.unit);
  const runs = effect
    ? bodiesOf(effect)
        .flatMap(allRuns)
        .filter(
          ({ timing, frame }) => timing !== 'repeatedly' && frame.file === read.frame.file && !own.includes(frame.unit),
        )
        // A helper that it calls after a wait does start-up work, which is not meant to be done again.
        .filter(({ timing, frame }) => timing === 'now' || contains(effect.call.node, frame.unit.node))
    : [];
  const held = valueOf(heldBy(read), read.frame);
  return (
    read.usage !== 'call' &&
    read.frame.file.scopes
      .referencesTo(read.binding)
      .some(
        (name) =>
          runs.some(({ frame }) => frame.unit === frame.file.scopes.unitOf(name)) &&
          valueOf(heldBy({ ...read, name }), read.frame) === held,
      )
  );
}

/** With a live value, a condition could stop the timer or remove the listener, and nothing would start it again. */
function endsForGood({ kept, siblings }: StaleRead): boolean {
  const subscription = isCall(kept.node) && (subscriptionAt(kept as Site<Call>) ?? loopAt(kept as Site<Call>));
  if (!subscription) return false;
  const calls = functionsOf(kept.callback.value).flatMap((fn) => callsOf(allRuns(bodyOf(fn))));
  const decisive = calls.filter(
    (call) => loopAt(call) ?? (isReleaseName(call) && attemptAt(call, subscription) === 'released'),
  );
  const tests = new Set(decisive.flatMap(guardsOnStack).map(({ test }) => test));
  if (tests.size === 0) return false;
  const set = new Set<Site | undefined>(calls.map(stateSetAt));
  // A countdown that stops itself at its end is meant to.
  return siblings.some(
    (stale) =>
      !set.has(stale.source.site) &&
      stale.reads.some((read) => [...influencedBy(read, { withTests: true })].some((node) => tests.has(node))),
  );
}

/** A render that returns early never declares the names below, so its copy of the callback would throw. */
export function readsPastReturn({ kept }: StaleRead): boolean {
  const { unit } = kept.owner;
  const isPastReturn = ({ binding }: Read): boolean =>
    binding.unit === unit &&
    binding.kind !== 'declaration' &&
    unit.returns.some((exit) => endOf(exit) < startOf(binding.id));
  return capturesOf(kept).some(({ through }) => through.some(isPastReturn));
}

/** A cleanup that calls a function which reads a listed value, such as the id of the page that is left, needs the old one. */
const needsItsOwnRun = ({ kept, renewal }: StaleRead): boolean =>
  capturesOf(kept).some(({ read, through }) => through.length > 1 && renewal.covers(read.value));
