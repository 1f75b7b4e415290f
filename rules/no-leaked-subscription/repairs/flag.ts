import { firstOf } from '../../../src/collections.ts';
import { NewNames } from '../../../src/edits/names.ts';
import { STORING_METHODS } from '../../../src/libraries/language.ts';
import { isLogCall } from '../../../src/model/react/reads.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import type { Started } from '../../../src/model/resources/started.ts';
import { stackOf, type Step } from '../../../src/model/time/runs.ts';
import { Frame, isWithin } from '../../../src/model/values/frame.ts';
import { isFunctionValue, valueOf } from '../../../src/model/values/values.ts';
import {
  baseOf,
  consumerOf,
  contains,
  endOf,
  holderOf,
  isFunction,
  methodOf,
  startOf,
  unwrap,
  writeTo,
  type Call,
  type FunctionNode,
  type Node,
} from '../../../src/syntax/ast.ts';
import { exitsOf, followsAwait, guardsOf } from '../../../src/syntax/control-flow.ts';
import type { Leak } from '../leaks.ts';
import { CleanupDraft, exitsFollowing } from './cleanups.ts';

/** The conditions that tell code after a wait whether the cleanup has run. */
export interface Flag {
  isSet: string;
  isClear: string;
}

/** One flag for all these subscriptions: the one that the effect has, or else a new one, which goes into the draft. */
export function flagFor(leaks: Leak[], draft: CleanupDraft, names: NewNames): Flag {
  const known = existingFlag(leaks, draft.body);
  if (known) return known;
  const name = names.take('isCancelled');
  for (const leak of leaks) {
    draft.declare(`let ${name} = false;`, leak);
    draft.begin(leak, `${name} = true`);
  }
  return { isSet: name, isClear: `!${name}` };
}

/** A boolean variable of the effect that every cleanup turns over, and that nothing else assigns. */
function existingFlag(leaks: Leak[], { unit, file }: Frame): Flag | undefined {
  const { body } = unit.node as FunctionNode;
  const cleanups = [...new Set(leaks.flatMap(exitsFollowing).map(({ value }) => value && unwrap(value)))];
  const declarators = (body.type === 'BlockStatement' ? body.body : []).flatMap((statement) =>
    statement.type === 'VariableDeclaration' ? statement.declarations : [],
  );
  return firstOf(declarators, ({ id, init }) => {
    const binding = id.type === 'Identifier' ? file.scopes.bindingOf(id) : undefined;
    const initial = booleanOf(init);
    if (!binding || initial === undefined) return undefined;
    const { name } = binding;
    const isInReach = ({ call }: Leak): boolean =>
      file.scopes.lookUp(name, call.node) === binding && endOf(id) < startOf((stackOf(call).at(-1) as Step).node);
    const turners = file.scopes.assignmentsTo(binding).map((use) => {
      const write = writeTo(use);
      const own = file.scopes.unitOf(use);
      const turns =
        write?.type === 'AssignmentExpression' && write.operator === '=' && booleanOf(write.right) === !initial;
      return turns && guardsOf(write, own).length === 0 && !followsAwait(write, own) ? own.node : undefined;
    });
    const isFlag =
      turners.every((fn) => fn && cleanups.includes(fn)) &&
      cleanups.every((fn) => fn && turners.some((turner) => turner === fn));
    if (!isFlag || !leaks.every(isInReach)) return undefined;
    return initial ? { isSet: `!${name}`, isClear: name } : { isSet: name, isClear: `!${name}` };
  });
}

const booleanOf = (node: Node | null): boolean | undefined =>
  node?.type === 'Literal' && typeof node.value === 'boolean' ? node.value : undefined;

/** Whether returning at this place skips nothing but subscribing, storing the handles and logging. */
export function mayReturnAt(offset: number, frame: Frame, leaks: Leak[]): boolean {
  const { unit } = frame;
  const isSkipped = (node: Node): boolean => endOf(node) > offset;
  const isHandle = (node: Node): boolean =>
    leaks.some(({ started }) => contains(node, started.node) || pathFromHandle(valueOf(node, frame), started) === '');
  const isKeepable = (node: Node): boolean =>
    isHandle(node) ||
    isFunction(unwrap(node)) ||
    (node.type === 'ArrayExpression' && node.elements.every((element) => element && isKeepable(element)));
  const isHarmless = (node: Call): boolean =>
    leaks.some(({ call }) => contains(call.node, node)) ||
    isLogCall(node) ||
    (STORING_METHODS.has(methodOf(node)) && node.arguments.some(isKeepable));
  return (
    !(unit.node as FunctionNode).returnType &&
    exitsOf(unit).every(({ value }) => !value) &&
    unit.calls.filter(isSkipped).every(isHarmless) &&
    unit.writes.filter(isSkipped).every((write) => write.type === 'AssignmentExpression' && isKeepable(write.right))
  );
}

/** Whether a variable or member is shared with later runs of the effect. */
export function outlivesRun(holder: Node, { unit, file }: Frame): boolean {
  const base = baseOf(holder);
  const binding = base.type === 'Identifier' ? file.scopes.bindingOf(base) : undefined;
  return !binding || !isWithin(binding.unit, unit);
}

/** How many waits of its function are over once the node has been evaluated. */
export const waitsUpTo = (node: Node, { unit }: Frame): number =>
  unit.awaits.filter((wait) => endOf(wait) <= endOf(node)).length;

/** Whether releasing it late leaves the next run's alone: the handle, or the listener that is removed, is this run's own. */
export function isOfThisRun({ node, api, listener }: Started, body: Frame): boolean {
  if (api.returns === 'nothing')
    return listener !== undefined && isFunctionValue(listener.value) && listener.value.frame.isInside(body.unit);
  const holder = holderOf(withAwait(node));
  return !holder || !outlivesRun(holder, body);
}

/** The call together with its `await`. */
export const withAwait = (call: Node): Node => (consumerOf(call).type === 'AwaitExpression' ? consumerOf(call) : call);
