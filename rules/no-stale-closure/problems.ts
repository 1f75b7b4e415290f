import { groupBy } from '../../src/collections.ts';
import type { Problem } from '../../src/engine/rule.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { SourceFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';
import type { StaleRead } from './stale-reads.ts';

/**
 * A kept callback with all its stale reads is one problem, and so are the callbacks of one effect that miss the same value.
 * A memo is one problem whichever callbacks use it, and so is each call of a hook that freezes its argument.
 */
export function problemsOf(stale: StaleRead[], file: SourceFile): Map<StaleRead, Problem> {
  const problems = new Map<StaleRead, Problem>();
  for (const all of groupBy(stale, ({ renewal }) => renewal.hook.node).values()) {
    const { hook, deps } = (all[0] as StaleRead).renewal;
    const commentAt = deps.array?.frame.file === file && !deps.array.frame.caller ? deps.array.node : undefined;
    const isOne = roleOf(hook) !== undefined || all.some(({ frozenAt }) => frozenAt);
    for (const group of isOne ? [all] : connected(all)) {
      const { read } = group[0] as StaleRead;
      const cause = isOne && hook.frame.file === file ? hook.node : read.node;
      for (const one of group) problems.set(one, { cause, commentAt });
    }
  }
  return problems;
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
