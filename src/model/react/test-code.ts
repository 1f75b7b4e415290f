import { DEMO_FILE, TEST_BLOCKS, TEST_FILE } from '../../libraries/conventions.ts';
import { baseOf, isCall, lastName, type FunctionNode, type Node } from '../../syntax/ast.ts';
import type { Frame } from '../values/frame.ts';
import { perFile, type Surroundings } from '../values/source-file.ts';

/** Whether the code only ever runs in a test or a story. */
export function isTestCode({ file, unit }: Frame): boolean {
  if (isTestFile(file.path, file.surroundings)) return true;
  for (let node: Node | undefined = unit.node; node; node = node.parent) {
    if (node.type === 'CallExpression' && TEST_BLOCKS.has(firstNameOf(node.callee))) return true;
  }
  return importsTestingLibrary(file);
}

const importsTestingLibrary = perFile(({ program }) =>
  program.body.some(
    (statement) => statement.type === 'ImportDeclaration' && statement.source.value.startsWith('@testing-library/'),
  ),
);

/** `it` in `it.each(rows)`. */
function firstNameOf(callee: Node): string | undefined {
  const base = baseOf(callee);
  return isCall(base) ? firstNameOf(base.callee) : lastName(base);
}

export const isTestFile = (path: string, project: Surroundings): boolean =>
  (TEST_FILE.test(path) || DEMO_FILE.test(path)) && project.roleOf({ path }) === 'test';

/** `(Story, context) => <Story />`: a component gets no second argument, and does not render its first. */
export function isStoryDecorator({ unit }: Frame): boolean {
  const [first, second] = (unit.node as FunctionNode).params;
  return (
    first?.type === 'Identifier' &&
    second !== undefined &&
    unit.elements.some(({ name }) => lastName(name) === first.name)
  );
}
