import type { Call } from '../../syntax/ast.ts';
import type { Deps } from '../react/effects.ts';
import type { Frame, Site } from '../values/frame.ts';
import { pathOf, type Value } from '../values/values.ts';
import { certainFreshnessOf } from './identity.ts';
import { Listed } from './listed.ts';

export type DepsList = Extract<Deps, { kind: 'list' }>;

export const NO_DEPS: DepsList = { kind: 'list', values: [], array: undefined };

/** A hook that keeps a callback from one render, and the changes for which it takes a new one. */
export class Renewal extends Listed {
  private constructor(
    readonly hook: Site<Call>,
    readonly deps: DepsList,
  ) {
    super(deps.values);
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
}
