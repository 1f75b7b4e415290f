import { EFFECT_FREE_HOOK } from '../libraries/hooks.ts';
import { CALLBACK_NAME } from '../libraries/language.ts';
import { REPEATING_TIMER } from '../libraries/subscriptions.ts';
import { argumentsAfter, mentionsHooks, remembering, someMatch } from './text-filters.ts';

const RENAMED_HOOK =
  /use[A-Z0-9]\w*(?:\s+as\s+|\s*:\s*)(?!use|typeof)[\w$]+\s*[,}]|=\s*(?:\w+\.)?use[A-Z0-9]\w*\s*(?:;|$)/m;
const HOOK_WITH_ARGUMENTS = /\b(use[A-Z0-9]\w*)\s*(?:<[^;]*?>|\?\.|!)?\s*\((?!\))/g;

/** React's effects, a renamed hook, or any other hook that may be given a callback. */
export const mentionsEffects = remembering((text) => {
  if (!mentionsHooks(text)) return false;
  if (/use\w*Effect/.test(text) || RENAMED_HOOK.test(text)) return true;
  return someMatch(text, HOOK_WITH_ARGUMENTS, (call) => {
    const isDeclaration = text.endsWith('function ', call.index);
    return !isDeclaration && !EFFECT_FREE_HOOK.test(call[1] ?? '') && mayPassCallback(argumentsAfter(call), text);
  });
});

function mayPassCallback(argumentText: string, text: string): boolean {
  if (/=>|\bfunction\b|\)\s*(?::[^{]+)?\{|useCallback|useMemo/.test(argumentText)) return true;
  const names = argumentText.replace(/'[^'\n]*'|"[^"\n]*"/g, '').match(/[\w$\x80-\uFFFF]+/g) ?? [];
  return names.some((name) => CALLBACK_NAME.test(name) || functionNamesIn(text).has(name));
}

const FUNCTION_DECLARATION =
  /function\s+([^\s(<]+)|(?:const|let|var)\s+([^\s:=[{]+)\s*(?::[^;]*?)?=\s*(?:[(<{]|async\b|function\b|[\w$]+\s*(?:=>|;|$|as\b)|(?:\w+\.)?use(?:Callback|Memo)\b)/gm;

/** Names that may be declared as a function, an object of functions, or an alias of one. */
const functionNamesIn = remembering(
  (text) => new Set(Array.from(text.matchAll(FUNCTION_DECLARATION), (match) => match[1] ?? match[2])),
);

const KEEPER_WORD = /PanResponder|Gesture\b|Animated\.event|Observer\b|ebounce|hrottle|rafSchd|\b(?:memoize|once)\(/;
const REF_WITH_CONTENT = /useRef\s*(?:<[^;]*?>)?\(\s*(?!null|true|false|undefined|new |[\d'"[)-])/;
const STATE_OR_MEMO = /use(?:State|Memo)\s*(?:<[^;]*?>)?\(/g;
const HANDLER_PROPERTY = /[{,]\s*(?:async\s+)?(?:on|handle)[A-Z]\w*\s*[:,}(]/;

/** Handlers kept in a ref, state or memo, and timers that event handlers start. */
export function mentionsKeptHandlers(text: string): boolean {
  if (!mentionsHooks(text) || !/use(?:Ref|State|Memo|Callback|Reducer)\b/.test(text)) return false;
  if (KEEPER_WORD.test(text) || REF_WITH_CONTENT.test(text)) return true;
  if (REPEATING_TIMER.test(text) && /useState|useReducer/.test(text)) return true;
  return someMatch(text, STATE_OR_MEMO, (call) => HANDLER_PROPERTY.test(argumentsAfter(call)));
}
