import { firstOf } from '../../collections.ts';
import {
  BOX_TYPE,
  PACKAGE_SPECIFIER,
  REF_TYPE,
  SELECTOR_NAME,
  SETTER_NAME,
  STABLE_NAME,
  STORE_HOOK_NAME,
} from '../../libraries/conventions.ts';
import { CHANGES_SINCE, HOOK_RESULTS, type HookResult } from '../../libraries/hooks.ts';
import { isAtLeast } from '../../project/versions.ts';
import { typeName } from '../../syntax/annotations.ts';
import { isOfType, propertyOf, type Call, type Node } from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { depsOf } from '../react/effects.ts';
import { contextReadBy, valuesProvidedTo } from '../react/providers.ts';
import { isLogged, readsIn, type Usage } from '../react/reads.ts';
import { isState, setterUses } from '../react/state.ts';
import { allocationOf } from '../values/allocations.ts';
import {
  apiOf,
  calleeApi,
  calleeName,
  isDeclaredStable,
  isDeclaredStableMember,
  isHookCall,
  roleOf,
} from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import { heldByHook, literalMember, originsOf, resultsOf } from '../values/origins.ts';
import { callersOf, receivedAs } from '../values/parameters.ts';
import {
  UNKNOWN,
  argumentOf,
  assignedValues,
  isCallValue,
  isFunctionValue,
  isNode,
  pathOf,
  prefixesOf,
  rootOf,
  valueOf,
  withPath,
  type Expression,
  type Parameter,
  type Value,
  type Variable,
} from '../values/values.ts';
import { isHandle } from './handles.ts';
import type { Listed } from './listed.ts';

/** Something that a later render may have another value of. */
export interface Source {
  kind: 'state' | 'prop' | 'parameter' | 'context' | 'store value' | 'hook result' | 'route parameter' | 'setting';
  value: Value;
  /** Where it enters the component or hook. */
  site: Site;
  usage: Usage;
  /** It reaches the read only as a member of what some call made of it, and that member may not depend on it. */
  isIndirect: boolean;
}

/** A changing thing that a value depends on, that `listed` does not keep up with, and that passes the test. */
export function sourceOf(
  value: Value,
  usage: Usage,
  listed?: Listed,
  test: (source: Source) => boolean = () => true,
): Source | undefined {
  return new Search(listed, test).from(value, usage);
}

class Search {
  private readonly seen = new Set<Value>();

  private indirections = 0;

  constructor(
    private readonly listed: Listed | undefined,
    private readonly test: (source: Source) => boolean,
  ) {}

  from(value: Value, asked: Usage): Source | undefined {
    if (this.seen.has(value) || this.listed?.covers(value, asked)) return undefined;
    this.seen.add(value);
    const { root, keys } = pathOf(value);
    if ('frame' in root && !root.frame.unit.parent && !root.frame.caller) return undefined;
    const usage = asked === 'data' && 'frame' in root && isHandle(value, root.frame) ? 'handle' : asked;
    const along = (start: Value): Source | undefined => this.from(withPath(start, keys), usage);
    switch (root.kind) {
      case 'parameter':
        return this.fromParameter(root, value, usage);
      case 'rest':
        return along(root.source);
      case 'defaulted':
        return along(root.given) ?? along(root.fallback);
      case 'variable':
        // What a callback assigns is that callback's own memory, not a value of the render.
        return isAssignedByCallback(root) ? undefined : firstOf(assignedValues(root), along);
      case 'expression':
        return this.fromExpression(root, value, usage);
      default:
        return undefined;
    }
  }

  private offer(kind: Source['kind'], value: Value, site: Site, usage: Usage): Source | undefined {
    const source = { kind, value, site, usage, isIndirect: this.indirections > 0 };
    return this.test(source) ? source : undefined;
  }

  private fromExpression(root: Expression, value: Value, usage: Usage): Source | undefined {
    const call = isCallValue(root) ? root : undefined;
    if (call && isHookCall(call)) return this.fromHook(call, value, usage);
    // A member of an object literal depends only on what that member is made of.
    const inHook = root.frame.caller !== undefined;
    if (value !== root && (inHook || isOfType(root.node, 'ObjectExpression', 'ArrayExpression'))) {
      const [key, ...rest] = pathOf(value).keys;
      const member = isNode(root, 'ObjectExpression') && typeof key === 'string' ? literalMember(root, key) : undefined;
      // A later spread of something unseen is not taken to override what is written out.
      const written = member === UNKNOWN && isNode(root, 'ObjectExpression') && propertyOf(root.node, key as string);
      if (member)
        return this.from(
          withPath(written && written.kind === 'init' ? valueOf(written.value, root.frame) : member, rest),
          usage,
        );
      const origins = originsOf(value);
      if (!origins.includes(value)) return firstOf(origins, (origin) => this.from(origin, usage));
    }
    const { keys } = pathOf(value);
    if (keys.includes('current')) return undefined;
    if (resultOf(value) === 'changes') return this.offer('hook result', value, root, usage);
    const isAlternative = usage === 'call' && isOfType(root.node, 'ConditionalExpression', 'LogicalExpression');
    const isOpaque = keys.length > 0 && root.node.type === 'CallExpression' && !allocationOf(root);
    return this.through(isOpaque, () =>
      firstOf(readsIn(root), (read) =>
        isLogged(read) ? undefined : this.from(read.value, isAlternative ? usage : read.usage),
      ),
    );
  }

  private through(isOpaque: boolean, search: () => Source | undefined): Source | undefined {
    this.indirections += Number(isOpaque);
    const source = search();
    this.indirections -= Number(isOpaque);
    return source;
  }

  private fromHook(call: Expression<Call>, value: Value, usage: Usage): Source | undefined {
    const { keys } = pathOf(value);
    const found = (kind: Source['kind']): Source | undefined => this.offer(kind, value, call, usage);

    if (isState(call)) {
      const changes = keys[0] !== '1' && setterUses(call).length > 0 && !this.listed?.coversState(call);
      return changes ? found('state') : undefined;
    }
    if (isDeclaredStable(call) || isDeclaredStableMember(value)) return undefined;
    const role = roleOf(call);
    if (role === 'memo' || role === 'callback') return this.fromMemo(call, value, usage);
    const isData = usage === 'data' && !keys.some(isStableName);
    if (role === 'context') {
      const context = contextReadBy(call);
      const provided = context ? valuesProvidedTo(context) : [];
      if (provided.length === 0) return isData && !(context && isFromPackage(context)) ? found('context') : undefined;
      return firstOf(provided, (given) => sourceOf(withPath(given, keys), usage)) && found('context');
    }
    const result = resultOf(value);
    if (result === 'changes') return changesInThisVersion(call) ? found('hook result') : undefined;
    if (result === 'route') return found('route parameter');
    if (result === 'rarely') return found('setting');
    if (result) return result === 'selection' && isData ? found('store value') : undefined;

    const results = resultsOf(call, false);
    if (results) return firstOf(results, (returned) => this.from(withPath(returned, keys), usage));
    const name = calleeName(call) ?? '';
    const selects = SELECTOR_NAME.test(name) || (STORE_HOOK_NAME.test(name) && isFunctionValue(argumentOf(call, 0)));
    return isData && selects ? found('store value') : undefined;
  }

  private fromMemo(memo: Expression<Call>, value: Value, usage: Usage): Source | undefined {
    const deps = depsOf(memo);
    if (deps.kind === 'unknown' || (deps.kind === 'list' && deps.values.length === 0)) return undefined;
    const { keys } = pathOf(value);
    const made = heldByHook(memo);
    // What the memo reads matters, not what it lists: a listed value that is never read cannot go stale.
    const [only] = made;
    if (made.length === 1 && only && keys.length > 0 && (only.kind === 'member' || isNode(only, 'ObjectExpression'))) {
      return this.from(withPath(only, keys), usage);
    }
    return this.through(keys.length > 0 && made.every((part) => !allocationOf(part)), () =>
      this.from(argumentOf(memo, 0), usage),
    );
  }

  private fromParameter(parameter: Parameter, value: Value, usage: Usage): Source | undefined {
    const { frame, index } = parameter;
    const kind = kindOf(frame);
    if (!kind || (kind === 'component' && index > 0) || usage === 'handle') return undefined;
    const { keys } = pathOf(value);
    const received = prefixesOf(value).map(receivedAs);
    const isStable = received.some(({ name, type }) => {
      const written = typeName(type) ?? '';
      return (
        REF_TYPE.test(written) ||
        BOX_TYPE.test(written) ||
        isStableName(name) ||
        (usage !== 'data' && SETTER_NAME.test(name ?? ''))
      );
    });
    if (isStable || (keys.includes('current') && !received[0]?.type)) return undefined;

    const callers = kind === 'hook' ? callersOf(frame) : undefined;
    if (callers?.every((call) => !sourceOf(withPath(argumentOf(call, index), keys), usage))) return undefined;
    const node = firstOf(received, (part) => part.node) ?? (frame.unit.node as Node);
    return this.offer(kind === 'hook' ? 'parameter' : 'prop', value, { node, frame }, usage);
  }
}

const isStableName = (name: unknown): boolean => typeof name === 'string' && STABLE_NAME.test(name);

function resultOf(value: Value): HookResult | undefined {
  return firstOf(prefixesOf(value), (prefix) => HOOK_RESULTS.get(apiOf(prefix)));
}

function isAssignedByCallback({ binding, frame: { file } }: Variable): boolean {
  return file.scopes.assignmentsTo(binding).some((name) => file.scopes.unitOf(name) !== binding.unit);
}

/** A library's context holds its clients and stores more often than data. */
function isFromPackage(context: Value): boolean {
  const root = rootOf(context);
  return root.kind === 'module' && PACKAGE_SPECIFIER.test(root.specifier);
}

function changesInThisVersion(call: Site<Call>): boolean {
  const since = CHANGES_SINCE.get(calleeApi(call));
  return !since || isAtLeast(call.frame.file.environment.versionOf(since.package), since.version);
}
