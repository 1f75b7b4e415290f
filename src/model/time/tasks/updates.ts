import { cached } from '../../../collections.ts';
import { targetOf, type Call, type FunctionNode, type Write } from '../../../syntax/ast.ts';
import { isState } from '../../react/state.ts';
import { roleOf } from '../../values/api.ts';
import type { Site } from '../../values/frame.ts';
import { bodyOf, returnedBy } from '../../values/origins.ts';
import {
  UNKNOWN,
  argumentOf,
  isCallValue,
  isFunctionValue,
  isNothing,
  leavesFile,
  pathOf,
  type Value,
} from '../../values/values.ts';
import { creatorOf, storeSetBy } from '../stores.ts';
import {
  and,
  choice,
  constant,
  equality,
  newId,
  operation,
  or,
  termOfCell,
  unknownTerm,
  type Cell,
  type Term,
} from '../terms/terms.ts';
import { reachesTop } from '../tree/mounting.ts';
import type { Placement } from '../tree/placement.ts';

/** The state or store that calling a value sets. */
export function cellSetBy(value: Value, placement: Placement): Cell | undefined {
  const setter = placement.resolve(value);
  const { root, keys } = pathOf(setter);
  if (isCallValue(root) && keys.length === 1 && keys[0] === '1' && isState(root))
    return placement.cellOf('state', root);
  const store = storeSetBy(setter);
  return store && placement.cellOf('store', store);
}

/** What a cell holds once its setter has been given this. */
export function valueAfter(cell: Cell, given: Value | undefined, placement: Placement): Term {
  const { terms } = placement;
  const previous: Term = { kind: 'cell', cell, isQueued: true };
  const argument = (): Term => (given ? terms.of(given) : unknownTerm('batch'));
  const apply = (fn: Site<FunctionNode>, ...more: Term[]): Term => {
    const body = bodyOf(fn);
    // A change in place, as to a draft of Immer's, does not show in what is returned.
    const isInPlace =
      body.unit.writes.some((write) => targetOf(write).type === 'MemberExpression') ||
      returnedBy(body).every(isNothing);
    return isInPlace ? unknownTerm('batch', 'maybe') : terms.given(body, previous, ...more).resultOf(body);
  };
  const hook = cell.value as Site<Call>;
  if (cell.kind === 'state' && roleOf(hook) === 'reducer') {
    const reducer = placement.functionOf(argumentOf(hook, 0));
    return reducer ? apply(reducer, argument()) : unknownTerm('batch', 'maybe');
  }
  const updater = given && !leavesFile(given) && placement.functionOf(given);
  const next = updater ? apply(updater) : argument();
  return cell.kind === 'store'
    ? { kind: 'object', id: newId(), moment: 'batch', parts: [{ term: previous }, { term: next }] }
    : next;
}

/** What a write to `ref.current` leaves there. */
export function valueWritten({ node, frame }: Site<Write>, cell: Cell, { terms }: Placement): Term {
  const previous = termOfCell(cell);
  if (node.type === 'UpdateExpression') return operation(node.operator.charAt(0), previous, constant(1));
  if (node.type === 'UnaryExpression') return constant(undefined);
  const right = terms.at({ node: node.right, frame });
  if (node.operator === '=') return right;
  if (node.operator === '??=')
    return choice(
      equality(previous, constant(null), true),
      () => right,
      () => previous,
    );
  if (node.operator === '||=' || node.operator === '&&=') return (node.operator === '||=' ? or : and)(previous, right);
  return operation(node.operator.slice(0, -1), previous, right);
}

const booleanCells = new WeakMap<Value, boolean>();

export const holdsBoolean = ({ kind, value }: Cell): boolean =>
  cached(booleanCells, value, () => {
    const initial =
      (kind === 'state' || kind === 'ref') && roleOf(value as Site<Call>) !== 'reducer'
        ? argumentOf(value as Site<Call>, 0)
        : UNKNOWN;
    return initial.kind === 'constant' && typeof initial.constant === 'boolean';
  });

/** What a cell holds when its owner mounts. Undefined if that is not known. */
export function initialValueOf({ kind, value, placement }: Cell): Term | undefined {
  const hook = value as Site<Call>;
  const creator = kind === 'store' && creatorOf(hook);
  // Middleware may bring back what was stored.
  if (creator) return isFunctionValue(argumentOf(hook, 0)) ? placement.terms.resultOf(creator) : undefined;
  // A provider further up is older than the top of the placement, and may have been set since.
  if (kind === 'outside' || !reachesTop(hook.frame, placement)) return undefined;
  if (roleOf(hook) === 'reducer')
    return hook.node.arguments.length > 2 ? undefined : placement.terms.of(argumentOf(hook, 1));
  const given = argumentOf(hook, 0);
  if (kind === 'state' && isFunctionValue(given)) return placement.terms.resultOf(bodyOf(given));
  return placement.terms.of(given);
}
