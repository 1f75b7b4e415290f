import { firstOf } from '../../collections.ts';
import { QUERY_HOOK_NAME, REF_TYPE, SELECTOR_NAME, STORE_HOOK_NAME } from '../../libraries/conventions.ts';
import { QUERY_FIELDS, type HookResult } from '../../libraries/hooks.ts';
import { typeName } from '../../syntax/annotations.ts';
import { isOfType, type Call } from '../../syntax/ast.ts';
import { readsDeciding, readsFilling } from '../react/built-values.ts';
import { kindOf } from '../react/components.ts';
import { depsOf } from '../react/effects.ts';
import { readsIn, type Read, type Usage } from '../react/reads.ts';
import { isState, setterUses } from '../react/state.ts';
import { rowBehind } from '../react/uses/rows.ts';
import {
  calleeName,
  hookResultOf,
  isDeclaredStable,
  isDeclaredStableMember,
  isHookCall,
  roleOf,
} from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import { heldByHook, originsOf, resultsOf, writtenMember } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import {
  MAX_KEYS,
  argumentOf,
  argumentsOf,
  assignedValues,
  isCallValue,
  isFunctionValue,
  isNode,
  pathOf,
  prefixesOf,
  rootOf,
  withPath,
  type Expression,
  type Parameter,
  type Value,
  type Variable,
} from '../values/values.ts';
import type { Listed } from './listed.ts';
import { isOverwritten } from './overwritten.ts';

// Walks back from a value, within one component or hook, to all that it is computed from and that a later render may
// have another value of. The walk passes through variables, local functions, memos and readable custom hooks, and stops
// at whatever the deps list:
//
//   const total = useMemo(() => price * count, [price, count]);   // under deps [price]
//
// The one source of `total` is the state `count`.

/** What lies on the way from a read to its source. */
interface Trail {
  usage: Usage;
  /** The values, from the read's own to the source's. */
  values: Value[];
  /** The last read on the way that takes data, as opposed to calling a function. */
  dataRead?: Read;
}

export interface Source extends Trail {
  /** `unknown` is what the model cannot follow, such as the result of a hook that it cannot read. */
  kind:
    | 'state'
    | 'prop'
    | 'parameter'
    | 'context'
    | 'store value'
    | 'hook result'
    | 'route parameter'
    | 'setting'
    | 'unknown';
  value: Value;
  /** Where it enters the component or hook. */
  site: Site;
}

export const sourcesOf = (value: Value, usage: Usage, listed?: Listed): Iterable<Source> =>
  new SourceWalk(listed).from(value, { usage, values: [] });

/** The first known source that passes a test. */
export const sourceOf = (
  value: Value,
  usage: Usage,
  listed?: Listed,
  test: (source: Source) => unknown = () => true,
): Source | undefined =>
  firstOf(sourcesOf(value, usage, listed), (source) =>
    source.kind !== 'unknown' && test(source) ? source : undefined,
  );

const KINDS: Record<Exclude<HookResult, 'stable' | 'bound'>, Source['kind']> = {
  changes: 'hook result',
  selection: 'store value',
  route: 'route parameter',
  rarely: 'setting',
};

class SourceWalk {
  private readonly seen = new Set<Value>();

  constructor(
    private readonly listed: Listed | undefined,
    /** Which dependencies of memos have a source. */
    private readonly changing = new Map<Value, boolean>(),
  ) {}

  *from(value: Value, before: Trail): Iterable<Source> {
    const { root, keys } = pathOf(value);
    if ('frame' in root && !root.frame.unit.parent && !root.frame.caller) return;
    if (this.seen.has(value) || keys.length > MAX_KEYS || this.listed?.covers(value)) return;
    this.seen.add(value);
    const trail = { ...before, values: [...before.values, value] };
    if (root.kind === 'parameter') yield* this.fromParameter(root, value, trail);
    else if (root.kind === 'expression') yield* this.fromExpression(root, value, trail);
    else if (root.kind === 'rest') yield* this.along([root.source], keys, trail);
    else if (root.kind === 'defaulted') yield* this.along([root.given, root.fallback], keys, trail);
    // What a callback assigns is that callback's own memory, not a value of the render.
    else if (root.kind === 'variable' && !isAssignedByCallback(root)) {
      yield* this.along(
        assignedValues(root).filter((next) => rootOf(next) !== root),
        keys,
        trail,
      );
      if (trail.usage === 'data') yield* this.fromReads(readsDeciding(root), trail);
    }
  }

  private *fromReads(reads: Read[], trail: Trail): Iterable<Source> {
    for (const read of reads) yield* this.from(read.value, { ...trail, usage: read.usage });
  }

  private hasSource(value: Value): boolean {
    const walk = new SourceWalk(undefined, this.changing);
    if (!this.changing.has(value))
      this.changing
        .set(value, true)
        .set(value, firstOf(walk.from(value, { usage: 'data', values: [] }), () => true) ?? false);
    return this.changing.get(value) as boolean;
  }

  private *along(starts: readonly Value[], keys: (string | Value)[], trail: Trail): Iterable<Source> {
    for (const start of starts) yield* this.from(withPath(start, keys), trail);
  }

  private *fromExpression(root: Expression, value: Value, trail: Trail): Iterable<Source> {
    if (isCallValue(root) && isHookCall(root)) return yield* this.fromHook(root, value, trail);
    const { keys } = pathOf(value);
    if (trail.usage === 'data') yield* this.fromReads(readsFilling(root), trail);
    // A member of an object literal depends only on what that member is made of.
    if (value !== root && (root.frame.caller || isOfType(root.node, 'ObjectExpression', 'ArrayExpression'))) {
      const [key, ...rest] = keys;
      const member = isNode(root, 'ObjectExpression') && typeof key === 'string' ? writtenMember(root, key) : undefined;
      if (member) return yield* this.along([member], rest, trail);
      if (!originsOf(value).includes(value)) return yield* this.along(originsOf(value), [], trail);
    }
    if (keys.includes('current')) return;
    if (hookResultOf(value) === 'changes') return yield { ...trail, kind: 'hook result', value, site: root };
    const isAlternative = trail.usage === 'call' && isOfType(root.node, 'ConditionalExpression', 'LogicalExpression');
    for (const read of readsIn(root)) {
      if (isOverwritten(read)) continue;
      const dataRead = read.usage === 'data' && trail.usage !== 'data' ? read : trail.dataRead;
      yield* this.from(read.value, { ...trail, usage: isAlternative ? trail.usage : read.usage, dataRead });
    }
  }

  private *fromHook(call: Expression<Call>, value: Value, trail: Trail): Iterable<Source> {
    const { keys } = pathOf(value);
    const found = (kind: Source['kind']): Source => ({ ...trail, kind, value, site: call });
    if (isState(call)) return yield* keys[0] !== '1' && setterUses(call).length > 0 ? [found('state')] : [];
    if (isDeclaredStable(call) || isDeclaredStableMember(value)) return;
    const role = roleOf(call);
    if (role === 'memo' || role === 'callback') {
      // A memo keeps its value unless something that it lists changes.
      const deps = depsOf(call);
      const mayChange = deps.kind !== 'list' || deps.values.some((dep) => this.hasSource(dep));
      return yield* mayChange ? this.fromMemo(call, keys, trail) : [];
    }
    if (role === 'context') return yield found('context');
    const result = hookResultOf(value);
    if (result === 'bound') return yield* this.along(argumentsOf(call), [], { ...trail, usage: 'data' });
    if (result) return yield* result === 'stable' ? [] : [found(KINDS[result])];
    const results = resultsOf(call, false);
    if (results) return yield* this.along(results, keys, trail);
    const name = calleeName(call) ?? '';
    const selects = SELECTOR_NAME.test(name) || (STORE_HOOK_NAME.test(name) && isFunctionValue(argumentOf(call, 0)));
    const isQuery = QUERY_HOOK_NAME.test(name) && QUERY_FIELDS.has(keys[0] as string);
    yield found(selects ? 'store value' : isQuery ? 'hook result' : 'unknown');
  }

  /** What a memo reads matters, not what it lists: a listed value that is never read cannot go stale. */
  private *fromMemo(memo: Expression<Call>, keys: (string | Value)[], trail: Trail): Iterable<Source> {
    const made = keys.length > 0 ? heldByHook(memo) : [];
    if (made.length === 1 && made.every((only) => only.kind === 'member' || isNode(only, 'ObjectExpression')))
      return yield* this.along(made, keys, trail);
    yield* this.from(argumentOf(memo, 0), trail);
  }

  private *fromParameter(parameter: Parameter, value: Value, trail: Trail): Iterable<Source> {
    const { frame, index } = parameter;
    const kind = kindOf(frame);
    const received = prefixesOf(value).map(receivedAs);
    const site = { node: firstOf(received, ({ node }) => node) ?? frame.unit.node, frame };
    const row = kind ? undefined : rowBehind(value);
    if (row) return yield* this.from(row, trail);
    if (!kind) return yield { ...trail, kind: 'unknown', value, site };
    // React keeps a ref's identity, and what is read through it is up to date.
    const isRef =
      (kind === 'component' && index > 0) || received.some(({ type }) => REF_TYPE.test(typeName(type) ?? ''));
    if (!isRef) yield { ...trail, kind: kind === 'hook' ? 'parameter' : 'prop', value, site };
  }
}

const isAssignedByCallback = ({ binding, frame: { file } }: Variable): boolean =>
  file.scopes.assignmentsTo(binding).some((name) => file.scopes.unitOf(name) !== binding.unit);
