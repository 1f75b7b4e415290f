import { basename, dirname } from 'node:path';
import { append, cached } from '../../collections.ts';
import { unlessFileError } from '../../errors.ts';
import { SUBSCRIBING_WORD } from '../../libraries/conventions.ts';
import { isKnownPackage } from '../../libraries/packages.ts';
import { BRIDGE_FUNCTION } from '../../libraries/subscriptions.ts';
import { toPosix } from '../../paths.ts';
import { spaced } from '../../syntax/gaps.ts';
import { fieldOf, realPathOf, type Disk } from '../disk.ts';
import { packageHome, projectRoot } from '../packages.ts';
import { readSource } from '../read-source.ts';
import { shippedFiles } from './listing.ts';

/** A file, and how it spells the import. */
export type Importer = [path: string, specifier: string];

/**
 * Each file's stamp, and what it imports, one specifier to a line. The first line has the names in the file that may
 * subscribe. It may outlive one look at the disk.
 */
export type ImportLists = Map<string, { stamp: string; specifiers: string }>;

// A match in a comment or a string does no harm: the importer's tree is read before anything is concluded.
const IMPORT = spaced(/\b(?:from|import \(|require \() ['"`]([^'"`\n]+)['"`]/g);
const PASSES_ALL_ON = spaced(/export \*(?!\/)/);

const CALLED_OR_DECLARED = new RegExp(
  String.raw`\b(?:${SUBSCRIBING_WORD.source.slice(1, -1)}|${BRIDGE_FUNCTION})(?=(?:\?\.?)?\s*[(:<])`,
  'g',
);

const MAX_MENTIONS = 20;

const textOf = (path: string, disk: Disk): string => unlessFileError(() => readSource(path, disk))?.text ?? '';

/** A slice would keep the whole text in memory. Joining makes a copy. */
function listOfImports(path: string, disk: Disk): string {
  const text = textOf(path, disk);
  const specifiers = new Set([` ${[...new Set(text.match(CALLED_OR_DECLARED))].join(' ')} `]);
  for (let match; (match = IMPORT.exec(text));) if (!isKnownPackage(match[1] ?? '')) specifiers.add(match[1] ?? '');
  return [...specifiers].join('\n');
}

const namesOnList = (list: string): string[] => list.split('\n', 1).join().match(/\S+/g) ?? [];

const specifiersOnList = (list: string): string[] => list.split('\n').slice(1);

/** `Button` for `../ui/Button.ios.js`, and nothing for `..`. */
const stemOf = (path: string): string => basename(path).split('.', 1)[0] ?? '';

/** Finds the files that import a file, from the text of the whole project. Nothing is read until it is asked. */
export class Importers {
  private readonly indexes = new Map<string, Map<string, Importer[]> | undefined>();
  private readonly mentionIndexes = new Map<string, Map<string, string[]>>();
  private readonly listings = new Map<string, string[] | undefined>();
  private readonly unstampedLists = new Map<string, string>();
  private readonly found = new Map<string, Importer[] | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly resolve: (importer: string, specifier: string) => string | undefined,
    private readonly lists?: ImportLists,
  ) {}

  /** Those that may use one export. Undefined where the project is too large to tell. */
  of(path: string, name: string): Importer[] | undefined {
    return cached(this.found, path, () => this.ofFile(realPathOf(path)))?.filter(([importer]) => {
      const text = name === 'default' ? name : textOf(importer, this.disk);
      return text.includes(name) || PASSES_ALL_ON.test(text);
    });
  }

  /** The first few files that call or declare `name`, and have `object` in their text too. */
  mentioning(path: string, name: string, object: string): Importer[] {
    const index = cached(this.mentionIndexes, projectRoot(this.disk, dirname(path)), (root) => this.mentionsIn(root));
    const found: Importer[] = [];
    for (const other of index.get(name) ?? []) {
      if (other === path || found.length >= MAX_MENTIONS) continue;
      if (textOf(other, this.disk).toLowerCase().includes(object.toLowerCase())) found.push([other, name]);
    }
    return found;
  }

  private mentionsIn(root: string): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const path of cached(this.listings, root, () => shippedFiles(this.disk, root)) ?? [])
      for (const name of namesOnList(this.listOf(path))) append(index, name, path);
    return index;
  }

  private ofFile(path: string): Importer[] | undefined {
    const folder = dirname(path);
    const index = cached(this.indexes, projectRoot(this.disk, folder), (root) => this.indexOf(root));
    if (!index) return undefined;
    const home = packageHome(this.disk, folder);
    const packageName = home && fieldOf(this.disk.json(home, 'package.json'), 'name');
    const stem = stemOf(path);
    const stems = new Set([stem, ...(stem === 'index' ? [stemOf(folder), ''] : []), stemOf(String(packageName))]);
    return [...stems]
      .flatMap((key) => index.get(key) ?? [])
      .filter(([importer, specifier]) => importer !== path && this.leadsTo(path, importer, specifier));
  }

  private leadsTo(path: string, importer: string, specifier: string): boolean {
    const target = this.resolve(importer, specifier);
    // `Button.ios.js` and `Button.android.js` have the same users.
    if (target) return dirname(target) === dirname(path) && platformless(target) === platformless(path);
    // An alias that no config file shows, as in `~/ui/Button`.
    const tail = /^[^./][^/]*(\/.+)/.exec(specifier)?.[1];
    return tail !== undefined && [tail, `${tail}/index`].some((end) => toPosix(platformless(path)).endsWith(end));
  }

  private indexOf(root: string): Map<string, Importer[]> | undefined {
    const files = cached(this.listings, root, () => shippedFiles(this.disk, root));
    const index = new Map<string, Importer[]>();
    const stems = new Map<string, string>();
    for (const path of files ?? []) {
      for (const specifier of specifiersOnList(this.listOf(path)))
        append(index, cached(stems, specifier, stemOf), [path, specifier]);
    }
    return files && index;
  }

  private listOf(path: string): string {
    if (!this.lists) return cached(this.unstampedLists, path, () => listOfImports(path, this.disk));
    const stamp = this.disk.stampAt(path);
    let list = this.lists.get(path);
    if (list?.stamp !== stamp) this.lists.set(path, (list = { stamp, specifiers: listOfImports(path, this.disk) }));
    return list.specifiers;
  }
}

const platformless = (path: string): string => path.replace(/(?:\.(?:ios|android|native|web))?\.\w+$/, '');
