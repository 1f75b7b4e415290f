import { repair, replace, type Repair } from '../../../src/edits/edits.ts';
import { mayHoldComment } from '../../../src/edits/statements.ts';
import { indentAt, movedText } from '../../../src/edits/style.ts';
import { stateRead, stateSetAt } from '../../../src/model/react/state.ts';
import { roleOf } from '../../../src/model/values/api.ts';
import { argumentOf, valueOf } from '../../../src/model/values/values.ts';
import { consumerOf, contains, isCall } from '../../../src/syntax/ast.ts';
import type { StaleRead } from '../stale-reads.ts';

/** `if (name !== next) setName(next)` needs no test, as React skips an update that changes nothing. */
export function dropComparison({ reads, read, kept: { owner } }: StaleRead): Repair | undefined {
  const { file } = owner;
  const test = consumerOf(read.name);
  const statement = test.parent;
  if (reads.length > 1 || test.type !== 'BinaryExpression' || test.operator !== '!==') return undefined;
  if (statement?.type !== 'IfStatement' || statement.alternate || mayHoldComment(statement, file)) return undefined;
  const [only, ...others] =
    statement.consequent.type === 'BlockStatement' ? statement.consequent.body : [statement.consequent];
  if (others.length > 0 || only?.type !== 'ExpressionStatement' || !isCall(only.expression)) return undefined;
  const call = { node: only.expression, frame: owner.at(only) };
  const state = stateRead(read.value);
  const next = contains(test.left, read.name) ? test.right : test.left;
  const isSameUpdate =
    state &&
    roleOf(state) === 'state' &&
    stateSetAt(call) === state &&
    argumentOf(call, 0) === valueOf(next, call.frame);
  return isSameUpdate
    ? repair('Call the setter without the comparison, as React skips an update that changes nothing', [
        replace(statement, movedText(only, indentAt(statement, file), file)),
      ])
    : undefined;
}
