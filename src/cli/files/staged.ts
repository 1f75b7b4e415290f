import { basename, resolve } from 'node:path';
import { isSourceName } from '../../syntax/parse.ts';
import { isRepository, listOrFail, pinnedCommit } from './changed.ts';
import { gitBytes } from './git.ts';

export interface Staged {
  files: string[];
  /** What the index has for the files whose working copy differs from it. */
  contents: Map<string, Uint8Array>;
}

/** The files that the next commit would change. */
export function stagedFiles(root: string): Staged {
  const names = listOrFail(root, 'diff', '--cached', '--name-only', '--no-renames', '--ignore-submodules=none');
  const differing = new Set(listOrFail(root, 'diff', '--name-only', '--no-renames'));
  const contents = new Map<string, Uint8Array>();
  const files = names.flatMap((name) => {
    const path = resolve(root, name);
    if (isRepository(path)) {
      const [before, after] = ['HEAD', ''].map((revision) => pinnedCommit(root, revision, name));
      const inside =
        before && after
          ? listOrFail(path, 'diff', '--name-only', '--no-renames', before, after)
          : listOrFail(path, 'ls-files');
      return inside.map((inner) => resolve(path, inner));
    }
    const bytes =
      differing.has(name) && isSourceName(basename(name)) && gitBytes(root, 'cat-file', 'blob', `:0:${name}`);
    if (bytes) contents.set(path, bytes);
    return path;
  });
  return { files, contents };
}
