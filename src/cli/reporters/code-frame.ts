import type { Marker } from '../results.ts';
import { printable, widthOf, wrap, type Paint, type Style } from '../terminal.ts';
import { partsOf, type Excerpt, type Mark } from './blocks.ts';

const visible = (source: string): string => printable(source.replaceAll('\t', '  '));

/** The marked lines of one file in the order given, each with its underlines and labels. */
export function codeFrame(markers: Mark[], colour: Style, paint: Paint, width: number): string[] {
  const digits = String(Math.max(...markers.map(({ line }) => line))).length;
  const gutter = (text: string, bar = '│'): string => paint('dim', `${text.padStart(digits + 2)} ${bar}`);
  const room = width - digits - 5;
  const rows: string[] = [];
  let previous: { line: number; shown: string } | undefined;
  for (const marker of markers) {
    const { line } = marker;
    const { before, marked, after } = excerptOf(marker, room);
    const shown = (before + marked + after).trimEnd();
    if (previous && line !== previous.line && line !== previous.line + 1) rows.push(gutter('', '┆'));
    if (line !== previous?.line || shown !== previous.shown) rows.push(`${gutter(String(line))} ${shown}`);
    previous = { line, shown };

    const style = marker.isFinding ? colour : 'cyan';
    const indent = ' '.repeat(widthOf(before));
    const underline = (marker.isFinding ? '^' : '-').repeat(Math.max(1, widthOf(marked)));
    const text = printable(marker.label);
    const fits = indent.length + underline.length + text.length < room;
    rows.push(`${gutter('')} ${indent}${paint(style, fits ? `${underline} ${text}` : underline)}`);
    if (!fits) rows.push(...wrap(text, room).map((part) => `${gutter('')} ${paint(style, part)}`));
  }
  return rows;
}

/** The marked code with as much of its line as fits. */
function excerptOf(marker: Marker, room: number): Excerpt {
  const whole = partsOf(marker);
  let [before, marked, after] = [whole.before, whole.marked, whole.after].map(visible) as [string, string, string];
  if (widthOf(before + marked + after.trimEnd()) <= room) return { before, marked, after };
  const lead = Math.max(Math.floor(room / 4), room - widthOf(marked) - 2);
  if (widthOf(before) > lead)
    before = `…${upTo([...before.trimStart()].reverse(), lead - 1)
      .reverse()
      .join('')}`;
  marked = upTo([...marked], room - 1 - widthOf(before)).join('');
  const rest = upTo([...after], room - 1 - widthOf(before + marked)).join('');
  after = rest === after && marked === visible(whole.marked) ? after : `${rest}…`;
  return { before, marked, after };
}

function upTo(characters: string[], cells: number): string[] {
  return characters.filter((character) => (cells -= widthOf(character)) >= 0);
}
