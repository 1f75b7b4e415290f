import { firstOf, groupBy } from '../../src/collections.ts';
import { PAUSE_NAME } from '../../src/libraries/conventions.ts';
import { MUTATIONS } from '../../src/libraries/hooks.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { bodiesOf, depsOf, effectsOf, isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { stateRead, stateSetAt, type State } from '../../src/model/react/state.ts';
import { connectedProp, giversOf } from '../../src/model/react/uses/passed.ts';
import { allRuns, callsOf, guardsOnStack, isUnder, stackOf, timingOf, type Step } from '../../src/model/time/runs.ts';
import { setterCallsOf } from '../../src/model/time/setter-calls.ts';
import { calleeApi, calleeName, roleOf } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import {
  UNDEFINED,
  UNKNOWN,
  calleeOf,
  isCallValue,
  pathOf,
  rootOf,
  type Value,
} from '../../src/model/values/values.ts';
import { methodOf, unwrap, type Call } from '../../src/syntax/ast.ts';
import { loopAround, type Guard } from '../../src/syntax/control-flow.ts';
import { isPending, isRebuilt, setsNewValue } from './new-values.ts';

/** An effect that causes its own next run, for ever. */
export interface EffectLoop {
  effect: Effect;
  update: Site<Call>;
  /** The hook that holds the state. */ state: Site<Call>; /** Why the render that follows the update runs the effect again. */
  cause: 'no-deps' | 'own-state' | 'fresh-dep';
  /** The dependency, or the place where it is created anew. */
  dependency: Site | undefined;
  /** The prop whose default is that dependency. */ defaulted?: Value;
  /** The use of the hook or component that hands the dependency over. */
  passed?: Site;
  /** It goes on only for as long as a request fails. */
  isOnFailure?: boolean;
}

export const effectLoopsOf = (file: SourceFile): EffectLoop[] =>
  effectsOf(file)
    .filter(canRunAgain)
    .flatMap((effect) =>
      bodiesOf(effect).flatMap((body) => [...stateLoops(effect, body), ...mutationLoops(effect, body)]),
    );

export const canRunAgain = ({ hook, deps }: Effect): boolean =>
  !hook.skipsRuns && deps.kind !== 'unknown' && (deps.kind !== 'list' || deps.values.length > 0);

function stateLoops(effect: Effect, body: Frame): EffectLoop[] {
  const updates = groupBy(
    setterCallsOf(allRuns(body).filter(({ frame }) => frame.file === effect.owner.file)),
    stateSetAt,
  );
  return [...updates].flatMap(([state, all]): EffectLoop | [] => {
    const retry =
      state &&
      all.find(
        (call) => isOnEveryFailure(call) && isOwnCode(call, effect) && setsNewValue(call, state, body, effect.owner),
      );
    const retried = retry && roleOf(state) === 'state' && causeOfRerun(effect, state);
    if (retried && retried.cause === 'own-state')
      return { effect, update: retry, state, ...retried, isOnFailure: true };
    const [update, ...others] = all;
    // Of several updates the last may put the old value back.
    if (!state || !update || others.length > 0 || !isOwnCode(update, effect) || !isCertain(update, body)) return [];
    const rerun =
      roleOf(state) === 'state' &&
      setsNewValue(update, state, body, effect.owner) &&
      (causeOfRerun(effect, state) ?? freshArgumentOf(effect));
    return rerun ? { effect, update, state, ...rerun } : [];
  });
}

/** In a `catch`, under no condition on a value of the render or on a ref. */
function isOnEveryFailure(update: Step<Call>): boolean {
  const isCatch = ({ test }: Guard): boolean => test.parent?.type === 'TryStatement';
  const isFixed = ({ test, frame }: Guard & { frame: Frame }): boolean => readsIn({ node: test, frame }).length === 0;
  return (
    guardsOnStack(update).some(isCatch) &&
    isCertain(update, (stackOf(update).at(-1) as Step).frame, (guard) => isCatch(guard) || isFixed(guard))
  );
}

/** Starting a mutation renders its component, and the mutation's object is new in that render. */
function mutationLoops(effect: Effect, body: Frame): EffectLoop[] {
  if (effect.isWrapped || effect.deps.kind !== 'list') return [];
  const { values } = effect.deps;
  return callsOf(allRuns(body)).flatMap((call) => {
    const mutation =
      calleeName(call)?.startsWith('mutate') &&
      MUTATIONS.has(calleeApi(call)) &&
      rootOf(soleOrigin(calleeOf(call)) ?? UNKNOWN);
    if (!mutation || !isCallValue(mutation) || !isCertain(call, body) || isCompiled(effect.owner)) return [];
    const dependency = firstOf(values, (dep) => isRebuilt(dep, effect.owner))?.site;
    return dependency
      ? { effect, update: stackOf(call).at(-1) as Step<Call>, state: mutation, cause: 'fresh-dep', dependency }
      : [];
  });
}

/** A hook's state is its caller's, so the caller renders too, and may make an argument anew. */
function freshArgumentOf({ deps, owner }: Effect): Pick<EffectLoop, 'cause' | 'dependency' | 'passed'> | undefined {
  if (deps.kind !== 'list' || kindOf(owner) !== 'hook') return undefined;
  return firstOf(deps.values, (dep) => {
    return firstOf(giversOf(dep), (use) => {
      const fresh =
        use.kind === 'use' &&
        use.caller &&
        use.passed.value.kind !== 'defaulted' &&
        isRebuilt(use.passed.value, use.caller);
      return fresh ? { cause: 'fresh-dep' as const, dependency: fresh.site, passed: use } : undefined;
    });
  });
}

/** It happens on every run, and without a pause that would make the loop a clock. */
export function isCertain(
  update: Step<Call>,
  body: Frame,
  holds: (guard: Guard & { frame: Frame }) => boolean = () => false,
): boolean {
  if (!guardsOnStack(update).every(holds) || isUnder(update, 'timer', 'iteration')) return false;
  if (stackOf(update).some(({ run }) => run.cue === 'listener' && !(run.from && isCalledAtOnce(run.from, run.frame))))
    return false;
  const isOptional = ({ node, run }: Step): boolean =>
    loopAround(node) !== undefined ||
    (run.cue === 'promise' && unwrap(run.from?.node.arguments[0] ?? node) !== run.frame.unit.node) ||
    (run.from !== undefined && methodOf(run.from.node) === 'catch');
  if (stackOf(update).some(isOptional)) return false;
  return timingOf(update) === 'now' || !callsOf(allRuns(body)).some((call) => PAUSE_NAME.test(calleeName(call) ?? ''));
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
      defaulted: dep.kind === 'defaulted' && !isPending(dep.given) ? dep : undefined,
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
  const uses = [...giversOf(prop)];
  if (uses.length === 0) return undefined;
  const [name] = pathOf(prop.kind === 'defaulted' ? prop.given : prop).keys;
  const omitting = firstOf(uses, (use) =>
    use.kind === 'use' && use.passed.value === UNDEFINED && !connectedProp(use.wrappers, name) ? use.passed : undefined,
  );
  return (
    omitting ??
    (uses.every(({ kind }) => kind === 'unused') || uses.some(({ kind }) => kind === 'public') ? 'outside' : undefined)
  );
}

function isCalledAtOnce(call: Site<Call>, listener: Frame): boolean {
  const subscription = subscriptionAt(call);
  return subscription?.api.emitsAtOnce === true && subscription.listener?.node === listener.unit.node;
}
