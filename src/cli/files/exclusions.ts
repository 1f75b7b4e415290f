import { basename, dirname, join } from 'node:path';
import { cached } from '../../collections.ts';
import { BUILD_FOLDERS, TOOL_FOLDERS } from '../../libraries/conventions.ts';
import { relativePath, withSeparator } from '../../paths.ts';
import type { ConfigFile } from '../../project/config.ts';
import { foldersUpFrom } from '../../project/disk.ts';
import type { Facts } from '../../project/facts.ts';
import { IgnoreFiles, ignoreLayer, isIgnored, type IgnoreLayer } from '../../project/ignores.ts';
import { isSourceName } from '../../syntax/parse.ts';
import { gitPaths } from './git.ts';

/** Decides which files and folders a run leaves out. */
export class Exclusions {
  private readonly gitignores: IgnoreFiles;
  private readonly eslintignores: IgnoreFiles;
  private readonly configLayers = new Map<ConfigFile | undefined, IgnoreLayer[]>();
  private readonly flagLayer: IgnoreLayer[];
  private readonly trackedByRoot = new Map<string, Set<string>>();

  constructor(
    private readonly cwd: string,
    private readonly facts: Facts,
    readonly flagPatterns: string[],
  ) {
    this.gitignores = new IgnoreFiles('.gitignore', facts.disk, cwd);
    this.eslintignores = new IgnoreFiles('.eslintignore', facts.disk, cwd);
    this.flagLayer = ignoreLayer(cwd, flagPatterns);
  }

  /** For a file that is named outright. */
  skipsNamed(path: string): boolean {
    return (
      !isSourceName(basename(path)) ||
      relativePath(this.cwd, path).split('/').includes('node_modules') ||
      isIgnored(this.ownLayers(dirname(path)), path, false) ||
      this.eslintignores.ignoresFile(path) ||
      (this.gitignores.ignoresFile(path) && !this.isTracked(path))
    );
  }

  /** For an entry that a walk comes upon, whatever git says of it. */
  skips(folder: string, name: string, isFolder: boolean): boolean {
    const path = withSeparator(folder) + name;
    const isOutput =
      isFolder &&
      (TOOL_FOLDERS.has(name) || (BUILD_FOLDERS.has(name) && this.facts.disk.namesIn(folder).has('package.json')));
    return (
      isOutput ||
      isIgnored(this.eslintignores.layersIn(folder), path, isFolder) ||
      isIgnored(this.ownLayers(folder), path, isFolder)
    );
  }

  isGitIgnored(folder: string, name: string, isFolder: boolean): boolean {
    return isIgnored(this.gitignores.layersIn(folder), withSeparator(folder) + name, isFolder);
  }

  /** Whether git tracks a path, or a source file under it. It ignores nothing that it tracks. */
  isTracked(path: string): boolean {
    const [root] = this.facts.disk.foldersWith(dirname(path), '.git');
    const list = (top: string): Set<string> =>
      new Set(
        (gitPaths(top, 'ls-files', '--cached', '--ignored', '--exclude-standard') ?? [])
          .filter(isSourceName)
          .flatMap((file) => foldersUpFrom(join(top, file))),
      );
    return root !== undefined && cached(this.trackedByRoot, root, list).has(path);
  }

  /** `--ignore` and the config's `ignore`. */
  private ownLayers(folder: string): IgnoreLayer[] {
    return cached(this.configLayers, this.facts.configs.at(folder), (stored) => [
      ...(stored?.ignores ?? []).flatMap((ignore) => ignoreLayer(ignore.folder, ignore.patterns)),
      ...this.flagLayer,
    ]);
  }
}
