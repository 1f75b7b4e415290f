import { pathToFileURL } from 'node:url';
import type { CodeAction, Diagnostic, Position, TextEdit } from 'vscode-languageserver';
import type { Edit, Repair } from '../../edits/edits.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import { ignoreCommentFor } from '../../engine/ignore-comment.ts';
import type { Project } from '../../engine/project.ts';
import type { Found } from '../run/messages.ts';

/** For each diagnostic that still stands: its edits, best first, and then a comment that silences it. */
export function codeActionsFor(diagnostics: Diagnostic[], uri: string, found: Found[], project: Project): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { start } = diagnostic.range;
    const match = found.find(({ finding: { at }, active: { rule } }) => {
      const { line, column } = at.file.lines.positionOf(at.span.start);
      return rule.name === diagnostic.code && line === start.line + 1 && column === start.character + 1;
    });
    if (!match) return [];
    const {
      finding,
      active: { rule },
    } = match;
    const toAction = ({ description, edits, elsewhere = [], isSafe }: Repair): CodeAction => ({
      title: description,
      kind: 'quickfix',
      diagnostics: [diagnostic],
      isPreferred: isSafe,
      edit: {
        changes: Object.fromEntries([
          [uri, textEditsOf(edits, finding.at.file.text)],
          ...elsewhere.map((other) => [pathToFileURL(other.path).href, textEditsOf(other.edits, other.text)] as const),
        ]),
      },
    });
    const comment = ignoreCommentFor(rule, finding.at);
    const silence = comment && { description: `Ignore ${rule.name} on this line`, edits: [comment], isSafe: false };
    return [...checkedRepairsOf(rule, finding, project), ...(silence ? [silence] : [])].map(toAction);
  });
}

function textEditsOf(edits: Edit[], text: string): TextEdit[] {
  // The protocol, unlike JavaScript, knows only these line breaks.
  const positionAt = (offset: number): Position => {
    const lines = text.slice(0, offset).split(/\r\n|[\r\n]/);
    return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
  };
  return edits.map((edit) => ({
    range: { start: positionAt(edit.start), end: positionAt(edit.end) },
    newText: edit.text,
  }));
}
