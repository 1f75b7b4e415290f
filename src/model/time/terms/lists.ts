import { methodOf, receiverOf, type Call, type Node, type TSESTree } from '../../../syntax/ast.ts';
import { readsIn, subjectOf } from '../../react/reads.ts';
import type { Site } from '../../values/frame.ts';
import { bodyOf } from '../../values/origins.ts';
import { ANY_ELEMENT, argumentOf, isFunctionValue } from '../../values/values.ts';
import { momentOf, type Terms } from './builder.ts';
import { and, choice, computed, constant, field, idOf, unknownTerm, type Part, type Term } from './terms.ts';

// A list is an object with a `length` and one element that stands for the row in question:
//
//   rows.map((row) => ({ ...row, title }))      the same length, and the same row with another title

export function termOfArray({ node, frame }: Site<TSESTree.ArrayExpression>, terms: Terms): Term {
  const moment = momentOf(frame);
  const elements = node.elements.map((element): Term =>
    element
      ? terms.at({ node: element.type === 'SpreadElement' ? element.argument : element, frame })
      : constant(undefined),
  );
  const [first] = elements;
  const list = (parts: Part[]): Term => ({ kind: 'object', id: idOf(node), moment, parts });
  const spreads = node.elements.filter((element) => element?.type === 'SpreadElement');
  const whole = computed(idOf(node), elements, true);
  if (spreads.length === 0)
    return list([
      ...elements.map((term, index) => ({ key: String(index), term })),
      { key: 'length', term: constant(elements.length) },
      { key: ANY_ELEMENT, term: first && elements.length === 1 ? first : whole },
    ]);
  const lengths = elements.map((term, index) =>
    node.elements[index]?.type === 'SpreadElement' ? field(term, 'length') : constant(1),
  );
  // What is added at the end leaves the rows before it in their places.
  const row =
    first && spreads.length === 1 && spreads[0] === node.elements[0]
      ? choice(
          field(first, 'length'),
          () => field(first, ANY_ELEMENT),
          () => whole,
        )
      : whole;
  return list([
    { term: whole },
    { key: 'length', term: lengths.reduce((sum, length) => computed('+', [sum, length], true)) },
    { key: ANY_ELEMENT, term: row },
  ]);
}

export function termOfListMethod(call: Site<Call>, terms: Terms): Term | undefined {
  const { node, frame } = call;
  const method = methodOf(node);
  const callback = argumentOf(call, 0);
  if (!terms.placement || (method !== 'map' && method !== 'filter') || !isFunctionValue(callback)) return undefined;
  const moment = momentOf(frame);
  const list = terms.at({ node: receiverOf(node) as Node, frame });
  const length = field(list, 'length');
  const reads = moment === 'batch' ? [unknownTerm(moment)] : readsIn(callback).map((read) => terms.of(subjectOf(read)));
  const selected = (name: string, term: Term): Term =>
    moment === 'batch' ? unknownTerm(moment) : computed(name + idOf(node), [term, ...reads], false);
  const body = bodyOf(callback);
  const row = field(list, ANY_ELEMENT);
  return {
    kind: 'object',
    id: idOf(node),
    moment,
    parts: [
      { term: moment === 'batch' ? unknownTerm(moment) : computed(idOf(node), [list, ...reads], true) },
      { key: 'length', term: method === 'map' ? length : and(length, selected('length', list)) },
      { key: ANY_ELEMENT, term: method === 'map' ? terms.given(body, row).resultOf(body) : selected('row', row) },
    ],
  };
}

/** Whether a term is worked out from a row of a list. */
export const isOfRow = (term: Term): boolean =>
  term.kind === 'member'
    ? term.key === ANY_ELEMENT || isOfRow(term.object)
    : term.kind === 'computed'
      ? term.operation.startsWith('row') || term.inputs.some((input) => input.kind === 'member' && isOfRow(input))
      : term.kind === 'choice' && isOfRow(term.whenTrue);
