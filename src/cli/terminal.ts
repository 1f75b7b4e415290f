// Controls, and the marks that reorder text or break lines: none of them may come from a file and reach a terminal.
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code > 0xff ? `\\u${code.toString(16).padStart(4, '0')}` : `\\x${code.toString(16).padStart(2, '0')}`;
  });
}

const ZERO_WIDTH = /^[\p{M}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /\p{Emoji_Presentation}|\uFE0F|[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60]/u;

/** How many terminal cells a text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const characters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  return characters.reduce(
    (sum, character) => sum + (ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1),
    0,
  );
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_, text) => text;

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return isWanted && !NO_COLOR ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m` : plain;
}

/** GitHub Actions takes a line of a log that starts with `::`, or that has `##[`, for a command. */
export const inert = (line: string): string => line.replace(/^(\s*):(?=:)/, '$1\\x3a').replaceAll('##[', '##\\x5b');

export const warn = (text: string): void => void process.stderr.write(`${inert(printable(text))}\n`);

const MIN_COLUMNS = 30;

/** Infinity where the output is not for a terminal, and `COLUMNS` is not set. */
export const columnsOf = (stream: NodeJS.WriteStream): number =>
  Math.max(MIN_COLUMNS, Number(process.env.COLUMNS) || stream.columns || Infinity);

export const showsProgress = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Replaces the progress line; an empty text clears it. A line that wrapped could not be replaced, so its middle is cut. */
export function showProgress(text: string): void {
  if (!showsProgress()) return;
  const characters = [...printable(text)];
  const room = Math.min(columnsOf(process.stderr), PROSE_WIDTH) - 1;
  while (widthOf(characters.join('')) > room) characters.splice(Math.floor(room / 4), 2, '…');
  process.stderr.write(`\r\x1b[K${characters.join('')}`);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Breaks prose at spaces, and a word that is too long for a line where it must. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(...(word.length > width ? (word.match(new RegExp(`.{1,${width}}`, 'gu')) ?? []) : [word]));
  }
  return lines;
}

/** The same for a line that keeps its indent. */
export function wrapIndented(line: string, width: number): string[] {
  const indent = /^ */.exec(line)?.[0].slice(0, width / 2) ?? '';
  return line.length <= width ? [line] : wrap(line.trimStart(), width - indent.length).map((part) => indent + part);
}

export const PROSE_WIDTH = 100;

/** A path as one word of a command, which no shell takes for anything else. */
export const shellWord = (text: string): string =>
  /^[\w./][\w./:@+-]*$/.test(text) ? text : `'${text.replace(/^-/, './-').replaceAll("'", "'\\''")}'`;
