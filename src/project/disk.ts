import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { cached } from '../collections.ts';
import { FileError, causeOf } from '../errors.ts';
import { load } from '../lazy-modules.ts';
import { decode } from '../syntax/encoding.ts';
import { Lines } from '../syntax/lines.ts';
import { entryChangesOf, type Entry, type Overlay } from './overlay.ts';
import type { SharedBytes } from './shared-bytes.ts';

/** A file's text, or undefined if it is missing or unreadable. */
export function readText(path: string): string | undefined {
  try {
    return statOf(path)?.isFile() ? decode(fs.readFileSync(path)).text : undefined;
  } catch {
    return undefined;
  }
}

export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file does. The change time catches an edit that keeps the size and the modification time. */
const stampOf = (stats: fs.Stats | undefined): string =>
  stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

export type Json = Record<string, unknown>;

export const isRecord = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A nested field of parsed JSON. */
export const fieldOf = (json: unknown, ...keys: string[]): unknown =>
  keys.reduce((value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined), json);

/** JSON that may have comments and trailing commas. Throws a `FileError`. */
export function parseJsonc(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parse: parseLeniently, printParseErrorCode } = load('jsonc-parser');
    const errors: import('jsonc-parser').ParseError[] = [];
    const json: unknown = parseLeniently(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (!errors[0]) return json;
    const problem = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new FileError(`${problem} on line ${new Lines(text).positionOf(errors[0].offset).line}`);
  }
}

/** The files as an analysis sees them. Manifests, config files and listings are read at most once. */
export class Disk {
  /** The JSON files that were wanted and do not parse, each with its cause. */
  readonly broken = new Map<string, string>();
  /** Set for the time of a run in which no file is written. */
  shared: SharedBytes | undefined;
  private readonly entries = new Map<string, Entry[]>();
  private readonly listings = new Map<string, ReadonlySet<string>>();
  private readonly holders = new Map<string, Map<string, readonly string[]>>();
  private readonly stamps = new Map<string, string>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly jsons = new Map<string, unknown>();
  private readonly entryChanges: ReturnType<typeof entryChangesOf>;
  private withoutOverlay: Disk | undefined;

  constructor(readonly overlay: Overlay = new Map()) {
    this.entryChanges = entryChangesOf(overlay);
  }

  /** The files without the overlay. */
  get working(): Disk {
    return (this.withoutOverlay ??= new Disk());
  }

  /** What stands in for a file, if anything does. */
  standInFor(path: string): Uint8Array | null | undefined {
    return this.overlay.size === 0 ? undefined : this.overlay.get(this.overlay.has(path) ? path : realPathOf(path));
  }

  isFile(path: string): boolean {
    const standIn = this.standInFor(path);
    return standIn === undefined ? (statOf(path)?.isFile() ?? false) : standIn !== null;
  }

  /** Throws as reading the file would. */
  bytesOf(path: string): Buffer {
    const standIn = this.standInFor(path);
    if (standIn === null) throw Object.assign(new Error('missing'), { code: 'ENOENT' });
    return standIn ? Buffer.from(standIn) : fs.readFileSync(path);
  }

  /** Throws if the folder cannot be listed. */
  entriesIn(folder: string): readonly Entry[] {
    return cached(this.entries, folder, () => {
      const changes = this.overlay.size > 0 ? this.entryChanges.get(realPathOf(folder)) : undefined;
      const own = changes && !statOf(folder) ? [] : fs.readdirSync(folder, { withFileTypes: true });
      return changes
        ? [...own.filter(({ name }) => !changes.has(name)), ...[...changes.values()].flatMap((entry) => entry ?? [])]
        : own;
    });
  }

  /** One listing answers the dozen questions asked of every folder. */
  namesIn(folder: string): ReadonlySet<string> {
    return cached(this.listings, folder, () => {
      try {
        return new Set(this.entriesIn(folder).map(({ name }) => name));
      } catch {
        return new Set();
      }
    });
  }

  /** The folders at or above this one that have an entry with one of the names. */
  foldersWith(folder: string, ...names: string[]): readonly string[] {
    const known = cached(this.holders, names.join(), () => new Map());
    const from = (start: string): readonly string[] =>
      cached(known, start, () => {
        const above = dirname(start) === start ? [] : from(dirname(start));
        return names.some((name) => this.namesIn(start).has(name)) ? [start, ...above] : above;
      });
    return from(folder);
  }

  /** As it was when first asked for since `forgetStamps`. */
  stampAt(path: string): string {
    return cached(this.stamps, path, () => this.freshStampAt(path));
  }

  freshStampAt(path: string): string {
    const standIn = this.standInFor(path);
    return standIn ? `${standIn.length}:${crc32(standIn)}` : stampOf(standIn === null ? undefined : statOf(path));
  }

  forgetStamps(): void {
    this.stamps.clear();
  }

  text(folder: string, name: string): string | undefined {
    return cached(this.texts, join(folder, name), (path) => {
      const standIn = this.standInFor(path);
      return standIn === undefined ? readText(path) : standIn ? decode(Buffer.from(standIn)).text : undefined;
    });
  }

  /** Undefined for a missing file, and for a broken one, which is noted. */
  json(folder: string, name: string): unknown {
    return cached(this.jsons, join(folder, name), () => {
      try {
        return parseJsonc(this.text(folder, name) ?? 'null') ?? undefined;
      } catch (error) {
        this.broken.set(join(folder, name), causeOf(error));
        return undefined;
      }
    });
  }
}

/** The root of the repository that holds a folder; outside one, the folder itself. */
export const repositoryRoot = (folder: string): string => new Disk().foldersWith(folder, '.git')[0] ?? folder;

/** Without symbolic links. A file that is not saved yet keeps its name. */
export function realPathOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
