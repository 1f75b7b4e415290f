import { high, medium, type Reason } from '../engine/verdict.ts';
import { throwsOnBadCleanup, type Effect } from '../model/react/effects.ts';

/** For an effect that returns something which is no function. */
export const BAD_CLEANUP_REASONS: Reason<Effect>[] = [
  high(
    'cleanup-throws',
    'The effect returns something that is no function, and React throws when it calls that.',
    throwsOnBadCleanup,
  ),
  medium('cleanup-lost', 'The effect returns something that is no function, so no cleanup runs.'),
];
