import { pathToFileURL } from 'node:url';
import type { Diagnostic, Range } from 'vscode-languageserver';
import { NAMESPACE, rulePageUrl } from '../../package-info.ts';
import { marksOf } from '../reporters/blocks.ts';
import { UNUSED_DIRECTIVE, fullText, type FileResult, type Place } from '../results.ts';

const SEVERITIES = { error: 1, warn: 2, information: 3 } as const;

const rangeOf = ({ line, column, endLine, endColumn }: Place): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: endLine - 1, character: endColumn - 1 },
});

export function diagnosticsOf({ filePath, fatal, messages }: FileResult, uri: string): Diagnostic[] {
  if (fatal) {
    // Half-typed code is no error of ours, and the language's own server underlines it already.
    const range = rangeOf({ ...fatal, endLine: fatal.line, endColumn: fatal.column });
    return [{ range, source: NAMESPACE, severity: SEVERITIES.information, message: `Not analyzed: ${fatal.message}` }];
  }
  return messages.map((message) => ({
    range: rangeOf(message.at),
    source: NAMESPACE,
    severity: SEVERITIES[message.level],
    code: message.rule,
    codeDescription: message.rule === UNUSED_DIRECTIVE ? undefined : { href: rulePageUrl(message.rule).href },
    message: fullText(message),
    relatedInformation: marksOf([message])
      .filter(({ isFinding }) => message.trace ?? !isFinding)
      .map((mark) => ({
        location: { uri: mark.filePath === filePath ? uri : pathToFileURL(mark.filePath).href, range: rangeOf(mark) },
        message: mark.label,
      })),
  }));
}
