import { guess, high, low, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { sideEffectOf } from '../../src/model/react/destinations.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { switchesOn } from '../../src/model/react/elements.ts';
import { initialUseOf } from '../../src/model/react/initial-values.ts';
import { isLogged, readsIn } from '../../src/model/react/reads.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { stateRead } from '../../src/model/react/state.ts';
import { guardsOnStack, isUnder, stackOf, type Step } from '../../src/model/time/runs.ts';
import { renderAfter, rendersAfterMount, type RenderChance } from '../../src/model/time/rendering.ts';
import { runsWhenever } from '../../src/model/time/together.ts';
import { giversOf, mountConditionsOf } from '../../src/model/react/uses/passed.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { accessesTo, dependencyListAround, isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { argumentOf, isNothing, type Value } from '../../src/model/values/values.ts';
import {
  callReceiving,
  closest,
  consumerOf,
  contains,
  endOf,
  receiverOf,
  startOf,
  writeTo,
  type Call,
  type TSESTree,
  type Write,
} from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { effectRunning, holdsLastKnownValue, holdsPreviousValue } from './idioms.ts';
import { isLazyWrite } from './ref-changes.ts';
import { isDrawnAsText, type RenderAccess } from './render-access.ts';

const isWritten = ({ change }: RenderAccess): boolean => change?.kind === 'written';
const holdsElement = ({ change }: RenderAccess): boolean => change !== undefined && change.kind !== 'written';
const renderAfterWrite = ({ change }: RenderAccess): RenderChance =>
  change?.kind === 'written' ? renderAfter(change, (call) => !sideEffectOf(call)) : undefined;

export const REASONS: Reason<RenderAccess>[] = [
  proof(
    'lazy-initialization',
    'The ref is filled only depending on what it holds, which gives the same in every render.',
    ({ node, frame, kind }) => kind !== 'read' && isLazyWrite({ node: writeTo(node) as Write, frame }),
  ),
  proof(
    'settled-in-render',
    'The read is part of lazy initialization, or follows a write of this same render.',
    isSettledInRender,
  ),
  proof(
    'constant',
    'Nothing changes the ref outside of rendering.',
    (access) => access.kind === 'read' && !access.change && !drawsLiteral(access),
  ),
  proof(
    'first-render-only',
    'The read happens in the first render alone, before anything has had time to write the ref.',
    (access) =>
      isWritten(access) &&
      (isUnder(access, 'initializer') || initialUseOf(access) === 'hook' || isInMemoWithoutDeps(access)),
  ),
  guess(
    'initial-value',
    'The read is only an initial value.',
    (access) => access.kind === 'read' && initialUseOf(access),
  ),
  guess(
    'previous-value',
    'An effect stores a value of the render for the next render to compare with.',
    holdsPreviousValue,
  ),
  guess(
    'last-known-value',
    'The ref only stands in while a value of the render is missing or held still.',
    holdsLastKnownValue,
  ),
  guess(
    'element-in-deps',
    'An element that is always mounted is listed as a dependency, which is only redundant.',
    (access) => isRedundantDependency(access),
  ),
  guess(
    'anchor-behind-state',
    'The element is read only behind state, which a later render sets.',
    (access) => holdsElement(access) && waitsForState(access),
  ),
  guess(
    'renders-after-mount',
    'An effect sets state after mounting, so a second render sees the element.',
    (access) =>
      holdsElement(access) &&
      !dependencyListAround(access.node) &&
      !isUnder(access, 'memo') &&
      rendersAfterMount(access.owner),
  ),
  guess(
    'counter',
    'The counter hands out ids, is only logged or counts under a condition, so a skipped number does no harm.',
    (access) => access.kind === 'update' && !isMiscounted(access),
  ),
  proof(
    'render-follows',
    'State is set whenever the ref is written, so the next render sees it.',
    (access) => renderAfterWrite(access) === 'certain',
  ),
  guess(
    'render-likely',
    'Something that may set state is called whenever the ref is written.',
    (access) => renderAfterWrite(access) === 'likely',
  ),
  high(
    'stale-on-screen',
    'A handler or listener writes the ref, nothing near it renders, and the screen goes on showing the old value.',
    (access) =>
      isWritten(access) && !renderAfterWrite(access) && !effectRunning(access.change as Site) && isDrawnAsText(access),
  ),
  medium(
    'read-in-render',
    'Render uses a ref that is written or attached, or renders one that starts as a literal.',
    (access) =>
      access.change?.kind === 'received'
        ? isAttachedAlongside(access.ref, 0)
        : access.change?.kind !== 'passed' || drawsLiteral(access),
  ),
  low('no-trigger', 'Other code has the ref, but is not seen to change it at a time that matters.'),
];

function drawsLiteral(access: RenderAccess): boolean {
  const hook = soleOrigin(access.ref);
  if (!hook || !isRefHook(hook) || consumerOf(access.node).type !== 'JSXElement') return false;
  const initial = argumentOf(hook, 0);
  return (
    initial.kind === 'constant' &&
    !isNothing(initial) &&
    (access.change !== undefined || !accessesTo(hook, 'current').some(writeTo))
  );
}

function isSettledInRender({ node, frame, kind, ref }: RenderAccess): boolean {
  const hook = soleOrigin(ref);
  if (kind !== 'read' || !hook || !isRefHook(hook) || frame.file !== hook.frame.file) return false;
  return accessesTo(hook, 'current').some((access) => {
    const write = writeTo(access);
    if (!write || frame.file.scopes.unitOf(write) !== frame.unit) return false;
    if (!isLazyWrite({ node: write, frame }))
      return write.operator === '=' && endOf(write) <= startOf(node) && runsWhenever(write, node, frame.unit);
    const branch = closest(write, (ancestor) => ancestor.type === 'IfStatement');
    return contains(branch ?? write, node) || guardsOf(write, frame.unit).some(({ test }) => contains(test, node));
  });
}

const isInMemoWithoutDeps = (step: Step): boolean =>
  stackOf(step).some(({ run: { cue, from } }) => {
    const deps = cue === 'memo' && from ? depsOf(from) : undefined;
    return deps?.kind === 'list' && deps.values.length === 0;
  });

/** A total that grows with every render attempt, and that something uses. */
function isMiscounted(access: RenderAccess): boolean {
  const { node, ref, frame } = access;
  const hook = soleOrigin(ref);
  const isUsed =
    !hook ||
    !isRefHook(hook) ||
    accessesTo(hook, 'current').some((other) => !writeTo(other) && !isLogged({ node: other, frame }));
  return (
    isUsed &&
    consumerOf(writeTo(node) as Write).type === 'ExpressionStatement' &&
    guardsOnStack(access).length === 0 &&
    !isUnder(access, 'memo', 'initializer')
  );
}

const isRedundantDependency = ({ node, frame, change }: RenderAccess): boolean =>
  change !== undefined &&
  change.kind !== 'written' &&
  isDependency(node) &&
  !roleOf({ node: callReceiving(consumerOf(node)) as Call, frame }) &&
  guardsOf(change.node, change.frame.unit).length === 0;

/** The read matters only under a condition on state that the element's own mounting does not have. */
function waitsForState(access: RenderAccess): boolean {
  const { change, node, frame } = access;
  const shared = change?.kind === 'attached' ? guardsOf(change.node, change.frame.unit).map(({ test }) => test) : [];
  const lists = stackOf(access).flatMap(({ run: { cue, from } }) => {
    const test = cue === 'iteration' && from && receiverOf(from.node);
    return test ? { test, frame: from.frame } : [];
  });
  const switches = [node, ...usesOf(node, frame.file)].flatMap((use) => {
    const element = closest(use, ({ type }) => type === 'JSXOpeningElement') as TSESTree.JSXOpeningElement | undefined;
    return element ? switchesOn(element).map((test) => ({ test, frame })) : [];
  });
  return [...guardsOnStack(access), ...lists, ...switches].some(
    ({ test, frame }) =>
      !shared.includes(test) &&
      readsIn({ node: test, frame }).some(({ value }) =>
        sourceOf(value, 'data', undefined, (source) =>
          isSetLater(source, test.type === 'JSXAttribute' && change?.kind !== 'received'),
        ),
      ),
  );
}

/** A prop that opens an overlay is mostly state of the parent. Of any other prop, the uses have to show that. */
const isSetLater = ({ kind, value }: Source, isSwitch: boolean): boolean =>
  (kind !== 'prop' && kind !== 'parameter') ||
  isSwitch ||
  [...giversOf(value)].some((use) => use.kind === 'use' && stateRead(use.passed.value));

/** Whether a received ref is attached in the very render that mounts its reader, or there is no caller yet. */
function isAttachedAlongside(ref: Value, depth: number): boolean {
  return (
    depth < 3 &&
    [...giversOf(ref)].some((use) => {
      if (use.kind !== 'use') return use.kind === 'unused' && depth === 0;
      const { caller, passed } = use;
      if (!caller || mountConditionsOf(use).guards.some(startsAsLiteral) || rendersAfterMount(caller)) return false;
      return attachmentsIn(caller).has(passed.value) || isAttachedAlongside(passed.value, depth + 1);
    })
  );
}

/** State such as `isOpen`, which holds a child back until a later render. State that is computed may let it in at once. */
function startsAsLiteral(value: Value): boolean {
  const state = stateRead(value);
  return state !== undefined && argumentOf(state, 0).kind === 'constant';
}
