import { declaredType, propertyType } from '../../syntax/annotations.ts';
import { isFunction, keyOf, lastName, type Node } from '../../syntax/ast.ts';
import { isComponentParameter } from '../../syntax/outline.ts';
import { rootOf, type Value } from './values.ts';

/** How a function declares something that it receives. */
export interface Received {
  name?: string;
  /** Its pattern in the parameter list. */
  node?: Node;
  type?: Node;
}

/** The declaration of a parameter, or of a member of one. */
export function receivedAs(value: Value): Received {
  if (value.kind === 'parameter') {
    const { unit, file } = value.frame;
    const node = isFunction(unit.node) ? unit.node.params[value.index] : undefined;
    if (!node || isComponentParameter(node)) return { node: node && unit.node };
    const pattern = withoutDefault(node);
    return { name: lastName(pattern), node: pattern, type: declaredType(pattern, file.program) };
  }
  if (value.kind !== 'member' || typeof value.key !== 'string') return {};
  const { key } = value;
  const object = receivedAs(value.object);
  const root = rootOf(value);
  if (root.kind !== 'parameter') return {};
  const { program } = root.frame.file;
  const node = object.node && partOf(object.node, key);
  return { name: key, node, type: (node && declaredType(node, program)) ?? propertyType(object.type, key, program) };
}

const withoutDefault = (pattern: Node): Node => (pattern.type === 'AssignmentPattern' ? pattern.left : pattern);

function partOf(pattern: Node, key: string): Node | undefined {
  for (const part of isFunction(pattern)
    ? pattern.params
    : pattern.type === 'ObjectPattern'
      ? pattern.properties
      : []) {
    if (part.type === 'Property' && keyOf(part) === key) return withoutDefault(part.value);
    if (isComponentParameter(part) && lastName(part.name) === key) return withoutDefault(part.local);
  }
  return undefined;
}
