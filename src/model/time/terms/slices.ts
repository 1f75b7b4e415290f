import { cached, uniqueBy } from '../../../collections.ts';
import { isOperator } from './evaluation.ts';
import { computed, idOf, keyOfTerm, leavesOf, operandsOf, unknownTerm, type Term } from './terms.ts';

// Real components compute a great deal that no batch in question changes. A slice of a term leaves that out:
//
//   format(price * count, locale, theme)      for the cell `count`: something that is computed from `count`

/** A choice or a logical term of more parts than this is only known to be computed from its cells. */
const MAX_SIZE = 24;

const sizes = new WeakMap<Term, number>();

const sizeOf = (term: Term): number =>
  cached(sizes, term, () => (isPart(term) ? 1 : operandsOf(term).reduce((sum, operand) => sum + sizeOf(operand), 1)));

const isPart = (term: Term): boolean =>
  term.kind === 'cell' || term.kind === 'render' || (term.kind === 'member' && isPart(term.object));

/** The longest paths into cells that a term reads, and its tests of them. */
export function partsIn(term: Term, matters: (term: Term) => boolean): Term[] {
  const isLast = (part: Term): boolean => isPart(part.kind === 'not' ? part.operand : part);
  const reached = new Set([term]);
  for (const part of reached)
    for (const operand of isLast(part) ? [] : operandsOf(part)) if (matters(operand)) reached.add(operand);
  return uniqueBy([...reached].filter(isLast), (part) => keyOfTerm(part));
}

export function slicer(isOfInterest: (leaf: Term) => boolean): (term: Term) => Term {
  const known = new Map<Term, Term>();
  const mattering = new Map<Term, boolean>();
  const matters = (term: Term): boolean => cached(mattering, term, () => leavesOf(term).some(isOfInterest));
  const slice = (term: Term): Term =>
    cached(known, term, () => (operandsOf(term).length === 0 || isPart(term) ? term : build(term)));

  function build(term: Term): Term {
    const isSmall = sizeOf(term) <= 4;
    if (term.kind === 'object')
      return { ...term, parts: term.parts.map(({ key, term: part }) => ({ key, term: slice(part) })) };
    if (term.kind === 'member') return { ...term, object: slice(term.object) };
    if (term.kind === 'not') return { ...term, operand: slice(term.operand) };
    if (term.kind === 'equals') return { ...term, left: slice(term.left), right: slice(term.right) };
    if (!matters(term) && !(isSmall && term.kind === 'computed')) return opaque(term);
    if (term.kind === 'computed' && (term.follows || isSmall || isOperator(term.operation))) {
      const inputs =
        isOperator(term.operation) || isSmall
          ? term.inputs.map(slice)
          : uniqueBy(term.inputs.filter((input) => matters(input) || isMadeInBatch(input)).map(slice), (input) =>
              keyOfTerm(input),
            );
      if (inputs.reduce((sum, input) => sum + sizeOf(input), 0) <= 2 * MAX_SIZE || isOperator(term.operation))
        return { ...term, inputs };
      const direct = uniqueBy(inputs.flatMap(followedBy), (part) => keyOfTerm(part));
      return { ...term, inputs: [...direct, computed(idOf(term), partsIn(term, matters), false)] };
    }
    const whole = wholeOf(term);
    if (whole && sizeOf(whole) <= MAX_SIZE) return whole;
    const inputs = [...partsIn(term, matters), ...(isMadeInBatch(term) ? [opaque(term)] : [])];
    return computed(idOf(term), inputs, false, term.kind === 'computed' && term.isTruthy);
  }

  function wholeOf(term: Term): Term | undefined {
    if (term.kind === 'and' || term.kind === 'or') return { ...term, left: slice(term.left), right: slice(term.right) };
    return term.kind === 'choice'
      ? { ...term, test: slice(term.test), whenTrue: slice(term.whenTrue), whenFalse: slice(term.whenFalse) }
      : undefined;
  }

  return slice;
}

/** The parts of cells with each of which a term differs. */
const followedBy = (term: Term): Term[] =>
  isPart(term) ? [term] : term.kind === 'computed' && term.follows ? term.inputs.flatMap(followedBy) : [];

const isMadeInBatch = (term: Term): boolean =>
  leavesOf(term).some((leaf) => leaf.kind === 'unknown' && leaf.moment === 'batch');

function opaque(term: Term): Term {
  const isNew =
    term.kind === 'computed' &&
    term.follows &&
    term.inputs.some((input) => input.kind === 'unknown' && input.novelty === 'new');
  const isTruthy = term.kind === 'computed' && term.isTruthy;
  return {
    kind: 'unknown',
    id: idOf(term),
    moment: isMadeInBatch(term) ? 'batch' : 'render',
    novelty: isNew ? 'new' : 'free',
    isTruthy,
  };
}

/** A term that only tells whether a value is another one than before. */
export function withoutContent(term: Term): Term {
  if (term.kind === 'object') return term.moment === 'batch' ? { ...term, parts: [] } : opaque(term);
  return sizeOf(term) > MAX_SIZE ? unknownTerm('batch') : term;
}
