import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { cached, compareText } from '../../collections.ts';
import { causeOf, errorCode } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { isUnderPath, relativePath, withSeparator } from '../../paths.ts';
import type { ConfigFile } from '../../project/config.ts';
import { foldersUpFrom, statOf } from '../../project/disk.ts';
import type { Facts } from '../../project/facts.ts';
import { gitignoreIn, gitignoresAbove, ignoreLayer, isIgnored, type IgnoreLayer } from '../../project/ignores.ts';
import { SOURCE_EXTENSION, isSourceName } from '../../syntax/parse.ts';
import { failure, type FileResult } from '../results.ts';

export interface Discovery {
  /** Absolute and sorted. */
  files: string[];
  /** Paths that are missing or cannot be listed. */
  failures: FileResult[];
  /** Whether a source file that was named is ignored. That is no error, even if nothing else is left. */
  skippedNamedFile: boolean;
}

const SKIPPED_FOLDERS = new Set(['node_modules', '.git', '.yarn']);

/** Turns the paths, folders and globs of a command line into the files to check. */
export class Finder {
  private readonly files = new Map<string, string>();
  private readonly failures: FileResult[] = [];
  private readonly visited = new Set<string>();
  private readonly links: (() => void)[] = [];
  private readonly configLayers = new Map<ConfigFile | undefined, IgnoreLayer[]>();
  private readonly layersAbove = new Map<string, IgnoreLayer[]>();
  private readonly flagLayer: IgnoreLayer[];
  private skippedNamedFile = false;
  private onCount: ((count: number) => void) | undefined;

  constructor(
    private readonly cwd: string,
    private readonly facts: Facts,
    private readonly ignorePatterns: string[],
  ) {
    this.flagLayer = ignoreLayer(cwd, ignorePatterns);
  }

  /** `onCount` hears how many files have been found so far. */
  find(patterns: string[], onCount?: (count: number) => void): Discovery {
    this.onCount = onCount;
    for (const pattern of patterns) this.add(pattern);
    const files = [...this.files.values()].sort(compareText);
    return { files, failures: this.failures, skippedNamedFile: this.skippedNamedFile };
  }

  /** Whether a file that is named outright is to be checked. */
  accepts(path: string): boolean {
    const isInPackage = relativePath(this.cwd, path).split('/').includes('node_modules');
    const gitignores = cached(this.layersAbove, dirname(path), () => gitignoresAbove(path, this.facts.disk, this.cwd));
    return (
      isSourceName(basename(path)) &&
      !isInPackage &&
      !isIgnored(gitignores, path, false) &&
      !isIgnored(this.ownLayers(dirname(path)), path, false)
    );
  }

  private add(pattern: string): void {
    const path = resolve(this.cwd, pattern);
    // What exists is taken literally, as `app/(tabs)/[id].tsx` is a fine glob too.
    const stats = statOf(path);
    if (stats?.isDirectory()) this.walkFrom(path, () => true);
    else if (stats && !(stats.isFile() && this.accepts(path))) this.skippedNamedFile ||= SOURCE_EXTENSION.test(path);
    else if (stats) this.files.set(fs.realpathSync(path), path);
    else if (!/[*?{[]/.test(pattern))
      this.failures.push(failure(path, 'The path cannot be read: no such file or folder'));
    else if (!this.addGlob(path))
      this.failures.push(failure(path, 'No such file or folder, and no source file matches it as a pattern'));
  }

  private addGlob(pattern: string): boolean {
    const base = foldersUpFrom(pattern).find((folder) => statOf(folder)?.isDirectory()) ?? this.cwd;
    // Parentheses are route groups far more often than they are pattern groups.
    const glob = relativePath(base, pattern).replace(/(?<![!*+?@])\(([^()|]*)\)/g, '\\($1\\)');
    const isMatch = load('picomatch')([glob, `${glob}/**`], { dot: true });
    let matched = false;
    this.walkFrom(base, (path) => isMatch(relativePath(base, path)) && (matched = true));
    return matched;
  }

  private walkFrom(root: string, wanted: (path: string) => boolean): void {
    // Naming an ignored folder is asking for it, so the rules that ignore it as a whole are set aside.
    const layers = gitignoresAbove(root, this.facts.disk, this.cwd).filter((layer) => !isIgnored([layer], root, true));
    const outside = isUnderPath(root, this.cwd) ? [] : ignoreLayer(root, this.ignorePatterns);
    this.visited.clear();
    this.walk(root, fs.realpathSync(root), layers, (path) => !isIgnored(outside, path, false) && wanted(path));
    // Links come last, so that a file is reported under its own path where it has one.
    for (let follow; (follow = this.links.shift());) follow();
  }

  private walk(folder: string, real: string, outer: IgnoreLayer[], wanted: (path: string) => boolean): void {
    if (this.visited.has(real)) return;
    this.visited.add(real);
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      this.failures.push(failure(folder, `The folder cannot be read: ${causeOf(error)}`));
      return;
    }
    this.onCount?.(this.files.size);
    const { disk } = this.facts;
    disk.noteListing(
      folder,
      entries.map(({ name }) => name),
    );
    const gitignores = disk.namesIn(folder).has('.gitignore') ? [...outer, ...gitignoreIn(folder)] : outer;
    const own = this.ownLayers(folder);

    const visit = (name: string, realPath: string, kind: fs.Dirent | fs.Stats): void => {
      const path = withSeparator(folder) + name;
      const isFolder = kind.isDirectory();
      if (isFolder ? SKIPPED_FOLDERS.has(name) : !kind.isFile() || !isSourceName(name)) return;
      if (isIgnored(gitignores, path, isFolder) || isIgnored(own, path, isFolder)) return;
      if (isFolder) this.walk(path, realPath, gitignores, wanted);
      else if (wanted(path) && !this.files.has(realPath)) this.files.set(realPath, path);
    };
    for (const entry of entries) {
      if (!entry.isSymbolicLink()) visit(entry.name, withSeparator(real) + entry.name, entry);
      else
        this.links.push(() =>
          this.followLink(
            join(folder, entry.name),
            visit,
            (path) => wanted(path) && !isIgnored([...gitignores, ...own], path, false),
          ),
        );
    }
  }

  private followLink(
    path: string,
    visit: (name: string, real: string, stats: fs.Stats) => void,
    wanted: (path: string) => boolean,
  ): void {
    let real: string;
    try {
      real = fs.realpathSync(path);
    } catch (error) {
      const isBroken = errorCode(error) !== 'ELOOP' && isSourceName(basename(path)) && wanted(path);
      if (isBroken) this.failures.push(failure(path, `The link cannot be followed: ${causeOf(error)}`));
      return;
    }
    // A link to a folder above itself is a loop, and would widen the search besides.
    if (!isUnderPath(path, real)) visit(basename(path), real, fs.statSync(real));
  }

  /** `--ignore` and the config file's `ignore`. */
  private ownLayers(folder: string): IgnoreLayer[] {
    return cached(this.configLayers, this.facts.configs.at(folder), (stored) => [
      ...(stored ? ignoreLayer(stored.folder, stored.config.ignore) : []),
      ...this.flagLayer,
    ]);
  }
}
