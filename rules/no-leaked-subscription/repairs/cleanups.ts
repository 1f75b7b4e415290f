import { cached } from '../../../src/collections.ts';
import { insertAt, replace, type Edit } from '../../../src/edits/edits.ts';
import {
  appendTo,
  insertAfter,
  insertBefore,
  layOut,
  mayHoldComment,
  startsItsLine,
  topStatement,
} from '../../../src/edits/statements.ts';
import { hasLineBreak, indentAt, styleOf } from '../../../src/edits/style.ts';
import { cleanupAt } from '../../../src/model/resources/cleanups.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import { guardReadsAt } from '../../../src/model/time/flags.ts';
import { stackOf, type Step } from '../../../src/model/time/runs.ts';
import { Frame, callsIn, type Site } from '../../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../../src/model/values/origins.ts';
import { subscriptionAt, targetOfCall } from '../../../src/model/values/subscriptions.ts';
import { isCallValue, isFunctionValue, isNothing, valueOf } from '../../../src/model/values/values.ts';
import {
  closest,
  contains,
  isCall,
  isFunction,
  startOf,
  unwrap,
  wrapped,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { exitsAfter, guardsOf, type Exit } from '../../../src/syntax/control-flow.ts';
import { canFollow } from '../conditions.ts';
import type { Leak, LeakCause } from '../leaks.ts';
import { extendFunction, functionLines, removeCall, returnLines, type Undoing } from './undoing.ts';

export const MENDED_IN_PLACE = new Set<LeakCause>([
  'other-listener',
  'other-event',
  'other-target',
  'other-capture',
  'wrong-release',
  'ref-cleared',
]);

/** What one way out of the effect has to do besides. */
interface Addition {
  exit: Exit;
  first: Undoing[];
  last: Undoing[];
  /** What it returns now is a failed try at the same, and goes. */
  isSlip: boolean;
}

/** Collects what the cleanups of one effect have to do, so that one edit mends several subscriptions. */
export class CleanupDraft {
  private readonly additions = new Map<Node, Addition>();
  private readonly mended = new Map<Node, Edit | undefined>();
  /** The calls that have taken another's place, each with its cleanup. One signal may end several listeners. */
  private readonly placed = new Set<string>();
  private readonly declarations: { line: string; before: Node }[] = [];

  /** `lastBlock` gets the cleanup where the effect ends without a `return`. */
  constructor(
    readonly body: Frame,
    private readonly lastBlock: Node = (body.unit.node as FunctionNode).body,
  ) {}

  get isEmpty(): boolean {
    return this.additions.size + this.mended.size === 0;
  }

  /** Whether every cleanup that has to release the leak can see what is declared beside a statement. */
  canSee(leak: Leak, { parent }: Node): boolean {
    return (
      parent?.type === 'BlockStatement' &&
      exitsLacking(leak).every(({ node }) => contains(parent, node.type === 'BlockStatement' ? this.lastBlock : node))
    );
  }

  /** Declares a variable of the effect in time for the subscription. */
  declare(line: string, { call }: Leak): void {
    const nodes = stackOf(call).flatMap(({ node }) => topStatement(node, this.body) ?? []);
    for (const before of nodes) this.declarations.push({ line, before });
  }

  /** Makes this the first thing that each cleanup after the subscription does. */
  begin(leak: Leak, code: string): void {
    for (const exit of exitsFollowing(leak)) this.additionAt(exit).first.push({ code });
  }

  /** Makes every way out of the effect release the subscription, in place of a call that fails to. */
  release(leak: Leak, undoing: Undoing): void {
    const { body, started, cause, evidence } = leak;
    for (const exit of exitsLacking(leak)) {
      const failed = MENDED_IN_PLACE.has(cause)
        ? cleanupAt(exit, body, started).release
        : throwingReleaseIn(exit, leak);
      if (failed && exit.value && contains(exit.value, failed.node)) {
        const isGuardedByRef = cause === 'ref-cleared' && evidence && !contains(failed.node, evidence.node);
        this.mend(failed, undoing, Boolean(isGuardedByRef));
        continue;
      }
      const addition = this.additionAt(exit);
      addition.last.push(undoing);
      addition.isSlip ||= isSlip(exit, leak);
    }
  }

  /** Goes before the other edits of a repair, and `edits` after them, as they may meet at one place. */
  declarationEdits(): Edit[] {
    const [first] = this.declarations.map(({ before }) => before).sort((a, b) => startOf(a) - startOf(b));
    if (!first) return [];
    const { file } = this.body;
    const lines = [...new Set(this.declarations.map(({ line }) => line))];
    const siblings: Node[] = (first.parent as TSESTree.BlockStatement).body;
    const previous = siblings[siblings.indexOf(first) - 1];
    const isBesideVariable = previous?.type === 'VariableDeclaration' && !hasLineBreak(file.textOf(previous));
    return [isBesideVariable ? insertAfter(previous, lines, file) : insertBefore(first, lines, file)];
  }

  edits(): (Edit | undefined)[] {
    return [...this.mended.values(), ...[...this.additions.values()].flatMap((addition) => this.add(addition))];
  }

  private additionAt(exit: Exit): Addition {
    return cached(this.additions, exit.node, () => ({ exit, first: [], last: [], isSlip: false }));
  }

  private mend(failed: Site<Call>, { code, condition }: Undoing, isGuardedByRef: boolean): void {
    const isGuarded = isGuardedByRef || guardsOf(failed.node, failed.frame.unit).length > 0;
    const place = `${startOf(failed.frame.unit.node)} ${code}`;
    const plain = this.placed.has(place)
      ? removeCall(failed.node, this.body.file)
      : replace(wrapped(failed.node), code);
    const edit = isGuarded ? rewriteGuarded(failed, code) : plain;
    this.placed.add(place);
    // One call cannot stand for two releases.
    this.mended.set(failed.node, condition || this.mended.has(failed.node) ? undefined : edit);
  }

  private add({ exit: { node, value }, first, last, isSlip }: Addition): (Edit | undefined)[] {
    const { body, lastBlock } = this;
    const { file } = body;
    const all = [...first, ...last];
    const cleanup = (undoings: Undoing[]): string =>
      layOut(functionLines(undoings), indentAt(node, file), file, !startsItsLine(node, file));
    if (node.type === 'BlockStatement') return [appendTo(lastBlock as TSESTree.BlockStatement, returnLines(all), file)];
    if (!value) return [insertAt(startOf(node) + 'return'.length, ` ${cleanup(all)}`)];
    const returned = valueOf(value, body);
    const fn = unwrap(value);
    if (isSlip || (isNothing(returned) && !isCall(fn) && value.type !== 'UnaryExpression'))
      return [replace(value, cleanup(all))];
    if (isFunction(fn)) return extendFunction(fn, first, last, file);
    const isCallable =
      fn.type === 'Identifier' &&
      returned.kind !== 'variable' &&
      contentsOf(returned).every(
        (made) => isFunctionValue(made) || (isCallValue(made) && subscriptionAt(made)?.api.returns === 'function'),
      );
    return [isCallable ? replace(value, cleanup([...first, { code: `${fn.name}()` }, ...last])) : undefined];
  }
}

/** The ways out of the effect once it has started the subscription, or has begun to wait for it. */
export function exitsFollowing({ body, started }: Leak): Exit[] {
  const isOnOtherVariable = ({ node }: Exit): boolean =>
    guardReadsAt({ node, frame: body })
      .map((read) => valueOf(read.node, body))
      .some((value) => value.kind === 'variable' && pathFromHandle(value, started) === undefined);
  return exitsAfter((stackOf(started).at(-1) as Step).node, body.unit).filter(
    (exit) => exit.node.type === 'BlockStatement' || canFollow(exit, started, body) || isOnOtherVariable(exit),
  );
}

export const exitsLacking = (leak: Leak): Exit[] =>
  exitsFollowing(leak).filter(
    (exit) => leak.cause === 'ref-cleared' || cleanupAt(exit, leak.body, leak.started).attempt !== 'released',
  );

/** `return clearInterval(id)`, or `return subscription`. */
function isSlip({ value }: Exit, { body, started, cause, evidence }: Leak): boolean {
  if (!value) return false;
  if (isCall(unwrap(value))) return cause === 'released-at-once' && unwrap(value) === evidence?.node;
  return pathFromHandle(valueOf(value, body), started) !== undefined;
}

/** `stop.remove()`, where `stop` is the function that a helper has returned. */
function throwingReleaseIn({ value }: Exit, { call, body }: Leak): Site<Call> | undefined {
  const result = valueOf(call.node, call.frame);
  const cleanups = value && contentsOf(result).every(isFunctionValue) ? functionsOf(valueOf(value, body)) : [];
  return cleanups.flatMap((cleanup) => callsIn(bodyOf(cleanup))).find((other) => targetOfCall(other)?.value === result);
}

/** `if (ref.current) ref.current.removeEventListener(…)` becomes the release alone. */
function rewriteGuarded({ node, frame }: Site<Call>, code: string): Edit | undefined {
  const branch = closest(node, (ancestor) => ancestor.type === 'IfStatement') as TSESTree.IfStatement | undefined;
  const isAlone =
    branch &&
    !branch.alternate &&
    frame.unit.calls.filter((call) => contains(branch, call)).length === 1 &&
    !frame.unit.writes.some((write) => contains(branch, write));
  return isAlone && !mayHoldComment(branch, frame.file) ? replace(branch, code + styleOf(frame.file).semi) : undefined;
}

/** Whether the block can end in a `return`: nothing runs after it, and the compiler lets other paths go without one. */
export function isLastInFunction(node: Node, body: Frame): boolean {
  const { parent } = node;
  if (parent === body.unit.node) return true;
  const isLast =
    parent?.type === 'IfStatement'
      ? !body.file.environment.hasTypeScriptFlag('noImplicitReturns')
      : parent?.type === 'BlockStatement' && parent.body.at(-1) === node;
  return isLast && isLastInFunction(parent as Node, body);
}
