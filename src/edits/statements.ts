import type { Frame } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import {
  closest,
  contains,
  endOf,
  isOfType,
  startOf,
  type FunctionNode,
  type Name,
  type Node,
  type Span,
  type TSESTree,
} from '../syntax/ast.ts';
import { insertAt, replace, type Edit } from './edits.ts';
import { indentAt, movedText, styleOf } from './style.ts';

// New statements are given as lines: a leading tab stands for one indent, a final `;` for the file's own ending.

export function layOut(lines: string[], indent: string, file: SourceFile): string {
  const { eol, indentUnit, semi } = styleOf(file);
  return lines
    .map((line) => line.replace(/^\t+/, (tabs) => indentUnit.repeat(tabs.length)).replace(/;$/, semi))
    .join(eol + indent);
}

/** The statement that holds a node and stands directly in a block. */
export function statementAround(node: Node): Node | undefined {
  const isInBlock = (candidate: Node): boolean => candidate.parent?.type === 'BlockStatement';
  return isInBlock(node) ? node : closest(node, isInBlock);
}

/** The statement of a function's own body that holds a node, however deep. */
export function topStatement(node: Node, { unit }: Frame): Node | undefined {
  const { body } = unit.node as FunctionNode;
  return body.type === 'BlockStatement' ? body.body.find((statement) => contains(statement, node)) : undefined;
}

/** Whether a hook may be called just before this statement of a component. */
export const allowsHookBefore = (statement: Node, { unit }: Frame): boolean =>
  unit.returns.every((exit) => startOf(exit) >= startOf(statement));

function startsItsLine(node: Node, { text }: SourceFile): boolean {
  return /(?:^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, startOf(node) - 200), startOf(node)));
}

/** Goes above the statement's comments, which may be directives for the next line. */
export function insertBefore(statement: Node, lines: string[], file: SourceFile): Edit {
  const indent = indentAt(statement, file);
  if (!startsItsLine(statement, file))
    return insertAt(startOf(statement), `${lines.map((line) => line.trimStart()).join(' ')} `);
  const gapStart = gapBefore(statement).start;
  const gap = file.text.slice(gapStart, startOf(statement));
  const firstLine = /^(?:[ \t]|\/\/.*|\/\*[^]*?\*\/)*[\r\n]\s*/.exec(gap)?.[0].length ?? gap.length;
  return insertAt(gapStart + firstLine, layOut(lines, indent, file) + styleOf(file).eol + indent);
}

/** Goes after the comment that ends the statement's line, if there is one. */
export function insertAfter(statement: Node, lines: string[], file: SourceFile): Edit {
  const end = endOf(statement);
  const rest = /^[ \t]*(?:\/\/.*|\/\*.*\*\/[ \t]*)?(?=[\r\n])/.exec(file.text.slice(end, end + 500))?.[0];
  if (rest === undefined || !startsItsLine(statement, file)) {
    return insertAt(end, `${file.text[end - 1] === ';' ? '' : ';'} ${lines.map((line) => line.trimStart()).join(' ')}`);
  }
  const indent = indentAt(statement, file);
  return insertAt(end + rest.length, styleOf(file).eol + indent + layOut(lines, indent, file));
}

/** An arrow function's expression body, with any parentheses and comments around it. */
function conciseBodyOf(fn: FunctionNode, file: SourceFile): Span {
  const head = file.text.slice(startOf(fn), startOf(fn.body));
  return { start: startOf(fn) + head.lastIndexOf('=>') + 2, end: endOf(fn) };
}

/** Gives an arrow function a block. `lines` gets the old body, edited. Undefined if that would drop a comment. */
export function intoBlock(
  fn: FunctionNode,
  file: SourceFile,
  lines: (body: string) => string[],
  edits: Edit[] = [],
): Edit | undefined {
  const span = conciseBodyOf(fn, file);
  const around = file.text.slice(span.start, startOf(fn.body)) + file.text.slice(endOf(fn.body), span.end);
  if (around.includes('/')) return undefined;
  const { eol, indentUnit } = styleOf(file);
  const outer = indentAt(fn, file);
  const indent = outer + indentUnit;
  const isTall = isOfType(fn.body, 'JSXElement', 'JSXFragment') && /[\r\n]/.test(file.textOf(fn.body));
  const body = isTall
    ? `(${eol}${indent}${indentUnit}${movedText(fn.body, indent + indentUnit, file, edits)}${eol}${indent})`
    : movedText(fn.body, indent, file, edits);
  return replace(span, ` {${eol}${indent}${layOut(lines(body), indent, file)}${eol}${outer}}`);
}

/** Adds statements at the end of a block. */
export function appendTo(block: TSESTree.BlockStatement, lines: string[], file: SourceFile): Edit {
  const last = block.body.at(-1);
  if (last) return insertAfter(last, lines, file);
  const { eol, indentUnit } = styleOf(file);
  const outer = indentAt(block, file);
  const closing = /[\r\n]/.test(file.textOf(block)) ? '' : eol + outer;
  return insertAt(startOf(block) + 1, eol + outer + indentUnit + layOut(lines, outer + indentUnit, file) + closing);
}

/** Removes a statement together with its line. */
export function removeStatement(statement: Node, file: SourceFile): Edit {
  const after = /^\s*/.exec(file.text.slice(endOf(statement), endOf(statement) + 200))?.[0] ?? '';
  return replace({ start: startOf(statement), end: endOf(statement) + after.length }, '');
}

/** Replaces a name where it is read, spelling out a shorthand property. */
export function replaceName(name: Name, text: string): Edit {
  const isShorthand = name.parent.type === 'Property' && name.parent.shorthand;
  return replace(name, isShorthand ? `${name.name}: ${text}` : text);
}

/** Adds an item to the end of a list in brackets or braces, in the list's own layout. */
export function addItem(list: Node, items: (Node | null)[], text: string, file: SourceFile): Edit {
  const last = items.at(-1);
  if (!last) return insertAt(startOf(list) + 1, text);
  const end = endOfItem(last, list, file);
  const separator = startsItsLine(last, file) ? styleOf(file).eol + indentAt(last, file) : ' ';
  const rest = separator === ' ' ? undefined : /^,[ \t]*\/\/.*/.exec(file.text.slice(end, end + 500))?.[0];
  return rest ? insertAt(end + rest.length, `${separator}${text},`) : insertAt(end, `,${separator}${text}`);
}

/** Where the last item of a list ends, counting the parentheses that it may be in. */
export function endOfItem(item: Node, list: Node, { text }: SourceFile): number {
  return endOf(item) + (/^(?:\s*\))*/.exec(text.slice(endOf(item), endOf(list) - 1))?.[0].length ?? 0);
}

/** Between two statements there is nothing but space and comments. */
export function hasCommentBefore(statement: Node, file: SourceFile): boolean {
  return file.textOf(gapBefore(statement)).includes('/');
}

function gapBefore(statement: Node): Span {
  const siblings: Node[] = (statement.parent as TSESTree.BlockStatement).body;
  const previous = siblings[siblings.indexOf(statement) - 1];
  return { start: previous ? endOf(previous) : startOf(statement.parent as Node) + 1, end: startOf(statement) };
}

/** Whether replacing the node might lose a comment. */
export const mayHoldComment = (node: Node, file: SourceFile): boolean => /\/[/*]/.test(file.textOf(node));
