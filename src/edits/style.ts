import { words } from '../collections.ts';
import { readsIn, type Read } from '../model/react/reads.ts';
import { creationOf, type Site } from '../model/values/frame.ts';
import { perFile, type SourceFile } from '../model/values/source-file.ts';
import { spanOf, startOf, type FunctionNode, type Node, type Span } from '../syntax/ast.ts';
import { guardsOf } from '../syntax/control-flow.ts';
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
    isTypeScript: /\.[mc]?tsx?$/i.test(path),
  };
});

/** The indentation of the line on which a node starts. */
export function indentAt(node: Node, { lines }: SourceFile): string {
  return /^[ \t]*/.exec(lines.textOf(lines.positionOf(startOf(node)).line))?.[0] ?? '';
}

/** A node's text with some edits made in it, and its later lines moved from their indentation to `indent`. */
export function movedText(node: Node, indent: string, file: SourceFile, edits: Edit[] = []): string {
  const text = applyEdits(file.textOf(node), edits, startOf(node));
  // Indentation inside a template or a continued string is content.
  if (/\\\r?\n/.test(text) || text.split('`').some((part, index) => index % 2 === 1 && hasLineBreak(part))) return text;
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

/** Whether TypeScript knows more about a read than its declaration says, from a condition outside the function. */
export function reliesOnNarrowing(reads: Read[], fn: Site): boolean {
  if (!styleOf(fn.frame.file).isTypeScript) return false;
  const tests: Read[] = [];
  for (let site: Site | undefined = fn; site; site = creationOf(site.frame)) {
    const { node, frame } = site;
    tests.push(...guardsOf(node, frame.unit).flatMap(({ test }) => readsIn({ node: test, frame })));
  }
  return reads.some(({ binding }) => tests.some((test) => test.binding === binding));
}

export function withParentheses(node: Node, { text }: SourceFile): Span {
  const { start, end } = spanOf(node);
  return text[start - 1] === '(' && text[end] === ')' ? { start: start - 1, end: end + 1 } : { start, end };
}

export const hasLineBreak = (text: string): boolean => /[\r\n]/.test(text);

export const withoutSemicolon = (statement: string): string => statement.replace(/\s*;$/, '');

/** Whether text that follows a statement has a comment on that statement's line. */
export const startsWithComment = (text: string): boolean => /^[ \t]*\//.test(text);
