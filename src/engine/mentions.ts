// Tests on a file's text, for `Rule.mentions`. Each must match every file in which its rules could find something.

export const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

/** A hook that is given an argument or another name. Plain imports and `useThing()` do not match. */
export const HOOK_WITH_ARGUMENT = /\buse[A-Z0-9]\w*\b(?!\(\)|,\s|,?\s*\}\s*from\b|\s+from\b|['"])/;

export const ANY_HOOK = /\buse(?:[A-Z0-9]|\s*[(<]|\s+as\b)/;
