import { groupBy } from '../../src/collections.ts';
import { rendererAround, renderersOf } from '../../src/model/react/components.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { immediateRuns, timingOf, type Step } from '../../src/model/time/runs.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { influencedBy } from '../../src/model/values/influence.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { UNKNOWN, valueOf, valueOfPattern, type Value } from '../../src/model/values/values.ts';
import { consumerOf, isFunction, targetOf, unwrap, writeTo, type TSESTree, type Write } from '../../src/syntax/ast.ts';
import { changesOf, type RefChange } from './ref-changes.ts';

// Finds each `.current` that a render evaluates, and pairs it with each way in which that ref changes. The reasons judge
// the pairs, and the worst one is reported:
//
//   <b onClick={() => taps.current++}>{taps.current}</b>     one pair: the drawn read, and the write in the handler

type Access = TSESTree.MemberExpression | TSESTree.Property;

/** A use of a ref's `.current` while rendering. */
export interface RenderAccess extends Step<Access> {
  owner: Frame;
  ref: Value;
  /** `update` both reads and writes, as `+=` does. */
  kind: 'read' | 'update' | 'write';
  /** Undefined for a ref that nothing changes, and for an access that is no read. */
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
        (byUnit.get(run.frame.unit) ?? []).flatMap((node) => describe({ node, frame: run.frame, run }, owner)),
      ),
    );
});

function describe(step: Step<Access>, owner: Frame): RenderAccess[] {
  const { node, frame } = step;
  const consumer = consumerOf(node);
  // `typeof ref.current` asks whether this is a ref at all.
  if (timingOf(step) !== 'now' || (consumer.type === 'UnaryExpression' && consumer.operator === 'typeof')) return [];
  const ref = node.type === 'Property' ? valueOfPattern(node.parent, frame) : valueOf(node.object, frame);
  const changes = changesOf(ref, owner);
  if (changes.length === 0 && !isRefHook(soleOrigin(ref) ?? UNKNOWN)) return [];
  const write = writeTo(node);
  const kind = !write
    ? 'read'
    : write.type !== 'UpdateExpression' &&
        ['=', 'delete', '&&='].includes(write.operator) &&
        !countsUp({ node: write, frame })
      ? 'write'
      : 'update';
  return (write || changes.length === 0 ? [undefined] : changes).map((change) => ({
    ...step,
    owner,
    ref,
    kind,
    change,
  }));
}

/** `total.current = total.current + 1` */
function countsUp({ node, frame }: Site<Write>): boolean {
  const sum = node.type === 'AssignmentExpression' ? unwrap(node.right) : undefined;
  return sum?.type === 'BinaryExpression' && valueOf(sum.left, frame) === valueOf(targetOf(node), frame);
}

/** Whether what a read gives ends up among the children of an element. */
export function isDrawnAsText(read: Site): boolean {
  const reached = influencedBy(read, { endsAt: (node) => node.type === 'JSXExpressionContainer' || isFunction(node) });
  return [...reached].some(({ type, parent }) => type === 'JSXExpressionContainer' && parent?.type !== 'JSXAttribute');
}
