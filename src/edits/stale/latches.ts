import { words } from '../../collections.ts';
import { isPureCall } from '../../model/react/purity.ts';
import { isLogCall, type Read } from '../../model/react/reads.ts';
import { stateRead, stateSetAt } from '../../model/react/state.ts';
import { allRuns, callsOf, guardsOnStack } from '../../model/time/runs.ts';
import { setterCallsOf } from '../../model/time/setter-calls.ts';
import { roleOf } from '../../model/values/api.ts';
import { Frame } from '../../model/values/frame.ts';
import { bodyOf, functionsOf } from '../../model/values/origins.ts';
import { argumentOf, isNothing, rootOf, valueOf, type Constant, type Value } from '../../model/values/values.ts';
import { closest, consumerOf, contains, unwrap, type Node } from '../../syntax/ast.ts';
import type { Guard } from '../../syntax/control-flow.ts';
import { heldName } from '../dependencies.ts';

// A callback that sets the state which guards it gets past the guard only because its copy is stale:
//
//   const open = async () => { if (shelf) return; setShelf(await findShelf()); };
//
// With the latest value it would work once and never again, and the code may have come to rely on the old behaviour.

/** Whether the latest value of this read could shut off work that the callback does today. */
export function isLatch(read: Read, callback: Value): boolean {
  const current = valueOf(read.name, read.frame);
  const state = stateRead(current);
  if (!state || roleOf(state) !== 'state') return false;
  const runs = functionsOf(callback).flatMap((fn) => allRuns(bodyOf(fn)));
  const writes = setterCallsOf(runs).filter((call) => stateSetAt(call) === state);
  const written = writes.map((write) => argumentOf(write, 0));
  const guardsWork = ({ test }: Guard): boolean =>
    callsOf(runs).some(
      (call) =>
        stateSetAt(call) !== state &&
        !isPureCall(call) &&
        !isLogCall(call.node) &&
        guardsOnStack(call).some((guard) => guard.test === test),
    );
  return writes.flatMap(guardsOnStack).some((guard) => {
    if (!contains(guard.test, read.name) || isMeasured(read, guard)) return false;
    const shuts = (value: Value): boolean =>
      value.kind === 'constant' && outcomeOf(guard.test, guard.frame, current, value) === !guard.holds;
    const isOpenedAgain = written.some((value) => value.kind === 'constant' && !shuts(value));
    return !shuts(argumentOf(state, 0)) && !isOpenedAgain && guardsWork(guard);
  });
}

/** It is compared with a new value, or is a number that is compared with a bound, as in a countdown. */
function isMeasured({ node, name, frame }: Read, { test }: Guard): boolean {
  const comparison = closest(node, ({ type }) => type === 'BinaryExpression');
  if (comparison?.type !== 'BinaryExpression' || !contains(test, comparison)) return false;
  const other = contains(comparison.left, node) ? comparison.right : comparison.left;
  return (
    valueOf(other, frame).kind !== 'constant' ||
    (!EQUALITIES.has(comparison.operator) && consumerOf(name) === comparison)
  );
}

const EQUALITIES = words('=== !== == !=');

/** Whether a test is truthy while the state holds a constant, if that alone decides it. */
function outcomeOf(test: Node, frame: Frame, state: Value, held: Constant): boolean | undefined {
  const node = unwrap(test);
  const of = (part: Node): boolean | undefined => outcomeOf(part, frame, state, held);
  if (rootOf(valueOf(node, frame)) === rootOf(state))
    return valueOf(node, frame) === state || isNothing(held) ? Boolean(held.constant) : undefined;
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const inner = of(node.argument);
    return inner === undefined ? undefined : !inner;
  }
  if (node.type === 'LogicalExpression') {
    const decisive = node.operator !== '&&';
    const [left, right] = [of(node.left), of(node.right)];
    return left === decisive || right === decisive ? decisive : left === right ? left : undefined;
  }
  if (node.type !== 'BinaryExpression' || !EQUALITIES.has(node.operator)) return undefined;
  const sides = [node.left, node.right].map((side) => valueOf(side, frame));
  const other = sides.find((side) => side !== state);
  if (!sides.includes(state) || other?.kind !== 'constant') return undefined;
  const isSame =
    other.constant === held.constant || (node.operator.length === 2 && isNothing(other) && isNothing(held));
  return isSame === node.operator.startsWith('=');
}

export const latchRemedy = (read: Read): string =>
  `The callback sets the \`${heldName(read)}\` that guards it, so the latest value could stop it for good. Remove the check if it should run each time, or else read \`${heldName(read)}\` from a ref.`;
