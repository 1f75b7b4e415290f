import { inComponents, someMatch } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const PROVIDER_WORD = /\bProvider\b|createContext|createElement/;
const PROVIDER_TAG = spaced(
  /< (?:\w+ \. )*\w*(?:Provider|Context)\w*\b (?:[\w{.])|< [A-Z](?:[\w]|\. )*\b value = \{[^}]*\} [/>]|value = \{ \{/,
);
const CONTEXT_READ = spaced(/\buse(?:Context)? \( (\w+) ,? \)/g);

const isReadAndProvided = (text: string): boolean =>
  someMatch(text, CONTEXT_READ, ([, name]) => spaced(new RegExp(`< ${name}\\b`)).test(text));

export const mentionsProviders = inComponents(
  (text) => PROVIDER_WORD.test(text) || PROVIDER_TAG.test(text) || isReadAndProvided(text),
);
