import { ruleIdOf } from '../../engine/presets.ts';
import { relativePath } from '../../paths.ts';
import { UNUSED_DIRECTIVE, countAt, fullText, type Marker, type Place } from '../results.ts';
import type { Report } from './index.ts';

const placeFields = ({ line, column, endLine, endColumn }: Place): Place => ({ line, column, endLine, endColumn });

const relatedPlace = (marker: Marker): object => ({
  filePath: marker.filePath,
  message: marker.label,
  ...placeFields(marker),
});

/** ESLint's result array, plus `confidence`, `problem`, `related` and `trace`. */
export function json({ results, cwd }: Report): string {
  const files = results.map((result) => {
    const { filePath, fatal } = result;
    const messages = result.messages.map((message) => ({
      ruleId: message.rule === UNUSED_DIRECTIVE ? null : ruleIdOf({ name: message.rule }),
      severity: message.level === 'error' ? 2 : 1,
      confidence: message.confidence,
      problem: `${relativePath(cwd, filePath)}:${message.problem}`,
      message: fullText(message),
      ...placeFields(message.at),
      related: message.related.map(relatedPlace),
      trace: message.trace?.map(relatedPlace),
    }));
    return {
      filePath,
      messages: fatal ? [{ ruleId: null, fatal: true, severity: 2, ...fatal }] : messages,
      errorCount: fatal ? 1 : countAt('error', [result]),
      fatalErrorCount: fatal ? 1 : 0,
      warningCount: countAt('warn', [result]),
    };
  });
  return toJson(files);
}

/** JSON leaves some controls as they are; escaped, they mean the same and are safe to print. */
export function toJson(value: unknown, indent?: number): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, undefined, indent).replace(/[\x7F-\x9F\u2028-\u202E\u2066-\u2069]/g, escape)}\n`;
}
