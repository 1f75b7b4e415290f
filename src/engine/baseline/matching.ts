import { basename, resolve } from 'node:path';
import { firstOf, groupBy } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import type { Disk } from '../../project/disk.ts';
import type { BaselineEntry } from './file.ts';
import type { Identity } from './identity.ts';

// Pairs findings with the entries of a baseline, each entry at most once. The strictest likeness is tried first:
// the same statement, the same code in the same function, another read of the same fault, and last a file that has moved.

export interface Matchable {
  path: string;
  rule: string;
  identity: Identity;
}

const kindOf = ({ file, rule, in: scope, code }: BaselineEntry): string => JSON.stringify([file, rule, scope, code]);

export class Matcher<Item extends Matchable> {
  readonly accepted = new Map<Item, BaselineEntry>();
  readonly unmatched: Set<BaselineEntry>;
  private readonly files: Set<string>;
  private readonly twins = new Set<string>();

  /** `folder` is the baseline's. */
  constructor(
    private readonly entries: BaselineEntry[],
    private readonly folder: string,
    private readonly disk: Disk,
  ) {
    this.unmatched = new Set(entries);
    this.files = new Set(entries.map(({ file }) => file));
  }

  pathOf({ file }: BaselineEntry): string {
    return resolve(this.folder, file);
  }

  isGone(entry: BaselineEntry): boolean {
    return !this.disk.isFile(this.pathOf(entry));
  }

  isListed(path: string): boolean {
    return this.files.has(relativePath(this.folder, path));
  }

  entryFor({ path, rule, identity: { scope, code, near } }: Matchable): BaselineEntry {
    return { file: relativePath(this.folder, path), rule, in: scope, code, near };
  }

  /** Accepts the items that have an entry which is still unmatched, and returns the others. */
  match(items: Item[]): Item[] {
    const own = (item: Item): BaselineEntry[] => [this.entryFor(item)];
    const aliased = (item: Item): BaselineEntry[] =>
      (item.identity.aliases ?? []).map((code) => ({ ...this.entryFor(item), code }));
    const inNewFile = (item: Item): BaselineEntry[] => (this.isListed(item.path) ? [] : own(item));
    const moved =
      (placeOf: (entry: BaselineEntry) => string | undefined) =>
      (entry: BaselineEntry): string | undefined =>
        placeOf(entry) && JSON.stringify([entry.rule, entry.code, placeOf(entry)]);
    let left = this.matchBy(items, (entry) => kindOf(entry) + entry.near, own);
    left = this.matchBy(left, kindOf, own);
    left = this.matchBy(left, kindOf, aliased);
    left = left.filter((item) => !this.acceptsByHook(item));
    if (left.every(({ path }) => this.isListed(path))) return left;
    const gone = [...this.unmatched].filter((entry) => this.isGone(entry));
    left = this.matchBy(
      left,
      moved((entry) => entry.near && `${entry.in} ${entry.near}`),
      inNewFile,
      gone,
    );
    return this.matchBy(
      left,
      moved((entry) => entry.in || basename(entry.file)),
      inNewFile,
      gone,
    );
  }

  /** Whether a new item cannot be told from an accepted one in the same function. */
  hasTwin(item: Item): boolean {
    const entry = this.entryFor(item);
    return this.twins.has(kindOf(entry) + entry.near) || this.twins.has(kindOf(entry));
  }

  /** One such entry stands for any number of callers. Writing the baseline gives each of them its own. */
  private acceptsByHook(item: Item): boolean {
    const { inHook } = item.identity;
    const kind = inHook && kindOf(this.entryFor({ ...inHook, rule: item.rule }));
    const entry = kind && this.entries.find((each) => kindOf(each) === kind);
    if (!entry) return false;
    this.accepted.set(item, entry);
    this.unmatched.delete(entry);
    return true;
  }

  private matchBy(
    items: Item[],
    keyOf: (entry: BaselineEntry) => string | undefined,
    formsOf: (item: Item) => BaselineEntry[],
    among = [...this.unmatched],
  ): Item[] {
    const waiting = groupBy(
      among.filter((entry) => this.unmatched.has(entry) && keyOf(entry)),
      keyOf,
    );
    return items.filter((item) => {
      const entry = firstOf(formsOf(item), (form) => waiting.get(keyOf(form))?.shift());
      if (!entry) return true;
      this.accepted.set(item, entry);
      this.unmatched.delete(entry);
      this.twins.add(keyOf(entry) as string);
      return false;
    });
  }
}
