import { words } from '../collections.ts';
import { perFile, type SourceFile } from '../model/values/source-file.ts';
import type { Value } from '../model/values/values.ts';
import { isOfType, startOf, type FunctionNode, type Node } from '../syntax/ast.ts';
import { someNode } from '../syntax/search.ts';
import { applyEdits, type Edit } from './edits.ts';

/** How a file is written, so that new code looks like the rest. */
export interface CodeStyle {
  eol: string;
  indentUnit: string;
  /** `;`, or nothing. */
  semi: string;
  quote: string;
  isTypeScript: boolean;
}

export const styleOf = perFile(({ text, path }): CodeStyle => {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const [, outer = '', inner = '  '] = /^([ \t]*)\S.*\{\r?\n(?:[ \t]*\r?\n)*(\1[ \t]+)[^\s*]/m.exec(text) ?? [];
  return {
    eol: /\r\n|\n|\r/.exec(text)?.[0] ?? '\n',
    indentUnit: inner.slice(outer.length),
    semi:
      count(/[)'"\]];[ \t]*(?:\/\/.*)?$/gm) * 2 >= count(/^\s*(?:import|const|let|return)\b.*[)'"\]]$/gm) ? ';' : '',
    quote: /(?:from|require\()\s*(['"])/.exec(text)?.[1] ?? "'",
    isTypeScript: /\.[mc]?tsx?$/.test(path),
  };
});

/** The indentation of the line on which a node starts. */
export function indentAt(node: Node, { lines }: SourceFile): string {
  return /^[ \t]*/.exec(lines.textOf(lines.positionOf(startOf(node)).line))?.[0] ?? '';
}

/** A name that the code of `scope` does not use in any way. */
export function freshName(base: string, scope: Node): string {
  const taken = new Set<string>();
  const members = new Set<Node>();
  someNode(scope, (node) => {
    if (isOfType(node, 'Identifier', 'JSXIdentifier') && !members.has(node)) taken.add(node.name);
    if (node.type === 'MemberExpression' && !node.computed) members.add(node.property);
    return false;
  });
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}${number}`;
  return name;
}

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** `handleKeydown` for a listener of `keydown`. */
export function handlerName(prefix: string, event: Value | undefined, fallback: string): string {
  const parts = event?.kind === 'constant' ? String(event.constant).match(/[A-Za-z][A-Za-z0-9]*/g) : undefined;
  return prefix + (parts?.map(capitalised).join('') ?? fallback);
}

/** A node's text with some edits made in it, and its later lines moved from their indentation to `indent`. */
export function movedText(node: Node, indent: string, file: SourceFile, edits: Edit[] = []): string {
  const text = applyEdits(file.textOf(node), edits, startOf(node));
  // Indentation inside a template or a continued string is content.
  if (/\\\r?\n/.test(text) || text.split('`').some((part, index) => index % 2 === 1 && /[\r\n]/.test(part)))
    return text;
  const old = indentAt(node, file);
  return text.replace(
    /([\r\n])([ \t]*)(?=\S)/g,
    (_, lineBreak: string, own: string) => lineBreak + indent + own.slice(old.length),
  );
}

/** Whether moving a function away from where it is used would leave its parameters without types. */
export function needsContextualType(fn: FunctionNode, file: SourceFile): boolean {
  return (
    styleOf(file).isTypeScript &&
    fn.params.some((parameter) => !('typeAnnotation' in parameter && parameter.typeAnnotation))
  );
}

const OPERANDS = words(
  'Identifier MemberExpression CallExpression ThisExpression ChainExpression TSNonNullExpression TypeCastExpression',
);

/** An expression's text, in parentheses if it needs them before a `.`. */
export function operandText(node: Node, file: SourceFile): string {
  const text = file.textOf(node);
  return OPERANDS.has(node.type) ? text : `(${text})`;
}

/** An expression's text, in parentheses if it would be read as a block after `=>`. */
export const arrowBody = (text: string): string => (text.startsWith('{') ? `(${text})` : text);

export const uncapitalised = (word: string): string => word.charAt(0).toLowerCase() + word.slice(1);

/** The words of a piece of code that an edit is about to write. */
export const namesInCode = (code: string): string[] => code.match(/[\w$]+/g) ?? [];
