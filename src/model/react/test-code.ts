import { TEST_BLOCKS } from '../../libraries/conventions.ts';
import { isTestFile } from '../../project/test-files.ts';
import { baseOf, isCall, lastName, type Node } from '../../syntax/ast.ts';
import type { Frame } from '../values/frame.ts';

/** Whether the code only ever runs in a test or a story. */
export function isTestCode({ file, unit }: Frame): boolean {
  if (isTestFile(file.path)) return true;
  for (let node: Node | undefined = unit.node; node; node = node.parent) {
    if (node.type === 'CallExpression' && TEST_BLOCKS.has(firstNameOf(node.callee))) return true;
  }
  return file.program.body.some(
    (statement) => statement.type === 'ImportDeclaration' && statement.source.value.startsWith('@testing-library/'),
  );
}

/** `it` in `it.each(rows)`. */
function firstNameOf(callee: Node): string | undefined {
  const base = baseOf(callee);
  return isCall(base) ? firstNameOf(base.callee) : lastName(base);
}
