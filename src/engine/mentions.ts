import { EFFECT_FREE_HOOK } from '../libraries/hooks.ts';
import { CALLBACK_NAME } from '../libraries/language.ts';
import { REPEATING_TIMER } from '../libraries/subscriptions.ts';
import { isTestFile } from '../model/components.ts';
import type { Settings } from '../project/settings.ts';

// Tests on a file's text, for `Rule.mentions`. Each must pass every file in which its rules could find something.

export type Mention = (text: string, path: string, settings: Settings) => boolean;

export const matches =
  (pattern: RegExp): Mention =>
  (text) =>
    pattern.test(text);

/** Several rules ask the same question about one text in a row. */
function remembering(test: (text: string) => boolean): (text: string) => boolean {
  let last: [string, boolean] | undefined;
  return (text) => (last?.[0] === text ? last : (last = [text, test(text)]))[1];
}

export const mentionsHooks = remembering((text) => /use[A-Z0-9]/.test(text));

/** React's effects, a renamed hook, or any other hook that may be given a callback. */
export const mentionsEffects = remembering((text) => {
  if (!mentionsHooks(text)) return false;
  if (
    /\buse\w*Effect|\buse[A-Z0-9]\w*(?:\s+as\s+|\s*:\s*)(?!use|typeof)[\w$]+\s*[,}]|=\s*(?:\w+\.)?use[A-Z0-9]\w*\s*(?:;|$)/m.test(
      text,
    )
  )
    return true;
  for (const { 0: head, 1: name = '', index } of text.matchAll(
    /\b(use[A-Z0-9]\w*)\s*(?:<[^;]*?>|\?\.|!)?\s*\((?!\))/g,
  )) {
    if (EFFECT_FREE_HOOK.test(name) || text.endsWith('function ', index)) continue;
    if (mayPassCallback(bracketedAt(text, index + head.length), text)) return true;
  }
  return false;
});

/** The text up to the parenthesis that closes the one before `start`. With strings in the way, it errs on the long side. */
function bracketedAt(text: string, start: number): string {
  const tokens = /[()]|'[^'\n]*'|"[^"\n]*"|\/\/.*/g;
  tokens.lastIndex = start;
  for (let depth = 1, token; (token = tokens.exec(text));) {
    if (token[0] === '(') depth++;
    else if (token[0] === ')' && --depth === 0) return text.slice(start, token.index);
  }
  return text.slice(start);
}

function mayPassCallback(argumentText: string, text: string): boolean {
  if (/=>|\bfunction\b|\)\s*(?::[^{]+)?\{|useCallback|useMemo/.test(argumentText)) return true;
  const names = argumentText.replace(/'[^'\n]*'|"[^"\n]*"/g, '').match(/[\p{L}_$][\p{L}\d_$]*/gu) ?? [];
  return names.some((name) => CALLBACK_NAME.test(name) || functionNamesIn(text).has(name));
}

const FUNCTION_DECLARATION =
  /\bfunction\s+([^\s(<]+)|\b(?:const|let|var)\s+([^\s:=[{]+)\s*(?::[^;]*?)?=\s*(?:[(<{]|async\b|function\b|[\w$]+\s*(?:=>|;|$|as\b)|(?:\w+\.)?use(?:Callback|Memo)\b)/gm;

let namesOfText: [string, Set<string | undefined>] | undefined;

/** Names that may be declared as a function, an object of functions, or an alias of one. */
function functionNamesIn(text: string): Set<string | undefined> {
  if (namesOfText?.[0] !== text) {
    namesOfText = [text, new Set(Array.from(text.matchAll(FUNCTION_DECLARATION), (match) => match[1] ?? match[2]))];
  }
  return namesOfText[1];
}

const KEEPER_WORD = /PanResponder|Gesture\b|Animated\.event|Observer\b|ebounce|hrottle|rafSchd|\b(?:memoize|once)\(/;

const REF_WITH_CONTENT = /\buseRef\s*(?:<[^;]*?>)?\(\s*(?!null|true|false|undefined|new |[\d'"[)-])/;
const HANDLER_PROPERTY = /[{,]\s*(?:async\s+)?(?:on|handle)[A-Z]\w*\s*[:,}(]/;

/** Handlers kept in a ref, state or memo, and timers that event handlers start. */
export function mentionsKeptHandlers(text: string): boolean {
  if (!mentionsHooks(text) || !/\buse(?:Ref|State|Memo|Callback|Reducer)\b/.test(text)) return false;
  if (
    KEEPER_WORD.test(text) ||
    REF_WITH_CONTENT.test(text) ||
    (REPEATING_TIMER.test(text) && /\buse(?:State|Reducer)\b/.test(text))
  )
    return true;
  const keepers = text.matchAll(/\buse(?:State|Memo)\s*(?:<[^;]*?>)?\(/g);
  return [...keepers].some(({ 0: head, index }) => HANDLER_PROPERTY.test(bracketedAt(text, index + head.length)));
}

const JSX_START = /(?:return|=>|\w =|[(?&|])\s*(?:\/\/.*\s*|\/\*[^]*?\*\/\s*)*<[A-Za-z>]/;

/** A component or a hook: something that calls hooks or draws elements. Markup in a string does not count. */
export const mentionsRenderers = remembering(
  (text) =>
    mentionsHooks(text) ||
    (/\/>|<\/[\w.-]*>/.test(text) && JSX_START.test(text)) ||
    (text.includes('createElement') && /['"]react['"]|React\./.test(text)),
);

export const mentionsProviders: Mention = (text, path) =>
  mentionsRenderers(text) &&
  !isTestFile(path) &&
  /\bProvider\b|\bcreateContext\b|<[\w.]*(?:Provider|Context)\w*\s+[\w{]|\bvalue=\{\s*\{|<[A-Z][\w.]*\s+value=\{[^}]*\}(?!\s+[\w{])|\bcreateElement\b|\buse(?:Context)?\((\w+)\)[^]*<\1\b/.test(
    text,
  );

const CHANGE_IN_PLACE =
  /(?:\.[\w$]+|\])[)!]*\s*(?:(?:[-+*/%|&^]|\*\*|\|\||&&|\?\?)?=(?![=>])|\+\+|--)|\.(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|assign)\(/g;

/** An assignment to a member, or a call that changes its receiver, on something that may be state or a prop. */
export const mentionsMutation: Mention = (text, path) => {
  if (isTestFile(path) || !mentionsRenderers(text)) return false;
  if (/(?:\+\+|--|\bdelete\s+\(?)[\w$]+[.[](?!current)/.test(text)) return true;
  let locals: Set<string> | undefined;
  return [...text.matchAll(CHANGE_IN_PLACE)].some(({ 0: change, index }) => {
    if (change.startsWith('.assign'))
      return !/^\s*\{/.test(text.slice(index + change.length, index + change.length + 40));
    const before = text.slice(Math.max(0, index - 120), index);
    if (change.startsWith('.current') || (change.startsWith(']') && /(?:const|let|var)\s*\[[^=]*$|\[$/.test(before)))
      return false;
    const [chain = '', base = ''] = /(?<![\w$.)\]])([\w$]+)[\w$.?!]*(?:\[[^[\]]*)?$/.exec(before) ?? [];
    return (
      !base ||
      (!chain.includes('.current') &&
        !/^(?:this|window|document|module|exports|[A-Z]\w*)$/.test(base) &&
        !(locals ??= plainLocalsIn(text)).has(base))
    );
  });
};

/** Names that are only ever declared with a literal or an instance, and never appear in a pattern. */
function plainLocalsIn(text: string): Set<string> {
  const plain = new Set<string>();
  const other = new Set<string>();
  for (const [, name = '', isPlain] of text.matchAll(/(?:const|let|var) ([\w$]+)[^=;]*=\s*([[{]|new |document\.)?/g))
    (isPlain ? plain : other).add(name);
  for (const [pattern] of text.matchAll(
    /(?:const|let|var) [[{][^;]*?[\]}] *[=:]|\(\s*\{[^()]*\}\s*(?::|\)\s*(?:=>|\{|:)|,\s*\w+\s*[:)])/g,
  )) {
    for (const name of pattern.match(/[\w$]+/g) ?? []) other.add(name);
  }
  for (const name of other) plain.delete(name);
  return plain;
}
