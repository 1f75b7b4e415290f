import { cached, groupBy, lazy, uniqueBy } from '../../src/collections.ts';
import type { Judge, Ranking } from '../../src/engine/verdict.ts';
import { capturesOf, isAlwaysCurrent, type Capture } from '../../src/model/change/captures.ts';
import type { Closure } from '../../src/model/change/lives.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { heldBy, isLogged, type Read } from '../../src/model/react/reads.ts';
import { keptCallbacksOf, suspectCallbacksOf } from '../../src/model/resources/keepers.ts';
import type { KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { attemptAt, isReleaseName } from '../../src/model/resources/releases.ts';
import type { Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { valueOf, type Value } from '../../src/model/values/values.ts';
import type { StaleCandidate } from '../../src/reasons/stale-values.ts';
import { TriggerSearch, type Trigger } from '../../src/reasons/trigger-search.ts';
import { callReceiving, isCall, type Call } from '../../src/syntax/ast.ts';
import { REASONS, searchReasonsFor } from './reasons.ts';

// For each callback that outlives its render, takes what it captures, and judges the reads of each value together:
//
//   useEffect(() => subscribe(() => send(user.id, user.name, theme)), []);
//
// This gives one finding for `user`, at its first read that is not ruled out, and one for `theme`.

export type Route = Pick<Capture, 'through' | 'renewals'>;

export type Candidate = Capture & StaleCandidate & { kept: KeptCallback };

/** A value that a long-lived callback reads, and that changes without the callback being replaced. */
export interface StaleRead extends Candidate {
  renewal: Renewal;
  verdict: Ranking;
  /** The read that has the verdict. */
  worst: Candidate;
  source: Source;
  /** The ways from the callback to each of the reads. */
  routes: Route[];
  /** All its reads in the callback and in the functions that it calls. */
  reads: Read[];
  /** The stale values of the same callback, this one included. */
  siblings: StaleRead[];
}

/** A function that is kept under the same dependencies gives the same findings each time, so this many will do. */
const MAX_ALIKE = 8;

export function staleReadsOf(file: SourceFile, judge: Judge): StaleRead[] {
  const reported = new Map<Value, KeptCallback[]>();
  return (judge.explains ? keptCallbacksOf : suspectCallbacksOf)(file).flatMap((kept) => {
    const earlier = cached(reported, kept.callback.value, (): KeptCallback[] => []);
    if (earlier.filter((other) => areKeptAlike(kept, other)).length >= MAX_ALIKE) return [];
    const stale = staleReadsIn(kept, file, judge);
    if (stale.length > 0) earlier.push(kept);
    return stale;
  });
}

function areKeptAlike(one: KeptCallback, other: KeptCallback): boolean {
  const [ofOne, ofOther] = [one, other].map(({ renewals }) => renewals.flatMap(({ deps }) => deps.values)) as [
    Value[],
    Value[],
  ];
  return one.noun === other.noun && ofOne.length === ofOther.length && ofOne.every((dep) => ofOther.includes(dep));
}

function staleReadsIn(kept: KeptCallback, file: SourceFile, judge: Judge): StaleRead[] {
  const isEndedBy = releaseTestFor(kept);
  const candidates = capturesOf(kept, kept.noun === 'cleanup' ? isRemoved : undefined)
    .filter(({ read }) => read.frame.file === file)
    .flatMap((capture) => candidatesOf(capture, kept, isEndedBy, judge));
  const siblings: StaleRead[] = [];
  // `user.id` and `user.name` are one value; `props.user` and `props.theme` are two.
  for (const group of groupBy(candidates, ({ read }) => valueOf(heldBy(read), read.frame)).values()) {
    const best = judge.bestOf(
      REASONS,
      group.toSorted((a, b) => Number(isLogged(a.read)) - Number(isLogged(b.read))),
      ({ read }) => read,
    );
    const source = best?.candidate.trigger().source;
    if (!best || !source) continue;
    const routes = uniqueBy(group, ({ through }) => through).filter(
      ({ read, renewal }) => renewal && sourceOf(read.value, read.usage, renewal) && !isAlwaysCurrent(read),
    );
    const first = (routes[0]?.read === best.candidate.read ? best.candidate : routes[0]) as Candidate & {
      renewal: Renewal;
    };
    siblings.push({
      ...first,
      verdict: best.verdict,
      worst: best.candidate,
      source,
      routes,
      reads: routes.map(({ read }) => read),
      siblings,
    });
  }
  return siblings;
}

/** One for each hook that keeps the read and does not list it, innermost first. */
function candidatesOf(
  capture: Capture,
  kept: KeptCallback,
  isEndedBy: Closure['isEndedBy'],
  judge: Judge,
): Candidate[] {
  const { read, renewals, reachedAt } = capture;
  const missing = renewals.filter((each) => renewals.length === 1 || sourceOf(read.value, read.usage, each));
  return (missing.length > 0 ? missing.toReversed() : [renewals[0]]).map((renewal) => {
    const closure = { owner: kept.owner, read, deps: renewal?.deps.values ?? [], reachedAt, isEndedBy };
    const search = (): Trigger =>
      new TriggerSearch(judge, searchReasonsFor(kept), closure).of(read, renewal as Renewal);
    return { ...capture, kept, renewal, trigger: lazy(search) };
  });
}

function releaseTestFor(kept: KeptCallback): Closure['isEndedBy'] {
  const subscription = lazy(() => isCall(kept.node) && subscriptionAt(kept as Site<Call>));
  return (call) => {
    const started = isReleaseName(call) && subscription();
    return !!started && attemptAt(call, started) === 'released';
  };
}

/** A listener that a cleanup only removes does not run there. */
function isRemoved({ node, frame, usage }: Read): boolean {
  const receiver = usage !== 'call' && callReceiving(node);
  return Boolean(receiver && isReleaseName({ node: receiver, frame }));
}
