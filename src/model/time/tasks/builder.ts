import { lazy } from '../../../collections.ts';
import { EVENT_PROPERTY } from '../../../libraries/conventions.ts';
import { FORCE_RENDERS } from '../../../libraries/hooks.ts';
import {
  ARRAY_MUTATORS,
  DATA_METHODS,
  PROMISE_METHODS,
  SCHEDULERS,
  SYNCHRONOUS_CALLERS,
  SYNCHRONOUS_METHODS,
} from '../../../libraries/language.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  endOf,
  invocationOf,
  isCall,
  isFunction,
  isPath,
  keyOf,
  methodOf,
  receiverOf,
  startOf,
  targetOf,
  unwrap,
  type Call,
  type Node,
  type Write,
} from '../../../syntax/ast.ts';
import { loopAround } from '../../../syntax/control-flow.ts';
import type { Unit } from '../../../syntax/outline.ts';
import { kindOf } from '../../react/components.ts';
import { depsOf } from '../../react/effects.ts';
import { isLogCall } from '../../react/reads.ts';
import { isRefHook } from '../../react/refs.ts';
import { apiOf, calleeApi, isHookCall, roleOf } from '../../values/api.ts';
import { isCallbackLike } from '../../values/callbacks.ts';
import { changeInPlaceOf } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { bodyOf, enter } from '../../values/origins.ts';
import { subscriptionAt } from '../../values/subscriptions.ts';
import {
  argumentOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  leavesFile,
  pathOf,
  rootOf,
  valueOf,
  type Value,
} from '../../values/values.ts';
import { conditionsAt } from '../conditions.ts';
import { identityOf } from '../terms/expressions.ts';
import { cellsIn, eitherWay, negation, unknownTerm, type Cell, type Term } from '../terms/terms.ts';
import type { Placement } from '../tree/placement.ts';
import type { Action, Arrival, Task, Wait } from './actions.ts';
import { cellSetBy, valueAfter, valueWritten } from './updates.ts';

/** One task has this many functions followed. */
const MAX_FUNCTIONS = 24;

/** How a function is reached. */
interface Context {
  conditions: () => Term[];
  current: Pick<Set<string>, 'has'> | undefined;
  stack: Unit[];
  /** Whether its caller waits for its result. */
  isAwaited: boolean;
}

export const START: Context = { conditions: () => [], current: undefined, stack: [], isAwaited: false };

export class TaskBuilder {
  private functionsLeft = MAX_FUNCTIONS;
  private readonly waits: Wait[] = [];
  private isRecursive = false;

  constructor(
    private readonly placement: Placement,
    /** The cells that stay current in a listener, as its effect lists them. */
    private readonly listed: ReadonlySet<string> = new Set(),
  ) {}

  /** What happens when someone unknown calls a function or a setter. */
  taskOf(callback: Value, site: Site): Task {
    const task = this.ofCallback(callback, site, START);
    if (this.isRecursive) for (const wait of this.waits) wait.repeats = true;
    return task;
  }

  /** One call or write alone. */
  taskAt({ node, frame }: Site): Task {
    const context = this.under({ node, frame }, START);
    return isCall(node) ? this.ofCall({ node, frame }, context) : this.ofWrite({ node: node as Write, frame }, context);
  }

  private under(site: Site, context: Context): Context {
    return {
      ...context,
      conditions: lazy(() => [...context.conditions(), ...conditionsAt(site, this.placement.terms)]),
    };
  }

  private update(site: Site, cell: Cell, given: Value | undefined, { conditions, current }: Context): Action {
    return { kind: 'set', site, conditions, current, cell, value: lazy(() => valueAfter(cell, given, this.placement)) };
  }

  private wait(site: Site, arrival: Arrival, { conditions, current }: Context): Wait {
    const repeats = arrival === 'listener' || arrival === 'callback' || loopAround(site.node) !== undefined;
    const wait: Wait = { kind: 'wait', site, conditions, current, arrival, repeats };
    this.waits.push(wait);
    return wait;
  }

  private ofCallback(callback: Value, site: Site, context: Context): Task {
    if (leavesFile(callback)) return [];
    const cell = cellSetBy(callback, this.placement);
    if (cell) return [this.update(site, cell, undefined, context)];
    const fn = this.placement.functionOf(callback);
    if (fn) return this.ofBody(bodyOf(fn), context);
    return isCallbackLike(site) ? [{ kind: 'call', site, ...context, mayUpdate: true }] : [];
  }

  private ofBody(body: Frame, outer: Context): Task {
    const { unit } = body;
    const isAgain = outer.stack.filter((each) => each === unit).length > 1;
    this.isRecursive ||= isAgain;
    if (isAgain || this.functionsLeft-- <= 0) return [];
    const context = { ...outer, stack: [...outer.stack, unit], current: this.currentIn(body, outer.current) };
    const nodes = [...unit.calls, ...unit.awaits, ...unit.writes].sort(
      (a, b) => endOf(a) - endOf(b) || startOf(b) - startOf(a),
    );
    return nodes.flatMap((node) => {
      const own = this.under({ node, frame: body }, context);
      if (isCall(node)) return promiseMethodOn(node) ? [] : this.ofStatement({ node, frame: body }, own);
      if (node.type !== 'AwaitExpression') return this.ofWrite({ node, frame: body }, own);
      return isCall(unwrap(node.argument)) ? [] : this.wait({ node, frame: body }, 'response', own);
    });
  }

  /** A memoized function has the latest value only of what it lists. What it does not read, only its caller tests. */
  private currentIn({ unit, outer }: Frame, current: Context['current']): Context['current'] {
    const node = callReceiving(unit.node);
    const deps = node && outer && roleOf({ node, frame: outer }) === 'callback' && depsOf({ node, frame: outer });
    if (!deps || deps.kind !== 'list') return current;
    const listed = cellsListedIn(deps.values, this.placement);
    const read = lazy(() => cellsIn([this.placement.contents.at({ node: unit.node, frame: outer })]));
    return { has: (id) => (current?.has(id) ?? true) && (listed.has(id) || !read().some((cell) => cell.id === id)) };
  }

  /** A call, or a chain of `then` calls, that is waited for or left to itself. */
  private ofStatement(call: Site<Call>, context: Context): Task {
    const consumer = consumerOf(call.node);
    const isAwait = consumer.type === 'AwaitExpression';
    const isAwaited = isAwait || (context.isAwaited && (consumer.type === 'ReturnStatement' || isFunction(consumer)));
    const task = this.ofChain(call, { ...context, isAwaited });
    if (!isAwaited) return task.some(isWait) ? [{ kind: 'start', site: call, ...context, task }] : task;
    const isOver = task.some(isWait) || (!isAwait && task.every(({ kind }) => kind !== 'call'));
    return isOver ? task : [...task, this.wait(call, 'response', context)];
  }

  private ofChain(last: Site<Call>, context: Context): Task {
    const { frame } = last;
    const links: Call[] = [];
    let first: Node = last.node;
    while (isCall(first) && PROMISE_METHODS.has(methodOf(first))) {
      links.unshift(first);
      first = unwrap(receiverOf(first) as Node);
    }
    if (links.length === 0) return this.ofCall(last, context);
    const task = isCall(first) ? this.ofCall({ node: first, frame }, { ...context, isAwaited: true }) : [];
    if (!task.some(isWait)) task.push(this.wait({ node: first, frame }, 'response', context));
    const rejected = eitherWay();
    let isCaught = false;
    for (const node of links) {
      const method = methodOf(node);
      const run = (index: number, condition?: Term): void => {
        const conditions = lazy(() => [...context.conditions(), ...(condition ? [condition] : [])]);
        if (node.arguments[index])
          task.push(
            ...this.ofCallback(
              argumentOf({ node, frame }, index),
              { node: node.arguments[index], frame },
              { ...context, conditions, isAwaited: true },
            ).map((action) => (action.kind === 'set' ? { link: node, ...action } : action)),
          );
      };
      run(0, method === 'catch' ? rejected : method === 'then' && !isCaught ? negation(rejected) : undefined);
      run(1, rejected);
      isCaught ||= method === 'catch';
    }
    return task;
  }

  private ofCall(call: Site<Call>, context: Context): Task {
    const { node, frame } = call;
    if (isHookCall(call)) return [];
    const given = (index: number, inner: Context): Task => {
      const argument = node.arguments[index];
      return argument
        ? this.ofCallback(argumentOf(call, index), { node: argument, frame }, { ...inner, isAwaited: false })
        : [];
    };
    const sometimes = { ...context, conditions: lazy(() => [...context.conditions(), unknownTerm('batch')]) };
    if (SYNCHRONOUS_METHODS.has(methodOf(node))) return asStarted(call, context, given(0, sometimes));
    if (DATA_METHODS.has(methodOf(node)) || isLogCall(node)) return [];
    const inPlace = this.ofChangeInPlace(call, receiverOf(node), context);
    if (inPlace) return [inPlace];
    const callee = calleeOf(call);
    const cell = cellSetBy(callee, this.placement);
    if (cell) return [this.update(call, cell, argumentOf(call, 0), context)];
    const forcer = FORCE_RENDERS.has(apiOf(callee)) && this.placement.cellOf('state', rootOf(callee));
    if (forcer)
      return [{ kind: 'set', site: call, ...context, cell: forcer, value: lazy(() => unknownTerm('batch', 'new')) }];
    const applied =
      callee.kind === 'member' &&
      (callee.key === 'call' || callee.key === 'apply') &&
      this.ofCallback(callee.object, call, context);
    if (applied && applied.length > 0) return applied;
    const own: Action = { kind: 'call', site: call, ...context, mayUpdate: false };
    const api = calleeApi(call);
    if (SYNCHRONOUS_CALLERS.has(api)) return [own, ...asStarted(call, context, given(0, context))];
    if (SCHEDULERS.has(api)) return [own, ...this.deferred(call, 'timer', context, (inner) => given(0, inner))];
    const listener = node.arguments.length > 0 ? subscriptionAt(call)?.listener : undefined;
    if (listener)
      return [
        own,
        ...this.deferred(call, 'listener', context, (inner) => this.ofCallback(listener.value, listener, inner)),
      ];
    const callbacks = node.arguments.flatMap((argument) => callbacksIn({ node: argument, frame }, this.placement));
    const resolved = this.placement.resolve(callee);
    const isWorthReading = !leavesFile(resolved) || callbacks.length > 0 || isHookResult(resolved);
    const fn = node.type === 'CallExpression' && isWorthReading ? this.placement.functionOf(callee) : undefined;
    if (fn) return this.ofBody(enter(fn, call) ?? bodyOf(fn), context);
    return [
      { ...own, mayUpdate: mayUpdate(resolved) || (isHookResult(callee) && mayUpdate(callee)) },
      ...callbacks.flatMap((site) =>
        this.deferred(call, 'callback', context, (inner) =>
          this.ofCallback(valueOf(site.node, site.frame), site, inner),
        ),
      ),
    ];
  }

  private deferred(site: Site, arrival: Arrival, context: Context, build: (inner: Context) => Task): Task {
    const current =
      arrival === 'timer'
        ? context.current
        : new Set([...this.listed].filter((id) => context.current?.has(id) ?? true));
    const task = build({ ...context, current, isAwaited: false });
    return task.length > 0 ? asStarted(site, context, [this.wait(site, arrival, context), ...task]) : [];
  }

  private ofWrite(write: Site<Write>, context: Context): Task {
    const { node, frame } = write;
    const target = targetOf(node);
    if (target.type !== 'MemberExpression') return [];
    if (node.type === 'AssignmentExpression' && EVENT_PROPERTY.test(keyOf(target) ?? ''))
      return this.deferred({ node: target, frame }, 'listener', context, (inner) =>
        this.ofCallback(valueOf(node.right, frame), { node: node.right, frame }, inner),
      );
    const cell = this.refAt({ node: target, frame });
    if (cell)
      return [
        { kind: 'set', site: write, ...context, cell, value: lazy(() => valueWritten(write, cell, this.placement)) },
      ];
    const inPlace = this.ofChangeInPlace(write, target.object, context);
    return inPlace ? [inPlace] : [];
  }

  private ofChangeInPlace(site: Site, content: Node | undefined, context: Context): Action | undefined {
    const cell =
      content && changeInPlaceOf(unwrap(content)) === site.node && this.refAt({ node: content, frame: site.frame });
    return cell ? { kind: 'set', site, ...context, cell, value: lazy(() => unknownTerm('batch', 'new')) } : undefined;
  }

  /** The ref of which an expression is the `.current`. */
  private refAt({ node, frame }: Site): Cell | undefined {
    const content = valueOf(node, frame);
    const ref = content.kind === 'member' && content.key === 'current' && this.placement.resolve(content.object);
    return ref && isRefHook(ref) ? this.placement.cellOf('ref', ref) : undefined;
  }
}

const isWait = ({ kind }: Action): boolean => kind === 'wait';

const asStarted = (site: Site, context: Context, task: Task): Task =>
  task.some(isWait) ? [{ kind: 'start', site, ...context, task }] : task;

function promiseMethodOn(call: Call): boolean {
  const access = accessOn(call);
  return access !== undefined && PROMISE_METHODS.has(keyOf(access)) && invocationOf(access) !== undefined;
}

/** The functions and setters in an argument, also in an object or a list of options. */
function callbacksIn({ node, frame }: Site, placement: Placement): Site[] {
  const bare = unwrap(node);
  if (bare.type === 'ObjectExpression')
    return bare.properties.flatMap((part) =>
      part.type === 'Property' ? callbacksIn({ node: part.value, frame }, placement) : [],
    );
  if (bare.type === 'ArrayExpression')
    return bare.elements.flatMap((part) => (part ? callbacksIn({ node: part, frame }, placement) : []));
  if (!isFunction(bare) && !isPath(bare)) return [];
  const value = placement.resolve(valueOf(bare, frame));
  const isCallback =
    isFunctionValue(value) ||
    (isCallValue(value) && roleOf(value) === 'callback') ||
    (!leavesFile(value) && cellSetBy(value, placement));
  return isCallback ? [{ node: bare, frame }] : [];
}

function isHookResult(value: Value): boolean {
  const root = rootOf(value);
  return isCallValue(root) && isHookCall(root);
}

/** It calls what a parent or a hook has handed over. */
function mayUpdate(callee: Value): boolean {
  const { root, keys } = pathOf(callee);
  if (keys.includes('current') || ARRAY_MUTATORS.has(keys.at(-1) as string)) return false;
  if (root.kind === 'parameter') return kindOf(root.frame) !== undefined;
  return root.kind === 'defaulted' || (isHookResult(root) && (roleOf(root as Site<Call>) ?? 'context') === 'context');
}

export const cellsListedIn = (deps: Value[], placement: Placement): Set<string> =>
  new Set(cellsIn(deps.map((dep) => identityOf(dep, placement))).map(({ id }) => id));
