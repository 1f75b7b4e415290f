const GAP = String.raw`\s*(?:(?:\/\/.*$|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)\s*)*`;

/** A pattern in which each space stands for any run of blanks and comments, or none. */
export const spaced = ({ source, flags }: RegExp): RegExp =>
  new RegExp(
    source.replaceAll(' ', () => GAP),
    `${flags}m`,
  );
