import { closest, consumerOf, isFunction, unwrap } from '../../syntax/ast.ts';
import type { Binding } from '../../syntax/scopes.ts';
import { renderersOf } from '../react/components.ts';
import { depsOf, type Deps, type Effect } from '../react/effects.ts';
import { readsIn } from '../react/reads.ts';
import { isRefHook } from '../react/refs.ts';
import { stateSetBy } from '../react/state.ts';
import { hookCallsIn, roleOf } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { perFile } from '../values/source-file.ts';
import { argumentAt } from '../values/subscriptions.ts';
import { isCallValue, prefixesOf, rootOf, valueOfBinding } from '../values/values.ts';

// Most hooks list all that they read, which their own file shows. Such a hook needs no import followed.

/** Whether a callback reads something of its component that may change and that the dependencies do not list. */
export function omitsSomething(callback: Site, deps: Deps, owner: Frame): boolean {
  return (
    deps.kind === 'list' &&
    readsIn(callback).some(
      ({ binding, value }) =>
        !prefixesOf(value).some((prefix) => deps.values.includes(prefix)) && !isOwnStableHandle(binding, owner),
    )
  );
}

const hasMemoThatOmits = perFile((file): boolean =>
  renderersOf(file).some((owner) =>
    hookCallsIn(owner).some((hook) => {
      const role = hook.node.arguments.length > 1 ? roleOf(hook) : undefined;
      const callback = (role === 'memo' || role === 'callback') && argumentAt(hook, 0);
      return callback && omitsSomething(callback, depsOf(hook), owner);
    }),
  ),
);

/** Whether nothing that an effect keeps can be stale: it lists all that it reads, and so does each memo that it may reach. */
export function listsEverything({ call, deps, owner, isWrapped, hook }: Effect): boolean {
  const callback = !isWrapped && hook.deps === 'argument' && argumentAt(call, 0);
  if (!callback || !isFunction(unwrap(callback.node))) return false;
  return !omitsSomething(callback, deps, owner) && !hasMemoThatOmits(owner.file);
}

/** Setters and refs straight from their hook, which React's own lint rule also leaves out of deps. */
export function isOwnStableHandle(binding: Binding, owner: Frame): boolean {
  const value = valueOfBinding(binding, owner);
  const hook = rootOf(value);
  const declarator = closest(binding.id, ({ type }) => type === 'VariableDeclarator');
  return (
    isCallValue(hook) &&
    binding.kind === 'const' &&
    consumerOf(hook.node) === declarator &&
    binding.id.parent.type !== 'AssignmentPattern' &&
    (isRefHook(value) || stateSetBy(value) !== undefined)
  );
}
