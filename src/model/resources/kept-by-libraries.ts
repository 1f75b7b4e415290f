import { CREATION_HANDLER } from '../../libraries/conventions.ts';
import { HOOK_ROLES, KEEPING_HOOKS, MOUNT_PROPS, type KeepingHook } from '../../libraries/hooks.ts';
import { isAtLeast } from '../../project/versions.ts';
import { invocationOf, type Call } from '../../syntax/ast.ts';
import { NO_DEPS, Renewal } from '../change/renewal.ts';
import { bodiesOf, depsOf, effectsOf, type Deps } from '../react/effects.ts';
import { propsIn } from '../react/elements.ts';
import { freezesEffectEvents } from '../react/uses/effect-events.ts';
import { apiOf } from '../values/api.ts';
import { usesOf } from '../values/flow.ts';
import { callsIn, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../values/origins.ts';
import { argumentAt, type Argument } from '../values/subscriptions.ts';
import { calleeOf, isFunctionValue, isNode, rootOf, valueOf } from '../values/values.ts';
import { handlersIn, mayBeCallback, type KeptCallback } from './kept-callbacks.ts';

/** The callbacks that a library's hook memoises. */
export function keptByLibraryHook(hook: Site<Call>, owner: Frame): KeptCallback[] {
  if (hook.node.arguments.length === 0) return [];
  const row = KEEPING_HOOKS.get(apiOf(calleeOf(hook)));
  if (!row) return keptByEffectEvent(hook, owner);
  return row.callbacks.flatMap((index) => {
    const given = argumentAt(hook, index);
    const deps = given && depsFollowedBy(hook, row, given);
    const renewal = deps && Renewal.of(hook, deps, owner);
    if (!renewal) return [];
    const made = row.isFactory && isFunctionValue(given.value) ? returnedBy(bodyOf(given.value)) : [given.value];
    return made
      .flatMap((value) =>
        isNode(value, 'ObjectExpression') ? handlersIn({ ...value, value }) : row.isFactory ? [] : given,
      )
      .map((callback) => ({ ...hook, owner, noun: 'handler', callback, renewals: [renewal] }));
  });
}

/** Undefined where the hook always has the latest callback. */
function depsFollowedBy(hook: Site<Call>, row: KeepingHook, given: Argument): Deps | undefined {
  const hasReached = ([name, version]: [string, string]): boolean =>
    isAtLeast(hook.frame.file.environment.versionOf(name), version);
  const listed = row.deps.map((index) => depsOf(hook, index));
  if (row.isFactory && isFunctionValue(given.value) && listed.every(({ kind }) => kind === 'every-render'))
    return NO_DEPS;
  const list = listed.find(({ kind }) => kind === 'list');
  if (list) return row.ignoresDepsFrom && hasReached(row.ignoresDepsFrom) ? undefined : list;
  return row.keepsFirstBefore && !hasReached(row.keepsFirstBefore) && hook.node.arguments.length < 4
    ? NO_DEPS
    : undefined;
}

/** The callback of an Effect Event that React never refreshes. */
function keptByEffectEvent(hook: Site<Call>, owner: Frame): KeptCallback[] {
  const callback = HOOK_ROLES.get(apiOf(calleeOf(hook))) === 'effect-event' && argumentAt(hook, 0);
  if (!callback || !freezesEffectEvents(owner) || isCalledOnlyOnMount(hook, owner)) return [];
  return [{ ...hook, owner, noun: 'handler', callback, renewals: [Renewal.of(hook, NO_DEPS, owner) as Renewal] }];
}

/** The values of the first render are then the latest. */
function isCalledOnlyOnMount(event: Site<Call>, { file }: Frame): boolean {
  const mounting = effectsOf(file)
    .filter(({ deps }) => deps.kind === 'list' && deps.values.length === 0)
    .flatMap(bodiesOf);
  return usesOf(event.node, file).every(
    (use) => invocationOf(use) && mounting.some(({ unit }) => unit === file.scopes.unitOf(use)),
  );
}

/** The callbacks that are registered on an instance, in the prop that a library's component calls once with it. */
export function keptOnMount(owner: Frame): KeptCallback[] {
  return propsIn(owner).flatMap(({ name, tag, given }) => {
    if (!CREATION_HANDLER.test(name) || MOUNT_PROPS.get(apiOf(valueOf(tag, owner))) !== name) return [];
    return functionsOf(valueOf(given, owner))
      .map(bodyOf)
      .flatMap((body) =>
        callsIn(body).flatMap((call) => {
          const instance = rootOf(calleeOf(call));
          if (instance.kind !== 'parameter' || instance.frame !== body) return [];
          const renewals = [Renewal.of(call, NO_DEPS, owner) as Renewal];
          const callbacks = call.node.arguments
            .flatMap((_, index) => argumentAt(call, index) ?? [])
            .filter(mayBeCallback)
            .flatMap(handlersIn);
          return callbacks.map((callback) => ({ ...call, owner, noun: 'handler', callback, renewals }));
        }),
      );
  });
}
