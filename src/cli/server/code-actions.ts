import { pathToFileURL } from 'node:url';
import type { CodeAction, Diagnostic, TextEdit } from 'vscode-languageserver';
import type { Edit, Repair } from '../../edits/edits.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import { ignoreCommentFor } from '../../engine/ignore-comment.ts';
import type { Project } from '../../engine/project.ts';
import type { Found } from '../run/messages.ts';
import { positionAt } from './positions.ts';

/** For each diagnostic that still stands: its edits, best first, and then a comment that silences it. */
export function codeActionsFor(diagnostics: Diagnostic[], uri: string, found: Found[], project: Project): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { start } = diagnostic.range;
    const match = found.find(({ finding: { at }, active: { rule } }) => {
      if (rule.name !== diagnostic.code) return false;
      const { line, character } = positionAt(at.file.text, at.span.start);
      return line === start.line && character === start.character;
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
  return edits.map((edit) => ({
    range: { start: positionAt(text, edit.start), end: positionAt(text, edit.end) },
    newText: edit.text,
  }));
}
