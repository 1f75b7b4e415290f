import { insertAt, replace, type Edit } from '../../../src/edits/edits.ts';
import { namesInCode } from '../../../src/edits/names.ts';
import type { ReleaseCode } from '../../../src/edits/release-code.ts';
import { appendTo, intoBlock, layOut, mayHoldComment, prependTo } from '../../../src/edits/statements.ts';
import { indentAt, styleOf } from '../../../src/edits/style.ts';
import { cleanupAt } from '../../../src/model/resources/cleanups.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import { callsIn, type Frame, type Site } from '../../../src/model/values/frame.ts';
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
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { exitsAfter, guardsOf, type Exit } from '../../../src/syntax/control-flow.ts';
import type { Leak, LeakCause } from '../leaks.ts';

export const MENDED_IN_PLACE = new Set<LeakCause>([
  'other-listener',
  'other-event',
  'other-target',
  'other-capture',
  'wrong-release',
  'ref-cleared',
]);

/** A cleanup must return nothing, and an emitter's `off` returns the emitter. */
const cleanupBody = ({ call }: ReleaseCode): string =>
  ['.off(', '.offAny(', '.removeListener('].some((method) => call.includes(method)) ? `{ ${call}; }` : call;

const linesOf = ({ preceded, call }: ReleaseCode): string[] => [...(preceded ? [`${preceded};`] : []), `${call};`];

/** The function to return: the release itself where that is one. */
export function cleanupOf(code: ReleaseCode): string {
  if (code.preceded) return `() => { ${linesOf(code).join(' ')} }`;
  const [name = '', ...others] = namesInCode(code.call);
  return others.length === 0 && code.call === `${name}()` ? name : `() => ${cleanupBody(code)}`;
}

/** Makes every way out of the effect after `statement` release it. Undefined where a name would be out of reach. */
export function exitEdits(
  leak: Leak,
  statement: Node,
  code: ReleaseCode,
  alsoWorking = false,
): (Edit | Edit[] | undefined)[] {
  const { body, started, cause, evidence } = leak;
  const block = statement.parent as Node;
  return exitsAfter(statement, body.unit).map((exit) => {
    const cleanup = cleanupAt(exit, body, started);
    if (cleanup.attempt === 'released' && cause !== 'ref-cleared' && !alsoWorking) return [];
    if (block.type !== 'BlockStatement') return undefined;
    if (exit.node.type === 'BlockStatement')
      return isLastInFunction(block, body)
        ? appendTo(
            block,
            code.preceded
              ? ['return () => {', ...linesOf(code).map((line) => `\t${line}`), '};']
              : [`return ${cleanupOf(code)};`],
            body.file,
          )
        : undefined;
    if (!contains(block, exit.node)) return undefined;
    const failed = MENDED_IN_PLACE.has(cause) ? cleanup.release : throwingReleaseIn(exit, leak);
    if (failed && exit.value && contains(exit.value, failed.node)) {
      const isGuardedByRef = cause === 'ref-cleared' && evidence && !contains(failed.node, evidence.node);
      return isGuardedByRef || guardsOf(failed.node, failed.frame.unit).length > 0
        ? rewriteGuarded(failed, code)
        : replace(wrapped(failed.node), code.call);
    }
    return addToExit(exit, leak, code);
  });
}

/** `stop.remove()`, where `stop` is the function that a helper has returned. */
function throwingReleaseIn({ value }: Exit, { call, body }: Leak): Site<Call> | undefined {
  const result = valueOf(call.node, call.frame);
  const cleanups = value && contentsOf(result).every(isFunctionValue) ? functionsOf(valueOf(value, body)) : [];
  return cleanups.flatMap((cleanup) => callsIn(bodyOf(cleanup))).find((other) => targetOfCall(other)?.value === result);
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
export function isLastInFunction(node: Node, body: Frame): boolean {
  const { parent } = node;
  if (parent === body.unit.node) return true;
  const isLast = parent?.type === 'IfStatement' || (parent?.type === 'BlockStatement' && parent.body.at(-1) === node);
  return isLast && isLastInFunction(parent, body);
}

function addToExit({ node, value }: Exit, { body, started, cause }: Leak, code: ReleaseCode): Edit | undefined {
  const { file } = body;
  const cleanup = cleanupOf(code);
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
      ? replace(
          value,
          layOut(
            ['() => {', `\t${fn.name}();`, ...linesOf(code).map((line) => `\t${line}`), '}'],
            indentAt(node, file),
            file,
          ),
        )
      : undefined;
  }
  // A name of the cleanup's own could hide one that the release needs.
  const isHidden = namesInCode(code.call).some((name) => file.scopes.lookUp(name, fn.body)?.unit.node === fn);
  if (isHidden) return undefined;
  if (fn.body.type !== 'BlockStatement')
    return intoBlock(fn, file, (text) =>
      code.comesFirst ? [...linesOf(code), `${text};`] : [`${text};`, ...linesOf(code)],
    );
  const mayLeaveEarly = file.outline.units.get(fn)?.returns.length;
  return code.comesFirst || mayLeaveEarly
    ? prependTo(fn, [...linesOf(code)], file)
    : appendTo(fn.body, [...linesOf(code)], file);
}
