import { inComponents } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

/** A call that starts a statement and is not a hook's, or an assignment to the page's address or cookie. */
const CALL_STATEMENT = spaced(
  /(?:^|[;{})]|&&|\b(?:else|return|void)\b) (?!use[A-Z]|if\b|for\b|while\b|switch\b|catch\b|return\b)[\w$]+ (?:[!?]?\.? [\w$]* )?[(.]|\b(?:location|cookie)\b/,
);

export const mentionsCallStatements = inComponents((text) => CALL_STATEMENT.test(text));
