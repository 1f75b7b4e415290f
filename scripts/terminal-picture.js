const STYLES = {
  1: 'font-weight="bold" fill="#ffffff"',
  2: 'fill="#8b949e"',
  31: 'fill="#ff7b72"',
  32: 'fill="#7ee787"',
  33: 'fill="#e3b341"',
  36: 'fill="#79c0ff"',
};
const [CELL_WIDTH, LINE_HEIGHT, MARGIN] = [8.4, 19, 18];

const escapeXml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Draws the report's coloured text as a terminal would. */
export function toSvg(output) {
  let columns = 0;
  const rows = output.split('\n').map((line, row) => {
    let column = 0;
    const spans = line.split('\x1b').map((part) => {
      const [, style, text] = /^(?:\[(\d+)m)?(.*)/.exec(part);
      const start = column;
      columns = Math.max(columns, (column += text.length));
      // Each word is placed by itself, as viewers differ in what they do with runs of spaces.
      const words = Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => {
        return `<tspan x="${(MARGIN + (start + index) * CELL_WIDTH).toFixed(1)}">${escapeXml(word)}</tspan>`;
      }).join(' ');
      return STYLES[style] ? `<tspan ${STYLES[style]}>${words}</tspan>` : words;
    });
    return `<text y="${MARGIN + (row + 0.8) * LINE_HEIGHT}">${spans.join('')}</text>`;
  });
  const [width, height] = [Math.ceil(columns * CELL_WIDTH) + 2 * MARGIN, rows.length * LINE_HEIGHT + 2 * MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, 'DejaVu Sans Mono', 'Courier New', monospace" font-size="14" fill="#c9d1d9">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${rows.join('\n')}
</svg>
`;
}
