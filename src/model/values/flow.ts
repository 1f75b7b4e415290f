import { words } from '../../collections.ts';
import { ARRAY_MUTATORS, COLLECTION_MUTATORS } from '../../libraries/language.ts';
import {
  accessOn,
  callReceiving,
  closest,
  consumerOf,
  holderOf,
  invocationOf,
  isHookName,
  isOfType,
  keyOf,
  lastName,
  unwrap,
  wrapped,
  writeTo,
  type Call,
  type FunctionNode,
  type Node,
  type Write,
} from '../../syntax/ast.ts';
import { isAssigned } from '../../syntax/scopes.ts';
import { dottedName } from '../../syntax/search.ts';
import type { Site } from './frame.ts';
import type { SourceFile } from './source-file.ts';
import { UNKNOWN, valueOf, type Value } from './values.ts';

/**
 * The forward view of a value: the expressions that stand for it where something is done with it, after
 * variables, branches, casts and `await` have passed it along.
 */
export function usesOf(node: Node, file: SourceFile, seen = new Set<Node>()): Node[] {
  if (seen.has(node)) return [];
  seen.add(node);
  const self = wrapped(node);
  const consumer = consumerOf(node);
  switch (consumer.type) {
    case 'VariableDeclarator':
      return consumer.id.type === 'Identifier' ? usesOfName(consumer.id, file, seen) : [node];
    case 'AssignmentExpression':
      if (consumer.left.type !== 'Identifier' || consumer.right !== self) return [node];
      return [...usesOfName(consumer.left, file, seen), ...usesOf(consumer, file, seen)];
    case 'ConditionalExpression':
      return consumer.test === self ? [node] : usesOf(consumer, file, seen);
    case 'LogicalExpression':
      return consumer.operator === '&&' && consumer.left === self ? [node] : usesOf(consumer, file, seen);
    case 'AwaitExpression':
      return usesOf(consumer, file, seen);
    case 'ExpressionStatement':
      return [];
    case 'UnaryExpression':
      return consumer.operator === 'void' ? [] : [node];
    default:
      return [node];
  }
}

/** The uses of a declared or assigned name. */
export function usesOfName(name: Node, file: SourceFile, seen = new Set<Node>()): Node[] {
  const id = name.type === 'AssignmentPattern' ? name.left : name;
  const binding = id.type === 'Identifier' ? file.scopes.bindingNamedBy(id) : undefined;
  if (!binding) return [name];
  return file.scopes.referencesTo(binding).flatMap((use) => (isAssigned(use) ? [] : usesOf(use, file, seen)));
}

/** The accesses `x.key` on a value. */
export function accessesTo({ node, frame }: Site, key: string): Node[] {
  return usesOf(node, frame.file).flatMap((use) => {
    const access = accessOn(use);
    return access && keyOf(access) === key ? access : [];
  });
}

/** What is assigned to `x.key`. */
export function valuesWrittenTo(object: Site, key: string): Value[] {
  return accessesTo(object, key).flatMap((access) => {
    const write = writeTo(access);
    if (!write) return [];
    return write.type === 'AssignmentExpression' ? valueOf(write.right, object.frame.at(write)) : UNKNOWN;
  });
}

const TESTS = words(
  'IfStatement WhileStatement UnaryExpression BinaryExpression LogicalExpression ConditionalExpression',
);

/** Whether a use only asks if the value is there, or compares it. */
export const isOnlyTested = (use: Node): boolean => TESTS.has(consumerOf(use).type);

/** Whether the expression stands in a hook's deps array. */
export function isDependency(use: Node): boolean {
  const list = consumerOf(use);
  const hook = list.type === 'ArrayExpression' ? callReceiving(list) : undefined;
  return hook !== undefined && isHookName(lastName(hook.callee)) && unwrap(hook.arguments[0] as Node) !== list;
}

export const usesOfFunction = (fn: FunctionNode, file: SourceFile): Node[] =>
  fn.type === 'FunctionDeclaration' && fn.id ? usesOfName(fn.id, file) : usesOf(fn, file);

export function dependencyListAround(node: Node): Node | undefined {
  const dependency = isDependency(node) ? node : closest(node, isDependency);
  return dependency && consumerOf(dependency);
}

/** Whether an expression is used only as a condition. */
export const isTruthTest = ({ node, frame }: Site): boolean =>
  isOnlyTested(node) &&
  consumerOf(node).type !== 'BinaryExpression' &&
  usesOf(node, frame.file).every((use) => isOnlyTested(use) && consumerOf(use).type !== 'BinaryExpression');

/** A use of a value, or of an object that has the value at `keys`. */
export interface UseOfPart {
  node: Node;
  keys: string[];
}

/** The uses of what a pattern takes from an object at `keys`. */
export function usesOfPart(pattern: Node, keys: string[], file: SourceFile): UseOfPart[] {
  const [key, ...rest] = keys;
  if (pattern.type === 'AssignmentPattern') return usesOfPart(pattern.left, keys, file);
  if (pattern.type === 'ObjectPattern' && key !== undefined) {
    const part = pattern.properties.find((each) => each.type === 'RestElement' || keyOf(each) === key);
    if (!part) return [];
    return part.type === 'Property' ? usesOfPart(part.value, rest, file) : usesOfPart(part.argument, keys, file);
  }
  if (pattern.type === 'ArrayPattern' && key !== undefined) {
    const element = pattern.elements[Number(key)];
    return element ? usesOfPart(element, rest, file) : [];
  }
  return partsAmong(usesOfName(pattern, file), keys, file);
}

/** Among the uses of an object, those that concern what it has at `keys`. */
export function partsAmong(uses: Node[], keys: string[], file: SourceFile): UseOfPart[] {
  return uses.flatMap((node) => {
    const consumer = consumerOf(node);
    if (keys.length > 0 && consumer.type === 'VariableDeclarator' && consumer.init === wrapped(node))
      return usesOfPart(consumer.id, keys, file);
    const access = keys.length > 0 ? accessOn(node) : undefined;
    const key = access && keyOf(access);
    if (!access || key === undefined) return { node, keys };
    if (key !== keys[0]) return [];
    return writeTo(access)
      ? { node: access, keys: keys.slice(1) }
      : partsAmong(usesOf(access, file), keys.slice(1), file);
  });
}

/** Whether a literal is put in a variable, through which it is then written to or added to. */
export const isChangedInPlace = (literal: Site): boolean => changesOfLiteral(literal).length > 0;

export const changesOfLiteral = ({ node, frame }: Site): (Write | Call)[] =>
  isOfType(node, 'ObjectExpression', 'ArrayExpression') && holderOf(node)
    ? usesOf(node, frame.file).flatMap((use) => changeInPlaceOf(use) ?? assignmentInto(use) ?? [])
    : [];

function assignmentInto(target: Node): Call | undefined {
  const call = callReceiving(target);
  return call?.arguments[0] === wrapped(target) && dottedName(call.callee) === 'Object.assign' ? call : undefined;
}

/** The write or call that changes something inside a value, as in `rows.push(row)`. */
export function changeInPlaceOf(content: Node): Write | Call | undefined {
  const access = accessOn(content);
  if (!access) return undefined;
  const isMutator = ARRAY_MUTATORS.has(keyOf(access)) || COLLECTION_MUTATORS.has(keyOf(access));
  return (isMutator ? invocationOf(access) : undefined) ?? writeTo(access);
}
