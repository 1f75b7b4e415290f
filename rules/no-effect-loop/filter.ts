import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calledLike } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const SET_TO_LITERAL = spaced(new RegExp(String.raw`\bset\w* ${calledLike(/\( (?:[{[(]|[\w$]+ =>)/)}`));
const SETTER_BY_OTHER_NAME = spaced(/, (?!set)[\w$]+ \] = [(\s]*(?:\w+ \. )?useState/);

/** An effect, or state that a handler sets to something new, as a child's effect may call that handler. */
export const mentionsLoops = (text: string): boolean =>
  mentionsEffects(text) ||
  (text.includes('useState') && (SET_TO_LITERAL.test(text) || SETTER_BY_OTHER_NAME.test(text)));
