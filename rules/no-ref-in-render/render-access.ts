import { groupBy } from '../../src/collections.ts';
import { VISIBILITY_PROPS } from '../../src/libraries/conventions.ts';
import { rendererAround, renderersOf } from '../../src/model/react/components.ts';
import { effectsOf } from '../../src/model/react/effects.ts';
import { guardsOnStack, immediateRuns, isUnder, timingOf, type Step } from '../../src/model/react/execution.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { stateRead } from '../../src/model/react/state.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { accessesTo, usesOfName } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { heldByHook, soleOrigin } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { pathOf, valueOf, valueOfPattern, type Value } from '../../src/model/values/values.ts';
import {
  attributeOf,
  closest,
  consumerOf,
  contains,
  endOf,
  isCall,
  isOfType,
  isStatement,
  startOf,
  writeTo,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { namesIn } from '../../src/syntax/scopes.ts';
import { changeOf, isLazyWrite, type RefChange } from './ref-changes.ts';

type Access = TSESTree.MemberExpression | TSESTree.Property;

/** A use of a ref's `.current` while rendering. */
export interface RenderAccess extends Step<Access> {
  owner: Frame;
  ref: Value;
  /** `update` both reads and writes, as `+=` does. */
  kind: 'read' | 'update' | 'write';
  change: RefChange | undefined;
}

export const renderAccessesOf = perFile((file): RenderAccess[] => {
  const byUnit = groupBy(file.outline.currents, (node) => file.scopes.unitOf(node));
  // A helper outside any component may be called by every one of them.
  const holders = new Set([...byUnit.keys()].map((unit) => rendererAround(file.homeOf(unit))));
  return renderersOf(file)
    .filter((owner) => holders.has(owner) || holders.has(undefined))
    .flatMap((owner) =>
      immediateRuns(owner).flatMap((run) =>
        (byUnit.get(run.frame.unit) ?? []).flatMap((node) => describe({ node, frame: run.frame, run }, owner) ?? []),
      ),
    );
});

function describe(step: Step<Access>, owner: Frame): RenderAccess | undefined {
  const { node, frame } = step;
  const consumer = consumerOf(node);
  // `typeof ref.current` asks whether this is a ref at all.
  if (timingOf(step) !== 'now' || (consumer.type === 'UnaryExpression' && consumer.operator === 'typeof'))
    return undefined;
  const ref = node.type === 'Property' ? valueOfPattern(node.parent, frame) : valueOf(node.object, frame);
  const change = changeOf(ref, owner);
  const hook = soleOrigin(ref);
  if (!change && !(hook && isRefHook(hook))) return undefined;

  const write = writeTo(node);
  if (write) {
    if (isLazyWrite({ node: write, frame })) return undefined;
    const isPlain = write.type !== 'UpdateExpression' && ['=', 'delete', '&&='].includes(write.operator);
    return { ...step, owner, ref, change, kind: isPlain ? 'write' : 'update' };
  }
  if (!change || (change.kind === 'attached' ? isAfterAttaching(step, change.site) : isFirstRenderOnly(step, owner)))
    return undefined;
  if (change.kind === 'copied' ? isLatch(step, change.site) : isSnapshotForLayout(step)) return undefined;
  return hook && isRefHook(hook) && isSettledInRender(step, hook)
    ? undefined
    : { ...step, owner, ref, change, kind: 'read' };
}

/** An initial value is used on the first render alone, when nothing has had time to change the ref. */
function isFirstRenderOnly(step: Step, owner: Frame): boolean {
  const isInitial = (node: Node): boolean => {
    const role = isCall(node) ? roleOf({ node, frame: step.frame }) : undefined;
    return role === 'ref' || role === 'state' || role === 'reducer';
  };
  return isUnder(step, 'initializer') || (step.frame === owner && closest(step.node, isInitial) !== undefined);
}

/** The read is part of lazy initialisation, or follows a write of this same render. */
function isSettledInRender({ node, frame }: Step, ref: Site): boolean {
  return accessesTo(ref, 'current').some((access) => {
    const write = writeTo(access);
    if (!write || frame.file !== ref.frame.file || frame.file.scopes.unitOf(write) !== frame.unit) return false;
    const guards = guardsOf(write, frame.unit);
    if (!isLazyWrite({ node: write, frame }))
      return guards.length === 0 && write.operator === '=' && endOf(write) <= startOf(node);
    const branch = closest(write, (ancestor) => ancestor.type === 'IfStatement');
    return contains(branch ?? write, node) || guards.some(({ test }) => contains(test, node));
  });
}

/** `{isOpen && <Popover anchor={ref.current} />}`: state that starts out falsy is only set once the element is there. */
function isAfterAttaching(step: Step, attachment: Site): boolean {
  const shared = guardsOf(attachment.node, attachment.frame.unit).map(({ test }) => valueOf(test, attachment.frame));
  // `<Popper open={isOpen} anchorEl={ref.current} />` says the same with a prop.
  const element = closest(step.node, ({ type }) => type === 'JSXOpeningElement') as
    TSESTree.JSXOpeningElement | undefined;
  const switches = element ? VISIBILITY_PROPS.flatMap((name) => attributeOf(element, name)?.value ?? []) : [];
  return [...guardsOnStack(step), ...switches.map((test) => ({ test, holds: true, frame: step.frame }))].some(
    ({ test, holds, frame }) => {
      const condition = valueOf(test, frame);
      const state = holds && !shared.includes(condition) ? stateRead(condition) : undefined;
      return (
        state !== undefined &&
        roleOf(state) === 'state' &&
        heldByHook(state).every((initial) => initial.kind === 'constant' && !initial.constant)
      );
    },
  );
}

/** `isOpen ? value : last.current`, with `last` written only while `isOpen`: the ref is read just when it holds still. */
export function isLatch({ node, frame }: Step, write: Site): boolean {
  const rootsIn = (site: Site): Value[] => readsIn(site).map(({ value }) => value);
  const conditions = guardsOf(write.node, write.frame.unit).flatMap(({ test }) =>
    rootsIn({ node: test, frame: write.frame }),
  );
  const context =
    closest(
      node,
      (part) => isStatement(part) || isOfType(part, 'VariableDeclarator', 'Property', 'JSXExpressionContainer'),
    ) ?? node;
  const around = context.type === 'IfStatement' ? context.test : context;
  return rootsIn({ node: around, frame }).some(
    (value) => conditions.includes(value) && !pathOf(value).keys.includes('current'),
  );
}

/** Measuring in a memo for a layout effect to animate from stands in for `getSnapshotBeforeUpdate`. */
function isSnapshotForLayout({ run: { cue, from }, frame: { file } }: Step): boolean {
  const holder = cue === 'memo' && from ? consumerOf(from.node) : undefined;
  if (holder?.type !== 'VariableDeclarator') return false;
  const uses = namesIn(holder.id).flatMap((name) => usesOfName(name, file));
  const layoutEffects = effectsOf(file).filter(({ hook }) => hook.layout);
  return uses.length > 0 && uses.every((use) => layoutEffects.some(({ call }) => contains(call.node, use)));
}
