import { TESTING_OPERATORS } from '../../libraries/language.ts';
import { baseOf, contains, isOfType, isStatement, targetOf, type Node } from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import { namesIn } from '../../syntax/scopes.ts';
import { usesOfName } from './flow.ts';
import type { Site } from './frame.ts';
import { functionsOf } from './origins.ts';
import type { SourceFile } from './source-file.ts';
import { leavesFile, valueOf } from './values.ts';

// Follows a value forwards, through everything that is computed from it within its file:
//
//   const body = JSON.stringify({ count }); fetch(url, { body });
//
// `count` reaches the object, the call, `body`, the options and `fetch(…)`, in that order.

export interface Following {
  /** Whether what a condition on the value decides counts too. */
  withTests?: boolean;
  /** Whether the value ends at a node, which is then not followed further. */
  endsAt?: (node: Node) => unknown;
}

export function* influencedBy(
  { node: start, frame: { file } }: Site,
  { withTests, endsAt }: Following = {},
): Generator<Node> {
  const reached = new Set([start]);
  for (const node of reached) {
    yield node;
    if (!node.parent || endsAt?.(node) || (!withTests && isCondition(node))) continue;
    for (const next of consumersOf(node, node.parent, file)) reached.add(next);
  }
}

function isCondition(node: Node): boolean {
  const parent = node.parent as Node;
  if (parent.type === 'LogicalExpression') return parent.operator === '&&' && parent.left === node;
  if (isOfType(parent, 'BinaryExpression', 'UnaryExpression')) return TESTING_OPERATORS.has(parent.operator);
  return ('test' in parent && parent.test === node) || parent.type === 'SwitchStatement';
}

function consumersOf(node: Node, parent: Node, file: SourceFile): readonly Node[] {
  const usesOfNames = (pattern: Node | null): Node[] => namesIn(pattern).flatMap((name) => usesOfName(name, file));
  const unit = (): Unit => file.scopes.unitOf(parent);
  if (node.type === 'FunctionDeclaration') return usesOfNames(node.id);
  switch (parent.type) {
    case 'ReturnStatement':
      return [unit().node];
    case 'VariableDeclarator':
      return usesOfNames(parent.id);
    case 'ObjectPattern':
      return usesOfNames(node);
    case 'AssignmentExpression':
      return parent.right === node ? usesOfNames(baseOf(parent.left)) : [];
    case 'IfStatement':
    case 'SwitchStatement':
      return [
        ...(unit().returns.some((exit) => contains(parent, exit)) ? [unit().node] : []),
        ...unit().writes.flatMap((write) => (contains(parent, write) ? usesOfNames(targetOf(write)) : [])),
      ];
    case 'CallExpression': {
      const callee = valueOf(parent.callee, file.frameAt(parent));
      const helpers = leavesFile(callee) ? [] : functionsOf(callee).filter(({ frame }) => frame.file === file);
      const place = (parent.arguments as Node[]).indexOf(node);
      return [parent, ...helpers.flatMap((helper) => usesOfNames(helper.node.params[place] ?? null))];
    }
    default:
      return isStatement(parent) ? [] : [parent];
  }
}
