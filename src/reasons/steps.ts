import { proof, type Reason } from '../engine/verdict.ts';
import { certainFreshnessOf } from '../model/change/identity.ts';
import { stepsFrom, type TriggerStep } from '../model/change/triggers.ts';
import { rendererAround } from '../model/react/components.ts';
import { stateRead, stateSetAt, type State } from '../model/react/state.ts';
import { callAlongside } from '../model/time/together.ts';
import { allocationOf } from '../model/values/allocations.ts';
import { argumentOf, isFunctionValue, memberOf, rootOf } from '../model/values/values.ts';

// What speaks against a place that changes a value or hands it down.

export const isThroughContext = (step: TriggerStep): boolean => stepsFrom(step).some(({ role }) => role === 'provided');

export const STEP_REASONS: Reason<TriggerStep>[] = [
  proof(
    'listed-prop-always-new',
    'The caller makes a listed value anew on every render, which re-creates the callback just as often.',
    ({ given, frame }) => given?.alongside.some((other) => certainFreshnessOf(other, rendererAround(frame) ?? frame)),
  ),
  proof('listed-state-replaced', 'Whenever it is set, listed state is set to a new object.', replacesListedState),
];

function replacesListedState(step: TriggerStep): unknown {
  const { lead } = step;
  if (step.role !== 'set' || lead.kind !== 'state') return false;
  const others = lead.listed.values
    .flatMap((value) => stateRead(memberOf(rootOf(value), '0')) ?? [])
    .filter((state) => state !== lead.site);
  return (
    others.length > 0 &&
    callAlongside(
      step,
      (call) =>
        others.includes(stateSetAt(call) as State) &&
        allocationOf(argumentOf(call, 0)) &&
        !isFunctionValue(argumentOf(call, 0)),
    )
  );
}
