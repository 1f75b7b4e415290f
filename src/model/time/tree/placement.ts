import { cached } from '../../../collections.ts';
import { keyOf, methodOf, startOf, type Call, type FunctionNode, type Node } from '../../../syntax/ast.ts';
import type { Unit } from '../../../syntax/outline.ts';
import { kindOf, rendererAround } from '../../react/components.ts';
import { componentOf } from '../../react/elements.ts';
import { contextReadBy, ownProvidersOf, providersIn } from '../../react/providers.ts';
import { stateSetBy } from '../../react/state.ts';
import { passedBy } from '../../react/uses/passed.ts';
import { rowBehind } from '../../react/uses/rows.ts';
import type { Use } from '../../react/uses/uses.ts';
import { allocationOf } from '../../values/allocations.ts';
import { calleeApi, hookResultOf, isDeclaredStable, isHookCall, roleOf } from '../../values/api.ts';
import { isChangedInPlace } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { contentsOf, heldByHook, returnedBy, writtenMember } from '../../values/origins.ts';
import {
  UNDEFINED,
  UNKNOWN,
  isCallValue,
  isFunctionValue,
  isNothing,
  pathOf,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../../values/values.ts';
import { actionOfStore } from '../stores.ts';
import { Terms, bodyCalledAt, momentOf } from '../terms/builder.ts';
import { idOf, type Cell } from '../terms/terms.ts';

/** A value is followed back through this many props, members and hooks. */
const MAX_STEPS = 32;

/**
 * One way in which some components and hooks are put together: which use each one comes from, and which provider each
 * context comes from. It lets a child's props be read as its parent's state. Equal placements are identical.
 */
export class Placement {
  readonly terms: Terms = new Terms(this);
  /** Terms in which a function stands for all that it reads. */
  readonly contents: Terms = new Terms(this, { entersFunctions: true });
  private readonly root: Placement;
  private readonly extensions = new Map<Node | Value, Placement>();
  private readonly byPlace = new Map<string, Frame>();
  private readonly resolved = new Map<Value, Value>();

  constructor(
    /** The component or hook that owns the value in question. Nothing above it is looked at. */
    readonly top: Frame,
    readonly renderers: readonly Frame[] = [top],
    readonly uses: ReadonlyMap<Unit, Use> = new Map(),
    private readonly provided: ReadonlyMap<Value, Value> = new Map(),
    root?: Placement,
  ) {
    this.root = root ?? this;
    for (const renderer of renderers) this.firstParsed(renderer);
  }

  /** The file that is being checked is parsed again when another imports it, and both must be one component here. */
  private firstParsed(renderer: Frame): Frame {
    const place = `${renderer.file.path}:${startOf(renderer.unit.node)}`;
    return renderer.caller ? renderer : cached(this.root.byPlace, place, () => renderer);
  }

  /** The function of a component. */
  bodyOf(type: Value): Frame | undefined {
    const body = componentOf(type)?.body;
    return body && this.firstParsed(body);
  }

  with(renderer: Frame, use: Use): Placement {
    if (this.uses.get(renderer.unit)?.node === use.node) return this;
    return cached(
      this.extensions,
      use.node,
      () =>
        new Placement(
          this.top,
          [...new Set([...this.renderers, renderer])],
          new Map(this.uses).set(renderer.unit, use),
          this.provided,
          this.root,
        ),
    );
  }

  withProvider(context: Value, given: Value): Placement {
    if (this.providerOf(context) === given) return this;
    return cached(
      this.extensions,
      given,
      () => new Placement(this.top, this.renderers, this.uses, new Map(this.provided).set(context, given), this.root),
    );
  }

  /** The same without the components below some code. What is found for it serves each reader below. */
  above(frame: Frame): Placement {
    const provided = [...this.provided].reduce(
      (placement, [context, given]) => placement.withProvider(context, given),
      this.root,
    );
    return this.renderersAbove(frame).reduceRight((placement, renderer) => {
      const use = !renderer.caller && this.uses.get(renderer.unit);
      return use ? placement.with(renderer, use) : placement;
    }, provided);
  }

  /** The place where a value is made, as far back as there is only one way. */
  resolve(start: Value): Value {
    return cached(this.resolved, start, () => {
      this.resolved.set(start, start); // ends cycles, as in a component that renders itself
      let value = start;
      for (let steps = 0; steps < MAX_STEPS; steps++) {
        const next = this.stepBack(value);
        if (!next || next === UNKNOWN) break;
        value = next;
      }
      return value;
    });
  }

  /** The one function that a value holds. */
  functionOf(value: Value, depth = 0): Expression<FunctionNode> | undefined {
    const resolved = this.resolve(value);
    if (isFunctionValue(resolved)) return resolved;
    const contents = contentsOf(resolved).filter((content) => content !== resolved && !isNothing(content));
    return contents.length === 1 && depth < 3 ? this.functionOf(contents[0] as Value, depth + 1) : undefined;
  }

  cellOf(kind: Cell['kind'], value: Value): Cell {
    const { root, keys } = pathOf(value);
    const name = root.kind === 'expression' ? idOf(root.node) : idOf(value);
    const instance = kind !== 'store' && 'frame' in root ? this.instanceOf(root.frame) : '';
    return { id: name + instance + (root.kind === 'expression' ? keys.join() : ''), kind, value, placement: this };
  }

  /** The component whose render runs some code, through the hooks on the way. */
  componentAround(frame: Frame): Unit {
    return (
      this.renderersAbove(frame).find((each) => each.unit === this.top.unit || kindOf(each) === 'component')?.unit ??
      frame.entry.unit
    );
  }

  /** The component or hook in which some code is written, then its caller or parent, and so on. */
  renderersAbove(frame: Frame): Frame[] {
    const found: Frame[] = [];
    for (let next = rendererAround(frame) ?? rendererAround(frame.entry); next && !found.includes(next);) {
      found.push(next);
      const use: Site | undefined = next.caller ?? this.uses.get(next.unit);
      next = use && rendererAround(use.frame);
    }
    return found;
  }

  /** Tells apart the state of two calls of one hook, or of two elements of one component. */
  instanceOf(frame: Frame): string {
    let id = '';
    for (const renderer of this.renderersAbove(frame)) {
      const bound = this.uses.get(renderer.unit);
      const use = renderer.caller ?? bound;
      const isTop = renderer.unit === this.top.unit && use?.node === bound?.node;
      if (!use || isTop || providersIn(renderer).length > 0) break;
      id += idOf(use.node);
    }
    return id;
  }

  private stepBack(value: Value): Value | undefined {
    const { root, keys } = pathOf(value);
    const [key, ...rest] = keys;
    switch (root.kind) {
      case 'parameter': {
        const use = this.uses.get(root.frame.unit);
        if (!use) return kindOf(root.frame) ? undefined : rowBehind(value);
        const passed = passedBy(use, root.index, keys).value;
        // A wrapper may add what the use leaves out.
        return passed === UNDEFINED && use.wrappers.some((call) => !calleeApi(call)?.startsWith('react:'))
          ? undefined
          : passed;
      }
      case 'rest':
        return key === undefined ? undefined : withPath(root.source, keys);
      case 'defaulted': {
        const given = this.resolve(root.given);
        if (given === UNDEFINED) return withPath(root.fallback, keys);
        return given.kind === 'constant' || allocationOf(given) || stateSetBy(given)
          ? withPath(given, keys)
          : undefined;
      }
      case 'expression':
        if (isCallValue(root)) return this.behindCall(root, keys);
        if (typeof key !== 'string' || isChangedInPlace(root)) return undefined;
        return withPath(memberOfLiteral(root, key) ?? UNKNOWN, rest);
      default:
        return undefined;
    }
  }

  private behindCall(call: Expression<Call>, keys: (string | Value)[]): Value | undefined {
    if (!isHookCall(call)) return methodOf(call.node) === 'getState' ? actionOfStore(call, keys) : undefined;
    const role = roleOf(call);
    if (role === 'context') {
      const given = this.providerOf(contextReadBy(call) ?? UNKNOWN);
      return given && withPath(given, keys);
    }
    if (role === 'memo' && keys.length > 0) return soleOf(heldByHook(call).map((made) => withPath(made, keys)));
    if (role || isDeclaredStable(call)) return undefined;
    const body = !hookResultOf(call) && bodyCalledAt(call);
    return body ? soleOf(returnedBy(body).map((result) => withPath(result, keys))) : actionOfStore(call, keys);
  }

  private providerOf(context: Value): Value | undefined {
    const own = soleOf(ownProvidersOf(context));
    return this.provided.get(context) ?? (own && valueOf(own.given, own.frame));
  }
}

const soleOf = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

function memberOfLiteral(literal: Expression, key: string): Value | undefined {
  const { node, frame } = literal;
  if (node.type === 'ObjectExpression') {
    const last = node.properties.findLast((part) => part.type !== 'Property' || (keyOf(part) ?? key) === key);
    if (last?.type === 'Property')
      return keyOf(last) === key && last.kind === 'init' ? valueOf(last.value, frame) : undefined;
    return momentOf(frame) === 'render' ? writtenMember({ node, frame }, key) : undefined;
  }
  const isPlain =
    node.type === 'ArrayExpression' && node.elements.every((element) => element?.type !== 'SpreadElement');
  const element = isPlain && node.elements[Number(key)];
  return element ? valueOf(element, frame) : undefined;
}
