import type { Position, Range } from 'vscode-languageserver';
import { Lines } from '../../syntax/lines.ts';
import type { Place } from '../results.ts';

// JavaScript also ends a line at U+2028 and U+2029, and so do our places. The protocol does not.

export function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split(/\r\n|[\r\n]/);
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

/** Converts the places of one text. */
export function rangesIn(text: string): (place: Place) => Range {
  const lines = /[\u2028\u2029]/.test(text) ? new Lines(text) : undefined;
  const positionOf = (line: number, column: number): Position =>
    lines ? positionAt(text, lines.offsetOf(line) + column - 1) : { line: line - 1, character: column - 1 };
  return ({ line, column, endLine, endColumn }) => ({
    start: positionOf(line, column),
    end: positionOf(endLine, endColumn),
  });
}
