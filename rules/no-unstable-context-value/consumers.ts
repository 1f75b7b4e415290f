import { rendererAround, kindOf } from '../../src/model/react/components.ts';
import { valueOf, type Value, isCallValue } from '../../src/model/values/values.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { omitsSomething } from '../../src/model/change/omissions.ts';
import { steadinessOf } from '../../src/model/change/steadiness.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { providedMember } from '../../src/model/react/providers.ts';
import { MAX_USES } from '../../src/model/react/uses/passed.ts';
import { type Use, type Reach, usesAcrossProject, readersOf } from '../../src/model/react/uses/uses.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { argumentAt } from '../../src/model/values/subscriptions.ts';
import type { Call } from '../../src/syntax/ast.ts';
import type { UnstableValue } from './unstable-values.ts';

/** The calls that read a context, and the calls of the hooks that do, each with the component or hook that it is in. */
export function* consumersOf(context: Value): Iterable<{ read: Use; user: Frame }> {
  const seen = new Set<Frame>();
  function* among(reaches: Iterable<Reach>): Iterable<{ read: Use; user: Frame }> {
    for (const read of reaches) {
      const user = read.kind === 'use' && rendererAround(read.frame);
      if (!user || seen.has(user)) continue;
      if (seen.add(user).size > MAX_USES) return;
      yield { read, user };
      if (kindOf(user) === 'hook') yield* among(usesAcrossProject(user.unit.node, user.file));
    }
  }
  if (isCallValue(context)) yield* among(readersOf(context));
}

/** Whether a consumer's hook leaves out a dependency, and stays up to date only because it lists a part that is always new. */
export function refreshesAConsumer({ owner, prop, provider }: UnstableValue): boolean {
  const given = valueOf(prop.given, prop.frame);
  for (const { read, user } of consumersOf(provider.context)) {
    const received = valueOf(read.node, read.frame);
    const isFreshPart = (dep: Value): boolean =>
      dep === received ||
      (dep.kind === 'member' &&
        dep.object === received &&
        steadinessOf(providedMember(given, [dep.key]), owner) === 'fresh');
    const reliesOnIt = (hook: Site<Call>): boolean => {
      const deps = depsOf(hook);
      const callback = deps.kind === 'list' && deps.values.some(isFreshPart) && argumentAt(hook, 0);
      return Boolean(callback && omitsSomething(callback, deps, user));
    };
    if (hookCallsIn(user).some(reliesOnIt)) return true;
  }
  return false;
}
