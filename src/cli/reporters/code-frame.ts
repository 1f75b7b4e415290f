import type { Marker } from '../results.ts';
import { printable, widthOf, type Paint, type Style } from '../terminal.ts';
import type { Mark } from './blocks.ts';

const visible = (source: string): string => printable(source.replaceAll('\t', '  '));

/** The marked lines of one file, each with its underlines and labels. */
export function codeFrame(markers: Mark[], colour: Style, paint: Paint): string[] {
  const sorted = markers.toSorted((a, b) => a.line - b.line || b.column - a.column);
  const digits = String(sorted.at(-1)?.line).length;
  const gutter = (text: string, bar = '│'): string => paint('dim', `${text.padStart(digits + 2)} ${bar}`);
  const rows: string[] = [];
  let previous: Marker | undefined;
  for (const marker of sorted) {
    const { line, column, endLine, endColumn, sourceLine, sourceColumn } = marker;
    const cut = sourceColumn > 1 ? '…' : '';
    if (previous && line > previous.line + 1) rows.push(gutter('', '┆'));
    if (line !== previous?.line || sourceColumn !== previous.sourceColumn)
      rows.push(`${gutter(String(line))} ${cut}${visible(sourceLine).trimEnd()}`);
    const before = cut + visible(sourceLine.slice(0, column - sourceColumn));
    const marked = visible(
      sourceLine.slice(column - sourceColumn, endLine === line ? endColumn - sourceColumn : undefined).trimEnd(),
    );
    const style = marker.isFinding ? colour : undefined;
    const underline = (style ? '^' : '-').repeat(Math.max(1, widthOf(marked)));
    rows.push(
      `${gutter('')} ${' '.repeat(widthOf(before))}${paint(style ?? 'cyan', `${underline} ${printable(marker.label)}`)}`,
    );
    previous = marker;
  }
  return rows;
}
