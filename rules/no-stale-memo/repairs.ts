import { depsText, isSetBefore, safeDependencyText } from '../../src/edits/dependencies.ts';
import { repair, type Repair } from '../../src/edits/edits.ts';
import { addItem } from '../../src/edits/lists.ts';
import { harmOfRerunning } from '../../src/edits/reruns.ts';
import { placeOf } from '../../src/engine/labels.ts';
import { sourceOf } from '../../src/model/change/sources.ts';
import { steadinessOf } from '../../src/model/change/steadiness.ts';
import type { Read } from '../../src/model/react/reads.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { nameOfCause } from '../../src/reasons/wording.ts';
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
    steadinessOf(entry.value, owner) !== 'fresh';
  if (!entries.every(canBeListed) || harmOfRerunning(hook)) return undefined;
  const added = depsText(entries.map((entry) => safeDependencyText(entry, owner))).slice(1, -1);
  return repair(`Add \`${added}\` to the dependency array`, [
    addItem(array.node, array.node.elements, added, owner.file),
  ]);
}

/** The words follow the same choice as the edit. */
export function remedyFor({ worst: { owner, entry }, renewal: { hook } }: StaleMemo, held: string): string {
  const harm = harmOfRerunning(hook);
  const byRef = roleOf(hook) !== 'memo';
  if (harm?.node === hook.node)
    return `Add \`${held}\` to the dependency array, unless the result is meant to stay as it was first computed.`;
  if (harm) {
    const { node, frame } = harm;
    const user =
      node.type === 'JSXAttribute'
        ? `what uses the ${nameOfCause({ node: node.name, frame })} prop`
        : nameOfCause(harm);
    const other = `${user} (${placeOf(harm, owner.file)})`;
    return byRef
      ? `Store the latest \`${held}\` in a ref, and read it from there. Adding it to the dependency array could also re-run ${other}.`
      : `Add \`${held}\` to the dependency array. First check that ${other} copes with a result that changes.`;
  }
  if (steadinessOf(entry.value, owner) === 'fresh')
    return `Memoize \`${held}\`, and then add it to the dependency array.`;
  return `Add \`${held}\` to the dependency array.`;
}
