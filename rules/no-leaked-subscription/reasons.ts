import { about, guess, high, medium, notFollowed, proof, type Reason } from '../../src/engine/verdict.ts';
import { asyncEffectsOf } from '../../src/model/react/async-effects.ts';
import { throwsOnBadCleanup } from '../../src/model/react/effects.ts';
import { evidenceOfKeeping, type KeepingEvidence } from '../../src/model/resources/keeping.ts';
import { isAborted } from '../../src/model/resources/lifetimes.ts';
import { fact, surely } from '../../src/model/time/answers.ts';
import { LIFETIME_REASONS, OWN_TARGET, type Running } from '../../src/reasons/lifetimes.ts';
import { holderOf } from '../../src/syntax/ast.ts';
import type { Fate } from './fate.ts';
import type { Harm } from './harm.ts';
import type { LeakCause } from './leaks.ts';
import { diesWithItsTarget, runsOncePerMount } from './owned-targets.ts';

/** A subscription that may be left running. */
export interface Candidate extends Running {
  harm: () => Harm | undefined;
  cause: LeakCause | undefined;
}

export const HURTS = high<Candidate>(
  'piles-up',
  'The source outlives the component, the subscription is started again, and its handler does more than set own state.',
  // A cleanup seldom overtakes a wait, and what its own file has no way to stop is mostly started where that comes once.
  ({ harm, cause, started }) =>
    cause !== 'arrives-late' && (cause !== 'never-stopped' || holderOf(started.node)) && harm(),
);

const evidenceFor = ({ started, body }: Running): KeepingEvidence | 'table' | undefined =>
  started.api.isUnconfirmed ? evidenceOfKeeping(started, body) : 'table';

export const UNCONFIRMED_CALL = notFollowed<Running>(
  'not-known-to-subscribe',
  'Nothing in the project shows that the function keeps its callback.',
  (running) => !evidenceFor(running),
);

export const NAMED_ONLY = guess<Running>(
  'named-like-a-subscription',
  'Only its name says that the function keeps its callback, and it may keep just the last one.',
  (running) => evidenceFor(running) === 'name',
);

export const UNRELEASED = medium<unknown>(
  'unreleased',
  'The subscription outlives the effect or the component that has started it.',
);

export const EFFECT_REASONS: Reason<Candidate & { fate: Fate }>[] = [
  ...about(
    ({ fate }: { fate: Fate }) => fate,
    [
      proof(
        'async-effect',
        'The effect is async and so loses the cleanup that would remove it, which no-async-effect reports.',
        ({ body, working }) =>
          fact(
            working !== undefined && asyncEffectsOf(body.file).some(({ callback }) => callback.node === body.unit.node),
          ),
      ),
      proof('released', 'The cleanup removes it.', (fate) => surely(fate.isReleased)),
      proof('aborted', 'It has a signal that the cleanup aborts.', ({ started, body }) =>
        surely(isAborted(started, body)),
      ),
    ],
  ),
  UNCONFIRMED_CALL,
  ...about(
    ({ fate }: { fate: Fate }) => fate,
    [
      notFollowed(
        'handed-on',
        'Its result goes to code that may clean it up.',
        (fate) =>
          fate.flaw()?.cause !== 'only-on-unmount' &&
          (!fate.flaw() ||
            fate.isHandedOn ||
            (!fate.working && (fate.ownership.isReadFromRef || fate.isReadFromState()))),
      ),
      proof('released-elsewhere', 'The effect runs once, and another cleanup removes it.', (fate) =>
        surely(
          runsOncePerMount(fate.effect) && fate.flaw()?.cause !== 'arrives-late' ? fate.isReleasedElsewhere() : 'no',
        ),
      ),
      guess(
        'may-be-released-elsewhere',
        'Another cleanup removes it, and may do so each time that this effect runs again.',
        mayBeReleasedElsewhere,
      ),
      guess(
        'guarded-service',
        'A function of another file starts it behind a condition, or stops the last one first, so it may be meant to live as long as the app.',
        (fate) => fate.flaw()?.cause === 'never-stopped' && fate.isStartedAtMostOnce(),
      ),
      guess('only-sampled', 'It is removed again at once, so it may be there only to get the current value.', (fate) =>
        fate.isOnlySampled(),
      ),
      guess(
        'released-behind-flag',
        'The cleanup removes it under a condition on a variable, a ref or a call, which may hold whenever it was started.',
        (fate) => fate.flaw()?.cause === 'under-condition' && fate.hindrance()?.answer === 'unknown',
      ),
      guess(
        'releases-itself',
        'A listener or timer of the same code cleans it up, so it has an end of its own.',
        (fate) => !fate.working && fate.releasesItself(),
      ),
      guess(
        'own-target',
        OWN_TARGET,
        (fate) =>
          !fate.working &&
          !fate.failed &&
          fate.flaw()?.cause !== 'released-at-once' &&
          diesWithItsTarget(fate.started, fate.effect),
      ),
      high(
        'cleanup-throws',
        'The effect returns something that is no function, and React throws when it calls that.',
        ({ flaw, effect }) => flaw()?.cause === 'returned-object' && throwsOnBadCleanup(effect),
      ),
    ],
  ),
  NAMED_ONLY,
  ...LIFETIME_REASONS,
  HURTS,
  UNRELEASED,
];

/** Shutting the target down at the end does not excuse a cleanup that fails between two runs. */
function mayBeReleasedElsewhere(fate: Fate): boolean {
  const cause = fate.flaw()?.cause;
  const isUntried = fate.working
    ? cause === 'early-exit' || cause === 'under-condition'
    : !fate.failed && cause !== 'only-on-unmount';
  return isUntried && fate.isReleasedElsewhere() !== 'no';
}
