import { printable } from '../terminal.ts';

const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for XML or HTML. XML cannot hold most controls even as character references, so they are spelt out. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[&<>"\uFFFE\uFFFF]/g, (character) => ENTITIES[character] ?? '\uFFFD');
