import { cached } from '../collections.ts';
import { RESERVED_WORDS, RESULT_NAMES } from '../libraries/language.ts';
import { ELEMENT_QUERIES } from '../libraries/subscriptions.ts';
import type { Argument } from '../model/values/subscriptions.ts';
import { isCall, isOfType, lastName, unwrap, type Name, type Node } from '../syntax/ast.ts';
import { someNode } from '../syntax/search.ts';
import { replace, type Edit } from './edits.ts';

/** Replaces a name where it is read, spelling out a shorthand property. */
export function replaceName(name: Name, text: string): Edit {
  const isShorthand = name.parent.type === 'Property' && name.parent.shorthand;
  return replace(name, isShorthand ? `${name.name}: ${text}` : text);
}

const namesByScope = new WeakMap<Node, Set<string>>();

function namesUsedIn(scope: Node): Set<string> {
  const taken = new Set<string>();
  const members = new Set<Node>();
  someNode(scope, (node) => {
    if (isOfType(node, 'Identifier', 'JSXIdentifier') && !members.has(node)) taken.add(node.name);
    if (node.type === 'MemberExpression' && !node.computed) members.add(node.property);
    if (node.type === 'JSXAttribute') members.add(node.name);
    if (node.type === 'Property' && !node.computed && !node.shorthand) members.add(node.key);
    return false;
  });
  return taken;
}

/** A name that the code of `scope` does not use in any way. */
export function freshName(base: string, scope: Node): string {
  const taken = cached(namesByScope, scope, namesUsedIn);
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}${number}`;
  return name;
}

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const uncapitalised = (word: string): string => word.charAt(0).toLowerCase() + word.slice(1);

/** The words of a piece of code that an edit is about to write. */
export const namesInCode = (code: string): string[] => code.match(/[\w$]+/g) ?? [];

/** `maxHeat` for `MAX_HEAT`, and `keyDown` for `key-down`. */
export function camelCased(text: string): string {
  const parts = text.match(/[A-Za-z][A-Za-z0-9]*/g) ?? [];
  return uncapitalised(
    parts.map((part) => capitalised(part === part.toUpperCase() ? part.toLowerCase() : part)).join(''),
  );
}

/** `handleKeydown` for a listener of `'keydown'`, and `handleScanned` for one of `Events.SCANNED`. */
export function handlerName(prefix: string, event: Argument | undefined, fallback: string): string {
  const named = event?.value.kind === 'constant' ? String(event.value.constant) : event && lastName(event.node);
  return prefix + (capitalised(camelCased(named ?? '')) || fallback);
}

/** A name for what an expression gives: `total` for `till.getTotal()`, and `box` for `boxRef.current`. */
export function nounFor(expression: Node, fallback: string): string {
  const node = unwrap(expression);
  const name = lastName(isCall(node) ? node.callee : node) ?? '';
  if (name === 'current' && node.type === 'MemberExpression')
    return /^(.+)Ref$/.exec(lastName(node.object) ?? '')?.[1] ?? fallback;
  const [selector] = isCall(node) && ELEMENT_QUERIES.has(name) ? node.arguments : [];
  if (selector?.type === 'Literal' && /^[.#]?[a-z][\w-]*$/i.test(String(selector.value)))
    return `${camelCased(String(selector.value))}Element`;
  const noun = RESULT_NAMES.get(name) ?? (isCall(node) ? /^[a-z]+([A-Z]\w*)$/.exec(name)?.[1] : name);
  return noun && !RESERVED_WORDS.has(camelCased(noun)) ? camelCased(noun) : fallback;
}
