import { calledLike, inComponents } from '../../src/engine/text-filters.ts';
import { UPDATER_NAME } from '../../src/libraries/conventions.ts';
import { spaced } from '../../src/syntax/gaps.ts';

const OUTWARD_WORD = /\b(?:location|history|navigation)\b|use(?:Navigat|Router|History)|\b[rR]outer\b/;
const CALLED = calledLike(/(?:\?\. )?\(/);
const RENAMED = String.raw`: [a-z]\w* [,}]`;
const UPDATE = spaced(new RegExp(String.raw`\b${UPDATER_NAME.source.slice(1)}\w* (?:${CALLED}|${RENAMED})`));

export const mentionsSideEffects = inComponents(
  (text) => UPDATE.test(text) || OUTWARD_WORD.test(text) || text.includes('Dispatch'),
);
