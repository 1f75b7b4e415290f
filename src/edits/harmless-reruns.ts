import { CALLBACK_WRAPPER, FACTORY_NAME } from '../libraries/conventions.ts';
import { CHEAP_CALL, EVER_CHANGING, SORTING_METHODS } from '../libraries/language.ts';
import { ELEMENT_QUERIES, HANDLER_KEEPER, OBSERVERS, SHARED_TARGETS } from '../libraries/subscriptions.ts';
import { outwardKindOf } from '../model/react/destinations.ts';
import { bodiesOf, type Effect } from '../model/react/effects.ts';
import { isPureCall } from '../model/react/purity.ts';
import { isLogCall, type Read } from '../model/react/reads.ts';
import { undoesAll } from '../model/resources/cleanups.ts';
import { keptCallbacksOf } from '../model/resources/keepers.ts';
import { attemptAt, isReleaseName } from '../model/resources/releases.ts';
import { startedBy } from '../model/resources/started.ts';
import { allRuns, callsOf, immediateRuns, timingOf, type Run } from '../model/time/runs.ts';
import { calleeApi, calleeName } from '../model/values/api.ts';
import { isWithin, type Frame, type Site } from '../model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../model/values/origins.ts';
import { subscriptionAt } from '../model/values/subscriptions.ts';
import { valueOf } from '../model/values/values.ts';
import { isCall, methodOf, targetOf, unwrap, type Call, type FunctionNode, type Node } from '../syntax/ast.ts';
import { mayRestart } from './restarts.ts';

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

/** Running the effect again, for the `added` dependencies, only swaps what it has started for new ones. */
export function onlyResubscribes(effect: Effect, added: Read[] = []): boolean {
  const bodies = bodiesOf(effect);
  return (
    bodies.length > 0 &&
    bodies.every((body) => {
      const setUp = allRuns(body).filter(({ timing }) => timing !== 'repeatedly');
      const cleanups = returnedBy(body)
        .flatMap(functionsOf)
        .filter(
          ({ frame }) => [body, effect.owner].some(({ unit }) => isWithin(frame.unit, unit)) || frame === body.outer,
        )
        .flatMap((cleanup) => allRuns(bodyOf(cleanup)));
      const kept = keptCallbacksOf(effect.owner.file).filter((callback) => callback.effect === effect);
      const isTraced = (call: Site<Call>): boolean =>
        [...setUp, ...cleanups].some(({ from }) => from?.node === call.node);
      const isNeutral = (call: Site<Call>): boolean =>
        isPureCall(call) || isLookUp(call) || isLogCall(call.node) || isTraced(call);
      const isSwapped = (call: Site<Call>): boolean => {
        const subscription = subscriptionAt(call);
        if (subscription) return !subscription.api.promised && mayRestart(subscription, effect, body, added);
        return kept.some(({ node, noun }) => node === call.node && noun === 'header');
      };
      // `socket.onmessage = …` goes with its socket.
      const isOnOwnConnection = (target: Node, frame: Frame): boolean =>
        target.type === 'MemberExpression' &&
        startedBy(body).some(
          ({ api, node }) => api.isInstance && valueOf(target.object, frame) === valueOf(node, frame),
        );
      const keepsOutsideAlone = ({ frame }: Run): boolean =>
        frame.unit.writes.every(
          (write) =>
            isOwnVariable(targetOf(write), frame, body) ||
            isOnOwnConnection(targetOf(write), frame) ||
            (write.type === 'AssignmentExpression' &&
              isCall(unwrap(write.right)) &&
              isSwapped({ node: unwrap(write.right) as Call, frame })),
        );
      return (
        undoesAll(body) &&
        // What starts after a wait can come after its own cleanup, and leaves a gap in which events are lost.
        startedBy(body).every((started) => timingOf(started) !== 'later') &&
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

function isOwnVariable(target: Node, frame: Frame, body: Frame): boolean {
  const binding = target.type === 'Identifier' ? frame.file.scopes.bindingOf(target) : undefined;
  return binding !== undefined && (isWithin(binding.unit, body.unit) || binding.unit === frame.unit);
}

const isLookUp = (call: Site<Call>): boolean =>
  ELEMENT_QUERIES.has(methodOf(call.node)) || SHARED_TARGETS.has(calleeApi(call)) || OBSERVERS.has(calleeApi(call));
