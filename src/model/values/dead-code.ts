import { callReceiving, isPath, unwrap, type Node } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import type { Frame, Site } from './frame.ts';
import { soleOrigin } from './origins.ts';
import { UNKNOWN, isNode, isNothing, rootOf, valueOf, type Constant, type Value } from './values.ts';

/** Whether the arguments of this call keep the code from running: `save(false)` never reaches `if (force) …`. */
export function isRuledOut({ node, frame }: Site): boolean {
  return (
    frame.caller !== undefined &&
    guardsOf(node, frame.unit).some(({ test, holds }) => {
      const truth = truthOf(test, frame);
      return truth !== undefined && truth !== holds && test.parent?.type !== 'SwitchStatement';
    })
  );
}

/** What a condition on the way says of a value: that it equals a constant, or only whether it is truthy. */
export interface Pin {
  value: Value;
  isTruthy: boolean;
  equals?: Constant;
}

/** What `if (step === 'idle')` or `if (open)` says of the code under it. What can be assigned may have changed by then. */
export const pinsAt = ({ node, frame }: Site): Pin[] =>
  guardsOf(node, frame.unit).flatMap(({ test, holds }): Pin | [] => {
    const isEqual = test.type === 'BinaryExpression' && test.operator === (holds ? '===' : '!==');
    const name = unwrap(isEqual ? test.left : test);
    const value = isPath(name) && test.parent?.type !== 'SwitchStatement' ? valueOf(name, frame) : UNKNOWN;
    const isProp = value.kind === 'member' && value.object.kind === 'parameter' && value.key !== 'current';
    if (value.kind === 'variable' || value.kind === 'unknown' || (name.type !== 'Identifier' && !isProp)) return [];
    if (!isEqual) return { value, isTruthy: holds };
    const equals = valueOf(test.right, frame);
    return equals.kind === 'constant' ? { value, isTruthy: Boolean(equals.constant), equals } : [];
  });

export const contradict = (some: Pin[], others: Pin[]): boolean =>
  some.some(({ value, isTruthy, equals }) =>
    others.some(
      (other) =>
        other.value === value &&
        (other.isTruthy !== isTruthy || (equals && other.equals && equals.constant !== other.equals.constant)),
    ),
  );

function truthOf(test: Node, frame: Frame): boolean | undefined {
  const value = valueOf(test, frame);
  const known = constantOf(value);
  if (known) return Boolean(known.constant);
  if (value.kind !== 'expression') return undefined;
  const { node } = value;
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const inner = truthOf(node.argument, value.frame);
    return inner === undefined ? undefined : !inner;
  }
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const decisive = node.operator === '||';
    const sides = [node.left, node.right].map((side) => truthOf(side, value.frame));
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  if (node.type !== 'BinaryExpression' || (node.operator !== '===' && node.operator !== '!==')) return undefined;
  const [left, right] = [node.left, node.right].map((side) => constantOf(valueOf(side, value.frame)));
  return left && right ? (left.constant === right.constant) === (node.operator === '===') : undefined;
}

function constantOf(value: Value): Constant | undefined {
  if (value.kind === 'constant') return value;
  if (value.kind === 'defaulted')
    return constantOf(constantOf(value.given) && isNothing(value.given) ? value.fallback : value.given);
  if (isNode(value, 'ConditionalExpression')) {
    const { test, consequent, alternate } = value.node;
    const truth = truthOf(test, value.frame);
    return truth === undefined ? undefined : constantOf(valueOf(truth ? consequent : alternate, value.frame));
  }
  // An option of the call, as in `save({ force: true })`. An object from elsewhere may have been changed since.
  const root = rootOf(value);
  const isOption =
    value.kind === 'member' && (root.kind === 'defaulted' || (root.kind === 'expression' && callReceiving(root.node)));
  const origin = isOption ? soleOrigin(value) : undefined;
  return origin?.kind === 'constant' ? origin : undefined;
}
