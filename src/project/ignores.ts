import type { Ignore } from 'ignore';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections.ts';
import { load } from '../lazy-modules.ts';
import { isUnderPath, toPosix, withSeparator } from '../paths.ts';
import { readText, type Disk } from './disk.ts';

/** Patterns in .gitignore syntax, and the folder that they are relative to. */
export interface IgnoreLayer {
  /** With a separator at the end. */
  prefix: string;
  matcher: Ignore;
  /** Matches every path that a pattern could. Most paths fail it, far sooner than they fail each pattern. */
  hint: RegExp;
}

const newMatcher = (): Ignore => load('ignore')({ ignorecase: false, allowRelativePaths: true });

/** Text is a file's content. A list comes from a flag or a config, and may have `./` and braces too. */
export function ignoreLayer(folder: string, patterns: string | string[] | undefined): IgnoreLayer[] {
  if (!patterns?.length) return [];
  const list =
    typeof patterns === 'string'
      ? patterns
      : patterns.flatMap(expandBraces).map((pattern) => pattern.replace(/^(!?)\.\//, '$1/'));
  return [{ prefix: withSeparator(folder), matcher: newMatcher().add(list), hint: hintFor(list) }];
}

/** The longest run of plain characters in each pattern. */
function hintFor(list: string | string[]): RegExp {
  const patterns = [list]
    .flat()
    .flatMap((text) => text.split('\n'))
    .filter((line) => line.trim() && !line.startsWith('#'));
  const runs = patterns.map((pattern) =>
    pattern.split(/\[.*\]|[^\w.-]/).reduce((longest, run) => (run.length > longest.length ? run : longest)),
  );
  return new RegExp(runs.map((run) => run.replaceAll('.', '\\.')).join('|'));
}

function expandBraces(pattern: string): string[] {
  const choice = /(?<!\\)\{([^{}]*,[^{}]*)\}/.exec(pattern);
  return (
    choice?.[1]?.split(',').flatMap((option) => expandBraces(pattern.replace(choice[0], () => option))) ?? [pattern]
  );
}

/** A later layer wins, so a nested .gitignore can take back what an outer one ignores. */
export function isIgnored(layers: IgnoreLayer[], path: string, isFolder: boolean): boolean {
  for (let index = layers.length - 1; index >= 0; index--) {
    const { prefix, matcher, hint } = layers[index] as IgnoreLayer;
    if (!path.startsWith(prefix) || path === prefix || !hint.test(path.slice(prefix.length))) continue;
    const { ignored, unignored } = matcher.test(toPosix(path.slice(prefix.length)) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The ignore files of one name that apply in each folder, read as git reads them. */
export class IgnoreFiles {
  private readonly byFolder = new Map<string, IgnoreLayer[]>();

  constructor(
    private readonly name: '.gitignore' | '.eslintignore',
    private readonly disk: Disk,
    private readonly cwd: string,
  ) {}

  /** For the entries of a folder that is being entered, even if it is ignored itself. */
  layersIn(folder: string): IgnoreLayer[] {
    return cached(this.byFolder, folder, () => {
      const own = this.disk.namesIn(folder).has(this.name)
        ? ignoreLayer(folder, this.disk.text(folder, this.name))
        : [];
      if (this.isTop(folder)) return [...(this.name === '.gitignore' ? excludesOf(folder) : []), ...own];
      return [...this.layersIn(dirname(folder)).map((layer) => lifted(layer, folder)), ...own];
    });
  }

  /** Whether a file, or a folder on the way to it, is ignored. */
  ignoresFile(path: string): boolean {
    for (let entry = path; ; entry = dirname(entry)) {
      if (isIgnored(this.layersIn(dirname(entry)), entry, entry !== path)) return true;
      if (this.isTop(dirname(entry))) return false;
    }
  }

  /** The root of a repository; outside one, the outermost of the packages and the current folder. */
  private isTop(folder: string): boolean {
    if (this.disk.namesIn(folder).has('.git') || dirname(folder) === folder) return true;
    return (
      !isUnderPath(dirname(folder), this.cwd) &&
      this.disk.foldersWith(dirname(folder), '.git', 'package.json').length === 0
    );
  }
}

/** Once a folder is entered, the pattern that ignores it as a whole no longer speaks for what is in it. */
function lifted(layer: IgnoreLayer, folder: string): IgnoreLayer {
  if (!isIgnored([layer], folder, true)) return layer;
  const literal = toPosix(folder.slice(layer.prefix.length)).replace(/[\\*?[\]]/g, '\\$&');
  return { ...layer, matcher: newMatcher().add(layer.matcher).add(`!/${literal}/`) };
}

/** `.git/info/exclude`. In a submodule or a linked work tree, `.git` is a file that says where that folder is. */
function excludesOf(root: string): IgnoreLayer[] {
  const own = resolve(root, /^gitdir: (.*)/.exec(readText(join(root, '.git')) ?? '')?.[1] ?? '.git');
  const shared = resolve(own, readText(join(own, 'commondir'))?.trim() ?? '.');
  return ignoreLayer(
    root,
    readText(join(shared, 'info', 'exclude'))
      ?.replace(/^#.*/gm, '')
      .trim(),
  );
}
