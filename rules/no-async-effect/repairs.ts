import { repair, replace, type Repair } from '../../src/edits/edits.ts';
import { freshName } from '../../src/edits/names.ts';
import { intoBlock, layOut } from '../../src/edits/statements.ts';
import { indentAt, movedText, operandText, styleOf } from '../../src/edits/style.ts';
import { PROMISE_METHODS } from '../../src/libraries/language.ts';
import { promiseIn, type AsyncEffect } from '../../src/model/react/async-effects.ts';
import { isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { methodsCalledAt } from '../../src/model/values/classes.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, originsOf, returnedBy } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import {
  argumentsOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import {
  callReceiving,
  contains,
  isCall,
  isOfType,
  isPath,
  methodOf,
  startOf,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { exitsOf } from '../../src/syntax/control-flow.ts';

export function asyncEffectRepair({ effect, callback, returned }: AsyncEffect): Repair | undefined {
  const { file } = effect.owner;
  const [given] = effect.call.node.arguments;
  if (!given || callback.frame.file !== file) return undefined;
  const body = bodyOf(callback);
  if (returned)
    return isOwnCode(callback, effect) && contains(effect.call.node, callback.node)
      ? discardPromises(body)
      : wrapCall(effect, given, body);
  const inner = effect.hook.deps === 'callback' ? usesOnce(effect, callback) : contains(given, callback.node);
  return inner ? moveInside(body) : wrapCall(effect, given, body);
}

/** A focus effect's callback must keep its identity, so it is mended in place, if nothing else uses it. */
function usesOnce(effect: Effect, callback: Site<FunctionNode>): boolean {
  const memo = callReceiving(callback.node);
  return memo !== undefined && usesOf(memo, effect.owner.file).length === 1;
}

/** Whether an async function may resolve to a cleanup. */
function mayResolveToCleanup(body: Frame): boolean {
  return returnedBy(body)
    .flatMap(originsOf)
    .some((result) => {
      if (
        result.kind === 'constant' ||
        (isCallValue(result) && (stateSetAt(result) ?? returnsNoCleanup(calleeApi(result))))
      )
        return false;
      return allocationOf(result) !== 'object' && allocationOf(result) !== 'array';
    });
}

/** The lines that start the work, and that see to its cleanup if it may have one. */
function startLines(start: string, body: Frame, scope: Node): string[] {
  if (!mayResolveToCleanup(body)) return [`void ${start};`];
  const { quote: mark, isTypeScript } = styleOf(body.file);
  const pending = freshName('pending', scope);
  return [
    `const ${pending} = ${start};`,
    'return () => {',
    `\tvoid ${pending}.then((cleanup${isTypeScript ? ': unknown' : ''}) => {`,
    `\t\tif (typeof cleanup === ${mark}function${mark}) cleanup();`,
    '\t});',
    '};',
  ];
}

function block(lines: string[], at: Node, file: SourceFile): string {
  return layOut(['() => {', ...lines.map((line) => `\t${line}`), '}'], indentAt(at, file), file);
}

function moveInside(body: Frame): Repair | undefined {
  const { file } = body;
  const node = body.unit.node as FunctionNode;
  if (node.params.length > 0) return undefined;
  const name = freshName('run', node);
  const moved = movedText(node, indentAt(node, file) + styleOf(file).indentUnit, file);
  const lines = [`const ${name} = ${moved};`, ...startLines(`${name}()`, body, node)];
  // A cleanup that never ran before now will, which is a change.
  return repair(
    'Move the body into an inner async function',
    [replace(node, block(lines, node, file))],
    !mayResolveToCleanup(body),
  );
}

/** The function is used elsewhere too, so it stays as it is. */
function wrapCall(effect: Effect, given: Node, body: Frame): Repair | undefined {
  const { file } = effect.owner;
  const isAsync = (body.unit.node as FunctionNode).async;
  if (effect.hook.deps === 'callback' || !isPath(given) || effect.isWrapped) return undefined;
  if (!isAsync && returnedBy(body).some((value) => !isDroppable(value))) return undefined;
  const start = `${operandText(given, file)}()`;
  const lines = isAsync ? startLines(start, body, given) : [`void ${start};`];
  return repair('Call it from a plain callback', [replace(given, block(lines, given, file))], lines.length === 1);
}

/** Nothing is lost by not returning the value: no branch of it is a cleanup, or a promise of one. */
function isDroppable(value: Value): boolean {
  return originsOf(value).every((origin) => {
    if (origin.kind === 'constant') return true;
    if (!promiseIn(origin) || !isCallValue(origin)) return isNode(origin, 'ImportExpression');
    const handlers = PROMISE_METHODS.has(methodOf(origin.node)) ? argumentsOf(origin) : [calleeOf(origin)];
    const results = [...handlers.flatMap(functionsOf), ...methodsCalledAt(origin)]
      .flatMap((fn) => returnedBy(bodyOf(fn)))
      .flatMap(originsOf);
    return (
      !subscriptionAt(origin) &&
      !results.some((result) => isFunctionValue(result) || (isCallValue(result) && subscriptionAt(result)))
    );
  });
}

function discardPromises(body: Frame): Repair | undefined {
  const { file } = body;
  const fn = body.unit.node as FunctionNode;
  const exits = exitsOf(body.unit).filter(({ value }) => value && promiseIn(valueOf(value, body)));
  const edits = exits.map(({ node, value }) => {
    if (!value || !isDroppable(valueOf(value, body))) return undefined;
    const discard = (text: string): string =>
      isPath(value) || isCall(value) || isOfType(value, 'ChainExpression', 'ImportExpression')
        ? `void ${text}`
        : `void (${text})`;
    if (node.type !== 'ReturnStatement') return intoBlock(fn, file, (text) => [`${discard(text)};`]);
    if ((fn.body as TSESTree.BlockStatement).body.at(-1) !== node) return replace(value, discard(file.textOf(value)));
    const keyword = { start: startOf(node), end: startOf(node) + 'return'.length };
    return discard('') === 'void '
      ? replace(keyword, 'void')
      : [replace(keyword, 'void'), replace(value, `(${file.textOf(value)})`)];
  });
  return repair('Discard the promise', edits, true);
}

const returnsNoCleanup = (api = ''): boolean => api.startsWith('global:fetch') || api.startsWith('global:console.');
