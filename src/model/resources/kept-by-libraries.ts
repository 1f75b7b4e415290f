import { CREATION_HANDLER } from '../../libraries/conventions.ts';
import { KEEPING_HOOKS, MOUNT_PROPS } from '../../libraries/hooks.ts';
import { isAtLeast } from '../../project/versions.ts';
import type { Call } from '../../syntax/ast.ts';
import { NO_DEPS, Renewal } from '../change/renewal.ts';
import { depsOf } from '../react/effects.ts';
import { propsIn } from '../react/elements.ts';
import { apiOf } from '../values/api.ts';
import { callsIn, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../values/origins.ts';
import { argumentAt } from '../values/subscriptions.ts';
import { calleeOf, isFunctionValue, isNode, rootOf, valueOf } from '../values/values.ts';
import { handlersIn, mayBeCallback, type KeptCallback } from './kept-callbacks.ts';

/** The callbacks that a library's hook memoises. */
export function keptByLibraryHook(hook: Site<Call>, owner: Frame): KeptCallback[] {
  const row = hook.node.arguments.length > 0 && KEEPING_HOOKS.get(apiOf(calleeOf(hook)));
  const given = row && argumentAt(hook, row.callback);
  if (!row || !given) return [];
  const listed = row.deps.map((index) => depsOf(hook, index));
  const isOnce = row.isFactory && isFunctionValue(given.value) && listed.every(({ kind }) => kind === 'every-render');
  const [name, version] = row.keepsFirstBefore ?? [];
  const isOld = name && version && !isAtLeast(hook.frame.file.environment.versionOf(name), version);
  const deps = isOnce
    ? NO_DEPS
    : (listed.find(({ kind }) => kind === 'list') ?? (isOld && hook.node.arguments.length < 4 ? NO_DEPS : undefined));
  const renewal = deps && Renewal.of(hook, deps, owner);
  const made = row.isFactory && isFunctionValue(given.value) ? returnedBy(bodyOf(given.value)) : [given.value];
  const callbacks = made.flatMap((value) =>
    isNode(value, 'ObjectExpression') ? handlersIn({ ...value, value }) : row.isFactory ? [] : given,
  );
  return renewal
    ? callbacks.map((callback) => ({ ...hook, owner, noun: 'handler', callback, renewals: [renewal] }))
    : [];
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
