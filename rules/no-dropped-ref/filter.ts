import { inComponents, someMatch } from '../../src/engine/text-filters.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const REF_ATTRIBUTE = spaced(/\bref = \{/g);

/** A tag such as `<div`, and attributes that have no comment among them. */
const OPEN_HOST_TAG = /<[a-z]\w*\s[^</]*$/;

/** A `ref` that is not plainly on a host element. */
export const mentionsComponentRef = inComponents(
  (text) =>
    (text.includes('react-hook-form') && text.includes('register')) ||
    someMatch(
      text,
      REF_ATTRIBUTE,
      ({ index }) => !OPEN_HOST_TAG.test(text.slice(Math.max(0, index - 300), index).replace(/\/[/*].*/g, '/')),
    ),
);
