import { take } from '../../src/collections.ts';
import { guess, high, low, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { initialUseOf } from '../../src/model/react/initial-values.ts';
import { isLogged } from '../../src/model/react/reads.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import { anyOf, fact, surely, surelyNot, type Answer } from '../../src/model/time/answers.ts';
import { canHold, conditionsAt, runsWhenever } from '../../src/model/time/conditions.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { guardsOnStack, isUnder, stackOf, type Step } from '../../src/model/time/runs.ts';
import { happens } from '../../src/model/time/stories/stories.ts';
import { LOCAL_TERMS } from '../../src/model/time/terms/builder.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { accessesTo, isDependency } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { originsOf, soleOrigin } from '../../src/model/values/origins.ts';
import { argumentOf, valueOf } from '../../src/model/values/values.ts';
import type { Occasion } from '../../src/reasons/occasions.ts';
import {
  callReceiving,
  closest,
  consumerOf,
  contains,
  endOf,
  isOfType,
  startOf,
  unwrap,
  writeTo,
  type Call,
  type Write,
} from '../../src/syntax/ast.ts';
import { areAlternatives, guardsOf } from '../../src/syntax/control-flow.ts';
import { holdsLastKnownValue, holdsPreviousValue, isCheckedByWriter, isOpenedByClassState } from './idioms.ts';
import { isLazyWrite } from './ref-changes.ts';
import { isDrawnAsText, type RenderAccess } from './render-access.ts';

const isWritten = ({ change }: RenderAccess): boolean => change?.kind === 'written';
export const REASONS: Reason<RenderAccess & { occasion: () => Occasion | undefined }>[] = [
  proof(
    'lazy-initialization',
    'The ref is filled only while it is empty, which gives the same in every render.',
    ({ node, frame, kind }) => fact(kind !== 'read' && fillsWhenEmpty({ node: writeTo(node) as Write, frame })),
  ),
  proof(
    'settled-in-render',
    'The read is part of lazy initialization, or follows a write of this same render.',
    (access) => surely(isSettledInRender(access)),
  ),
  proof('constant', 'Nothing changes the ref outside of rendering.', (access) =>
    fact(access.kind === 'read' && !access.change && !isDrawnAsItIs(access)),
  ),
  proof(
    'first-render-only',
    'The read happens in the first render alone, before anything has had time to write the ref.',
    (access) =>
      fact(
        isWritten(access) &&
          (isUnder(access, 'initializer') || initialUseOf(access) === 'hook' || isInMemoWithoutDeps(access)),
      ),
  ),
  guess('hand-made-memo', 'The ref is written only depending on what a ref holds, as in a hand-made memo.', (access) =>
    access.kind === 'read'
      ? isSettledInRender(access) === 'unknown'
      : isLazyWrite({ node: writeTo(access.node) as Write, frame: access.frame }),
  ),
  guess(
    'changed-in-place',
    'Only something inside the ref changes, and what render takes from it is not shown as text.',
    (access) => isWritten(access) && access.change?.isInPlace && !isDrawnAsText(access),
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
    'opened-by-class-state',
    'A class reads an element behind a field of its state, which mostly opens it after mounting.',
    isOpenedByClassState,
  ),
  guess(
    'counter',
    'The counter hands out ids, is only logged or counts under a condition, so a skipped number does no harm.',
    (access) => access.kind === 'update' && !isMiscounted(access),
  ),
  proof(
    'render-follows',
    'Each change of the ref comes with a render, or comes while render does not read it.',
    ({ occasion }) => surelyNot(occasion()?.answer ?? 'unknown'),
  ),
  guess(
    'unlikely-order',
    'It happens only with two runs that overlap, a disabled control, or an overlay that uses the value while it is closed.',
    ({ occasion }) => occasion()?.isUnlikely,
  ),
  guess(
    'state-set-alongside',
    'State is set along with the ref, and mostly to another value.',
    ({ occasion }) => occasion()?.story?.assumesSameValue,
  ),
  guess(
    'writer-checks-again',
    'The code that writes the ref then calls the function that reads it, which sets state where that is needed.',
    isCheckedByWriter,
  ),
  high(
    'stale-on-screen',
    'A handler or effect is seen to write the ref and to cause no render, and the screen goes on showing the old value.',
    (access) => {
      const story = access.occasion()?.story;
      return isWritten(access) && story && happens(story) === 'yes' && !story.isRepeat && isDrawnAsText(access);
    },
  ),
  medium('read-in-render', 'Render uses a ref that is written or attached, or renders one as text.', (access) =>
    access.change?.kind === 'received'
      ? access.occasion() || [...take(giversOf(access.ref), 1)].some(({ kind }) => kind === 'unused')
      : access.change?.kind !== 'passed' || isDrawnAsItIs(access),
  ),
  low('no-trigger', 'Other code has the ref, but is not seen to change it at a time that matters.'),
];

function isSettledInRender({ node, frame, kind, ref }: RenderAccess): Answer {
  const hook = soleOrigin(ref);
  if (kind !== 'read' || !hook || !isRefHook(hook) || frame.file !== hook.frame.file) return 'no';
  const answers = accessesTo(hook, 'current').map((access): Answer => {
    const write = writeTo(access);
    if (!write || frame.file.scopes.unitOf(write) !== frame.unit) return 'no';
    if (!isLazyWrite({ node: write, frame }))
      return write.operator === '=' && endOf(write) <= startOf(node) && runsWhenever(write, { node, frame })
        ? 'yes'
        : 'no';
    const branch = closest(write, (ancestor) => ancestor.type === 'IfStatement');
    const isInTest = guardsOf(write, frame.unit).some(({ test }) => contains(test, node));
    if (!isInTest && !contains(branch ?? write, node)) return 'no';
    return fillsWhenEmpty({ node: write, frame }) && !areAlternatives(write, node) ? 'yes' : 'unknown';
  });
  return anyOf(answers);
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

/** `<b>{count.current}</b>`. What starts as an element, or is filled by render, is no text. */
function isDrawnAsItIs(access: RenderAccess): boolean {
  const hook = soleOrigin(access.ref);
  if (!hook || !isRefHook(hook) || !isOfType(consumerOf(access.node), 'JSXElement', 'JSXFragment')) return false;
  return (
    !originsOf(argumentOf(hook, 0)).some((initial) => allocationOf(initial) === 'element') &&
    (access.change !== undefined || !accessesTo(hook, 'current').some(writeTo))
  );
}

function fillsWhenEmpty(write: Site<Write>): boolean {
  const { node, frame } = write;
  if (node.type !== 'AssignmentExpression' || !isLazyWrite(write)) return false;
  const terms = LOCAL_TERMS;
  const reads = guardReadsAt(write).filter((read) => valueOf(read.node, frame) === valueOf(node.left, frame));
  return (
    node.operator !== '=' ||
    unwrap(node.right).type === 'LogicalExpression' ||
    canHold([...reads.map((read) => terms.at(read)), ...conditionsAt(write)]) === 'no'
  );
}
