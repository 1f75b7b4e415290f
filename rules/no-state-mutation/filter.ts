import { inComponents, remembering, someMatch } from '../../src/engine/text-filters.ts';

const PROVIDER_WORD = /\bProvider\b|createContext|createElement/;
const PROVIDER_TAG = /<[\w.]*(?:Provider|Context)\w*\s+[\w{]|<[A-Z][\w.]*\s+value=\{[^}]*\}(?!\s+[\w{])|value=\{\s*\{/;
const READ_AND_PROVIDED = /\buse(?:Context)?\((\w+)\)[^]*<\1\b/;

export const mentionsProviders = inComponents((text) =>
  [PROVIDER_WORD, PROVIDER_TAG, READ_AND_PROVIDED].some((pattern) => pattern.test(text)),
);

export const mentionsCurrent = inComponents(
  (text) => text.includes('current') && /\.current\b|['"{,]\s*current\s*['",:}=]/.test(text),
);

/** A `ref` that is not plainly on a host element such as `<div`. */
export const mentionsComponentRef = inComponents((text) =>
  someMatch(
    text,
    /ref\s*=\s*\{/g,
    ({ index }) => !/<[a-z]\w*\s[^<]*$/.test(text.slice(Math.max(0, index - 300), index)),
  ),
);

const CHANGE_IN_PLACE =
  /(?:\.[\w$]+|\])[)!]*\s*(?:(?:[-+*/%|&^]|\*\*|\|\||&&|\?\?)?=(?![=>])|\+\+|--)|\.(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|assign)\(/g;
const PREFIX_CHANGE = /(?:\+\+|--|delete\s+\(?)[\w$]+[.[](?!current)/;
const TRAILING_CHAIN = /(?<![\w$.)\]])([\w$]+)[\w$.?!]*(?:\[[^[\]]*)?$/;
const NEVER_STATE = /^(?:this|window|document|module|exports|[A-Z]\w*)$/;

/** An assignment to a member, or a call that changes its receiver, on something that may be state or a prop. */
export const mentionsMutation = inComponents(
  (text) => PREFIX_CHANGE.test(text) || someMatch(text, CHANGE_IN_PLACE, mayChangeStateOrProp),
);

function mayChangeStateOrProp({ 0: change, index, input: text }: RegExpExecArray): boolean {
  if (change.startsWith('.assign')) return !text.startsWith('{', index + change.length);
  const before = text.slice(Math.max(0, index - 120), index);
  const isDestructuring = change.startsWith(']') && /(?:const|let|var)\s*\[[^=]*$|\[$/.test(before);
  if (isDestructuring || change.startsWith('.current')) return false;
  const [chain = '', base = ''] = TRAILING_CHAIN.exec(before) ?? [];
  return !base || !(chain.includes('.current') || NEVER_STATE.test(base) || plainLocalsIn(text).has(base));
}

const DECLARATION = /(?:const|let|var) ([\w$]+)[^=;]*=\s*([[{]|new |document\.)?/g;
const PATTERN = /(?:const|let|var) [[{][^;]*?[\]}] *[=:]|\(\s*\{[^()]*\}\s*(?::|\)\s*(?:=>|\{|:)|,\s*\w+\s*[:)])/g;

/** Names that are only ever declared with a literal or an instance, and never appear in a pattern. */
const plainLocalsIn = remembering((text) => {
  const declarations = [...text.matchAll(DECLARATION)];
  const plain = new Set(declarations.map(([, name]) => name));
  for (const [, name, literal] of declarations) if (!literal) plain.delete(name);
  for (const name of text
    .match(PATTERN)
    ?.join()
    .match(/[\w$]+/g) ?? [])
    plain.delete(name);
  return plain;
});
