import { firstOf, groupBy } from '../../src/collections.ts';
import { PAUSE_NAME } from '../../src/libraries/conventions.ts';
import { EVER_CHANGING } from '../../src/libraries/language.ts';
import { certainFreshnessOf, type Freshness } from '../../src/model/change/identity.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { kindOf, rendererAround } from '../../src/model/react/components.ts';
import { bodiesOf, depsOf, effectsOf, isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import {
  allRuns,
  callsOf,
  guardsOnStack,
  isUnder,
  stackOf,
  timingOf,
  type Step,
} from '../../src/model/react/execution.ts';
import { connectedProp, passedBy } from '../../src/model/react/passed.ts';
import { currentOf, stateRead, stateSetAt, type State } from '../../src/model/react/state.ts';
import { firstUsesOf } from '../../src/model/react/uses.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { calleeApi, calleeName, roleOf } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, originsOf, returnedBy, soleOrigin } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import {
  UNDEFINED,
  argumentOf,
  isCallValue,
  isFunctionValue,
  parameterValue,
  pathOf,
  rootOf,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import { isCall, methodOf, receiverOf, unwrap, type Call } from '../../src/syntax/ast.ts';
import { loopAround } from '../../src/syntax/control-flow.ts';

/** An effect that causes its own next run, for ever. */
export interface EffectLoop {
  effect: Effect;
  update: Site<Call>;
  state: State;
  /** Why the render that follows the update runs the effect again. */
  cause: 'no-deps' | 'own-state' | 'fresh-dep';
  /** The dependency, or the place where it is created anew. */
  dependency: Site | undefined;
  /** The prop whose default is that dependency. */
  defaulted?: Value;
}

export const effectLoopsOf = perFile((file): EffectLoop[] =>
  effectsOf(file).flatMap((effect) => {
    if (
      effect.hook.skipsRuns ||
      effect.deps.kind === 'unknown' ||
      (effect.deps.kind === 'list' && effect.deps.values.length === 0)
    )
      return [];
    return bodiesOf(effect).flatMap((body) => {
      const updates = groupBy(
        callsOf(allRuns(body)).filter((call) => call.frame.file === file),
        stateSetAt,
      );
      return [...updates].flatMap(([state, [update, ...others]]) => {
        // Of several updates the last may put the old value back.
        if (!state || !update || others.length > 0 || !isOwnCode(update, effect) || !isCertain(update, body)) return [];
        const rerun =
          roleOf(state) === 'state' && setsNewValue(update, state, body, effect.owner) && causeOfRerun(effect, state);
        return rerun ? { effect, update, state, ...rerun } : [];
      });
    });
  }),
);

/** It happens on every run, and without a pause that would make the loop a clock. */
function isCertain(update: Step<Call>, body: Frame): boolean {
  if (guardsOnStack(update).length > 0 || isUnder(update, 'timer', 'listener', 'iteration')) return false;
  const isOptional = ({ node, run }: Step): boolean =>
    loopAround(node) !== undefined ||
    (run.cue === 'promise' && unwrap(run.from?.node.arguments[0] ?? node) !== run.frame.unit.node) ||
    (run.from !== undefined && methodOf(run.from.node) === 'catch');
  if (stackOf(update).some(isOptional)) return false;
  return timingOf(update) === 'now' || !callsOf(allRuns(body)).some((call) => PAUSE_NAME.test(calleeName(call) ?? ''));
}

function setsNewValue(update: Site<Call>, state: State, body: Frame, owner: Frame): boolean {
  const given = argumentOf(update, 0);
  const updater = soleOrigin(given);
  if (!updater || !isFunctionValue(updater))
    return isNew(given, currentOf(state), body) || isRebuilt(given, owner) !== undefined;
  const inside = bodyOf(updater);
  return returnedBy(inside).every((result) => isNew(result, parameterValue(inside, 0), inside));
}

/** Whether a value that is computed in `run` is sure to differ from `previous`. */
function isNew(value: Value, previous: Value, run: Frame): boolean {
  return originsOf(value).every((origin) => {
    if (origin.kind !== 'expression' || !origin.frame.isInside(run.unit)) return false;
    const { node, frame } = origin;
    if (node.type === 'UnaryExpression') return node.operator === '!' && valueOf(node.argument, frame) === previous;
    if (node.type === 'BinaryExpression' && (node.operator === '+' || node.operator === '-')) {
      const sides = [valueOf(node.left, frame), valueOf(node.right, frame)];
      return sides.includes(previous) && sides.some((side) => side.kind === 'constant' && Boolean(side.constant));
    }
    if (allocationOf(origin)) return true;
    if (!isCall(node)) return false;
    const method = methodOf(node);
    const receiver = valueOf(receiverOf(node) ?? node, frame);
    if (method === 'then')
      return functionsOf(argumentOf({ node, frame }, 0)).some((fn) =>
        returnedBy(bodyOf(fn)).every((result) => isNew(result, previous, run)),
      );
    if (method === 'sort' || method === 'reverse') return isNew(receiver, previous, run);
    return (
      method === 'json' ||
      (method === 'concat' && receiver === previous) ||
      EVER_CHANGING.has(calleeApi({ node, frame }))
    );
  });
}

/** New on every render; for a default such as `items = []`, whenever the prop is left out. */
function isRebuilt(value: Value, owner: Frame): Freshness | undefined {
  const isOwnDefault =
    value.kind === 'defaulted' && kindOf(owner) === 'component' && rootOf(value.given).kind === 'parameter';
  const freshness = certainFreshnessOf(isOwnDefault ? value.fallback : value, owner);
  return freshness && !isCompiled(rendererAround(freshness.site.frame) ?? owner) ? freshness : undefined;
}

function causeOfRerun(
  { deps, owner, hook }: Effect,
  state: State,
): Pick<EffectLoop, 'cause' | 'dependency' | 'defaulted'> | undefined {
  // The compiler memoises the callback, whose identity is what a focus effect goes by.
  if (deps.kind !== 'list')
    return hook.deps === 'callback' && isCompiled(owner) ? undefined : { cause: 'no-deps', dependency: undefined };
  const { values, array } = deps;
  const index = values.findIndex((dep) => changesWith(dep, state, 0));
  if (index >= 0)
    return {
      cause: 'own-state',
      dependency: array && { node: array.node.elements[index] ?? array.node, frame: array.frame },
    };
  const fresh = values.filter((dep) => isRebuilt(dep, owner));
  const dep = fresh.find(({ kind }) => kind !== 'defaulted') ?? fresh.find((prop) => omissionOf(prop)) ?? fresh[0];
  return (
    dep && {
      cause: 'fresh-dep',
      dependency: isRebuilt(dep, owner)?.site,
      defaulted: dep.kind === 'defaulted' ? dep : undefined,
    }
  );
}

/** The state itself, or a callback that is made again whenever the state changes. */
function changesWith(dep: Value, state: State, depth: number): boolean {
  if (stateRead(dep) === state) return true;
  const memo = soleOrigin(dep);
  if (!memo || !isCallValue(memo) || roleOf(memo) !== 'callback' || depth > 4) return false;
  const deps = depsOf(memo);
  return deps.kind === 'list' && deps.values.some((inner) => changesWith(inner, state, depth + 1));
}

/** The use that leaves out a defaulted prop; `outside` if the uses are other people's, or yet to come. */
export function omissionOf(prop: Value): Site | 'outside' | undefined {
  const { root, keys } = pathOf(prop.kind === 'defaulted' ? prop.given : prop);
  if (root.kind !== 'parameter') return undefined;
  const uses = firstUsesOf(root.frame);
  const omitting = firstOf(uses, (use) => {
    const passed = use.kind === 'use' && !connectedProp(use.wrappers, keys[0]) && passedBy(use, root.index, keys);
    return passed && passed.value === UNDEFINED ? passed : undefined;
  });
  return (
    omitting ??
    (uses.every(({ kind }) => kind === 'unused') || uses.some(({ kind }) => kind === 'public') ? 'outside' : undefined)
  );
}
