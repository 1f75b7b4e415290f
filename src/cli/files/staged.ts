import { resolve } from 'node:path';
import { isRepository, joined, listOrFail, overlayAt, pinnedCommit, type Changes } from './changed.ts';

/** What the next commit would change. The index stands in for every file whose working copy differs from it. */
export function stagedFiles(root: string): Changes {
  const names = listOrFail(root, 'diff', '--cached', '--name-only', '--no-renames', '--ignore-submodules=none');
  const differing = [
    ...listOrFail(root, 'diff', '--name-only', '--no-renames'),
    ...listOrFail(root, 'ls-files', '--others', '--exclude-standard'),
  ];
  const nested = names
    .filter((name) => isRepository(resolve(root, name)))
    .map((name): Changes => {
      const path = resolve(root, name);
      const [before, after] = ['HEAD', ''].map((revision) => pinnedCommit(root, revision, name));
      const inside =
        before && after
          ? listOrFail(path, 'diff', '--name-only', '--no-renames', before, after)
          : listOrFail(path, 'ls-files');
      return {
        files: inside.map((inner) => resolve(path, inner)),
        now: new Map(),
        before: overlayAt(path, before, inside),
      };
    });
  const files = names.map((name) => resolve(root, name));
  return joined([{ files, now: overlayAt(root, '', differing), before: overlayAt(root, 'HEAD', names) }, ...nested]);
}
