import { applyEdits, insertAt, type Edit } from '../edits/edits.ts';
import { unlessFileError } from '../errors.ts';
import { NAMESPACE } from '../package-info.ts';
import { parse } from '../syntax/parse.ts';
import type { Label, Rule } from './rule.ts';

const APPLIES_TO_NEXT_LINE = /-next-line|-ignore\b|@ts-expect-error/;

/** Puts a comment that silences a rule above a finding. Undefined where none can stand, as inside a template literal. */
export function ignoreCommentFor({ name }: Rule, { file: { path, text, lines }, span }: Label): Edit | undefined {
  const { line, column } = lines.positionOf(span.start);
  const lineStart = span.start - column + 1;
  const lineBreak = text[lineStart - 2] === '\r' ? '\r\n' : '\n';
  const indentOf = (code: string): string => code.slice(0, code.length - code.trimStart().length);
  const words = `${NAMESPACE}-ignore ${name}`;
  const above = line > 1 ? lines.textOf(line - 1) : '';
  // A new line would part another such comment from its code, so ours shares its line.
  const aboveStart = lineStart - lineBreak.length - above.trimStart().length;
  const forms = APPLIES_TO_NEXT_LINE.test(above)
    ? [`/* ${words} */ `, `{/* ${words} */}`].map((comment) => insertAt(aboveStart, comment))
    : [`// ${words}`, `{/* ${words} */}`].map((comment) =>
        insertAt(lineStart, indentOf(lines.textOf(line)) + comment + lineBreak),
      );
  // Among JSX children the first form is text, and only the parser can tell.
  return forms.find((edit) =>
    unlessFileError(() => parse(path, applyEdits(text, [edit])))?.comments.some(
      ({ start }) => start >= edit.start && start < edit.start + edit.text.length,
    ),
  );
}
