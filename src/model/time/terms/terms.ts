import { cached } from '../../../collections.ts';
import type { Unit } from '../../../syntax/outline.ts';
import type { Value } from '../../values/values.ts';
import type { Placement } from '../tree/placement.ts';

// A term is an expression with props, context, helpers and memos taken away, so that it speaks of state alone:
//
//   const Panel = ({ doc }) => doc?.title;   <Panel doc={draft} />      the member `title` of the cell `draft`

/** Something that holds a value from one render to the next. `outside` is what the model cannot look into. */
export interface Cell {
  /** The same for every way of reaching one cell. */
  id: string;
  kind: 'state' | 'store' | 'ref' | 'outside';
  /** The call that makes it, or the value that stands for it. */
  value: Value;
  placement: Placement;
}

/** How a value compares with the ones before it. `new` differs, `free` can be anything, and `maybe` is not known. */
export type Novelty = 'new' | 'free' | 'maybe';

/** What is made while rendering stands still during a batch. What a callback makes is made again on each run. */
export type Moment = 'module' | 'render' | 'batch';

/** A field, or without a key a spread. */
export interface Part {
  key?: string;
  term: Term;
}

export type Term =
  | { kind: 'constant'; constant: unknown }
  /** With `isQueued`, as an updater sees it: after the earlier updates of its batch. */
  | { kind: 'cell'; cell: Cell; isQueued?: true }
  | { kind: 'member'; object: Term; key: string }
  | { kind: 'not'; operand: Term }
  | { kind: 'and' | 'or'; left: Term; right: Term }
  | { kind: 'equals'; left: Term; right: Term; isLoose: boolean }
  | { kind: 'choice'; test: Term; whenTrue: Term; whenFalse: Term }
  | { kind: 'object'; id: string; parts: Part[]; moment: Moment }
  /** With `follows`, it differs whenever an input does. */
  | { kind: 'computed'; operation: string; inputs: Term[]; follows: boolean; isTruthy?: boolean }
  | { kind: 'unknown'; id: string; moment: Moment; novelty?: Novelty; isTruthy?: boolean; isOfControlFlow?: true }
  /** Another value whenever this component renders. */
  | { kind: 'render'; component: Unit };

export const constant = (value: unknown): Term => ({ kind: 'constant', constant: value });
export const TRUE = constant(true);
export const FALSE = constant(false);

export const termOfCell = (cell: Cell): Term => ({ kind: 'cell', cell });

export const negation = (operand: Term): Term =>
  operand.kind === 'constant' ? constant(!operand.constant) : { kind: 'not', operand };

export const and = (left: Term, right: Term): Term =>
  left.kind === 'constant' ? (left.constant ? right : left) : { kind: 'and', left, right };

export const or = (left: Term, right: Term): Term =>
  left.kind === 'constant' ? (left.constant ? left : right) : { kind: 'or', left, right };

export const all = (terms: Term[]): Term => (terms.length > 0 ? terms.reduce(and) : TRUE);

export function choice(test: Term, whenTrue: () => Term, whenFalse: () => Term): Term {
  if (test.kind === 'constant') return test.constant ? whenTrue() : whenFalse();
  return { kind: 'choice', test, whenTrue: whenTrue(), whenFalse: whenFalse() };
}

export function equality(left: Term, right: Term, isLoose = false): Term {
  if (
    [left, right].some(({ kind }) => kind === 'object') &&
    [left, right].some(({ kind }) => kind === 'constant') &&
    !isLoose
  )
    return FALSE;
  if (left.kind !== 'constant' || right.kind !== 'constant') return { kind: 'equals', left, right, isLoose };
  return constant(isLoose ? left.constant == right.constant : left.constant === right.constant);
}

export const computed = (operation: string, inputs: Term[], follows: boolean, isTruthy?: boolean): Term => ({
  kind: 'computed',
  operation,
  inputs,
  follows,
  isTruthy,
});

/** For one of JavaScript's binary operators. */
export function operation(operator: string, left: Term, right: Term): Term {
  if (operator === '===' || operator === '==') return equality(left, right, operator === '==');
  if (operator === '!==' || operator === '!=') return negation(equality(left, right, operator === '!='));
  return computed(operator, [left, right], operator === '+' || operator === '-' || operator === '*');
}

export function field(object: Term, key: string): Term {
  const last = object.kind === 'object' && object.parts.findLast((part) => (part.key ?? key) === key);
  if (last === undefined) return constant(undefined);
  return last && last.key === key ? last.term : { kind: 'member', object, key };
}

/** The conditions that must all hold for this one to: `a && !(b || c)` gives `a`, `!b` and `!c`. */
export function conjunctsOf(term: Term, holds = true): Term[] {
  if (term.kind === 'not') return conjunctsOf(term.operand, !holds);
  if (term.kind === (holds ? 'and' : 'or')) return operandsOf(term).flatMap((side) => conjunctsOf(side, holds));
  if (term.kind === 'constant' && Boolean(term.constant) === holds) return [];
  return [holds ? term : negation(term)];
}

export function operandsOf(term: Term): Term[] {
  switch (term.kind) {
    case 'member':
      return [term.object];
    case 'not':
      return [term.operand];
    case 'and':
    case 'or':
    case 'equals':
      return [term.left, term.right];
    case 'choice':
      return [term.test, term.whenTrue, term.whenFalse];
    case 'object':
      return term.parts.map((part) => part.term);
    case 'computed':
      return term.inputs;
    default:
      return [];
  }
}

const knownLeaves = new WeakMap<Term, Term[]>();

/** The cells, renders and unknowns that a term is made of. */
export const leavesOf = (term: Term): Term[] =>
  cached(knownLeaves, term, () =>
    term.kind === 'cell' || term.kind === 'render' || term.kind === 'unknown'
      ? [term]
      : [...new Set(operandsOf(term).flatMap(leavesOf))],
  );

export const cellsIn = (terms: Term[]): Cell[] =>
  terms.flatMap(leavesOf).flatMap((leaf) => (leaf.kind === 'cell' ? leaf.cell : []));

export const mentions = (term: Term, { id }: Cell): boolean =>
  leavesOf(term).some((leaf) => leaf.kind === 'cell' && leaf.cell.id === id);

const ids = new WeakMap<object, string>();
let lastId = 0;

/** A name that no other has. */
export const newId = (): string => `#${++lastId}`;

/** A name for a node, a value or a term. */
export const idOf = (thing: object): string => cached(ids, thing, newId);

export const unknownTerm = (moment: Moment, novelty: Novelty = 'free'): Term => ({
  kind: 'unknown',
  id: newId(),
  moment,
  novelty,
});

/** A condition that no code tests: whether a loop runs, a `try` block throws or a promise is rejected. */
export const eitherWay = (): Term => ({ kind: 'unknown', id: newId(), moment: 'batch', isOfControlFlow: true });

const knownKeys = new WeakMap<Term, string>();

/** The same for two terms that are put together alike. */
export const keyOfTerm = (term: Term): string => cached(knownKeys, term, spell);

function spell(term: Term, depth = 0): string {
  if (term.kind === 'constant') return `${typeof term.constant}:${String(term.constant)}`;
  if (term.kind === 'cell' || term.kind === 'render') return term.kind === 'cell' ? term.cell.id : idOf(term.component);
  if (depth > 3 || term.kind === 'unknown' || term.kind === 'object') return idOf(term);
  const name =
    term.kind === 'member' ? `.${term.key}` : term.kind === 'computed' ? term.operation + term.follows : term.kind;
  return `${name}(${operandsOf(term)
    .map((operand) => spell(operand, depth + 1))
    .join()})`;
}

/** Whether a term is worked out from these alone. */
export function isMadeOf(term: Term, parts: Term[]): boolean {
  if (term.kind === 'constant' || parts.includes(term)) return true;
  const operands = operandsOf(term);
  return operands.length > 0 && operands.every((operand) => isMadeOf(operand, parts));
}
