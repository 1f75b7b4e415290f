import { guess, type Reason } from '../engine/verdict.ts';
import { ID_NAME } from '../libraries/conventions.ts';
import { stepsFrom, type TriggerStep } from '../model/change/triggers.ts';
import type { Occasion } from './occasions.ts';

// What speaks against a place that changes a value or hands it down.

export const isThroughContext = (step: TriggerStep): boolean => stepsFrom(step).some(({ role }) => role === 'provided');

export const OCCASION_REASONS: Reason<Occasion>[] = [
  guess(
    'unlikely-order',
    'It happens only with two runs that overlap, a disabled control, or a reader that is mounted although a dialog or a layout seems to hold it back.',
    ({ isUnlikely }) => isUnlikely,
  ),
  guess(
    'listed-set-alongside',
    'Something that is listed, or a key, is set along with it, and mostly to another value.',
    ({ story }) => story?.assumesSameValue,
  ),
  guess(
    'computed-from-afar',
    'What is read is only computed from a value that changes somewhere else, and mostly comes out the same.',
    ({ story, isOwnState }) => !isOwnState && story?.changes === 'unknown' && story.runs === 'unknown',
  ),
  guess(
    'loaded-before-mount',
    'An effect further up loads the value, and a condition on the way down mostly holds the reader back until then.',
    ({ story }) =>
      story?.isAboveGate &&
      story.runs === 'unknown' &&
      story.cause.kind === 'effect' &&
      story.wait?.arrival === 'response',
  ),
  guess(
    'same-record',
    'Only the id of a record is read, and a record that is fetched again mostly keeps its id.',
    reloadsRecord,
  ),
];

function reloadsRecord({ story }: Occasion): boolean {
  return (
    story !== undefined &&
    !story.wasEmpty &&
    !story.hasNewField &&
    story.changedFields.length > 0 &&
    story.changedFields.every((name) => ID_NAME.test(name)) &&
    (story.wait !== undefined || story.cause.kind !== 'handler')
  );
}
