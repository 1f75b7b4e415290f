import { groupBy } from '../../src/collections.ts';
import { depsText, isSetBefore } from '../../src/edits/dependencies.ts';
import { insertAt, repair, replace, type Repair } from '../../src/edits/edits.ts';
import { addItem, endOfItem } from '../../src/edits/lists.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import { harmOfRerunning } from '../../src/edits/reruns.ts';
import { CALLBACK_WRAPPER } from '../../src/libraries/conventions.ts';
import { isOwnStableHandle } from '../../src/model/change/omissions.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf } from '../../src/model/change/sources.ts';
import { steadinessOf } from '../../src/model/change/steadiness.ts';
import { bodiesOf, depsOf } from '../../src/model/react/effects.ts';
import { heldBy, readsIn, type Read } from '../../src/model/react/reads.ts';
import { stateSetAt, type State } from '../../src/model/react/state.ts';
import { allRuns } from '../../src/model/time/runs.ts';
import { calleeName, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import { callsWithin } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import { isCallValue, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  accessOn,
  consumerOf,
  contains,
  endOf,
  isCall,
  keyOf,
  lastName,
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

/** Lists the value, or the memo that holds it, in each hook that misses it. */
export function addDependency(stale: StaleRead): Repair | undefined {
  const { kept, read, routes } = stale;
  const { owner } = kept;

  if (kept.isStartedByHandler || kept.noun === 'cleanup') return undefined;
  if (roleOf(stale.renewal.hook) === 'ref') return memoInsteadOfRef(stale);

  const additions = routes.flatMap((route) =>
    route.renewals
      .filter(
        (renewal) =>
          renewal.hook.frame === owner && sourceOf((route.through.at(-1) ?? read).value, read.usage, renewal),
      )
      .map((renewal) => ({ renewal, dependency: dependencyFor(route, renewal, stale) })),
  );
  const setsItself = callsWithin(owner).some(
    (call) => contains(stale.renewal.hook.node, call.node) && stateSetAt(call) === stale.source.site,
  );
  // A gesture would be replaced while it is under way.
  if ((!kept.effect && setsItself) || additions.some(({ renewal }) => harmOfRerunning(renewal.hook))) return undefined;
  const names = new Set(additions.map(({ dependency }) => dependency));
  const edits = [...groupBy(additions, ({ renewal }) => renewal.deps.array?.node)].map(([array, group]) => {
    const added = [...new Set(group.map(({ dependency }) => dependency))];
    return array && !added.includes(undefined)
      ? addItem(array, array.elements, added.join(', '), owner.file)
      : undefined;
  });
  return repair(`Add \`${[...names].join('`, `')}\` to the dependency array`, edits);
}

function dependencyFor(route: Route, { hook, deps }: Renewal, { kept, read, source }: StaleRead): string | undefined {
  const { owner, effect } = kept;
  if (deps.array?.frame !== owner || !contains(hook.node, deps.array.node)) return undefined;
  const entry = entryOf(route, hook.node);
  // Where a plain function holds the value, an effect may list the value instead. For a memo that would be flagged.
  const direct = hook.node === effect?.call.node ? [read] : [];
  const listed = [...(entry ? [entry] : []), ...direct].find((candidate) => {
    const value = valueOf(heldBy(candidate), owner);
    const steadiness = steadinessOf(value, owner);
    const isPlain = candidate.usage === 'data' && (source.kind === 'state' || isUsedAsPrimitive(candidate));
    const isSafe = steadiness === 'steady' || (steadiness === 'unknown' && isPlain);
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
  if (
    !reads.every(canBeListed) ||
    readsCurrent(made) ||
    CALLBACK_WRAPPER.test(lastName((unwrap(made) as Call).callee) ?? '')
  )
    return undefined;
  const deps = depsText(reads.map((read) => file.textOf(heldBy(read))));
  return repair(`Create it in \`useMemo\`, with the dependency array \`${deps}\``, [
    swapCallee(hook, 'useMemo'),
    insertAt(startOf(made), '() => '),
    insertAt(endOfItem(made, hook.node, file), `, ${deps}`),
    ...uses.map((use) => use && replace({ start: endOf(use.object), end: endOf(use) }, '')),
  ]);
}
