import type { Frame } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import {
  closest,
  contains,
  endOf,
  isOfType,
  isStatement,
  startOf,
  type FunctionNode,
  type Node,
  type Span,
  type TSESTree,
} from '../syntax/ast.ts';
import { insertAt, replace, type Edit } from './edits.ts';
import { hasLineBreak, indentAt, movedText, styleOf } from './style.ts';

// New statements are given as lines: a leading tab stands for one indent, a final `;` for the file's own ending.

/** With `keepsSemicolons`, for lines that other code follows on the same line. */
export function layOut(lines: string[], indent: string, file: SourceFile, keepsSemicolons = false): string {
  const { eol, indentUnit, semi } = styleOf(file);
  const laid = lines.map((line, index) => {
    const ending = keepsSemicolons || /^\s*[([`]/.test(lines[index + 1] ?? '') ? ';' : semi;
    const text = line.replace(/^\t+/, (tabs) => indentUnit.repeat(tabs.length)).replace(/;$/, ending);
    return index === 0 || line === '' ? text : indent + text;
  });
  return laid.join(eol);
}

/** The statement of a function's own body that holds a node, however deep. */
export function topStatement(node: Node, { unit }: Frame): Node | undefined {
  const { body } = unit.node as FunctionNode;
  return body.type === 'BlockStatement' ? body.body.find((statement) => contains(statement, node)) : undefined;
}

/** Whether a hook may be called just before this statement of a component. */
export const allowsHookBefore = (statement: Node, { unit }: Frame): boolean =>
  unit.returns.every((exit) => startOf(exit) >= startOf(statement));

export function startsItsLine(node: Node | Span, { text }: SourceFile): boolean {
  return /(?:^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, startOf(node) - 200), startOf(node)));
}

/** Goes after the comment that ends the statement's line, if there is one. */
export function insertAfter(statement: Node, lines: string[], file: SourceFile): Edit {
  const end = endOf(statement);
  const rest = /^[ \t]*(?:\/\/.*|\/\*.*\*\/[ \t]*)?(?=[\r\n])/.exec(file.text.slice(end, end + 500))?.[0];
  if (rest === undefined || !startsItsLine(statement, file)) {
    return insertAt(end, `${file.text[end - 1] === ';' ? '' : ';'} ${lines.map((line) => line.trimStart()).join(' ')}`);
  }
  const indent = indentAt(statement, file);
  return insertAt(end + rest.length, layOut(['', ...lines], indent, file));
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
  const isTall = isOfType(fn.body, 'JSXElement', 'JSXFragment') && hasLineBreak(file.textOf(fn.body));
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
  const closing = hasLineBreak(file.textOf(block)) ? '' : eol + outer;
  return insertAt(startOf(block) + 1, eol + outer + indentUnit + layOut(lines, outer + indentUnit, file) + closing);
}

/** Removes a statement together with its line. */
export function removeStatement(statement: Node, file: SourceFile): Edit {
  const after = /^\s*/.exec(file.text.slice(endOf(statement), endOf(statement) + 200))?.[0] ?? '';
  return replace({ start: startOf(statement), end: endOf(statement) + after.length }, '');
}

/** Whether replacing the node might lose a comment. */
export const mayHoldComment = (node: Node | Span, file: SourceFile): boolean => /\/[/*]/.test(file.textOf(node));

/** The innermost statement that holds a node, within its function. */
export const statementAround = (node: Node): Node | undefined =>
  isStatement(node) ? node : closest(node, isStatement);

function siblingsOf({ parent }: Node): Node[] | undefined {
  if (parent?.type === 'SwitchCase') return parent.consequent;
  return parent && isOfType(parent, 'BlockStatement', 'Program') ? parent.body : undefined;
}

/** The space and comments between a statement and the one before it. */
function gapBefore(statement: Node): Span {
  const siblings = siblingsOf(statement) ?? [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  const { parent } = statement;
  const first =
    parent?.type === 'BlockStatement' ? startOf(parent) + 1 : parent?.type === 'Program' ? 0 : startOf(statement);
  return { start: previous ? endOf(previous) : first, end: startOf(statement) };
}

export const hasCommentBefore = (statement: Node, file: SourceFile): boolean =>
  file.textOf(gapBefore(statement)).includes('/');

const NEXT_LINE_DIRECTIVE = /-next-line|@ts-|-ignore/;

/** Where the comments begin that stand directly above a statement. Those beyond a blank line are not about it. */
function startWithComments(statement: Node, file: SourceFile): number {
  const gap = gapBefore(statement);
  let start = gap.end;
  const comments = [...file.textOf(gap).matchAll(/\/\/.*|\/\*[^]*?\*\//g)];
  for (const { 0: comment, index } of comments.reverse()) {
    const span = { start: gap.start + index, end: gap.start + index + comment.length };
    if (!startsItsLine(span, file) || /\n\s*\n/.test(file.textOf({ start: span.end, end: start }))) break;
    start = span.start;
  }
  return start;
}

/** With `isPartOfIt`, the new lines go below the statement's comments, unless one of them is a directive. */
export function insertBefore(statement: Node, lines: string[], file: SourceFile, isPartOfIt = false): Edit {
  // Without semicolons, a line that starts with a bracket has one in front.
  const guard = { start: startOf(statement) - 1, end: startOf(statement) };
  if (file.textOf(guard) === ';' && startsItsLine(guard, file))
    return insertAt(
      guard.start,
      layOut(lines, indentAt(statement, file), file) + styleOf(file).eol + indentAt(statement, file),
    );
  if (!startsItsLine(statement, file))
    return insertAt(startOf(statement), `${lines.map((line) => line.trimStart()).join(' ')} `);
  const indent = indentAt(statement, file);
  const comments = { start: startWithComments(statement, file), end: startOf(statement) };
  const at = isPartOfIt && !NEXT_LINE_DIRECTIVE.test(file.textOf(comments)) ? comments.end : comments.start;
  return insertAt(at, layOut(lines, indent, file) + styleOf(file).eol + indent);
}

export interface Rewrite {
  before?: string[];
  /** Edits inside the statement, or else the lines that take its place. */
  edits?: Edit[];
  instead?: (indent: string) => string[];
  after?: string[];
}

/**
 * The one way to put statements before, after or in place of another. They stay under its conditions: a branch, loop
 * body or case without braces gets them.
 */
export function rewriteStatement(
  statement: Node,
  file: SourceFile,
  { before = [], edits = [], instead, after = [] }: Rewrite,
): Edit[] | undefined {
  const outer = indentAt(statement, file);
  if (statement.parent?.type === 'BlockStatement') {
    return [
      ...(before.length > 0 ? [insertBefore(statement, before, file, true)] : []),
      ...(instead ? [replace(statement, layOut(instead(outer), outer, file, !startsItsLine(statement, file)))] : edits),
      ...(after.length > 0 ? [insertAfter(statement, after, file)] : []),
    ];
  }
  if (!instead && before.length + after.length === 0) return edits;
  // Braces would hide a declared name from the code after it.
  if (statement.type === 'VariableDeclaration') return undefined;

  const gap =
    /(?<=^[^/]*\S)\s*$/.exec(file.text.slice(startOf(statement.parent as Node), startOf(statement)))?.[0] ?? '';
  const isOwnLine = statement.parent?.type === 'SwitchCase' || (startsItsLine(statement, file) && gap === '');
  const base = isOwnLine ? outer : indentAt(statement.parent as Node, file);
  const { eol, indentUnit } = styleOf(file);
  const indent = base + indentUnit;
  const own = instead?.(indent) ?? [`${movedText(statement, indent, file, edits).replace(/\s*;$/, '')};`];
  const block = `{${eol}${indent}${layOut([...before, ...own, ...after], indent, file)}${eol}${base}}`;
  return [
    isOwnLine
      ? replace(statement, block)
      : replace({ start: startOf(statement) - gap.length, end: endOf(statement) }, ` ${block}`.slice(gap ? 0 : 1)),
  ];
}

/** Puts statements at the start of a function, which gets a block if it has none. */
export function prependTo(fn: FunctionNode, lines: string[], file: SourceFile): Edit | undefined {
  if (fn.body.type !== 'BlockStatement') return intoBlock(fn, file, (body) => [...lines, `return ${body};`]);
  const first = fn.body.body.find((statement) => !(statement.type === 'ExpressionStatement' && statement.directive));
  return first ? insertBefore(first, lines, file) : appendTo(fn.body, lines, file);
}
