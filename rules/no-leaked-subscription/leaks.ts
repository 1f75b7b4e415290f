import { lazy } from '../../src/collections.ts';
import type { Judge, Ranking } from '../../src/engine/verdict.ts';
import { LISTENER_SET } from '../../src/libraries/subscriptions.ts';
import { bodiesOf, effectsOf, type Effect } from '../../src/model/react/effects.ts';
import type { Mismatch } from '../../src/model/resources/releases.ts';
import { maybeStartedBy, startedBy, type Started } from '../../src/model/resources/started.ts';
import type { Step } from '../../src/model/time/runs.ts';
import { creationOf, type Frame, type Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import type { Call } from '../../src/syntax/ast.ts';
import { Fate } from './fate.ts';
import { harmOf, type Harm } from './harm.ts';
import { EFFECT_REASONS, HURTS } from './reasons.ts';

export type LeakCause =
  | Mismatch
  | 'no-cleanup'
  | 'not-in-cleanup'
  | 'early-exit'
  | 'returned-object'
  | 'release-dropped'
  | 'released-at-once'
  | 'overwritten'
  | 'kept-in-state'
  | 'ref-cleared'
  | 'arrives-late'
  | 'not-on-unmount'
  | 'only-on-unmount'
  | 'under-condition'
  | 'not-chosen'
  | 'never-stopped'
  | 'ref-callback-keeps'
  | 'ref-cleanup-ignored'
  | 'class-keeps'
  | 'handler-keeps'
  | 'added-by-each-event';

export interface Leak {
  effect: Effect;
  /** The effect's function. */
  body: Frame;
  started: Started;
  /** The call to report: the one that subscribes, or the call of the helper that does. */
  call: Step<Call>;
  cause: LeakCause;
  /** The code that shows the cause. */
  evidence: Site | undefined;
  verdict: Ranking;
  harm: Harm | undefined;
  /** All the leaks of the same function, this one included. */
  neighbours: Leak[];
}

export const leaksOf = (file: SourceFile, judge: Judge): Leak[] =>
  effectsOf(file).flatMap((effect) =>
    bodiesOf(effect).flatMap((body) => {
      const neighbours: Leak[] = [];
      const leaks = [...startedBy(body), ...maybeStartedBy(body)].flatMap((started) => {
        const fate = new Fate(effect, body, started);
        const { ownCall: own, isForeign } = fate;
        if (!own || own.frame.file !== file) return [];
        const flaw = fate.flaw();
        // A helper that hands back the release is right; its caller is not. Other files' faults are not told here.
        const isCallersFault =
          flaw && (CALLERS_FAULTS.has(flaw.cause) || (flaw.cause === 'not-on-unmount' && isForeign));
        if (
          flaw &&
          (started.api === LISTENER_SET
            ? !isCallersFault || flaw.cause === 'never-stopped'
            : isForeign && !isCallersFault)
        )
          return [];
        const call = isCallersFault || isForeign ? own : started;
        const harm = lazy(() =>
          flaw?.cause === 'released-at-once' || flaw?.cause === 'returned-object'
            ? undefined
            : harmOf(
                started,
                creationOf(effect.owner) as Site,
                effect.deps.kind === 'list' ? effect.deps.values : [],
                judge,
              ),
        );
        const verdict = judge.verdictOn(call, EFFECT_REASONS, { fate, started, body, harm, cause: flaw?.cause });
        return verdict && flaw
          ? {
              effect,
              body,
              started,
              call,
              ...flaw,
              verdict,
              harm: verdict.id === HURTS.id ? harm() : undefined,
              neighbours,
            }
          : [];
      });
      neighbours.push(...leaks);
      return leaks;
    }),
  );

const CALLERS_FAULTS = new Set<LeakCause>(['release-dropped', 'returned-object', 'early-exit', 'never-stopped']);
