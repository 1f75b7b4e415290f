import { spanOf, type Node, type Span } from '../syntax/ast.ts';

export interface Edit extends Span {
  text: string;
}

export interface Repair {
  /** Shown in the editor's list of quick fixes. */
  description: string;
  edits: Edit[];
  /** It cannot change what working code does. */
  isSafe: boolean;
  /** What it takes in other files. Only the CLI can make such edits. */
  elsewhere?: ForeignEdits[];
}

export interface ForeignEdits {
  path: string;
  /** The text that the edits were made for. */
  text: string;
  edits: Edit[];
}

export const replace = (node: Node | Span, text: string): Edit => ({ ...spanOf(node), text });
export const insertAt = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

/** Undefined if a part could not be made, or if two parts collide: no edit is better than a wrong one. */
export function repair(description: string, parts: (Edit | Edit[] | undefined)[], isSafe = false): Repair | undefined {
  if (parts.includes(undefined)) return undefined;
  const edits = (parts.flat() as Edit[]).sort((a, b) => a.start - b.start || a.end - b.end);
  const collides = edits.some((edit, index) => edit.start < (edits[index - 1]?.end ?? 0));
  return collides || edits.length === 0 ? undefined : { description, edits, isSafe };
}

/** Applies sorted edits that do not overlap. `offset` is where the text starts in its file. */
export function applyEdits(text: string, edits: readonly Edit[], offset = 0): string {
  let result = '';
  let done = 0;
  for (const edit of edits) {
    result += text.slice(done, edit.start - offset) + edit.text;
    done = edit.end - offset;
  }
  return result + text.slice(done);
}
