import { inComponents, type Mention } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const ASSIGNMENT = spaced(
  /(?:\. (?!current\b)[\w$]+|\])(?:[)!] )* (?:(?:[-+*/%|&^]|\*\*|\|\||&&|\?\?)?=(?![=>])(?! (?:React \. )?use[A-Z])|\+\+|--)/,
);
const MUTATING_CALL = spaced(
  /\. (?:(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear) \(|assign \((?! \{))/,
);
const PREFIX_CHANGE = spaced(/(?:\+\+|--|delete\b) \(? [\w$]+ [.[](?!current)/);

const changesSomething = (text: string): boolean =>
  text.includes('lodash') || [ASSIGNMENT, MUTATING_CALL, PREFIX_CHANGE].some((pattern) => pattern.test(text));

/** An assignment to a member or a call that changes an object, in a component or a store. */
export const mentionsMutation: Mention = (text, settings) =>
  text.includes('zustand') ? changesSomething(text) : inComponents(changesSomething)(text, settings);
