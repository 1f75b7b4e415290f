import { compareText } from '../../collections.ts';
import { BUILD_FOLDERS } from '../../libraries/conventions.ts';
import { withSeparator } from '../../paths.ts';
import { DECLARATION_FILE, isSourceName } from '../../syntax/parse.ts';
import type { Disk } from '../disk.ts';
import { IgnoreFiles, isIgnored } from '../ignores.ts';
import { isTestPath } from '../packages.ts';

/** A folder with more source files than this is no project, but perhaps a home folder. */
const MAX_FILES = 50_000;

/** The files that a project ships: no tests, packages, build output or what git ignores. Undefined if too many. */
export function shippedFiles(disk: Disk, root: string): string[] | undefined {
  const files: string[] = [];
  const base = withSeparator(root).length;

  const gitignores = new IgnoreFiles('.gitignore', disk, root);

  function walk(folder: string): void {
    if (disk.namesIn(folder).size === 0) return;
    const layers = gitignores.layersIn(folder);
    const isPackage = disk.namesIn(folder).has('package.json');
    for (const entry of disk.entriesIn(folder)) {
      const { name } = entry;
      const path = withSeparator(folder) + name;
      if (name.startsWith('.') || files.length > MAX_FILES) continue;
      if (entry.isDirectory()) {
        const isSkipped =
          name === 'node_modules' || (isPackage && BUILD_FOLDERS.has(name)) || isTestPath(`${path.slice(base)}/`);
        if (!isSkipped && !isIgnored(layers, path, true)) walk(path);
      } else if (entry.isFile() && (isSourceName(name) || DECLARATION_FILE.test(name)) && !isTestPath(path.slice(base)))
        files.push(path);
    }
  }

  walk(root);
  return files.length > MAX_FILES ? undefined : files.sort(compareText);
}
