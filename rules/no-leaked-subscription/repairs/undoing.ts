import { groupBy, uniqueBy } from '../../../src/collections.ts';
import { replace, type Edit } from '../../../src/edits/edits.ts';
import { namesInCode } from '../../../src/edits/names.ts';
import { appendTo, intoBlock, mayHoldComment, prependTo } from '../../../src/edits/statements.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import { consumerOf, endOf, type FunctionNode, type Node } from '../../../src/syntax/ast.ts';

// Spells out the statements of a cleanup.

/** One thing that a cleanup does. */
export interface Undoing {
  code: string;
  condition?: string;
}

/** Neighbours with one condition share an `if`, and nothing is done twice. */
export function linesOf(undoings: Undoing[]): string[] {
  const distinct = uniqueBy(undoings, ({ code, condition }) => `${condition} ${code}`);
  return [...groupBy(distinct, ({ condition }) => condition)].flatMap(([condition, alike]) => {
    const lines = alike.map(({ code }) => `${code};`);
    return condition ? under(condition, lines) : lines;
  });
}

export const indented = (lines: string[]): string[] => lines.map((line) => `\t${line}`);

export const under = (condition: string, lines: string[]): string[] =>
  lines.length === 1 ? [`if (${condition}) ${lines[0]}`] : [`if (${condition}) {`, ...indented(lines), '}'];

/** A cleanup must return nothing, and an emitter's `off` returns the emitter. */
const givesResult = (code: string): boolean =>
  ['.off(', '.offAny(', '.removeListener(', '.then(', ' = '].some((part) => code.includes(part));

/** A function that does all this, between `before` and `after`. It is the release itself where that is one. */
export function functionLines(undoings: Undoing[], before = '', after = ''): string[] {
  const lines = linesOf(undoings);
  const [{ code, condition } = { code: '' }] = undoings;
  if (lines.length > 1 || condition || givesResult(code)) return [`${before}() => {`, ...indented(lines), `}${after}`];
  const [name = '', ...others] = namesInCode(code);
  return [before + (others.length === 0 && code === `${name}()` ? name : `() => ${code}`) + after];
}

export const returnLines = (undoings: Undoing[]): string[] => functionLines(undoings, 'return ', ';');

/** Adds to what a function does. `first` goes before the rest. */
export function extendFunction(
  fn: FunctionNode,
  first: Undoing[],
  last: Undoing[],
  file: SourceFile,
): (Edit | undefined)[] {
  // A name of the function's own could hide one that the release needs.
  const names = namesInCode(linesOf([...first, ...last]).join(' '));
  if (names.some((name) => file.scopes.lookUp(name, fn.body)?.unit.node === fn)) return [undefined];
  if (fn.body.type !== 'BlockStatement')
    return [intoBlock(fn, file, (text) => [...linesOf(first), `${text};`, ...linesOf(last)])];
  const mayLeaveEarly = file.outline.units.get(fn)?.returns.length;
  if (mayLeaveEarly || fn.body.body.length === 0) return [prependTo(fn, linesOf([...first, ...last]), file)];
  return [
    ...(first.length > 0 ? [prependTo(fn, linesOf(first), file)] : []),
    ...(last.length > 0 ? [appendTo(fn.body, linesOf(last), file)] : []),
  ];
}

/** Takes out a call that is a statement of its own, and not the first of its block. */
export function removeCall(call: Node, file: SourceFile): Edit | undefined {
  const statement = consumerOf(call);
  const siblings: Node[] = statement.parent?.type === 'BlockStatement' ? statement.parent.body : [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  if (!previous || statement.type !== 'ExpressionStatement') return undefined;
  const span = { start: endOf(previous), end: endOf(statement) };
  return mayHoldComment(span, file) ? undefined : replace(span, '');
}
