import { TESTING_OPERATORS } from '../../../libraries/language.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  invocationOf,
  isOfType,
  keyOf,
  wrapped,
  writeTo,
  type Node,
} from '../../../syntax/ast.ts';
import { subjectOf, type Read } from '../../react/reads.ts';
import { isDependency, usesOf, usesOfName } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { bodyOf } from '../../values/origins.ts';
import { calleeOf } from '../../values/values.ts';
import type { Terms } from './builder.ts';
import { cellsIn, field, negation, operation, type Term } from './terms.ts';

// Follows a read forwards, to the parts of the value that decide what the code does:
//
//   if (order) cancel(order);   function cancel({ id }) { … }      whether there is an order, and its `id`

/** A value is followed into this many functions. */
const MAX_CALLS = 3;

export function partsRead(read: Read, terms: Terms): Term[] {
  const subject = subjectOf(read);
  const whole = terms.of(subject);
  if (subject !== read.value || read.usage === 'call' || cellsIn([whole]).length === 0) return [whole];
  return new PartFinder(terms).inUses(usesOf(read.node, read.frame.file), read.frame, whole, 0);
}

class PartFinder {
  private readonly seen = new Set<Node>();

  constructor(private readonly terms: Terms) {}

  inUses(uses: Node[], frame: Frame, whole: Term, calls: number): Term[] {
    return uses.flatMap((node) => {
      if (this.seen.has(node)) return whole;
      this.seen.add(node);
      const parts = this.inUse({ node, frame: frame.at(node) }, whole, calls);
      this.seen.delete(node);
      return parts;
    });
  }

  private inUse({ node, frame }: Site, whole: Term, calls: number): Term[] {
    const consumer = consumerOf(node);
    if (isDependency(node)) return [];
    if (isCondition(node)) return [negation(whole)];
    if (consumer.type === 'BinaryExpression' && TESTING_OPERATORS.has(consumer.operator)) {
      const [left, right] = [consumer.left, consumer.right].map((side) =>
        side === wrapped(node) ? whole : this.terms.at({ node: side, frame }),
      ) as [Term, Term];
      if (left.kind === 'constant' || right.kind === 'constant') return [operation(consumer.operator, left, right)];
    }
    if (consumer.type === 'VariableDeclarator') return this.inPattern(consumer.id, frame, whole, calls);
    const access = accessOn(node);
    const key = access && !invocationOf(access) && !writeTo(access) && keyOf(access);
    if (key) return this.inUses(usesOf(access, frame.file), frame, field(whole, key), calls);
    const call = calls < MAX_CALLS && callReceiving(node);
    const callee = call && this.terms.placement?.functionOf(calleeOf({ node: call, frame }));
    const place = call ? (call.arguments as Node[]).indexOf(wrapped(node)) : -1;
    const parameter = callee && callee.node.params[place];
    return parameter ? this.inPattern(parameter, bodyOf(callee), whole, calls + 1) : [whole];
  }

  private inPattern(pattern: Node, frame: Frame, whole: Term, calls: number): Term[] {
    if (pattern.type === 'AssignmentPattern') return this.inPattern(pattern.left, frame, whole, calls);
    if (pattern.type === 'Identifier') return this.inUses(usesOfName(pattern, frame.file), frame, whole, calls);
    if (pattern.type !== 'ObjectPattern') return [whole];
    return pattern.properties.flatMap((part) => {
      const key = part.type === 'Property' && keyOf(part);
      return key ? this.inPattern(part.value, frame, field(whole, key), calls) : whole;
    });
  }
}

function isCondition(node: Node): boolean {
  const consumer = consumerOf(node);
  if (consumer.type === 'UnaryExpression') return consumer.operator === '!';
  if (consumer.type === 'LogicalExpression') return consumer.operator === '&&';
  return isOfType(consumer, 'IfStatement', 'WhileStatement', 'ConditionalExpression');
}
