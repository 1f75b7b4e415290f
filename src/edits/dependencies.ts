import { uniqueBy } from '../collections.ts';
import { steadinessOf } from '../model/change/steadiness.ts';
import { heldBy, type Read } from '../model/react/reads.ts';
import type { Frame } from '../model/values/frame.ts';
import { valueOf } from '../model/values/values.ts';
import { accessOn, invocationOf, keyOf, lastName, startOf, writeTo, type Node } from '../syntax/ast.ts';
import type { Binding } from '../syntax/scopes.ts';
import { dottedName } from '../syntax/search.ts';

/** The path that React's lint rule asks for: a name and its members, up to a method that is called. */
export function dependencyPathOf({ name }: Pick<Read, 'name'>): Node {
  let path: Node = name;
  for (let access; (access = accessOn(path)) && !access.computed; path = access) {
    if (invocationOf(access) || writeTo(access) || keyOf(access) === 'current' || access.object !== path) break;
  }
  return path;
}

/** Whether a deps array in this statement can name the binding without reading it before it is set. */
export function isSetBefore(binding: Binding, statement: Node, { file, unit }: Frame): boolean {
  const isSetLater = file.scopes
    .assignmentsTo(binding)
    .some((write) => startOf(write) > startOf(statement) || file.scopes.unitOf(write) !== unit);
  return !isSetLater && startOf(binding.id) < startOf(statement);
}

/** Without those that a shorter one covers. */
export const depsText = (paths: Iterable<string>): string => {
  const all = [...new Set(paths)];
  const plain = (path: string): string => path.replaceAll('?.', '.');
  return `[${uniqueBy(all, plain)
    .filter((path) => !all.some((other) => plain(path).startsWith(`${plain(other)}.`)))
    .join(', ')}]`;
};

/** `a.b?.c` on one line. */
export function pathText(path: Node): string {
  return path.type === 'MemberExpression'
    ? `${pathText(path.object)}${path.optional ? '?.' : '.'}${lastName(path)}`
    : dottedName(path);
}

/**
 * A dependency for a read that may stand behind a guard, which a deps array does not: the variable, or where that is
 * new on every render, a path that cannot throw.
 */
export function safeDependencyText(read: Read, owner: Frame): string {
  const held = pathText(heldBy(read));
  if (steadinessOf(valueOf(heldBy(read), owner), owner) !== 'fresh') return held;
  return held + pathText(dependencyPathOf(read)).slice(held.length).replace(/\??\./g, '?.');
}

/** A read as the user knows it: the variable, or one prop of the props. */
export const heldName = (read: Read): string => pathText(heldBy(read));
