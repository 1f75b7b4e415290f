import type { TSESTree } from '@typescript-eslint/utils';

export type { TSESTree };
export type Node = TSESTree.Node;
export type Name = TSESTree.Identifier | TSESTree.JSXIdentifier;
export type Call = TSESTree.CallExpression | TSESTree.NewExpression;
export type Write = TSESTree.AssignmentExpression | TSESTree.UpdateExpression | TSESTree.UnaryExpression;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression;

export interface Span {
  start: number;
  end: number;
}

// oxc gives `start` and `end`; some of ESLint's parsers give only `range`.
export const startOf = (node: Node | Span): number => (node as Partial<Span>).start ?? (node as Node).range[0];
export const endOf = (node: Node | Span): number => (node as Partial<Span>).end ?? (node as Node).range[1];
export const spanOf = (node: Node | Span): Span => ({ start: startOf(node), end: endOf(node) });

export const contains = (outer: Node | Span, inner: Node | Span): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

/** The type as plain text, to compare with Flow's node types, which TSESTree does not list. */
export const typeOf = (node: Node): string => node.type;

export const isOfType = <Type extends `${Node['type']}`>(
  node: Node,
  ...types: Type[]
): node is Extract<Node, { type: Type }> => types.includes(node.type as Type);

/** `a` or `a.b`. */
export const isPath = (node: Node): boolean => node.type === 'Identifier' || node.type === 'MemberExpression';

export function isFunction(node: Node): node is FunctionNode {
  const type = typeOf(node);
  return (
    type === 'ArrowFunctionExpression' ||
    type === 'FunctionExpression' ||
    type === 'FunctionDeclaration' ||
    type === 'ComponentDeclaration' ||
    type === 'HookDeclaration'
  );
}

export const isCall = (node: Node): node is Call => node.type === 'CallExpression' || node.type === 'NewExpression';

const TRANSPARENT = new Set([
  'ChainExpression',
  'ParenthesizedExpression',
  'JSXExpressionContainer',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
  'TypeCastExpression',
  'AsExpression',
  'AsConstExpression',
]);

/** The expression inside casts and other wrappers that do nothing at run time. */
export function unwrap(node: Node): Node {
  while (TRANSPARENT.has(node.type)) node = (node as TSESTree.ChainExpression).expression;
  return node;
}

/** The inverse of `unwrap`: the node together with its casts. */
export function wrapped(node: Node): Node {
  while (node.parent && TRANSPARENT.has(node.parent.type)) node = node.parent;
  return node;
}

/** The node that uses this expression's value. */
export const consumerOf = (node: Node): Node => wrapped(node).parent ?? node;

/** The name of a property or member, if it is written out. */
export function keyOf(node: TSESTree.MemberExpression | TSESTree.Property): string | undefined {
  const key = node.type === 'Property' ? node.key : node.property;
  if (key.type === 'Literal') return String(key.value);
  if (node.computed) return undefined;
  return key.type === 'Identifier' ? key.name : undefined;
}

/** The last name as spelt: `b` for both `b` and `a.b`. */
export function lastName(node: Node): string | undefined {
  const bare = unwrap(node);
  if (bare.type === 'Identifier' || bare.type === 'JSXIdentifier') return bare.name;
  if (bare.type === 'JSXMemberExpression') return bare.property.name;
  return bare.type === 'MemberExpression' ? keyOf(bare) : undefined;
}

/** `a` in `a.b()`. */
export function receiverOf(call: Call): Node | undefined {
  const callee = unwrap(call.callee);
  return callee.type === 'MemberExpression' ? callee.object : undefined;
}

/** `b` in `a.b()`. */
export const methodOf = (call: Call): string | undefined => receiverOf(call) && lastName(call.callee);

/** `a` in `a.b.c`. */
export function baseOf(node: Node): Node {
  const bare = unwrap(node);
  return bare.type === 'MemberExpression' ? baseOf(bare.object) : bare;
}

/** The member access that has this expression as its object. */
export function accessOn(node: Node): TSESTree.MemberExpression | undefined {
  const consumer = consumerOf(node);
  return consumer.type === 'MemberExpression' && consumer.object === wrapped(node) ? consumer : undefined;
}

/** The call that has this expression as its callee. */
export function invocationOf(node: Node): Call | undefined {
  const consumer = consumerOf(node);
  return isCall(consumer) && consumer.callee === wrapped(node) ? consumer : undefined;
}

/** The call that has this expression as an argument. */
export function callReceiving(node: Node): Call | undefined {
  const consumer = consumerOf(node);
  return isCall(consumer) && consumer.callee !== wrapped(node) ? consumer : undefined;
}

export const targetOf = (write: Write): Node =>
  unwrap(write.type === 'AssignmentExpression' ? write.left : write.argument);

/** The assignment, update or `delete` that has this expression as its target. */
export function writeTo(node: Node): Write | undefined {
  const consumer = consumerOf(node);
  if (consumer.type === 'AssignmentExpression') return consumer.left === wrapped(node) ? consumer : undefined;
  if (consumer.type === 'UnaryExpression') return consumer.operator === 'delete' ? consumer : undefined;
  return consumer.type === 'UpdateExpression' ? consumer : undefined;
}

export function attributeOf(element: TSESTree.JSXOpeningElement, name: string): TSESTree.JSXAttribute | undefined {
  return element.attributes.find(
    (attribute): attribute is TSESTree.JSXAttribute =>
      attribute.type === 'JSXAttribute' && attribute.name.name === name,
  );
}

export function propertyOf(node: TSESTree.ObjectExpression, name: string): TSESTree.Property | undefined {
  const found = node.properties.findLast((property) => property.type === 'Property' && keyOf(property) === name);
  return found as TSESTree.Property | undefined;
}

/** The nearest enclosing node that passes the test, without leaving the function. */
export function closest(node: Node, test: (ancestor: Node) => boolean): Node | undefined {
  for (let ancestor = node.parent; ancestor && !isFunction(ancestor); ancestor = ancestor.parent) {
    if (test(ancestor)) return ancestor;
  }
  return undefined;
}

export function isHookName(name: string | undefined): boolean {
  if (!name?.startsWith('use')) return false;
  const next = name.charAt(3);
  return next === '' || (next >= 'A' && next <= 'Z') || (next >= '0' && next <= '9');
}

/** The name or member that receives this expression's value, in a declaration or a plain assignment. */
export function holderOf(node: Node): Node | undefined {
  const consumer = consumerOf(node);
  const isAssigned =
    consumer.type === 'AssignmentExpression' && consumer.operator === '=' && consumer.right === wrapped(node);
  const holder = consumer.type === 'VariableDeclarator' ? consumer.id : isAssigned ? consumer.left : undefined;
  return holder && isPath(unwrap(holder)) ? holder : undefined;
}

export const isStatement = ({ type }: Node): boolean => type.endsWith('Statement') || type === 'VariableDeclaration';

/** The class whose method or field holds a `this`. */
export function classAround(node: Node): TSESTree.ClassBody | undefined {
  for (let part = node.parent; part; part = part.parent) {
    if (isOfType(part, 'MethodDefinition', 'PropertyDefinition')) return part.static ? undefined : part.parent;
    const hasOwnThis = isFunction(part) && part.type !== 'ArrowFunctionExpression';
    if (hasOwnThis && !isOfType(part.parent as Node, 'MethodDefinition', 'PropertyDefinition')) return undefined;
  }
  return undefined;
}
