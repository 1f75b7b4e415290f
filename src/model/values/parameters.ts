import { declaredType, propertyType } from '../../syntax/annotations.ts';
import {
  consumerOf,
  contains,
  invocationOf,
  isFunction,
  keyOf,
  lastName,
  type Call,
  type Node,
} from '../../syntax/ast.ts';
import { isComponentParameter } from '../../syntax/outline.ts';
import { usesOfName } from './flow.ts';
import type { Frame, Site } from './frame.ts';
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

/** All the calls of a function, if it has some and none can be in another file. */
export function callersOf({ unit, file }: Frame): Site<Call>[] | undefined {
  const { node } = unit;
  const holder = consumerOf(node);
  const id = holder.type === 'VariableDeclarator' ? holder.id : isFunction(node) ? node.id : undefined;
  const statement = holder.type === 'VariableDeclarator' ? holder.parent : node;
  if (!id || statement.parent?.type !== 'Program') return undefined;
  const calls = usesOfName(id, file).map(invocationOf);
  const isKnown = (call: Call | undefined): call is Call => call !== undefined && !contains(node, call);
  return calls.length > 0 && calls.every(isKnown)
    ? calls.map((call) => ({ node: call, frame: file.frameAt(call) }))
    : undefined;
}
