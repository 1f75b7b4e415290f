import { CALLBACK_NAME, EFFECT_FREE_HOOK } from '../libraries/conventions.ts';
import { spaced } from '../syntax/gaps.ts';
import { argumentsPass, mentionsHooks, remembering, someMatch } from './text-filters.ts';

const RENAMED_HOOK = spaced(
  /\buse[A-Z0-9]\w* (?:\bas\b|:) (?!use|typeof)[\w$]+ [,}]|= (?:\w+ \. )?use[A-Z0-9]\w* (?:;|$)/,
);

/** A hook that is given something, and whose result is not assigned. */
const UNASSIGNED_HOOK = spaced(/(?<!=\s{0,40}|function\s|[.\w])use[A-Z0-9]\w* (?:<[^;]{0,2000}?>)? \((?!\))/);

const HOOK_WITH_ARGUMENTS = spaced(/\b(use[A-Z0-9]\w*) (?:<[^;]{0,2000}?>|\?\.|!)? \((?!\))/g);
const FUNCTION_WORD = spaced(/=>|\bfunction\b|\) [:{]|useCallback|useMemo/);

/** React's effects, a renamed hook, or any other hook that may be given a callback. */
export const mentionsEffects = remembering((text) => {
  if (!mentionsHooks(text)) return false;
  if (/use\w{0,80}Effect/.test(text) || RENAMED_HOOK.test(text) || UNASSIGNED_HOOK.test(text)) return true;
  return someMatch(text, HOOK_WITH_ARGUMENTS, (call) => {
    const isDeclaration = /^(?:export\s+)?(?:default\s+)?function\s$/.test(
      text.slice(text.lastIndexOf('\n', call.index) + 1, call.index),
    );
    return (
      !isDeclaration &&
      !EFFECT_FREE_HOOK.test(call[1] ?? '') &&
      argumentsPass(call, (given) => mayPassCallback(given, text))
    );
  });
});

function mayPassCallback(argumentText: string, text: string): boolean {
  if (FUNCTION_WORD.test(argumentText)) return true;
  const names =
    argumentText.replace(/'[^'\n]*'|"[^"\n]*"|\/\/.*|\/\*[^]*?\*\//g, ' ').match(/[\w$\x80-\uFFFF]+/g) ?? [];
  return names.some((name) => CALLBACK_NAME.test(name) || functionNamesIn(text).has(name));
}

// Only the keyword is consumed, so that one in a comment cannot swallow a declaration.
const FUNCTION_DECLARATION = spaced(
  /function\b(?= ([^\s(</]+))|(?:const|let|var)\b(?= ([^\s:=[{/]+) (?::|= (?:[(<{]|async\b|function\b|[\w$]+ (?:=>|;|$|as\b)|(?:\w+ \. )?use(?:Callback|Memo)\b)))/g,
);

/** Names that may be declared as a function, an object of functions, or an alias of one. */
const functionNamesIn = remembering(
  (text) => new Set(Array.from(text.matchAll(FUNCTION_DECLARATION), (match) => match[1] ?? match[2])),
);
