import { depsText, isSetBefore, safeDependencyText } from '../../src/edits/dependencies.ts';
import { repair, type Repair } from '../../src/edits/edits.ts';
import { addItem } from '../../src/edits/lists.ts';
import { certainFreshnessOf } from '../../src/model/change/identity.ts';
import { sourceOf } from '../../src/model/change/sources.ts';
import type { Read } from '../../src/model/react/reads.ts';
import { contains } from '../../src/syntax/ast.ts';
import type { StaleMemo } from './stale-memos.ts';

/** Lists what the memo misses, unless something among it is new on every render and would defeat it. */
export function listOmissions({ worst: { owner }, renewal: { hook, deps }, omissions }: StaleMemo): Repair | undefined {
  const { array } = deps;
  if (array?.frame !== owner || !contains(hook.node, array.node)) return undefined;
  const entries = omissions
    .filter(({ read, renewal }) => renewal && sourceOf(read.value, read.usage, renewal))
    .map(({ entry }) => entry);
  const canBeListed = (entry: Read): boolean =>
    contains(hook.node, entry.name) &&
    isSetBefore(entry.binding, hook.node, owner) &&
    !certainFreshnessOf(entry.value, owner);
  if (!entries.every(canBeListed)) return undefined;
  const added = depsText(entries.map((entry) => safeDependencyText(entry, owner))).slice(1, -1);
  return repair(`Add \`${added}\` to the dependencies`, [addItem(array.node, array.node.elements, added, owner.file)]);
}
