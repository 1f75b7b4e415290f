import { pathToFileURL } from 'node:url';
import type { Diagnostic, Range } from 'vscode-languageserver';
import { cached } from '../../collections.ts';
import { NAMESPACE, rulePageUrl } from '../../package-info.ts';
import { marksOf } from '../reporters/blocks.ts';
import { UNUSED_DIRECTIVE, fullText, type FileResult, type Place } from '../results.ts';
import { rangesIn } from './positions.ts';

const SEVERITIES = { error: 1, warn: 2, information: 3 } as const;

export function diagnosticsOf(
  { filePath, fatal, messages }: FileResult,
  uri: string,
  textOf: (path: string) => string,
): Diagnostic[] {
  const finders = new Map<string, (place: Place) => Range>();
  const rangeOf = (place: Place, path = filePath): Range => cached(finders, path, () => rangesIn(textOf(path)))(place);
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
        location: {
          uri: mark.filePath === filePath ? uri : pathToFileURL(mark.filePath).href,
          range: rangeOf(mark, mark.filePath),
        },
        message: mark.label,
      })),
  }));
}
