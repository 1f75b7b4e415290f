import { cached, withoutCycles } from '../../collections.ts';
import { CALLBACK_WRAPPER } from '../../libraries/conventions.ts';
import { LIVE_RESULTS } from '../../libraries/hooks.ts';
import {
  invocationOf,
  methodOf,
  receiverOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { depsOf } from '../react/effects.ts';
import { readsIn, type Read } from '../react/reads.ts';
import { conditionsAt, contradict, isFixedByRender, isUnreachable } from '../time/conditions.ts';
import type { Term } from '../time/terms/terms.ts';
import { apiOf, calleeApi, calleeName, isHookCall, roleOf } from '../values/api.ts';
import { isCallbackLike } from '../values/callbacks.ts';
import { isTruthTest } from '../values/flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, enter, heldByHook, originsOf } from '../values/origins.ts';
import type { Argument } from '../values/subscriptions.ts';
import {
  MAX_KEYS,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  isNothing,
  pathOf,
  rootOf,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../values/values.ts';
import { isOverwritten } from './overwritten.ts';
import { Renewal } from './renewal.ts';

// Collects what a callback takes from the render that made it. The walk enters every local function and memo that the
// callback uses, and carries along the hooks whose deps have not listed anything on the way:
//
//   const save = useCallback(() => send(draft), []);
//   useEffect(() => subscribe(() => save()), [save]);
//
// The listener captures `draft` through `save`. The effect lists `save`, so only the `useCallback` is left to blame.

/** A value of a component's render that a long-lived callback reads. */
export interface Capture {
  read: Read;
  /** The hooks that keep the reading function and do not list the value, outermost first. */
  renewals: Renewal[];
  frozenAt: Site | undefined;
  /** The reads of the functions and memos that lead to it, and then the read itself. */
  through: Read[];
  /** The places on the way to the read, each of which has its conditions. */
  reachedAt: Site[];
}

/** A callback of one render of `owner`, and the hooks whose deps decide when it is replaced. */
export interface Keeping {
  owner: Frame;
  callback: Argument;
  renewals: Renewal[];
  /** The places on the way to keeping it. */
  reachedAt?: Site[];
}

/** How a function is reached: through which keepers, and by which call, if it is called, and under what conditions. */
type Path = Omit<Capture, 'read'> & { call?: Site<Call> };

const MAX_VISITS = 4;

/**
 * What a callback reads from its owner's render, itself or through local functions and memos. A function whose read
 * `isPassedOver` is not entered.
 */
export function capturesOf(
  { callback, owner, renewals, reachedAt = [] }: Keeping,
  isPassedOver?: (read: Read) => boolean,
): Capture[] {
  const captures: Capture[] = [];
  const visits = new Map<Value, (Frame | undefined)[]>();
  const firstReads = new Map<Value, Read>();

  function visitRead(read: Read, path: Path): void {
    const home = read.frame.enclosing(read.binding.unit);
    // A function that is itself listed is replaced when it changes, so only its own deps are left to check.
    let next = {
      ...path,
      through: [...path.through, read],
      renewals: path.renewals.filter((renewal) => !renewal.covers(read.value)),
    };
    const isHookArgument = home.caller !== undefined && read.binding.kind === 'parameter' && kindOf(home) === 'hook';
    if (isHookArgument && next.renewals.length > 0)
      next = { ...next, frozenAt: path.frozenAt ?? cached(firstReads, read.value, () => read) };
    if (visitClosures(read.value, next)) return;
    if (home === owner) captures.push({ read, ...next });
    else if (isHookArgument && next.renewals.length > 0) visitArgument(read, home, next);
  }

  /** `useTick(props.onTick)` and `useHeader({ title })`: the stale thing is the argument, or what it is made of. */
  function visitArgument({ value, usage }: Read, hook: Frame, path: Path): void {
    let call = hook.caller;
    while (call?.frame.caller) call = call.frame.caller;
    if (call?.frame !== owner) return;
    const origins = originsOf(value);
    const isOfCaller = path.renewals.some(({ deps }) => deps.isOfCaller);
    const given = (usage === 'call' || isOfCaller) && readsIn(call).find((read) => origins.includes(read.value));
    if (given) return void captures.push({ read: { ...given, usage }, ...path });
    for (const part of origins) {
      const isOwn = part.kind === 'expression' && part.frame === owner;
      if (isOwn && (isOfCaller || (part.node.type === 'ObjectExpression' && isCallbackLike(part))))
        for (const read of readsIn(part)) visitRead(read, { ...path, call: undefined });
    }
  }

  function visitFunction(fn: Expression<FunctionNode>, { call, ...path }: Path): void {
    const entry = path.through.at(-1);
    if (entry && isPassedOver?.(entry)) return;
    const body = call && call.node.arguments.length + fn.node.params.length > 0 ? enter(fn, call) : bodyOf(fn);
    const earlier = cached(visits, fn, (): (Frame | undefined)[] => []);

    if (!body || earlier.includes(body) || earlier.length >= MAX_VISITS) return;
    const given = renderConditionsAt(path.reachedAt);
    // A visit under conditions sees only a part, and so does not stand for another.
    earlier.push(given.length > 0 ? undefined : body);
    for (const read of readsIn(fn)) {
      const frame = body.at(read.name);
      const site = { node: read.node, frame };
      const node = invocationOf(read.node);

      if (isUnreachable(site) || (given.length > 0 && contradict(given, conditionsAt(site)))) continue;
      visitRead(read, { ...path, call: node && { node, frame }, reachedAt: [...path.reachedAt, site] });
    }
  }

  /** Returns whether the value is made of functions that can be read here. */
  const visitClosures = withoutCycles(true, (value: Value, path: Path): boolean => {
    if (pathOf(value).keys.length > MAX_KEYS) return false;
    const root = rootOf(value);
    if (isFunctionValue(value)) {
      visitFunction(value, path);
      return true;
    }
    if (!isCallValue(root) || calleeApi(root)?.startsWith('global:Object.')) {
      const isLocal =
        root.kind === 'variable' ||
        root.kind === 'defaulted' ||
        (root.kind === 'expression' && root.frame.unit.parent !== undefined);
      const origins = isLocal ? originsOf(value).filter((origin) => origin !== value && !isNothing(origin)) : [];
      return origins.length > 0 && origins.every((origin) => isClosureLike(origin) && visitClosures(origin, path));
    }
    const role = roleOf(root);
    if (role === 'callback' || role === 'memo') {
      const renewal = Renewal.of(root, depsOf(root), owner);
      const inside = { ...path, renewals: renewal ? [...path.renewals, renewal] : path.renewals };
      const kept = heldByHook(root).map((made) => withPath(made, pathOf(value).keys));
      return kept.every((made) => visitClosures(made, inside));
    }
    if (value !== root || isHookCall(root)) return false;
    if (CALLBACK_WRAPPER.test(calleeName(root) ?? '')) return visitExpression(root.node.arguments[0], root.frame, path);
    if (methodOf(root.node) === 'bind') return visitExpression(receiverOf(root.node), root.frame, path);
    // A factory's closure; what the factory was given is judged by the caller, as a derived value.
    if (rootOf(calleeOf(root)).kind !== 'module')
      for (const made of originsOf(root).filter(isFunctionValue)) visitClosures(made, path);
    return false;
  });

  function visitExpression(node: Node | undefined, frame: Frame, via: Path): boolean {
    const path = { ...via, call: undefined };
    if (!node) return false;
    const bare = unwrap(node);
    const [read] = bare.type === 'Identifier' || bare.type === 'MemberExpression' ? readsIn({ node: bare, frame }) : [];
    if (!read) return visitClosures(valueOf(bare, frame), path);
    visitRead({ ...read, usage: 'call' }, path);
    return true;
  }

  visitExpression(callback.node, callback.frame, { renewals, frozenAt: undefined, through: [], reachedAt });
  return captures;
}

/** The conditions on values of the render, which a closure keeps as they were. */
const renderConditionsAt = (sites: Site[]): Term[] =>
  sites.flatMap((site) => conditionsAt(site)).filter(isFixedByRender);

const isClosureLike = (origin: Value): boolean => isFunctionValue(origin) || isCallValue(origin);

/** A read that gives the same through an old copy: of a live object's member, of whether an object exists, or of fields that are then overwritten. */
export function isAlwaysCurrent(read: Read): boolean {
  const { name, frame, value } = read;
  if (LIVE_RESULTS.has(apiOf(valueOf(name, frame))) || isOverwritten(read)) return true;
  return isTruthTest(read) && originsOf(value).every((origin) => isNode(origin, 'ObjectExpression'));
}
