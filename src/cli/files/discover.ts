import fs from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { compareText } from '../../collections.ts';
import { causeOf, errorCode } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { isUnderPath, relativePath, withSeparator } from '../../paths.ts';
import { foldersUpFrom, realPathOf, statOf, type Disk } from '../../project/disk.ts';
import { ignoreLayer, isIgnored } from '../../project/ignores.ts';
import type { Entry } from '../../project/overlay.ts';
import { isSourceName } from '../../syntax/parse.ts';
import { failure, type FileResult } from '../results.ts';
import type { Exclusions } from './exclusions.ts';

export interface Discovery {
  /** Absolute and sorted. */
  files: string[];
  /** Paths that are missing or cannot be listed. */
  failures: FileResult[];
  /** Whether a file that was named is ignored, or is no source. That is no error, even if nothing else is left. */
  skippedNamedFile: boolean;
  /** The source files and the folders that are left out. */
  ignored: (readonly [path: string, reason: string])[];
}

type PathTest = (path: string) => boolean;

/** Turns the paths, folders and globs of a command line into the files to check. */
export class Finder {
  /** By their real path. */
  private readonly files = new Map<string, string>();
  private readonly failures: FileResult[] = [];
  private readonly visited = new Set<string>();
  private readonly links: (() => void)[] = [];
  private readonly ignored: Discovery['ignored'] = [];
  private skippedNamedFile = false;
  private onCount: ((count: number) => void) | undefined;

  constructor(
    private readonly cwd: string,
    private readonly disk: Disk,
    private readonly exclusions: Exclusions,
  ) {}

  /** `onCount` hears how many files have been found so far. A pattern that starts with `!` only takes files away. */
  find(patterns: string[], onCount?: (count: number) => void): Discovery {
    this.onCount = onCount;
    const negated = patterns.filter((pattern) => isNegated(pattern, this.cwd));
    for (const pattern of positivePatterns(patterns, this.cwd)) this.add(pattern);
    const unwanted = negated.map((pattern) => this.globOf(resolve(this.cwd, pattern.slice(1))).isMatch);
    const files = [...this.files.values()]
      .filter((path) => !unwanted.some((isMatch) => isMatch(path)))
      .sort(compareText);
    return { files, failures: this.failures, skippedNamedFile: this.skippedNamedFile, ignored: this.ignored };
  }

  private add(pattern: string): void {
    const path = resolve(this.cwd, pattern);
    // What exists is taken literally, as `app/(tabs)/[id].tsx` is a fine glob too.
    const stats = statOf(path);
    if (stats?.isDirectory()) this.walkFrom(path, () => true);
    else if (this.disk.isFile(path) && !this.exclusions.skipsNamed(path)) this.files.set(realPathOf(path), path);
    else if (stats) {
      this.skippedNamedFile = true;
      this.ignored.push([path, 'ignored, or no source file']);
    } else if (!/[*?{[]/.test(pattern))
      this.failures.push(failure(path, 'The path cannot be read: no such file or folder'));
    else if (!this.addGlob(path))
      this.failures.push(failure(path, 'No such file or folder, and no source file matches it as a pattern'));
  }

  private globOf(pattern: string): { base: string; isMatch: PathTest } {
    const base = foldersUpFrom(pattern).find((folder) => statOf(folder)?.isDirectory()) ?? this.cwd;
    if (statOf(pattern)) return { base, isMatch: (path) => isUnderPath(path, pattern) };
    // Parentheses are route groups far more often than they are pattern groups.
    const glob = relativePath(base, pattern).replace(/(?<![!*+?@])\(([^()|]*)\)/g, '\\($1\\)');
    const matches = load('picomatch')([glob, `${glob}/**`], { dot: true, nonegate: true });
    return { base, isMatch: (path) => isUnderPath(path, base) && matches(relativePath(base, path)) };
  }

  private addGlob(pattern: string): boolean {
    const { base, isMatch } = this.globOf(pattern);
    let matched = false;
    this.walkFrom(base, (path) => isMatch(path) && (matched = true));
    return matched;
  }

  /** Naming an ignored folder is asking for it. */
  private walkFrom(root: string, wanted: PathTest): void {
    const outside = isUnderPath(root, this.cwd) ? [] : ignoreLayer(root, this.exclusions.flagPatterns);
    this.visited.clear();
    this.walk(root, fs.realpathSync(root), false, (path) => !isIgnored(outside, path, false) && wanted(path));
    // Links come last, so that a file is reported under its own path where it has one.
    for (let follow; (follow = this.links.shift());) follow();
  }

  /** In a folder that git ignores, only what it tracks counts. */
  private walk(folder: string, real: string, isGitIgnored: boolean, wanted: PathTest): void {
    if (this.visited.has(real)) return;
    this.visited.add(real);
    let entries: readonly Entry[];
    try {
      entries = this.disk.entriesIn(folder);
    } catch (error) {
      this.failures.push(failure(folder, `The folder cannot be read: ${causeOf(error)}`));
      return;
    }
    this.onCount?.(this.files.size);

    const { exclusions } = this;
    const visit = (name: string, realPath: string, kind: Entry | fs.Stats): void => {
      const path = withSeparator(folder) + name;
      const isFolder = kind.isDirectory();
      if ((!isFolder && (!kind.isFile() || !isSourceName(name))) || name === '.git') return;
      if (exclusions.skips(folder, name, isFolder))
        return void this.ignored.push([path, 'build output, or matched by an ignore pattern']);
      const isUnwanted = isGitIgnored || exclusions.isGitIgnored(folder, name, isFolder);
      if (isUnwanted && !exclusions.isTracked(path)) return void this.ignored.push([path, 'ignored by git']);
      if (isFolder) this.walk(path, realPath, isUnwanted, wanted);
      else if (wanted(path) && !this.files.has(realPath)) this.files.set(realPath, path);
    };
    for (const entry of entries) {
      if (!entry.isSymbolicLink()) visit(entry.name, withSeparator(real) + entry.name, entry);
      else
        this.links.push(() =>
          this.followLink(join(folder, entry.name), visit, (path) => wanted(path) && !exclusions.skipsNamed(path)),
        );
    }
  }

  private followLink(
    path: string,
    visit: (name: string, real: string, stats: fs.Stats) => void,
    wanted: PathTest,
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
}

const isNegated = (pattern: string, cwd: string): boolean => /^!(?!\()/.test(pattern) && !statOf(resolve(cwd, pattern));

export function positivePatterns(patterns: string[], cwd: string): string[] {
  const positive = patterns.filter((pattern) => !isNegated(pattern, cwd));
  return positive.length > 0 ? positive : ['.'];
}
