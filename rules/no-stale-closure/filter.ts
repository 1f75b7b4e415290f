import { argumentsPass, mentionsHooks, someMatch } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const KEEPER_WORD = spaced(
  /monaco-editor|PanResponder|Gesture\b|Animated \. event|Observer\b|ebounce|hrottle|rafSchd|\b(?:memoize|once) \(/,
);
const REF_WITH_CONTENT = spaced(/useRef (?:<[^;]{0,2000}?>)? \( (?!null|true|false|undefined|new\b|[\s\d'"[)/-])/);
const REPEATING_TIMER = spaced(/setInterval|requestAnimationFrame|setTimeout \( [\w$]+ ,/);
const STATE_OR_MEMO = spaced(/use(?:State|Memo) (?:<[^;]{0,2000}?>)? \(/g);
const WORKLET_HOOK = /use(?:DerivedValue|Animated(?:Reaction|Style|Props))/;
const HANDLER_PROPERTY = spaced(/\b(?:on|handle)[A-Z]\w* [:,}(]/);

/** Handlers kept in a ref, state or memo, worklets, and timers that event handlers start. */
export function mentionsKeptHandlers(text: string): boolean {
  if (text.includes('react-native-reanimated') && WORKLET_HOOK.test(text)) return true;
  if (!mentionsHooks(text) || !/use(?:Ref|State|Memo|Callback|Reducer)\b/.test(text)) return false;
  if (KEEPER_WORD.test(text) || REF_WITH_CONTENT.test(text)) return true;
  if (REPEATING_TIMER.test(text) && /useState|useReducer/.test(text)) return true;
  return someMatch(text, STATE_OR_MEMO, (call) => argumentsPass(call, (given) => HANDLER_PROPERTY.test(given)));
}

const SPREAD_OF_A_NAME = spaced(/\.\.\. [\w$\x80-\uFFFF(]/);

/** State that may be spread after a wait. */
export const mentionsLateWrites = (text: string): boolean =>
  text.includes('useState') && /await|then|catch|finally/.test(text) && SPREAD_OF_A_NAME.test(text);
