import { uniqueBy } from '../../src/collections.ts';
import { isOwnStableHandle } from '../../src/edits/dependencies.ts';
import { capturesOf, isAlwaysCurrent } from '../../src/model/change/captures.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { triggerOf, type Trigger } from '../../src/model/change/triggers.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { isLogged, readsIn, type Read } from '../../src/model/react/reads.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import { hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { isTruthTest } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { perFile, type SourceFile } from '../../src/model/values/source-file.ts';
import { argumentAt } from '../../src/model/values/subscriptions.ts';
import { prefixesOf } from '../../src/model/values/values.ts';
import type { Call } from '../../src/syntax/ast.ts';
import { isFelt, mayBeFelt } from './closeness.ts';
import { isSnapshot, isUsedLater } from './intent.ts';

/** A value that a memo reads, and that changes without the memo being made again. */
export interface Omission {
  /** The read in the memo's own code: of the value, or of a function that holds it. */
  entry: Read;
  read: Read;
  source: Source;
  trigger: Trigger | undefined;
  isLatent: boolean;
}

export interface StaleMemo {
  owner: Frame;
  renewal: Renewal;
  /** The best shown first. */
  omissions: Omission[];
}

export const staleMemosOf = (file: SourceFile, withLatent: boolean): StaleMemo[] =>
  renderersOf(file).flatMap((owner) =>
    hookCallsIn(owner).flatMap((hook) => staleMemoAt(hook, owner, withLatent) ?? []),
  );

function staleMemoAt(hook: Site<Call>, owner: Frame, withLatent: boolean): StaleMemo | undefined {
  const role = hook.node.arguments.length > 1 ? roleOf(hook) : undefined;
  if (role !== 'memo' && role !== 'callback' && role !== 'handle') return undefined;
  const index = role === 'handle' ? 1 : 0;
  const callback = argumentAt(hook, index);
  if (!callback) return undefined;
  const deps = depsOf(hook, index + 1);
  // Telling what another hook's result is means reading its file, which is spared where the finding would be held back.
  const isWanted = (read: Read): boolean => withLatent || deps.kind !== 'list' || mayBeFelt(read, deps.values);
  const isUnlisted = (read: Read): boolean =>
    deps.kind === 'list' &&
    !isOwnStableHandle(read.binding, owner) &&
    !prefixesOf(read.value).some((prefix) => deps.values.includes(prefix));
  if (!readsIn(callback).some((read) => isUnlisted(read) && isWanted(read))) return undefined;
  const renewal = Renewal.of(hook, deps, owner);
  if (!renewal || renewal.deps.values.some((dep) => freshnessOf(dep, owner))) return undefined;

  const candidates = capturesOf({ owner, callback, renewals: [renewal] }).flatMap(
    ({ read, renewals, through: [entry = read] }) => {
      const misses = (keeper: Renewal): Source | undefined => sourceOf(read.value, read.usage, keeper);
      const source =
        renewals.includes(renewal) && isWanted(read) && !isAlwaysCurrent(read) && !isLogged(read) && misses(renewal);
      // An inner memo that misses the value too is the one to mend.
      const isOwn =
        source && entry.frame.file === owner.file && !renewals.some((inner) => inner !== renewal && misses(inner));
      return isOwn ? { entry, read, source } : [];
    },
  );
  const untold = candidates.filter(({ read }) => !isKeptCallbacksRead(read, hook));
  if (untold.length === 0 || (role !== 'handle' && !isUsedLater(renewal, owner))) return undefined;

  const omissions = uniqueBy(
    untold.toSorted((a, b) => Number(isTruthTest(a.read)) - Number(isTruthTest(b.read))),
    ({ read }) => read.value,
  ).map((candidate) => {
    const trigger = triggerOf(candidate.read, renewal);
    return {
      ...candidate,
      trigger,
      isLatent: !trigger || !isFelt(trigger, candidate.read, renewal) || isSnapshot(candidate.entry, renewal),
    };
  });
  const rank = ({ trigger, isLatent }: Omission): number => (isLatent ? 2 : 0) + Number(!trigger?.steps.length);
  return { owner, renewal, omissions: omissions.toSorted((a, b) => rank(a) - rank(b)) };
}

/** no-stale-closure tells what a listener reads through this memo. */
function isKeptCallbacksRead(read: Read, hook: Site<Call>): boolean {
  return keptReadsOf(hook.frame.file).some(
    (capture) => capture.read.node === read.node && capture.renewals.some((renewal) => renewal.hook.node === hook.node),
  );
}

const keptReadsOf = perFile((file) =>
  keptCallbacksOf(file)
    .filter(({ noun }) => noun !== 'cleanup')
    .flatMap(capturesOf),
);
