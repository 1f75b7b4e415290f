import { EFFECT_FREE_HOOK } from '../libraries/hooks.ts';
import { CALLBACK_NAME } from '../libraries/language.ts';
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

/** React's effects, a renamed hook, or any other hook that may be given a callback. */
export const mentionsEffects = remembering((text) => {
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

/** Handlers kept in a ref, state or memo, and timers that event handlers start. */
export const mentionsKeptHandlers = (text: string): boolean =>
  /\buse(?:Ref|State|Memo|Callback)\b/.test(text) &&
  /PanResponder|Gesture\b|Animated\.event|Observer\b|ebounce|hrottle|rafSchd|\b(?:memoize|once)\b|setInterval|setTimeout|requestAnimationFrame|\buseRef\b|\buse(?:State|Memo)\b[^]*[{,]\s*(?:async\s+)?(?:on|handle)[A-Z]\w*\s*(?::\s*(?:async\b|function\b|[\w$]+\s*(?:=>|[,}])|\([^)]*\)[^;{]*=>(?!\s*(?:void|Promise|any)))|\([^)]*\)\s*\{)/.test(
    text,
  );

export const mentionsProviders: Mention = (text, path) =>
  !isTestFile(path) &&
  /\bProvider\b|\bcreateContext\b|<[\w.]*(?:Provider|Context)\w*\s+[\w{]|\bvalue=\{\{|\bcreateElement\b|\buse(?:Context)?\((\w+)\)[^]*<\1\b/.test(
    text,
  );

/** A component or a hook: something that draws elements or calls hooks. */
export const mentionsRenderers = (text: string): boolean =>
  /\buse[A-Z0-9]|<\/|\/>|\bcreateElement\b|\b(?:component|hook) \w+\(/.test(text);

/** An assignment to a member, or a call that changes its receiver. Refs and `this` are neither state nor props. */
export const mentionsMutation = (text: string): boolean =>
  /(?:\.(?!current\b)[\w$]+(?<!\bthis\.\w+|\b[A-Z]\w*\.(?:displayName|propTypes|defaultProps))|\](?<!(?:const|let|var) \[[^=]*))[)!]*\s*(?:(?:[-+*/%|&^]|\*\*|\|\||&&|\?\?)?=(?![=>])|\+\+|--)|(?:\+\+|--)[\w$]+[.[]|\bdelete\s+[\w$(]|\.(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|assign)\(/.test(
    text,
  ) && mentionsRenderers(text);
