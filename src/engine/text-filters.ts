import { SUBSCRIBING_CALLS } from '../libraries/subscriptions.ts';
import type { Settings } from '../project/settings.ts';
import { spaced } from '../syntax/gaps.ts';

// Tests on a file's text, for `Rule.mentions`. Each must pass every file in which its rules could find something,
// wherever that file has its comments and line breaks. Repeats have bounds where a long word or line would be quadratic.

export type Mention = (text: string, settings: Settings) => boolean;

export const matches =
  (pattern: RegExp): Mention =>
  (text) =>
    pattern.test(text);

/** What follows the name of a function that is called in this way, also through brackets, `!` or a cast. For `spaced`. */
export const calledLike = ({ source }: RegExp): string => String.raw`(?:[)!] )*(?:${source}|as\b|satisfies\b)`;

/** Several rules ask the same question about one text in a row. */
export function remembering<Answer>(ask: (text: string) => Answer): (text: string) => Answer {
  let last: [string, Answer] | undefined;
  return (text) => (last?.[0] === text ? last : (last = [text, ask(text)]))[1];
}

/** Whether some match of a global pattern passes a test. Later matches are not looked for. */
export function someMatch(text: string, pattern: RegExp, test: (match: RegExpExecArray) => boolean): boolean {
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) if (test(match)) return true;
  return false;
}

const BRACKET_TOKEN = /[()]|'[^'\n]*'|"[^"\n]*"|\/\/.*|\/\*[^]*?\*\//g;

/** Whether the arguments of a call pass a test, given the match that ends with its parenthesis. Those that never end do. */
export function argumentsPass(
  { 0: head, index, input: text }: RegExpExecArray,
  test: (given: string) => boolean,
): boolean {
  const start = (BRACKET_TOKEN.lastIndex = index + head.length);
  for (let depth = 1, token; (token = BRACKET_TOKEN.exec(text));) {
    if (token[0] === '(') depth++;
    else if (token[0] === ')' && --depth === 0) return test(text.slice(start, token.index));
  }
  return true;
}

export const mentionsHooks = remembering((text) => /\buse[A-Z0-9]/.test(text));

/** Not `spaced`, which would take each `///` of base64 for the start of a comment. A line comment leaves `>` first on a line. */
const JSX_END = /\/\s*>|<\s*\/|^[ \t]*>/m;

const JSX_START = spaced(/(?:return|=>|[=(?:&|,[]) < [A-Za-z>]/);

const drawsElements = (text: string): boolean =>
  (JSX_END.test(text) && JSX_START.test(text)) ||
  (text.includes('createElement') && /['"]react['"]|React\b/.test(text));

/** Something that calls hooks or draws elements. Markup in a string does not count. */
const mentionsRenderers = remembering((text) => mentionsHooks(text) || drawsElements(text));

const REACT_WORD = /['"](?:p?react|expo)\b|\bReact\.|\buse[A-Z0-9]\w{0,80}\s{0,8}[(<]/;

/** Whether a file that cannot be analysed may be the app's code, and not a template, data or a video. */
export function mentionsReact(path: string, text: string): boolean {
  // UTF-16 without a byte-order mark has a zero beside each letter.
  if (text.includes('\0')) return /import[^\n]{1,200}from ['"]react/.test(text.replaceAll('\0', ''));
  return REACT_WORD.test(text) || (!/\.[mc]?ts$/i.test(path) && drawsElements(text));
}

/** For the rules about rendering. */
export const inComponents =
  (mention: Mention): Mention =>
  (text, settings) =>
    mentionsRenderers(text) && mention(text, settings);

export const mentionsClassComponents = remembering(
  (text) => text.includes('extends') && /Component\b/.test(text) && /\bthis\b|componentDidMount/.test(text),
);

const SUBSCRIBING_CALL = spaced(new RegExp(`\\b(?:${[...SUBSCRIBING_CALLS].join('|')}) (?:[(<?]|\\bas\\b)`));

const callsSubscriber = remembering((text) => SUBSCRIBING_CALL.test(text) || text.includes('socket.io-client'));

export const mentionsSubscriptions = inComponents(
  (text, settings) => settings.subscriptions !== undefined || callsSubscriber(text),
);
