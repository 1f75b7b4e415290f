import { CALLBACK_WRAPPER, FACTORY_NAME } from '../libraries/conventions.ts';
import { CHEAP_CALL, EVER_CHANGING, SORTING_METHODS } from '../libraries/language.ts';
import { ELEMENT_QUERIES, HANDLER_KEEPER, OBSERVERS, SHARED_TARGETS } from '../libraries/subscriptions.ts';
import { sourcesOf } from '../model/change/sources.ts';
import { outwardKindOf } from '../model/react/destinations.ts';
import { bodiesOf, type Effect } from '../model/react/effects.ts';
import { isPureCall } from '../model/react/purity.ts';
import { isLogCall, readsIn } from '../model/react/reads.ts';
import { setterUses, type State } from '../model/react/state.ts';
import { allRuns, callsOf, immediateRuns, type Run } from '../model/time/runs.ts';
import { undoesAll } from '../model/resources/cleanups.ts';
import { keptCallbacksOf } from '../model/resources/keepers.ts';
import { attemptAt, isReleaseName } from '../model/resources/releases.ts';
import { startedBy } from '../model/resources/started.ts';
import { calleeApi, calleeName } from '../model/values/api.ts';
import { isWithin, type Frame, type Site } from '../model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../model/values/origins.ts';
import { subscriptionAt } from '../model/values/subscriptions.ts';
import {
  contains,
  isCall,
  methodOf,
  targetOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../syntax/ast.ts';

// What may run once more without anyone noticing.

/** Computing it again starts nothing, and makes no instance, timer or order that someone may rely on keeping. */
export function onlyComputes(factory: Site<FunctionNode>): boolean {
  return callsOf(immediateRuns(bodyOf(factory))).every((call) => {
    const name = calleeName(call) ?? '';
    const makesInstance =
      (call.node.type === 'NewExpression' && !CHEAP_CALL.test(calleeApi(call) ?? '')) ||
      (FACTORY_NAME.test(name) && !HANDLER_KEEPER.test(calleeApi(call) ?? ''));
    return (
      !makesInstance &&
      !CALLBACK_WRAPPER.test(name) &&
      !SORTING_METHODS.has(name) &&
      !EVER_CHANGING.has(calleeApi(call)) &&
      !outwardKindOf(call) &&
      !subscriptionAt(call)
    );
  });
}

/** Running the effect again only swaps its listeners, or a screen's header, for new ones. */
export function onlyResubscribes(effect: Effect): boolean {
  const bodies = bodiesOf(effect);
  return (
    bodies.length > 0 &&
    bodies.every((body) => {
      const setUp = allRuns(body).filter(({ timing }) => timing !== 'repeatedly');
      const cleanups = returnedBy(body)
        .flatMap(functionsOf)
        .filter(({ node }) => contains(effect.call.node, node))
        .flatMap((cleanup) => allRuns(bodyOf(cleanup)));
      const kept = keptCallbacksOf(body.file).filter((callback) => callback.effect === effect);
      const isTraced = (call: Site<Call>): boolean =>
        [...setUp, ...cleanups].some(({ from }) => from?.node === call.node);
      const isNeutral = (call: Site<Call>): boolean =>
        isPureCall(call) || isLookUp(call) || isLogCall(call.node) || isTraced(call);
      const isSwapped = (call: Site<Call>): boolean => {
        const api = subscriptionAt(call)?.api;
        // Many subscriptions call their listener as soon as it is added, and a timer that starts again may never fire.
        if (api)
          return (
            api.noun === 'listener' || api.noun === 'observer' || (api.noun === 'interval' && isSelfPaced(effect, body))
          );
        return kept.some(({ node, noun }) => node === call.node && noun === 'header');
      };
      const keepsOutsideAlone = ({ frame }: Run): boolean =>
        frame.unit.writes.every(
          (write) =>
            isOwnVariable(targetOf(write), frame, body) ||
            (write.type === 'AssignmentExpression' &&
              isCall(unwrap(write.right)) &&
              isSwapped({ node: unwrap(write.right) as Call, frame })),
        );
      return (
        undoesAll(body) &&
        [...setUp, ...cleanups].every(keepsOutsideAlone) &&
        callsOf(setUp).every((call) => isSwapped(call) || isNeutral(call)) &&
        callsOf(cleanups).every(
          (call) =>
            (isReleaseName(call) && startedBy(body).some((started) => attemptAt(call, started) === 'released')) ||
            isNeutral(call),
        )
      );
    })
  );
}

/** All the state that the interval reads is set by its own ticks alone, so a restart comes just after a tick. */
function isSelfPaced({ owner, call }: Effect, body: Frame): boolean {
  const sources = readsIn({ node: body.unit.node, frame: owner }).flatMap(({ value, usage }) => [
    ...sourcesOf(value, usage),
  ]);
  return sources.every(
    ({ kind, site }) => kind === 'state' && setterUses(site as State).every((use) => contains(call.node, use)),
  );
}

function isOwnVariable(target: Node, frame: Frame, body: Frame): boolean {
  const binding = target.type === 'Identifier' ? frame.file.scopes.bindingOf(target) : undefined;
  return binding !== undefined && (isWithin(binding.unit, body.unit) || binding.unit === frame.unit);
}

const isLookUp = (call: Site<Call>): boolean =>
  ELEMENT_QUERIES.has(methodOf(call.node)) || SHARED_TARGETS.has(calleeApi(call)) || OBSERVERS.has(calleeApi(call));
