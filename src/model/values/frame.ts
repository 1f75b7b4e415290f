import { cached, partitionPoint } from '../../collections.ts';
import { endOf, lastName, startOf, type Call, type Node } from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import type { SourceFile } from './source-file.ts';
import type { Value } from './values.ts';

/** A node, as evaluated in one frame. */
export interface Site<Kind extends Node = Node> {
  node: Kind;
  frame: Frame;
}

const MAX_CALL_DEPTH = 8;

/**
 * One run of a function. With a `caller`, its parameters stand for that call's arguments, which is how the model
 * sees into helpers and custom hooks, in any file. Frames are interned, so equal frames are identical.
 */
export class Frame {
  readonly depth: number;
  values: Map<unknown, Value> | undefined = undefined;
  results: Map<unknown, unknown> | undefined = undefined;
  private inners: Map<Unit, Frame> | undefined = undefined;
  private callees: Map<Call, Frame[]> | undefined = undefined;

  constructor(
    readonly file: SourceFile,
    readonly unit: Unit,
    /** The frame in which the function was created. */
    readonly outer: Frame | undefined,
    readonly caller: Site<Call> | undefined,
  ) {
    this.depth = caller ? caller.frame.depth + 1 : (outer?.depth ?? 0);
  }

  /** A function created in this frame, called by someone unknown. */
  inner(unit: Unit): Frame {
    let frame = (this.inners ??= new Map()).get(unit) as Frame | undefined;
    if (!frame) this.inners.set(unit, (frame = new Frame(this.file, unit, this, undefined)));
    return frame;
  }

  /** A function created in this frame, called at a known place. Undefined for recursion and very deep calls. */
  called(unit: Unit, caller: Site<Call>): Frame | undefined {
    if (caller.frame.depth >= MAX_CALL_DEPTH || caller.frame.isInside(unit)) return undefined;
    // Kept by the caller, so that a shared hook does not hold on to the files that use it.
    const known = cached((caller.frame.callees ??= new Map()), caller.node, (): Frame[] => []);
    let frame = known.find((callee: Frame) => callee.unit === unit && callee.outer === this);
    if (!frame) known.push((frame = new Frame(this.file, unit, this, caller)));
    return frame;
  }

  /** The frame that holds the variables of an enclosing function. */
  enclosing(unit: Unit): Frame {
    if (this.unit === unit) return this;
    return this.outer ? this.outer.enclosing(unit) : this.file.homeOf(unit);
  }

  /** The frame of a node that is in this function, or in one nested in it or around it. */
  at(node: Node): Frame {
    return this.reach(this.file.scopes.unitOf(node));
  }

  /** The frame at the bottom of the call stack. */
  get entry(): Frame {
    return this.caller ? this.caller.frame.entry : this;
  }

  /** Whether this code is written inside the function, or is being called from there. */
  isInside(unit: Unit): boolean {
    return this.unit === unit || ((this.caller?.frame ?? this.outer)?.isInside(unit) ?? false);
  }

  private reach(unit: Unit): Frame {
    if (isWithin(this.unit, unit)) return this.enclosing(unit);
    return unit.parent ? this.reach(unit.parent).inner(unit) : this.file.top;
  }
}

/** Whether one function is the other or is written inside it. */
export function isWithin(inner: Unit | undefined, outer: Unit): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner !== undefined;
}

/** A function and all the functions written inside it. */
export function framesWithin(frame: Frame, found: Frame[] = []): Frame[] {
  found.push(frame);
  for (const child of frame.unit.children) framesWithin(frame.inner(child), found);
  return found;
}

/** Every call written inside a function, nested functions included. */
export const callsWithin = (frame: Frame): Site<Call>[] => framesWithin(frame).flatMap(callsIn);

export const callsIn = (frame: Frame): Site<Call>[] => frame.unit.calls.map((node) => ({ node, frame }));

/** The place at which a frame's function is written. */
export const creationOf = ({ unit, outer }: Frame): Site | undefined => outer && { node: unit.node, frame: outer };

/** The calls that evaluating a node makes. Calls are listed by where they end, so these are found by bisection. */
export function callsInside(node: Node, frame: Frame): Site<Call>[] {
  const { calls } = frame.unit;
  const upTo = (offset: number): number => partitionPoint(calls, (call) => endOf(call) <= offset);
  return calls.slice(upTo(startOf(node)), upTo(endOf(node))).map((call) => ({ node: call, frame }));
}

/** The calls written inside a function whose callee's last name is one of these. Cheaper than filtering `callsWithin`. */
export function callsNamed(names: ReadonlySet<string | undefined>, frame: Frame): Site<Call>[] {
  const found: Site<Call>[] = [];
  const search = (unit: Unit): void => {
    for (const node of unit.calls) if (names.has(lastName(node.callee))) found.push({ node, frame: frame.at(node) });
    unit.children.forEach(search);
  };
  search(frame.unit);
  return found;
}
