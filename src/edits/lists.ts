import type { SourceFile } from '../model/values/source-file.ts';
import { endOf, startOf, type Node } from '../syntax/ast.ts';
import { insertAt, type Edit } from './edits.ts';
import { startsItsLine } from './statements.ts';
import { indentAt, styleOf } from './style.ts';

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
