import { withoutCycles } from '../../src/collections.ts';
import { USER_EVENT_PROP } from '../../src/libraries/conventions.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { currentOf, type State } from '../../src/model/react/state.ts';
import { allRuns } from '../../src/model/time/runs.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { isDependency, usesOf, usesOfFunction } from '../../src/model/values/flow.ts';
import { Frame, type Site } from '../../src/model/values/frame.ts';
import {
  callReceiving,
  consumerOf,
  contains,
  endOf,
  invocationOf,
  lastName,
  startOf,
  type FunctionNode,
  type Node,
} from '../../src/syntax/ast.ts';
import { followsAwait, loopAround } from '../../src/syntax/control-flow.ts';
import type { Binding } from '../../src/syntax/scopes.ts';

// What the callers of a function mean for a copy of the state that it makes.

function usesOfFrame({ unit, file, outer }: Frame): Node[] {
  const fn = unit.node as FunctionNode;
  const node = callReceiving(fn);
  const isMemoized = node && outer && roleOf({ node, frame: outer }) === 'callback';
  return (isMemoized ? usesOf(node, file) : usesOfFunction(fn, file)).filter((use) => !isDependency(use));
}

/** Whether the site runs only in the handler of a user's event, once and before any wait, so that no update is missed. */
export const seesLatestState: (site: Site) => boolean = ({ node, frame }) =>
  !followsAwait(node, frame.unit) && !loopAround(node) && runsAtOnce(frame);

const runsAtOnce: (frame: Frame) => boolean = withoutCycles(false, (frame: Frame) => {
  const uses = usesOfFrame(frame);
  const callers = uses.filter(invocationOf).map((use) => frame.file.scopes.unitOf(use));
  return (
    new Set(callers).size === callers.length &&
    uses.every((use) => {
      const consumer = consumerOf(use);
      if (consumer.type !== 'JSXAttribute')
        return invocationOf(use) !== undefined && seesLatestState({ node: use, frame: frame.at(use) });
      return isHostTag(consumer.parent.name) || USER_EVENT_PROP.test(lastName(consumer.name) ?? '');
    })
  );
});

/** Whether a caller goes on to read the state, and so sees the change only because it is made in place. */
export const isReadByCaller: (frame: Frame, state: Binding) => boolean = withoutCycles(
  false,
  (frame: Frame, state: Binding) =>
    usesOfFrame(frame)
      .filter(invocationOf)
      .some((call) => {
        const caller = frame.at(call);
        const isReadNext = (use: Node): boolean => contains(caller.unit.node, use) && startOf(use) > endOf(call);
        return (
          caller.unit === state.unit ||
          frame.file.scopes.referencesTo(state).some(isReadNext) ||
          isReadByCaller(caller, state)
        );
      }),
);

/** Whether the function is run by an effect that a new state runs again, which would never end. */
export const restartsAnEffect = ({ unit, file }: Frame, state: State, owner: Frame): boolean =>
  effectsOf(file).some(
    (effect) =>
      effect.owner === owner &&
      (effect.deps.kind !== 'list' || effect.deps.values.includes(currentOf(state))) &&
      bodiesOf(effect).some((body) =>
        allRuns(body).some((run) => run.frame.unit === unit && run.timing !== 'repeatedly'),
      ),
  );
