import { cached } from '../../../collections.ts';
import { contains, type Call, type Node } from '../../../syntax/ast.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { readAsItIs } from '../conditions.ts';
import type { Update } from '../tasks/actions.ts';
import { Evaluation, branchesOf } from '../terms/evaluation.ts';
import { partsIn, slicer } from '../terms/slices.ts';
import { mentions, type Cell, type Term } from '../terms/terms.ts';
import type { Wrapper } from '../tree/mounting.ts';
import type { Placement } from '../tree/placement.ts';

/** A copy of a value that is taken while rendering: what a closure holds, or what the screen shows of a ref. */
export interface Copy {
  /** The cell whose changes are in question. */
  cell: Cell;
  /** The one place whose change is in question, if not any. */
  changedAt?: Node;
  /** What is read of it. */
  value: Term;
  /** A change of one takes a new copy. */
  renewedBy: Term[];
  /** The component or hook that has the copy. */
  reader: Frame;
  placement: Placement;
  /** The conditions under which the copy is read. */
  conditions: Term[];
  /** The functions that hold the copy. When one of them runs, the reader is there. */
  heldIn?: Node[];
  /** Whether a call releases the subscription that holds the copy. */
  isEndedBy?: (call: Site<Call>) => boolean;
}

/**
 * What an asker takes for granted although the code does not show it. With presumptions, a callback that starts again
 * also calls off what its last run was waiting for.
 */
export interface Presumptions {
  /** When a component that cannot be read renders its children. */
  showsChildren(wrapper: Wrapper): Term[];
  /** When an element calls its handlers. */
  isEnabled(element: Wrapper): Term[];
  /** When the reader is mounted, where the tree above it cannot be followed. */
  gates?: Term[];
  /** When what is read matters. */
  conditions?: Term[];
}

export const isChangeOf = (update: Update, { cell, changedAt }: Copy): boolean =>
  update.cell.id === cell.id && (!changedAt || contains(changedAt, update.site.node));

/** What is read of the cell, without all else that goes into it, and the parts of the cell that this is made of. */
export interface Reading {
  value: Term;
  parts: Term[];
}

const knownReadings = new WeakMap<Copy, Reading>();

export const readingOf = (copy: Copy): Reading =>
  cached(knownReadings, copy, ({ cell }) => {
    const value = slicer((leaf) => leaf.kind === 'cell' && leaf.cell.id === cell.id)(copy.value);
    return { value, parts: partsIn(value, (part) => mentions(part, cell)) };
  });

/** Whether an update may change what is read, whatever the cell holds. `{ ...old, title }` leaves the `id` as it is. */
export function mayChange(update: Update, copy: Copy): boolean {
  const { parts } = readingOf(copy);
  if (!isChangeOf(update, copy)) return false;
  if (parts.some((part) => part.kind === 'cell') || !mentions(update.value(), copy.cell)) return true;
  const value = slicer((leaf) => leaf.kind === 'cell' && leaf.cell.id === copy.cell.id)(update.value());
  const { results, isComplete } = branchesOf((choose) => {
    const evaluation = new Evaluation(choose);
    const next = evaluation.of(value, (leaf, isSpread) =>
      leaf.kind === 'cell' && !leaf.isQueued && !isSpread
        ? { kind: 'symbol', id: `${leaf.cell.id} before` }
        : readAsItIs(leaf, false),
    );
    return parts.some(
      (part) =>
        evaluation.differ(
          evaluation.of(part, readAsItIs),
          evaluation.of(part, () => next),
        ) !== 'no',
    );
  }, Boolean);
  return !isComplete || results.includes(true);
}
