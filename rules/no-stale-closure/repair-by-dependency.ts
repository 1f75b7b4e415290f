import { groupBy } from '../../src/collections.ts';
import { depsText, isOwnStableHandle, isSetBefore } from '../../src/edits/dependencies.ts';
import { insertAt, repair, replace, type Repair } from '../../src/edits/edits.ts';
import { addItem, endOfItem } from '../../src/edits/lists.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import { CALLBACK_WRAPPER } from '../../src/libraries/conventions.ts';
import { SYNCHRONOUS_METHODS } from '../../src/libraries/language.ts';
import { ELEMENT_QUERIES, OBSERVERS, SHARED_TARGETS } from '../../src/libraries/subscriptions.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { steadinessOf } from '../../src/model/change/steadiness.ts';
import { bodiesOf, depsOf, type Effect } from '../../src/model/react/effects.ts';
import { isPureCall } from '../../src/model/react/purity.ts';
import { heldBy, readsIn, type Read } from '../../src/model/react/reads.ts';
import { stateSetAt, stateSetBy, type State } from '../../src/model/react/state.ts';
import { allRuns, callsOf, stackOf, timingOf, type Step } from '../../src/model/react/timing/execution.ts';
import { undoesAll } from '../../src/model/resources/cleanups.ts';
import { isReleaseName } from '../../src/model/resources/releases.ts';
import { calleeApi, calleeName, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import { callsIn, callsWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf, returnedBy } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { argumentsOf, isCallValue, isNothing, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  accessOn,
  consumerOf,
  contains,
  endOf,
  isCall,
  keyOf,
  methodOf,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { readsCurrent, someNode } from '../../src/syntax/search.ts';
import type { Route, StaleRead } from './stale-reads.ts';

/** The read, in a hook's own code, that leads to the stale one: the value itself, or a function that holds it. */
export const entryOf = ({ through }: Route, hook: Node): Read | undefined =>
  through.findLast(
    ({ name, binding, frame }) =>
      contains(hook, name) && !contains(hook, binding.id) && frame.file === through.at(-1)?.frame.file,
  );

/** Whether the callback must be made anew with the value, so that no ref could stand in for a dependency. */
export function needsRenewal(stale: StaleRead): boolean {
  const { kept } = stale;
  const made = kept.callback.value;
  const isDebounced = (value: Value): boolean =>
    contentsOf(value).some((held) => isCallValue(held) && CALLBACK_WRAPPER.test(calleeName(held) ?? ''));
  // React's own lint rule forbids a ref in what render makes and hands on, and a worklet gets a frozen copy of one.
  const isGivenInRender = !kept.effect && !kept.isStartedByHandler;
  const isWorklet = someNode(
    kept.callback.node,
    (node) => node.type === 'ExpressionStatement' && node.directive === 'worklet',
  );
  return isDebounced(made) || isGivenInRender || isWorklet || kept.noun === 'header' || isReadInSetUp(stale);
}

/** The effect uses the value to choose what it subscribes to, or to do something at once. */
function isReadInSetUp({ kept: { effect }, read }: StaleRead): boolean {
  const runs = effect
    ? bodiesOf(effect)
        .flatMap(allRuns)
        .filter(({ timing, frame }) => timing !== 'repeatedly' && frame.file === read.frame.file)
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

/** Lists the value, or the memo that holds it, in each hook that misses it. */
export function addDependency(stale: StaleRead): Repair | undefined {
  const { kept, read, routes } = stale;
  const { owner } = kept;
  const isNeeded = needsRenewal(stale);
  if (kept.isStartedByHandler || kept.noun === 'cleanup') return undefined;
  if (roleOf(stale.renewal.hook) === 'ref') return memoInsteadOfRef(stale);

  const additions = routes.flatMap((route) =>
    route.renewals
      .filter(
        (renewal) =>
          renewal.hook.frame === owner && sourceOf((route.through.at(-1) ?? read).value, read.usage, renewal),
      )
      .map((renewal) => ({ renewal, dependency: dependencyFor(route, renewal, stale, isNeeded) })),
  );
  const { effect } = kept;
  const onlySetsHeader = kept.noun === 'header' && kept.frame.unit.calls.length === 1 && !kept.step?.run.from;
  if (effect && !onlySetsHeader && !(canRerun(effect, stale.source) && (isNeeded || isCheapToRerun(effect, stale))))
    return undefined;
  const names = new Set(additions.map(({ dependency }) => dependency));
  const edits = [...groupBy(additions, ({ renewal }) => renewal.deps.array?.node)].map(([array, group]) => {
    const added = [...new Set(group.map(({ dependency }) => dependency))];
    return array && !added.includes(undefined)
      ? addItem(array, array.elements, added.join(', '), owner.file)
      : undefined;
  });
  return repair(`Add \`${[...names].join('`, `')}\` to the dependencies`, edits);
}

function dependencyFor(
  route: Route,
  { hook, deps }: Renewal,
  { kept, read, source }: StaleRead,
  isNeeded: boolean,
): string | undefined {
  const { owner, effect } = kept;
  if (deps.array?.frame !== owner || !contains(hook.node, deps.array.node)) return undefined;
  const entry = entryOf(route, hook.node);
  // Where a plain function holds the value, an effect may list the value instead. For a memo that would be flagged.
  const direct = isNeeded && hook.node === effect?.call.node ? [read] : [];
  const listed = [...(entry ? [entry] : []), ...direct].find((candidate) => {
    const value = valueOf(heldBy(candidate), owner);
    const steadiness = steadinessOf(value, owner);
    const isPlain = candidate.usage === 'data' && (source.kind === 'state' || isUsedAsPrimitive(candidate));
    const isSafe = steadiness === 'steady' || (steadiness === 'unknown' && (isPlain || !effect));
    return isSafe && candidate.binding.unit === owner.unit && isSetBefore(candidate.binding, hook.node, owner);
  });
  return listed && owner.file.textOf(heldBy(listed));
}

/** In untyped code: it is put in a text, compared or computed with. */
function isUsedAsPrimitive({ binding, frame: { file } }: Read): boolean {
  return file.scopes.referencesTo(binding).some((name) => {
    const consumer = consumerOf(name);
    return (
      consumer.type === 'TemplateLiteral' ||
      (consumer.type === 'BinaryExpression' &&
        !['==', '!=', '===', '!==', 'in', 'instanceof'].includes(consumer.operator))
    );
  });
}

/** Running the effect again only swaps one listener for another. */
function isCheapToRerun(effect: Effect, { kept, source }: StaleRead): boolean {
  return bodiesOf(effect).every((body) => {
    const calls = callsOf(allRuns(body));
    // A timer that is started again whenever other state changes may never get to fire.
    const isSelfPaced =
      source.kind === 'prop' ||
      source.kind === 'parameter' ||
      calls.some((call) => stateSetAt(call)?.node === source.site.node);
    if ((kept.noun === 'interval' || kept.noun === 'loop') && !isSelfPaced) return false;
    if (!onlyUndoes(effect, body)) return false;
    return calls.every((call) => {
      const noun = subscriptionAt(call)?.api.noun;
      return (
        timingOf(call) === 'repeatedly' ||
        (noun ? noun !== 'connection' : call.node === kept.node || isPureCall(call) || isLookUp(call))
      );
    });
  });
}

/** The cleanups that are written in the effect do no work of their own, such as saving a draft. */
const onlyUndoes = (effect: Effect, body: Frame): boolean =>
  returnedBy(body)
    .flatMap(functionsOf)
    .filter(({ node }) => contains(effect.call.node, node))
    .flatMap((cleanup) => callsIn(bodyOf(cleanup)))
    .every(
      (call) =>
        isReleaseName(call) || isPureCall(call) || isLookUp(call) || SYNCHRONOUS_METHODS.has(methodOf(call.node)),
    );

const isLookUp = (call: Site<Call>): boolean =>
  ELEMENT_QUERIES.has(methodOf(call.node)) || SHARED_TARGETS.has(calleeApi(call)) || OBSERVERS.has(calleeApi(call));

/** `useRef(PanResponder.create(…))` becomes a memo, unless its own handlers would replace it in mid-gesture. */
function memoInsteadOfRef({ kept: { owner }, renewal: { hook } }: StaleRead): Repair | undefined {
  const { file } = owner;
  const [made] = hook.node.arguments;
  const uses = usesOf(hook.node, file).map(accessOn);
  if (!made || !isCall(unwrap(made)) || uses.some((use) => !use || keyOf(use) !== 'current')) return undefined;
  // A hook that uses the ref would have to list the memo, and then run again with it.
  const listing = hookCallsIn(owner).filter((other) => depsOf(other).kind === 'list');
  if (uses.some((use) => use && listing.some(({ node }) => node !== hook.node && contains(node, use))))
    return undefined;
  const reads = readsIn({ node: made, frame: owner }).filter(
    ({ binding }) => binding.unit === owner.unit && !isOwnStableHandle(binding, owner),
  );
  const written = callsWithin(owner)
    .filter(({ node }) => contains(made, node))
    .map(stateSetAt);
  const canBeListed = (read: Read): boolean =>
    isSetBefore(read.binding, hook.node, owner) &&
    steadinessOf(valueOf(heldBy(read), owner), owner) !== 'fresh' &&
    !sourceOf(read.value, read.usage, undefined, ({ site }) => written.includes(site as State));
  if (!reads.every(canBeListed) || readsCurrent(made)) return undefined;
  const deps = depsText(reads.map((read) => file.textOf(heldBy(read))));
  return repair(`Make it in \`useMemo\`, with ${deps}`, [
    swapCallee(hook, 'useMemo'),
    insertAt(startOf(made), '() => '),
    insertAt(endOfItem(made, hook.node, file), `, ${deps}`),
    ...uses.map((use) => use && replace({ start: endOf(use.object), end: endOf(use) }, '')),
  ]);
}

/** The effect undoes what it does, and running it does not itself change the value. */
function canRerun(effect: Effect, source: Source): boolean {
  return bodiesOf(effect).every((body) => {
    const calls = callsOf(allRuns(body));
    const setsSource = (call: Step<Call>): boolean =>
      stateSetAt(call)?.node === source.site.node ||
      argumentsOf(call).some((given) => stateSetBy(given)?.node === source.site.node);
    // Many subscriptions call their listener as soon as it is added.
    const isEager = (call: Step<Call>): boolean =>
      stackOf(call).some(
        ({ run }) =>
          run.cue === 'listener' &&
          run.from &&
          !['listener', 'interval'].includes(subscriptionAt(run.from)?.api.noun ?? ''),
      );
    const loops = calls.some((call) => setsSource(call) && (timingOf(call) !== 'repeatedly' || isEager(call)));
    return !loops && undoesAll(body) && returnedBy(body).some((value) => !isNothing(value));
  });
}
