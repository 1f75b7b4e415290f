import { DEMO_FILE, PACKAGE_SPECIFIER, TEST_BLOCKS, TEST_FILE } from '../../libraries/conventions.ts';
import { baseOf, isCall, lastName, type FunctionNode, type Node } from '../../syntax/ast.ts';
import type { Frame } from '../values/frame.ts';
import { perFile, type Surroundings } from '../values/source-file.ts';
import { rootOf, valueOf } from '../values/values.ts';

/** Whether the code only ever runs in a test or a story. */
export function isTestCode(frame: Frame): boolean {
  const { file, unit } = frame;
  if (isTestFile(file.path, file.surroundings)) return true;
  for (let node: Node | undefined = unit.node; node; node = node.parent) {
    if (node.type === 'CallExpression' && isTestBlock(node.callee, frame.at(node))) return true;
  }
  return importsTestingLibrary(file);
}

const importsTestingLibrary = perFile(({ program }) =>
  program.body.some(
    (statement) => statement.type === 'ImportDeclaration' && statement.source.value.startsWith('@testing-library/'),
  ),
);

/** Goes by `it` in `it.each(rows)`. The app's own function of such a name is something else. */
function isTestBlock(callee: Node, frame: Frame): boolean {
  const base = baseOf(callee);
  if (isCall(base)) return isTestBlock(base.callee, frame);
  if (!TEST_BLOCKS.has(lastName(base))) return false;
  const root = rootOf(valueOf(base, frame));
  return root.kind === 'global' || (root.kind === 'module' && PACKAGE_SPECIFIER.test(root.specifier));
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
