import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { cached } from '../collections.ts';

/** By real path, the content that stands in for a file's own, or null for a file that counts as missing. */
export type Overlay = ReadonlyMap<string, Uint8Array | null>;

/** What is needed of an entry of a folder. */
export type Entry = Pick<fs.Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

const entryOf = (name: string, isFile: boolean): Entry => ({
  name,
  isFile: () => isFile,
  isDirectory: () => !isFile,
  isSymbolicLink: () => false,
});

/** By real folder, the entries that an overlay adds, and null for those that it hides. */
export function entryChangesOf(overlay: Overlay): Map<string, Map<string, Entry | null>> {
  const changes = new Map<string, Map<string, Entry | null>>();
  const note = (path: string, entry: Entry | null): unknown =>
    cached(changes, dirname(path), () => new Map()).set(basename(path), entry);
  for (const [path, content] of overlay) {
    note(path, content && entryOf(basename(path), true));
    for (let folder = dirname(path); content && !fs.existsSync(folder); folder = dirname(folder))
      note(folder, entryOf(basename(folder), false));
  }
  return changes;
}
