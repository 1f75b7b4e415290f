import type { Repair } from '../edits.ts';

/** What to do about a problem, in words, and as an edit where one is shown to be safe. */
export interface Advice {
  remedy: string;
  repair: Repair | undefined;
}

export const adviceOf = (repair: Repair): Advice => ({ remedy: `${repair.description}.`, repair });

export const byHand = (remedy: string): Advice => ({ remedy, repair: undefined });

const MAX_NAMED = 4;

/** Some values as a remedy names them, with the words that must agree with their number. */
export function wordsFor(values: string[]): { names: string; it: string; aRef: string } {
  const all = [...new Set(values)].map((name) => `\`${name}\``);
  const shown = all.length > MAX_NAMED ? [...all.slice(0, MAX_NAMED - 1), `${all.length - MAX_NAMED + 1} more`] : all;
  return all.length > 1
    ? { names: `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`, it: 'them', aRef: 'refs' }
    : { names: all.join(''), it: 'it', aRef: 'a ref' };
}

export function refRemedy(values: string[]): string {
  const { names, it, aRef } = wordsFor(values);
  return `Store the latest ${names} in ${aRef}, and read ${it} from there.`;
}
