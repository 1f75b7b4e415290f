import { cached } from '../collections.ts';
import { RESERVED_WORDS, RESULT_NAMES } from '../libraries/language.ts';
import { ELEMENT_QUERIES } from '../libraries/subscriptions.ts';
import type { Argument } from '../model/values/subscriptions.ts';
import { isCall, isFunction, isOfType, lastName, unwrap, type Name, type Node } from '../syntax/ast.ts';
import { namesIn } from '../syntax/scopes.ts';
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

/** The names that a node declares for the code inside it. */
function namesDeclaredBy(node: Node): Node[] {
  if (isFunction(node)) return [...(node.id ? [node.id] : []), ...node.params.flatMap(namesIn)];
  if (node.type === 'CatchClause') return namesIn(node.param);
  if (node.type === 'ForStatement') return namesOfStatement(node.init);
  if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') return namesOfStatement(node.left);
  if (node.type === 'SwitchCase') return node.consequent.flatMap(namesOfStatement);
  return isOfType(node, 'BlockStatement', 'Program') ? node.body.flatMap(namesOfStatement) : [];
}

function namesOfStatement(statement: Node | null): Node[] {
  if (!statement) return [];
  if (statement.type === 'VariableDeclaration') return statement.declarations.flatMap(({ id }) => namesIn(id));
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local);
  if (isOfType(statement, 'ExportNamedDeclaration', 'ExportDefaultDeclaration'))
    return namesOfStatement(statement.declaration);
  return 'id' in statement && statement.id ? [statement.id] : [];
}

/** In lower case, as a reader confuses names that differ only by case. */
function namesTakenIn(scope: Node): Set<string> {
  const names = [...namesUsedIn(scope)];
  for (let outer = scope.parent; outer; outer = outer.parent)
    for (const id of namesDeclaredBy(outer)) names.push(lastName(id) ?? '');
  return new Set(names.map((name) => name.toLowerCase()));
}

/** What to try for a common name before giving it a number. */
const SYNONYMS = new Map([
  ['cleanup', 'release'],
  ['contextValue', 'providedValue'],
  ['controller', 'abortController'],
  ['isCancelled', 'isCleanedUp'],
  ['pending', 'pendingCleanup'],
  ['previous', 'earlier'],
  ['run', 'runEffect'],
]);

/** Hands out the names of one edit. None is used in `scope`, hides a name around it, or is handed out twice. */
export class NewNames {
  private readonly given = new Set<string>();

  constructor(private readonly scope: Node) {}

  /** The first choice that is free. */
  take(best: string, ...others: (string | undefined)[]): string {
    const taken = cached(namesByScope, this.scope, namesTakenIn);
    const isFree = (name: string): boolean => !taken.has(name.toLowerCase()) && !this.given.has(name.toLowerCase());
    let name = [best, ...others, SYNONYMS.get(best)].find((choice) => choice && isFree(choice));
    for (let number = 2; !name; number++) if (isFree(`${best}${number}`)) name = `${best}${number}`;
    this.given.add(name.toLowerCase());
    return name;
  }
}

/** A name that the code of `scope` does not use in any way, and that hides none around it. */
export const freshName = (base: string, scope: Node): string => new NewNames(scope).take(base);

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

/** The name itself where a suffix can follow it as it is. */
export const stemFor = (name: string): string => (/^[a-z][^_]*$/.test(name) ? name : camelCased(name));

/** `onSave` for `save` and for `handleSave`. */
export const eventNameFor = (name: string): string => `on${capitalised(name.replace(/^handle/, ''))}`;
