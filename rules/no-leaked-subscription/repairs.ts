import { insertAt, repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { releaseByHandle, type ReleaseCode } from '../../src/edits/release-code.ts';
import {
  appendTo,
  insertBefore,
  intoBlock,
  layOut,
  mayHoldComment,
  statementAround,
} from '../../src/edits/statements.ts';
import { indentAt, movedText, namesInCode, styleOf } from '../../src/edits/style.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { cleanupAt } from '../../src/model/resources/cleanups.ts';
import { pathFromHandle } from '../../src/model/resources/releases.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import { callsNamed, type Frame, type Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isCallValue, isFunctionValue, isNothing, valueOf } from '../../src/model/values/values.ts';
import {
  closest,
  consumerOf,
  contains,
  endOf,
  isCall,
  isFunction,
  lastName,
  startOf,
  targetOf,
  unwrap,
  wrapped,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { exitsAfter, guardsOf, loopAround, type Exit } from '../../src/syntax/control-flow.ts';
import type { Leak, LeakCause } from './leaks.ts';
import { releaseByRemover } from './repair-by-remover.ts';

const MENDED_IN_PLACE = new Set<LeakCause>([
  'other-listener',
  'other-event',
  'other-target',
  'other-capture',
  'wrong-release',
  'ref-cleared',
]);
const WITHOUT_EDIT = new Set<LeakCause>(['overwritten', 'arrives-late']);

/** Adds or mends the cleanup, for a subscription that the effect's own function makes at once. */
export function leakRepair(leak: Leak): Repair | undefined {
  const { effect, body, call, cause } = leak;
  const { file } = body;
  const fn = body.unit.node as FunctionNode;
  const isDirect = call.frame === body && file === effect.owner.file && !fn.async && !loopAround(call.node);
  if (
    !isDirect ||
    WITHOUT_EDIT.has(cause) ||
    effect.hook.result === 'dropped' ||
    (effect.isWrapped && !isOwnCode(call, effect))
  )
    return undefined;
  // Behind a "done already" flag, what a mended cleanup removes would never be added again.
  if (isBehindFlag(call)) return undefined;
  const code = releaseCodeFor(leak);
  if (!code) return undefined;

  const description = `Release it in the cleanup with \`${code.call}\``;
  // Returning the object crashes React, so no working code depends on it.
  const isSafe = cause === 'returned-object' && effect.hook.result === 'react';
  const consumer = consumerOf(call.node);
  const keep = (text: string): string[] => [
    ...code.declarations,
    code.newHandle ? `const ${code.newHandle} = ${text};` : `${text};`,
    `return () => ${cleanupBody(code)};`,
  ];
  if (consumer === fn) return repair(description, [intoBlock(fn, file, keep, code.edits)], isSafe);

  const statement = statementAround(call.node);
  if (!statement || !(consumer === statement || consumer.parent === statement)) return undefined;
  if (consumer.type === 'ReturnStatement') {
    const indent = indentAt(statement, file);
    return repair(
      description,
      [replace(statement, layOut(keep(movedText(call.node, indent, file, code.edits)), indent, file))],
      isSafe,
    );
  }
  if (code.newHandle && consumer.type !== 'ExpressionStatement') return undefined;
  return repair(
    description,
    [
      code.declarations.length > 0 ? insertBefore(statement, code.declarations, file) : [],
      code.newHandle ? insertAt(startOf(statement), `const ${code.newHandle} = `) : [],
      code.edits,
      uselessHandle(leak, statement),
      ...exitEdits(leak, statement, code),
    ],
    isSafe,
  );
}

/** A cleanup must return nothing, and an emitter's `off` returns the emitter. */
const cleanupBody = ({ call }: ReleaseCode): string =>
  ['.off(', '.offAny(', '.removeListener('].some((method) => call.includes(method)) ? `{ ${call}; }` : call;

function releaseCodeFor({ started, call, body, cause }: Leak): ReleaseCode | undefined {
  const scope = body.unit.node;
  const { api, target } = started;
  if (api.promised || api.noun === 'loop') return undefined;
  if (call.node !== started.node) {
    const results = contentsOf(valueOf(call.node, call.frame));
    if (results.every(isFunctionValue)) return releaseByHandle(call, { noun: api.noun, returns: 'function' }, scope);
    const isHandle = results.every((result) => pathFromHandle(result, started) === '');
    return isHandle && (api.returns === 'object' || api.returns === 'function')
      ? releaseByHandle(call, api, scope)
      : undefined;
  }
  if (api.returns === 'nothing') return releaseByRemover(started, scope);
  if (api.returns !== 'unknown') return releaseByHandle(call, api, scope);

  // Of an object that is not in the tables, only what the code itself shows is relied on.
  const { file } = body;
  if (target && lastName(target.node) === 'navigation' && !file.environment.versionOf('react-navigation')) {
    return releaseByHandle(call, { ...api, returns: 'function' }, scope);
  }
  const isElement = api.remover === 'removeEventListener' && api.hasEvent;
  const isUsed =
    api.remover !== undefined &&
    (MENDED_IN_PLACE.has(cause) || callsNamed(new Set([api.remover]), file.top).length > 0);
  return isElement || isUsed ? releaseByRemover(started, scope) : undefined;
}

function exitEdits(leak: Leak, statement: Node, code: ReleaseCode): (Edit | Edit[] | undefined)[] {
  const { body, started, cause, evidence } = leak;
  const block = statement.parent as TSESTree.BlockStatement;
  return exitsAfter(statement, body.unit).map((exit) => {
    const cleanup = cleanupAt(exit, body, started);
    if (cleanup.attempt === 'released' && cause !== 'ref-cleared') return [];
    if (exit.node.type === 'BlockStatement') {
      return isLastInFunction(block, body)
        ? appendTo(block, [`return () => ${cleanupBody(code)};`], body.file)
        : undefined;
    }
    // The names that the release needs are declared in the subscription's own block.
    if (!contains(block, exit.node)) return undefined;
    const failed = MENDED_IN_PLACE.has(cause) ? cleanup.release : undefined;
    if (failed && exit.value && contains(exit.value, failed.node)) {
      const isGuardedByRef = cause === 'ref-cleared' && evidence && !contains(failed.node, evidence.node);
      return isGuardedByRef || guardsOf(failed.node, failed.frame.unit).length > 0
        ? rewriteGuarded(failed, code)
        : replace(wrapped(failed.node), code.call);
    }
    return addToExit(exit, leak, code);
  });
}

/** `if (ref.current) ref.current.removeEventListener(…)` becomes the release alone. */
function rewriteGuarded({ node, frame }: Site<Call>, code: ReleaseCode): Edit | undefined {
  const branch = closest(node, (ancestor) => ancestor.type === 'IfStatement') as TSESTree.IfStatement | undefined;
  const isAlone =
    branch &&
    !branch.alternate &&
    frame.unit.calls.filter((call) => contains(branch, call)).length === 1 &&
    !frame.unit.writes.some((write) => contains(branch, write));
  return isAlone && !mayHoldComment(branch, frame.file)
    ? replace(branch, code.call + styleOf(frame.file).semi)
    : undefined;
}

/** Whether nothing runs after the block, so that it can end in a `return`. */
function isLastInFunction(node: Node, body: Frame): boolean {
  const { parent } = node;
  if (parent === body.unit.node) return true;
  const isLast = parent?.type === 'IfStatement' || (parent?.type === 'BlockStatement' && parent.body.at(-1) === node);
  return isLast && isLastInFunction(parent, body);
}

function addToExit({ node, value }: Exit, { body, started, cause }: Leak, code: ReleaseCode): Edit | undefined {
  const { file } = body;
  const cleanup = `() => ${cleanupBody(code)}`;
  if (!value) return insertAt(startOf(node) + 'return'.length, ` ${cleanup}`);
  const returned = valueOf(value, body);
  const isSlip =
    cause === 'released-at-once' || (pathFromHandle(returned, started) !== undefined && !isCall(unwrap(value)));
  if (isSlip || (isNothing(returned) && !isCall(unwrap(value)) && value.type !== 'UnaryExpression'))
    return replace(value, cleanup);

  const fn = unwrap(value);
  if (!isFunction(fn)) {
    const isCallable =
      fn.type === 'Identifier' &&
      contentsOf(returned).every(
        (made) => isFunctionValue(made) || (isCallValue(made) && subscriptionAt(made)?.api.returns === 'function'),
      );
    return isCallable
      ? replace(value, layOut(['() => {', `\t${code.call};`, `\t${fn.name}();`, '}'], indentAt(node, file), file))
      : undefined;
  }
  // A name of the cleanup's own could hide one that the release needs.
  const isHidden = namesInCode(code.call).some((name) => file.scopes.lookUp(name, fn.body)?.unit.node === fn);
  if (isHidden) return undefined;
  if (fn.body.type !== 'BlockStatement') return intoBlock(fn, file, (text) => [`${code.call};`, `${text};`]);
  const [first] = fn.body.body;
  return first ? insertBefore(first, [`${code.call};`], file) : appendTo(fn.body, [`${code.call};`], file);
}

/** `const listener = window.addEventListener(…)` names undefined, and is not needed once the removal is mended. */
function uselessHandle({ started, evidence, cause }: Leak, statement: Node): Edit[] {
  const { node, api, frame } = started;
  if (api.returns !== 'nothing' || cause !== 'other-listener' || statement.type !== 'VariableDeclaration') return [];
  const isOnlyForRemoval = usesOf(node, frame.file).every((use) => evidence && contains(evidence.node, use));
  const isBare = statement.declarations.length === 1 && endOf(node) === endOf(statement.declarations[0]);
  return isOnlyForRemoval && isBare ? [replace({ start: startOf(statement), end: startOf(node) }, '')] : [];
}

function isBehindFlag({ node, frame }: Site): boolean {
  const written = frame.unit.writes.map((write) => valueOf(targetOf(write), frame));
  return guardsOf(node, frame.unit).some(({ test }) =>
    readsIn({ node: test, frame }).some(({ value }) => written.includes(value)),
  );
}
