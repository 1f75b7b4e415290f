import { depsText, isSetBefore } from '../../../src/edits/dependencies.ts';
import { insertAt, repair, replace, type Repair } from '../../../src/edits/edits.ts';
import { endOfItem } from '../../../src/edits/lists.ts';
import { swapCallee } from '../../../src/edits/react-imports.ts';
import { setsWhatItReads } from '../../../src/edits/stale/memos.ts';
import { CALLBACK_WRAPPER } from '../../../src/libraries/conventions.ts';
import { isOwnStableHandle } from '../../../src/model/change/omissions.ts';
import { steadinessOf } from '../../../src/model/change/steadiness.ts';
import { depsOf } from '../../../src/model/react/effects.ts';
import { heldBy, readsIn, type Read } from '../../../src/model/react/reads.ts';
import { hookCallsIn } from '../../../src/model/values/api.ts';
import { usesOf } from '../../../src/model/values/flow.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import {
  accessOn,
  contains,
  endOf,
  isCall,
  keyOf,
  lastName,
  startOf,
  unwrap,
  type Call,
} from '../../../src/syntax/ast.ts';
import { readsCurrent } from '../../../src/syntax/search.ts';
import type { StaleRead } from '../stale-reads.ts';

/** `useRef(PanResponder.create(…))` becomes a memo, unless its own handlers would replace it in mid-gesture. */
export function memoInsteadOfRef({ kept: { owner }, renewal: { hook } }: StaleRead): Repair | undefined {
  const { file } = owner;
  const [made] = hook.node.arguments;
  const uses = usesOf(hook.node, file).map(accessOn);
  if (!made || !isCall(unwrap(made)) || uses.some((use) => !use || keyOf(use) !== 'current')) return undefined;
  // A hook that uses the ref would have to list the memo, and then run again with it.
  const listing = hookCallsIn(owner).filter((other) => depsOf(other).kind === 'list');
  if (uses.some((use) => use && listing.some(({ node }) => node !== hook.node && contains(node, use))))
    return undefined;
  const reads = readsIn({ node: made, frame: owner }).filter(
    ({ binding }) => binding.unit === owner.unit && !isOwnStableHandle(binding, owner),
  );
  const canBeListed = (read: Read): boolean =>
    isSetBefore(read.binding, hook.node, owner) && steadinessOf(valueOf(heldBy(read), owner), owner) !== 'fresh';
  if (
    !reads.every(canBeListed) ||
    setsWhatItReads(hook, reads) ||
    readsCurrent(made) ||
    CALLBACK_WRAPPER.test(lastName((unwrap(made) as Call).callee) ?? '')
  )
    return undefined;
  const deps = depsText(reads.map((read) => file.textOf(heldBy(read))));
  return repair(`Create it in \`useMemo\`, with the dependency array \`${deps}\``, [
    swapCallee(hook, 'useMemo'),
    insertAt(startOf(made), '() => '),
    insertAt(endOfItem(made, hook.node, file), `, ${deps}`),
    ...uses.map((use) => use && replace({ start: endOf(use.object), end: endOf(use) }, '')),
  ]);
}
