import { lazy } from '../../src/collections.ts';
import type { Judge, Ranking } from '../../src/engine/verdict.ts';
import { capturesOf } from '../../src/model/change/captures.ts';
import { omitsSomething } from '../../src/model/change/omissions.ts';
import { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf } from '../../src/model/change/sources.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { readsIn, type Read } from '../../src/model/react/reads.ts';
import { hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { isTruthTest } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentAt } from '../../src/model/values/subscriptions.ts';
import { consequenceOf, outletOf, type StaleCandidate } from '../../src/reasons/stale-values.ts';
import { TriggerSearch } from '../../src/reasons/trigger-search.ts';
import type { Call } from '../../src/syntax/ast.ts';
import { REASONS, searchReasonsFor } from './reasons.ts';

// For each memo that reads something which it does not list, judges what it captures. One omission is reported:
//
//   const save = useCallback(() => post(draft, theme), [theme]);   // omits `draft`

/** A value that a memo reads, and that may change without the memo being re-created. */
export interface Omission extends StaleCandidate {
  owner: Frame;
  hook: Site<Call>;
  /** The read in the memo's own code: of the value, or of a function that holds it. */
  entry: Read;
  /** The memos inside it that miss the value too. */
  inner: Renewal[];
}

export interface StaleMemo {
  worst: Omission;
  renewal: Renewal;
  verdict: Ranking;
  omissions: Omission[];
}

export const staleMemosOf = (file: SourceFile, judge: Judge): StaleMemo[] =>
  renderersOf(file).flatMap((owner) => hookCallsIn(owner).flatMap((hook) => staleMemoAt(hook, owner, judge) ?? []));

function staleMemoAt(hook: Site<Call>, owner: Frame, judge: Judge): StaleMemo | undefined {
  const role = hook.node.arguments.length > 1 ? roleOf(hook) : undefined;
  const index = role === 'handle' ? 1 : 0;
  const callback = (role === 'memo' || role === 'callback' || role === 'handle') && argumentAt(hook, index);
  if (!callback) return undefined;
  const deps = depsOf(hook, index + 1);
  const renewal = omitsSomething(callback, deps, owner) ? Renewal.of(hook, deps, owner) : undefined;
  if (!renewal && !judge.explains) return undefined;
  const captures = renewal
    ? capturesOf({ owner, callback, renewals: [renewal] })
    : readsIn(callback)
        .slice(0, 1)
        .map((read) => ({ read, renewals: [], through: [], reachedAt: [] }));
  const omissions = captures
    .map(({ read, renewals, reachedAt, through: [entry = read] }): Omission => ({
      owner,
      hook,
      entry,
      read,
      renewal: renewals.find((each) => each === renewal),
      inner: renewals.filter((each) => each !== renewal),
      trigger: lazy(() =>
        new TriggerSearch(judge, searchReasonsFor(read, hook), {
          owner,
          read,
          deps: renewal?.deps.values ?? [],
          reachedAt,
        }).of(read, renewal as Renewal),
      ),
    }))
    .filter(({ entry }) => entry.frame.file === owner.file)
    .sort(
      (a, b) => Number(!a.renewal) - Number(!b.renewal) || Number(isTruthTest(a.read)) - Number(isTruthTest(b.read)),
    );
  const best = judge.bestOf(REASONS, outgoingFirst(omissions), ({ entry }) => entry, 0);
  return best && renewal && { worst: best.candidate, verdict: best.verdict, renewal, omissions };
}

/** The finding stands at a value that leaves the memo, if there is one. */
function* outgoingFirst(omissions: Omission[]): Generator<Omission> {
  const others: Omission[] = [];
  for (const omission of omissions) {
    const { read, renewal } = omission;
    const source = omissions.length > 1 && renewal && sourceOf(read.value, read.usage, renewal);
    if (source && (read.usage === 'call' ? source.kind === 'prop' && consequenceOf(omission) : outletOf(read)))
      yield omission;
    else others.push(omission);
  }
  yield* others;
}
