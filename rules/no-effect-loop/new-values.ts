import { PENDING_RESULTS, PRESET_DATA_OPTIONS, SELECTOR_HOOKS } from '../../src/libraries/hooks.ts';
import { EVER_CHANGING } from '../../src/libraries/language.ts';
import { certainFreshnessOf, type Freshness } from '../../src/model/change/identity.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { kindOf, rendererAround } from '../../src/model/react/components.ts';
import { currentOf, stateRead, type State } from '../../src/model/react/state.ts';
import { runsWhenever } from '../../src/model/time/conditions.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { apiOf, calleeApi, followedCalleeApi } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, heldByHook, originsOf, returnedBy, soleOrigin } from '../../src/model/values/origins.ts';
import {
  argumentOf,
  isCallValue,
  isFunctionValue,
  isNode,
  parameterValue,
  rootOf,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import {
  callReceiving,
  endOf,
  isCall,
  methodOf,
  receiverOf,
  startOf,
  targetOf,
  type Call,
} from '../../src/syntax/ast.ts';
import { someName } from '../../src/syntax/search.ts';

export function setsNewValue(update: Site<Call>, state: State, body: Frame, owner: Frame): boolean {
  const given = assignedBefore(update) ?? argumentOf(update, 0);
  const updater = soleOrigin(given);
  if (!updater || !isFunctionValue(updater))
    return isNew(given, currentOf(state), body) || isRebuilt(given, owner) !== undefined;
  const inside = bodyOf(updater);
  return returnedBy(inside).every((result) => isNew(result, parameterValue(inside, 0), inside, body));
}

/** Whether a value that is computed in `run` is sure to differ from `previous`. */
function isNew(value: Value, previous: Value, run: Frame, effect = run): boolean {
  return originsOf(value).every((origin) => {
    if (origin.kind !== 'expression' || !(origin.frame.isInside(run.unit) || origin.frame.isInside(effect.unit)))
      return false;
    if (isFetchedList(value, origin, previous)) return true;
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

/** New on every render; for a default such as `items = []`, whenever the prop is left out or the query has no data. */
export function isRebuilt(value: Value, owner: Frame): Freshness | undefined {
  const freshness = certainFreshnessOf(fallbackOf(value, owner) ?? value, owner);
  if (!freshness) return selectionIn(value);
  return isCompiled(rendererAround(freshness.site.frame) ?? owner) ? undefined : freshness;
}

function fallbackOf(value: Value, owner: Frame): Value | undefined {
  if (value.kind === 'defaulted')
    return isPending(value.given) || (kindOf(owner) === 'component' && rootOf(value.given).kind === 'parameter')
      ? value.fallback
      : undefined;
  const isChoice =
    isNode(value, 'LogicalExpression') &&
    value.node.operator !== '&&' &&
    isPending(valueOf(value.node.left, value.frame));
  return isChoice ? valueOf(value.node.right, value.frame) : undefined;
}

/** The data of a query that has nothing to start with. */
export function isPending(value: Value): boolean {
  return originsOf(value).every((origin) => {
    const query = rootOf(origin);
    return (
      PENDING_RESULTS.has(apiOf(origin)) &&
      isCallValue(query) &&
      !someName(query.node, (name) => PRESET_DATA_OPTIONS.has(name))
    );
  });
}

/** An inline selector that builds its result, with no comparison to keep the old one. */
function selectionIn(value: Value): Freshness | undefined {
  const hook = soleOrigin(value);
  if (!hook || !isCallValue(hook) || !SELECTOR_HOOKS.has(followedCalleeApi(hook)) || hook.node.arguments.length !== 1)
    return undefined;
  const selector = argumentOf(hook, 0);
  if (!isFunctionValue(selector) || !selector.frame.unit.parent || isCompiled(selector.frame)) return undefined;
  const body = bodyOf(selector);
  const built = returnedBy(body).map((result) => certainFreshnessOf(result, body));
  return built.includes(undefined) ? undefined : built[0];
}

export function isMadeBySelector({ frame: { unit, outer } }: Site): boolean {
  const node = callReceiving(unit.node);
  return node !== undefined && outer !== undefined && SELECTOR_HOOKS.has(followedCalleeApi({ node, frame: outer }));
}

/** What an unseen function resolves to, for state that starts as a list: a request's answer is a new array each time. */
function isFetchedList(value: Value, origin: Value, previous: Value): boolean {
  const state = stateRead(previous);
  const isAwaited = isNode(value, 'AwaitExpression') && isCallValue(origin);
  return isAwaited && state !== undefined && heldByHook(state).every((initial) => isNode(initial, 'ArrayExpression'));
}

/** The right side of `cache.data = await load(); setData(cache.data);` */
function assignedBefore(update: Site<Call>): Value | undefined {
  const { node, frame } = update;
  const write = frame.unit.writes.findLast(
    (each) => endOf(each) <= startOf(node) && valueOf(targetOf(each), frame) === argumentOf(update, 0),
  );
  const isSure =
    write?.type === 'AssignmentExpression' && write.operator === '=' && runsWhenever(write, { node, frame });
  return isSure ? valueOf(write.right, frame) : undefined;
}
