import { inComponents, someMatch } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const PROVIDER_WORD = /\bProvider\b|createContext|createElement/;
const PROVIDER_TAG = spaced(
  /< (?:\w+ \. )*\w{0,80}(?:Provider|Context)\w{0,80}\b (?:[\w{.])|< [A-Z](?:[\w]|\. )*\b value = \{(?:[^}]{0,400}\} [/>]|[^}]{401})|value = \{ \{/,
);
const CONTEXT_READ = spaced(/\buse(?:Context)? \( (\w+) ,? \)/g);

const TAG_NAME = spaced(/< (\w+)/g);

function isReadAndProvided(text: string): boolean {
  const read = new Set(Array.from(text.matchAll(CONTEXT_READ), ([, name]) => name));
  return read.size > 0 && someMatch(text, TAG_NAME, ([, name]) => read.has(name));
}

export const mentionsProviders = inComponents(
  (text) => PROVIDER_WORD.test(text) || PROVIDER_TAG.test(text) || isReadAndProvided(text),
);
