import { words } from '../collections.ts';
import { isOfType, lastName, unwrap, type Node } from './ast.ts';

const NOT_CODE = words('parent loc range typeAnnotation typeArguments typeParameters returnType tokens comments');

/** Whether the node, or one inside it, passes a test. Types are left out; nested functions are not. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  const fields = node as unknown as Record<string, unknown>;
  for (const key in fields) {
    const child = fields[key];
    if (!child || typeof child !== 'object' || NOT_CODE.has(key)) continue;
    if (Array.isArray(child) ? child.some((part) => someChild(part, test)) : someChild(child, test)) return true;
  }
  return false;
}

const someChild = (child: unknown, test: (node: Node) => boolean): boolean =>
  typeof (child as Node | null)?.type === 'string' && someNode(child as Node, test);

/** Whether a variable, member or key inside the node has such a name. */
export const someName = (node: Node, test: (name: string) => boolean): boolean =>
  someNode(node, (part) => (part.type === 'Identifier' || part.type === 'JSXIdentifier') && test(part.name));

export const readsCurrent = (node: Node): boolean => someName(node, (name) => name === 'current');

/** `a.b.c`, without casts, comments or `?`. A part that is no plain name is `*`. */
export function dottedName(node: Node): string {
  const bare = unwrap(node);
  if (bare.type === 'ThisExpression') return 'this';
  const own = lastName(bare) ?? '*';
  return isOfType(bare, 'MemberExpression', 'JSXMemberExpression') ? `${dottedName(bare.object)}.${own}` : own;
}
