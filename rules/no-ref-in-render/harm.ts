import { words } from '../../src/collections.ts';
import { OBSERVING_WRAPPER } from '../../src/libraries/conventions.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { rendererAround } from '../../src/model/react/components.ts';
import { bodiesOf, depsOf, effectsOf } from '../../src/model/react/effects.ts';
import { switchesOn } from '../../src/model/react/elements.ts';
import { allRuns, callsOf, guardsOnStack, isUnder, stackOf, type Step } from '../../src/model/react/execution.ts';
import { mountConditionsOf, passedBy } from '../../src/model/react/passed.ts';
import { isLogged, readsIn } from '../../src/model/react/reads.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { stateRead, stateSetAt } from '../../src/model/react/state.ts';
import { firstUsesOf, usesAcrossProject } from '../../src/model/react/uses.ts';
import { calleeName, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { accessesTo, dependencyListAround, isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { perFrame } from '../../src/model/values/source-file.ts';
import { UNKNOWN, pathOf, prefixesOf, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  callReceiving,
  closest,
  consumerOf,
  isCall,
  receiverOf,
  writeTo,
  type Call,
  type Node,
  type TSESTree,
  type Write,
} from '../../src/syntax/ast.ts';
import { branchesAround, guardsOf } from '../../src/syntax/control-flow.ts';
import { readsCurrent } from '../../src/syntax/search.ts';
import { decidesOutput } from './output.ts';
import { isLatch, type RenderAccess } from './render-access.ts';
import { unrenderedWriteOf } from './unrendered-writes.ts';

/** Whether an access is shown to go wrong. Any other is latent. */
export function isHarmful(access: RenderAccess): boolean {
  const { kind, change, node } = access;
  if (kind === 'write') return true;
  if (kind === 'update') return isMiscounted(access);
  const list = dependencyListAround(node);
  if (!change || !(list || decidesOutput(access))) return false;
  switch (change.kind) {
    case 'attached':
      return isReadTooEarly(access, change.site, list);
    case 'received':
      return isAttachedAlongside(access);
    default:
      return !isReadOnce(access) && !isStandIn(access) && isUnlatched(access, unrenderedWriteOf(access));
  }
}

/** A total that grows with every render attempt, and that something uses. A counter that hands out ids may skip some. */
function isMiscounted(access: RenderAccess): boolean {
  const { node, ref, frame } = access;
  const write = writeTo(node) as Write;
  const hook = soleOrigin(ref);
  if (
    consumerOf(write).type !== 'ExpressionStatement' ||
    guardsOnStack(access).length > 0 ||
    isUnder(access, 'memo', 'initializer')
  )
    return false;
  return (
    !hook ||
    !isRefHook(hook) ||
    accessesTo(hook, 'current').some((other) => !writeTo(other) && !isLogged({ node: other, frame }))
  );
}

/** What each memo that a step runs in lists. */
const memoListsAround = (step: Step): Value[][] =>
  stackOf(step).flatMap(({ run: { cue, from } }) => {
    const deps = cue === 'memo' && from ? depsOf(from) : undefined;
    return deps?.kind === 'list' ? [deps.values] : [];
  });

/** In a memo that never runs again, the ref still holds its initial value. */
const isReadOnce = (access: Step): boolean => memoListsAround(access).some((list) => list.length === 0);

/** The ref stands in for a value of the render, or counts only once state says so. Either change is a render. */
function isStandIn(access: RenderAccess): boolean {
  const { node, frame } = access;
  const readsState = (test: Node, at: Frame): boolean =>
    readsIn({ node: test, frame: at }).some(({ value }) =>
      sourceOf(value, 'data', undefined, ({ kind }) => kind === 'state'),
    );
  const choice = consumerOf(node);
  const isFallback =
    choice.type === 'LogicalExpression' &&
    choice.operator !== '&&' &&
    readsIn({ node: choice, frame }).some((read) => !readsCurrent(read.node));
  return (
    isFallback ||
    stackOf(access).some((step) =>
      branchesAround(step.node).some(
        ({ test, holds }) => (!holds && test.type === 'Identifier') || readsState(test, step.frame),
      ),
    )
  );
}

const isUnlatched = (read: Step, write: Site | undefined): boolean => write !== undefined && !isLatch(read, write);

/** The element is not there in the render that wants it, and no render is known to follow. */
function isReadTooEarly(access: RenderAccess, attachment: Site, list: Node | undefined): boolean {
  const { node, frame, owner } = access;
  if (list) {
    // An effect runs after its element is attached, so listing an element that is always there is only redundant.
    const isWhole = isDependency(node) && !roleOf({ node: callReceiving(list) as Call, frame });
    return !isWhole || guardsOf(attachment.node, attachment.frame.unit).length > 0;
  }
  if (frame === owner && closest(node, (part) => isCall(part) && INITIALISED.has(roleOf({ node: part, frame }))))
    return false;
  if (waitsForLaterRender(access, attachment)) return false;
  return isUnder(access, 'memo') ? !isInMemoOnRef(access) : !(rendersAfterMount(owner) || followsStore(owner));
}

/** The memo lists something of the same element, and the finding on that dependency tells the whole fault. */
const isInMemoOnRef = (access: RenderAccess): boolean =>
  memoListsAround(access)
    .flat()
    .some((dep) => prefixesOf(dep).includes(access.ref));

const INITIALISED = words('ref state reducer');

/** Whether the read matters only under a condition that the element's own mounting does not have. */
function waitsForLaterRender(access: RenderAccess, attachment?: Site): boolean {
  const shared = new Set(attachment ? guardsOf(attachment.node, attachment.frame.unit).map(({ test }) => test) : []);
  const lists = stackOf(access).flatMap(({ run: { cue, from } }) => {
    const list = cue === 'iteration' && from && receiverOf(from.node);
    return list ? { test: list, frame: from.frame } : [];
  });
  return [
    ...guardsOnStack(access),
    ...lists,
    ...switchesOf(access).map((test) => ({ test, frame: access.frame })),
  ].some(
    ({ test, frame }) =>
      !shared.has(test) &&
      readsIn({ node: test, frame }).some(({ value }) =>
        sourceOf(value, 'data', undefined, ({ kind }) => !isReceived(kind) || attachment !== undefined),
      ),
  );
}

/** The props that say whether the element which gets the read is shown. */
function switchesOf({ node, frame }: Site): Node[] {
  const elements = [node, ...usesOf(node, frame.file)].flatMap(
    (use) => closest(use, ({ type }) => type === 'JSXOpeningElement') ?? [],
  );
  return (elements as TSESTree.JSXOpeningElement[]).flatMap(switchesOn).flatMap(({ value }) => value ?? []);
}

const isReceived = (kind: Source['kind']): boolean => kind === 'prop' || kind === 'parameter';

/** A store renders the component all the time, so the empty first read does not last. */
const followsStore = perFrame(
  (owner): boolean =>
    hookCallsIn(owner).some((hook) => sourceOf(valueOf(hook.node, owner), 'data')?.kind === 'store value') ||
    isObserver(owner),
);

function isObserver({ unit, file }: Frame): boolean {
  const [reach] = usesAcrossProject(unit.node, file);
  return reach?.wrappers.some((call) => OBSERVING_WRAPPER.test(calleeName(call) ?? '')) ?? false;
}

/** An effect sets state when the component mounts, so a second render sees the element. */
const rendersAfterMount = perFrame((owner): boolean =>
  effectsOf(owner.file).some(
    (effect) =>
      effect.owner === owner &&
      bodiesOf(effect).some((body) =>
        callsOf(allRuns(body)).some((call) => stateSetAt(call) && !isUnder(call, 'listener')),
      ),
  ),
);

/** Whether the ref is attached in the very render that mounts this component, or there is no caller yet. */
function isAttachedAlongside(access: RenderAccess): boolean {
  if (dependencyListAround(access.node) || waitsForLaterRender(access) || rendersAfterMount(access.owner)) return false;
  const switches = switchesOf(access).map((test) => valueOf(test, access.frame));
  return isAttachedAbove(soleOrigin(access.ref) ?? access.ref, switches, 0);
}

function isAttachedAbove(ref: Value, switches: Value[], depth: number): boolean {
  const { root } = pathOf(ref);
  if (root.kind !== 'parameter' || depth > 3) return false;
  return firstUsesOf(root.frame).some((use) => {
    if (use.kind !== 'use') return use.kind === 'unused' && depth === 0;
    const caller = rendererAround(use.frame);
    const given = (value: Value): Value => {
      const path = pathOf(value);
      return path.root.kind === 'parameter' ? passedBy(use, path.root.index, path.keys).value : UNKNOWN;
    };
    const conditions = [...mountConditionsOf(use).guards, ...switches.map(given)];
    if (!caller || conditions.some((condition) => stateRead(condition)?.frame === caller) || rendersAfterMount(caller))
      return false;
    return attachmentsIn(caller).has(given(ref)) || isAttachedAbove(given(ref), switches.map(given), depth + 1);
  });
}
