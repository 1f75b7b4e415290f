// A line comment has a bound, or each `//` in a line of base64 would be scanned to that line's end.
const GAP = String.raw`\s*(?:(?:\/\/.{0,2000}$|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)\s*)*`;

/** A pattern in which each space stands for any run of blanks and comments, or none. */
export const spaced = ({ source, flags }: RegExp): RegExp =>
  new RegExp(
    source.replaceAll(' ', () => GAP),
    `${flags}m`,
  );
