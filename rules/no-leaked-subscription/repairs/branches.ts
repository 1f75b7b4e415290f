import { replace, type Edit } from '../../../src/edits/edits.ts';
import { namesInCode } from '../../../src/edits/names.ts';
import { isOptionalCall } from '../../../src/edits/release-code.ts';
import { insertBefore } from '../../../src/edits/statements.ts';
import { isProps } from '../../../src/model/react/reads.ts';
import { Frame, isWithin } from '../../../src/model/values/frame.ts';
import { subscriptionAt } from '../../../src/model/values/subscriptions.ts';
import { isFunctionValue, valueOf } from '../../../src/model/values/values.ts';
import {
  callReceiving,
  contains,
  holderOf,
  isOfType,
  isPath,
  unwrap,
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import type { Leak } from '../leaks.ts';
import { CleanupDraft, MENDED_IN_PLACE, exitsLacking } from './cleanups.ts';
import { blockOf } from './naming.ts';
import type { Mendable } from './nested.ts';

// A listener that is added in a branch, and that the cleanup can remove without being told that the branch was taken.

/** The `if` that a statement stands in, if that is its only condition that the cleanup does not share. */
function branchAround({ leak, statement }: Mendable, draft: CleanupDraft): TSESTree.IfStatement | undefined {
  const block = blockOf(statement);
  const { parent } = block;
  const isSole = parent?.type === 'IfStatement' && parent.consequent === block && draft.canSee(leak, parent);
  return isSole && leak.call.frame === leak.body && !MENDED_IN_PLACE.has(leak.cause) ? parent : undefined;
}

/** Undefined where the cleanup could not tell by itself what to remove. `moved` has the branches that are edited already. */
export function releaseOutsideBranch(mendable: Mendable, draft: CleanupDraft, moved: Set<Node>): Edit[] | undefined {
  const { leak, code, statement } = mendable;
  const { body, started } = leak;
  const { file } = body;
  const branch = branchAround(mendable, draft);
  if (!branch || code.newHandle || holderOf(leak.call.node)) return undefined;
  const isInReach = (name: string): boolean => {
    const binding = file.scopes.lookUp(name, statement);
    const places = exitsLacking(leak).filter(({ node }) => node.type !== 'BlockStatement');
    return [branch, ...places.map(({ node }) => node)].every((node) => file.scopes.lookUp(name, node) === binding);
  };
  if (![...namesInCode(code.call), ...namesInCode(file.textOf(branch.test))].every(isInReach)) return undefined;

  const { newTarget, declarations, edits } = code;
  // `if (boxRef.current) boxRef.current.addEventListener(…)`: the element is named before it is tested.
  if (newTarget && edits.length === 1 && valueOf(branch.test, body) === started.target?.value && isPath(branch.test)) {
    if (declarations.length === 0 && !moved.has(branch)) return undefined;
    draft.release(leak, { code: code.call.replace(`${newTarget}.`, () => `${newTarget}?.`) });
    if (moved.has(branch)) return edits;
    moved.add(branch);
    return [insertBefore(branch, declarations, file, true), replace(branch.test, newTarget), ...edits];
  }
  if (edits.length > 0) return undefined;
  const isHarmless = removesOnlyItsOwn(leak);
  if (!isHarmless && !isSteady(branch.test, body)) return undefined;
  draft.release(leak, { code: code.call, condition: isHarmless ? undefined : file.textOf(branch.test) });
  return [];
}

/** The DOM ignores the removal of a listener that it does not have, and no other code has this one. */
function removesOnlyItsOwn({ started, effect }: Leak): boolean {
  const { listener, api, frame } = started;
  const name = listener && unwrap(listener.node);
  if (api.remover !== 'removeEventListener' || !isOptionalCall(started) || name?.type !== 'Identifier') return false;
  const binding = frame.file.scopes.bindingOf(name);
  const isAddedElsewhere = (use: Node): boolean => {
    const node = callReceiving(use);
    return (
      node !== undefined &&
      !contains(frame.unit.node, use) &&
      subscriptionAt({ node, frame: frame.at(use) }) !== undefined
    );
  };
  return (
    binding !== undefined &&
    isWithin(binding.unit, effect.owner.unit) &&
    isFunctionValue(valueOf(name, frame)) &&
    !frame.file.scopes.referencesTo(binding).some(isAddedElsewhere)
  );
}

/** Whether a condition gives the same answer in the cleanup: it reads only names and props that are never assigned. */
function isSteady(test: Node, body: Frame): boolean {
  return !someNode(test, (node) => {
    if (node.type === 'MemberExpression') return !isProps(valueOf(node.object, body));
    if (node.type !== 'Identifier')
      return !isOfType(node, 'Literal', 'LogicalExpression', 'BinaryExpression', 'UnaryExpression');
    const isKey = node.parent?.type === 'MemberExpression' && node.parent.property === node;
    const binding = body.file.scopes.bindingOf(node);
    const isSettled = binding?.unit.parent && body.file.scopes.assignmentsTo(binding).length === 0;
    return !isKey && node.name !== 'undefined' && !isSettled;
  });
}
