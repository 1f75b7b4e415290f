import type { Node } from '../../syntax/ast.ts';
import { branchesAround, loopAround } from '../../syntax/control-flow.ts';
import { changesOfLiteral } from '../values/flow.ts';
import type { Frame } from '../values/frame.ts';
import { rootOf, type Expression, type Variable } from '../values/values.ts';
import { readsIn, type Read } from './reads.ts';

// A value that a function builds step by step also depends on what goes into those steps, and on what decides them:
//
//   let label = 'none'; if (count > 0) label = 'some';        const rows = []; rows.push(count);

/** What decides which assignments of a variable run. */
export const readsDeciding = ({ binding, frame }: Variable): Read[] =>
  frame.file.scopes.assignmentsTo(binding).flatMap((name) => readsAround(name, frame));

/** What the function that makes an object or an array then puts into it. */
export const readsFilling = (literal: Expression): Read[] => {
  const { frame } = literal;
  return changesOfLiteral(literal)
    .filter((node) => frame.file.scopes.unitOf(node) === frame.unit)
    .flatMap((node) => [...readsIn({ node, frame }), ...readsAround(node, frame)])
    .filter(({ value }) => rootOf(value) !== literal);
};

function readsAround(step: Node, frame: Frame): Read[] {
  if (frame.file.scopes.unitOf(step) !== frame.unit) return [];
  const { test, right } = (loopAround(step) ?? {}) as { test?: Node | null; right?: Node };
  const tests = [...branchesAround(step).map((guard) => guard.test), test ?? right];
  return tests.flatMap((node) => (node ? readsIn({ node, frame }) : []));
}
