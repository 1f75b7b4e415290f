import { insertAt, repair, type Repair } from '../../src/edits/edits.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import { allowsHookBefore, topStatement } from '../../src/edits/statements.ts';
import { consumerOf, endOf } from '../../src/syntax/ast.ts';
import type { OutlivedRef } from './outlived-refs.ts';

export function useRefRepair({ created, owner }: OutlivedRef): Repair | undefined {
  const { node } = created;
  const statement = topStatement(node, owner);
  if (!statement || !allowsHookBefore(statement, owner) || consumerOf(node).parent !== statement) return undefined;
  return repair('Use `useRef`', [swapCallee(created, 'useRef'), insertAt(endOf(node) - 1, 'null')]);
}
