import { lastName } from '../../syntax/ast.ts';
import { depsOf } from '../react/effects.ts';
import { isProps, readsIn, subjectOf, type Usage } from '../react/reads.ts';
import { isAlwaysSetWith, stateRead, type State } from '../react/state.ts';
import { calleeName, isHookCall, roleOf } from '../values/api.ts';
import { bodyOf, originsOf, returnedBy } from '../values/origins.ts';
import {
  UNDEFINED,
  argumentOf,
  isCallValue,
  isFunctionValue,
  isNode,
  pathOf,
  prefixesOf,
  withPath,
  type Value,
} from '../values/values.ts';

/** Values whose change replaces a callback, or a whole component, and all that changes with them. */
export class Listed {
  private readonly listed = new Set<Value>();
  /** Objects of which some member is listed. */
  private readonly partlyListed = new Set<Value>();

  constructor(values: Value[]) {
    for (const value of values) this.add(value);
  }

  get values(): Value[] {
    return [...this.listed];
  }

  covers(value: Value, usage: Usage): boolean {
    if (prefixesOf(value).some((prefix) => this.listed.has(prefix))) return true;
    // With `user.id` listed, whether a use of the whole `user` needs more than that is not known.
    const whole = usage === 'handle' && value.kind === 'member' ? value.object : value;
    return !isProps(whole) && this.partlyListed.has(whole);
  }

  /** State that only changes together with listed state is as good as listed. */
  coversState(state: State): boolean {
    return this.values.some((dep) => {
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

/** `useCart.total`, for a hook that is called without arguments or with a plain selector. */
export function sharedNameOf(value: Value): string | undefined {
  const { root, keys } = pathOf(value);
  if (!isCallValue(root) || !isHookCall(root) || (roleOf(root) ?? 'context') !== 'context') return undefined;
  const given = argumentOf(root, 0);
  const [selected] = isFunctionValue(given) ? returnedBy(bodyOf(given)).map(pathOf) : [];
  const context = roleOf(root) && lastName(root.node.arguments[0] ?? root.node);
  const path = [...(selected?.keys ?? []), ...keys];
  const isPlain = context || (selected ? selected.root.kind === 'parameter' : given === UNDEFINED);
  return isPlain && path.every((key) => typeof key === 'string')
    ? [context ?? calleeName(root), ...path].join('.')
    : undefined;
}
