import type { Call } from '../../syntax/ast.ts';
import { depsOf, type Deps } from '../react/effects.ts';
import { isProps, readsIn, subjectOf, type Usage } from '../react/reads.ts';
import { isAlwaysSetWith, stateRead, type State } from '../react/state.ts';
import { roleOf } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { originsOf } from '../values/origins.ts';
import { isCallValue, isNode, pathOf, prefixesOf, withPath, type Value } from '../values/values.ts';
import { certainFreshnessOf } from './identity.ts';

export type DepsList = Extract<Deps, { kind: 'list' }>;

/** A hook that keeps a callback from one render, and the changes for which it takes a new one. */
export class Renewal {
  private readonly listed = new Set<Value>();
  /** Objects of which some member is listed. */
  private readonly partlyListed = new Set<Value>();

  private constructor(
    readonly hook: Site<Call>,
    readonly deps: DepsList,
  ) {
    for (const dep of deps.values) this.add(dep);
  }

  /** Undefined where the hook takes a new callback on every render, or may do so. */
  static of(hook: Site<Call>, deps: Deps, owner: Frame): Renewal | undefined {
    if (deps.kind !== 'list') return undefined;
    // A counter in a ref is how deep-comparing hooks signal a change.
    const isSignal = (dep: Value): boolean =>
      deps.array?.frame.caller !== undefined && pathOf(dep).keys.includes('current');
    return deps.values.some((dep) => isSignal(dep) || certainFreshnessOf(dep, owner))
      ? undefined
      : new Renewal(hook, deps);
  }

  covers(value: Value, usage: Usage): boolean {
    if (prefixesOf(value).some((prefix) => this.listed.has(prefix))) return true;
    // With `user.id` listed, whether a use of the whole `user` needs more than that is not known.
    const whole = usage === 'handle' && value.kind === 'member' ? value.object : value;
    return !isProps(whole) && this.partlyListed.has(whole);
  }

  /** State that only changes together with listed state is as good as listed. */
  coversState(state: State): boolean {
    return [...this.listed].some((dep) => {
      const other = stateRead(dep);
      return other?.frame === state.frame && isAlwaysSetWith(state, other);
    });
  }

  private add(dep: Value): void {
    if (this.listed.has(dep) || dep.kind === 'constant') return;
    this.listed.add(dep);
    for (const prefix of prefixesOf(dep).slice(1)) this.partlyListed.add(prefix);
    for (const origin of originsOf(dep)) this.add(origin);
    const { root, keys } = pathOf(dep);
    if (root.kind === 'defaulted') this.add(withPath(root.given, keys));

    // A memo changes with its deps, and a key such as `JSON.stringify(filter)` with what it is made from.
    const role = isCallValue(dep) ? roleOf(dep) : undefined;
    if (isCallValue(dep) && (role === 'memo' || role === 'callback')) {
      const deps = depsOf(dep);
      if (deps.kind === 'list') deps.values.forEach((inner) => this.add(inner));
    } else if ((isCallValue(dep) && !role) || isNode(dep, 'TemplateLiteral')) {
      for (const read of readsIn(dep)) this.add(subjectOf(read));
    }
  }
}
