import { guess, proof, type Reason } from '../engine/verdict.ts';
import { EFFECT_HOOKS } from '../libraries/hooks.ts';
import { certainFreshnessOf } from '../model/change/identity.ts';
import { sourceOf } from '../model/change/sources.ts';
import { stepsFrom, type TriggerStep } from '../model/change/triggers.ts';
import { rendererAround } from '../model/react/components.ts';
import { depsOf } from '../model/react/effects.ts';
import { allRuns } from '../model/react/execution.ts';
import { stateRead, stateSetAt, type State } from '../model/react/state.ts';
import { callAlongside } from '../model/react/together.ts';
import { allocationOf } from '../model/values/allocations.ts';
import { calleeApi, hookCallsIn } from '../model/values/api.ts';
import { bodyOf, functionsOf } from '../model/values/origins.ts';
import { argumentOf, isFunctionValue, memberOf, pathOf, rootOf } from '../model/values/values.ts';
import { contains } from '../syntax/ast.ts';
import { someName } from '../syntax/search.ts';

// What speaks against a place that changes a value or hands it down.

export const isThroughContext = (step: TriggerStep): boolean => stepsFrom(step).some(({ role }) => role === 'provided');
const setsState = ({ lead }: TriggerStep): boolean => lead.kind === 'state';

export const STEP_REASONS: Reason<TriggerStep>[] = [
  proof(
    'listed-prop-always-new',
    'The caller makes a listed value anew on every render, which re-creates the callback just as often.',
    ({ given, frame }) => given?.alongside.some((other) => certainFreshnessOf(other, rendererAround(frame) ?? frame)),
  ),
  proof('listed-state-replaced', 'Whenever it is set, listed state is set to a new object.', replacesListedState),
  guess(
    'provider-loads',
    'A provider loads the record at start-up or replaces it whole, and is not seen to change what is read.',
    (step) => {
      const { keys } = pathOf(step.lead.value);
      return (
        setsState(step) &&
        isThroughContext(step) &&
        (runsAtStartUp(step) || (keys.length > 2 && !someName(step.node, (name) => name === keys.at(-1))))
      );
    },
  ),
];

function replacesListedState(step: TriggerStep): unknown {
  const { lead } = step;
  if (step.role !== 'set' || !setsState(step)) return false;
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

/** Whether code runs only once, after its component has mounted: it loads something, and then leaves it. */
function runsAtStartUp({ node, frame, lead }: TriggerStep): boolean {
  return hookCallsIn(lead.site.frame).some((hook) => {
    if (!contains(hook.node, node) || !EFFECT_HOOKS.has(calleeApi(hook))) return false;
    const deps = depsOf(hook);
    if (deps.kind !== 'list' || deps.values.some((dep) => sourceOf(dep, 'data'))) return false;
    const runs = functionsOf(argumentOf(hook, 0)).flatMap((fn) => allRuns(bodyOf(fn)));
    return runs.some((run) => run.frame.unit === frame.unit && run.timing !== 'repeatedly');
  });
}
