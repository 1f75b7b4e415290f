import { high, low, medium, type Reason } from '../../src/engine/verdict.ts';
import type { DetachedRead } from './detached-refs.ts';
import type { Rerun } from './reruns.ts';

export const DETACHED_REASONS: Reason<DetachedRead>[] = [
  high(
    'ref-is-null',
    "The cleanup takes a member of an element's ref, which is null on unmount, so it throws.",
    ({ isConditional }) => !isConditional,
  ),
  medium('ref-is-null-if-reached', "The cleanup takes a member of an element's ref, under a condition that can hold."),
];

export const GUARD_REASONS: Reason<Rerun | undefined>[] = [
  medium(
    'runs-again',
    'The cleanup leaves a guard set, and Strict Mode, an `Activity` or a dependency is seen to run the effect again.',
    (rerun) => rerun,
  ),
  low('no-second-run', 'The cleanup leaves a guard set, but nothing in sight runs the effect again.'),
];
