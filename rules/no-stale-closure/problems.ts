import { groupBy } from '../../src/collections.ts';
import { additionTo, lackingMemoAt } from '../../src/edits/stale/memos.ts';
import type { Problem } from '../../src/engine/rule.ts';
import { Renewal } from '../../src/model/change/renewal.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { Frame, type Site } from '../../src/model/values/frame.ts';
import { SourceFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { callReceiving, type Call } from '../../src/syntax/ast.ts';
import type { StaleRead } from './stale-reads.ts';

export interface StaleProblem extends Problem {
  /** Its stale reads, and those of other callbacks at the same places, without which no finding would go. */
  members: StaleRead[];
  /** The memo of this component that has the dependency array, which no-stale-memo may report too. */
  memo: Site<Call> | undefined;
}

/**
 * A kept callback with all its stale reads is one problem, and so are the callbacks of one effect that miss the same value.
 * A memo is one problem whichever callbacks use it, and so is each call of a hook that freezes its argument.
 */
export function problemsOf(stale: StaleRead[], file: SourceFile): Map<StaleRead, StaleProblem> {
  const problems = new Map<StaleRead, StaleProblem>();
  const byPlace = groupBy(stale, ({ read }) => read.node);
  for (const all of groupBy(stale, ({ renewal }) => renewal.hook.node).values()) {
    const { renewal, kept } = all[0] as StaleRead;
    const { hook, deps } = renewal;
    const commentAt = deps.array?.frame.file === file && !deps.array.frame.caller ? deps.array.node : undefined;
    const memo = sharedMemoOf(renewal, kept.owner);
    const owningMemo = memo ?? memoMendedWith(all);
    const isOne = owningMemo !== undefined || roleOf(hook) !== undefined || all.some(({ frozenAt }) => frozenAt);
    for (const group of isOne ? [all] : connected(all)) {
      const { read } = group[0] as StaleRead;
      const cause = owningMemo?.node ?? (isOne && hook.frame.file === file ? hook.node : read.node);
      const members = [...new Set([...group, ...group.flatMap((one) => byPlace.get(one.read.node) ?? [])])];
      const problem = { cause, commentAt, members, memo };
      for (const one of group) problems.set(one, problem);
    }
  }
  return problems;
}

/** A focus effect goes by the dependencies of its `useCallback`. It is one problem with that if listing mends both. */
function sharedMemoOf(renewal: Renewal, owner: Frame): Site<Call> | undefined {
  const memo = memoOf(renewal, owner);
  const lacking = memo && memo.node !== renewal.hook.node ? lackingMemoAt(memo) : undefined;
  return lacking && !additionTo(lacking) ? undefined : memo;
}

/** The memo around these callbacks, if they make all of its stale reads, so that any edit of theirs mends it too. */
function memoMendedWith(all: StaleRead[]): Site<Call> | undefined {
  const { renewal, kept } = all[0] as StaleRead;
  const memo = memoOf(renewal, kept.owner);
  const made = new Set(all.flatMap(({ reads }) => reads.map(({ node }) => node)));
  return memo && lackingMemoAt(memo)?.captures.every(({ read }) => made.has(read.node)) ? memo : undefined;
}

/** The `useMemo` or `useCallback` of the owner in which the dependency array is written. */
export function memoOf({ deps: { array } }: Renewal, owner: Frame): Site<Call> | undefined {
  const node = array?.frame === owner ? callReceiving(array.node) : undefined;
  const role = node && roleOf({ node, frame: owner });
  return node && (role === 'memo' || role === 'callback') ? { node, frame: owner } : undefined;
}

/** The groups within which reads are joined by their callback or by their value. */
function connected(all: StaleRead[]): StaleRead[][] {
  const byCallback = groupBy(all, ({ kept }) => kept.callback.value);
  const byValue = groupBy(all, ({ read }) => valueOf(heldBy(read), read.frame));
  const left = new Set(all);
  const groups: StaleRead[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const one of group) {
      const { kept, read } = one;
      left.delete(one);
      const near = [byCallback.get(kept.callback.value), byValue.get(valueOf(heldBy(read), read.frame))];
      for (const other of near.flatMap((some) => some?.splice(0) ?? [])) group.add(other);
    }
    groups.push([...group]);
  }
  return groups;
}
