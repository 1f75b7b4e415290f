import { groupBy } from '../../../src/collections.ts';
import { repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import type { ReleaseCode } from '../../../src/edits/release-code.ts';
import { intoBlock, mayHoldComment, rewriteStatement, statementAround } from '../../../src/edits/statements.ts';
import { movedText } from '../../../src/edits/style.ts';
import { isOwnCode } from '../../../src/model/react/effects.ts';
import { usesOf } from '../../../src/model/values/flow.ts';
import { consumerOf, contains, endOf, holderOf, isFunction, startOf, type Node } from '../../../src/syntax/ast.ts';
import type { Leak } from '../leaks.ts';
import { releaseOutsideBranch } from './branches.ts';
import { CleanupDraft, isLastInFunction } from './cleanups.ts';
import { Naming } from './naming.ts';
import { fromHelper, keepHandle, throughVariables, type Mendable } from './nested.ts';
import { releaseCodeFor, releasingApiOf } from './releases.ts';
import { returnLines } from './undoing.ts';

/** Adds or mends the releases of subscriptions of one effect. */
export function releasingRepair(leaks: Leak[]): Repair | undefined {
  const [first] = leaks as [Leak];
  const { body, effect } = first;
  const naming = namingFor(leaks);
  const codes = leaks.flatMap((leak) => releaseCodeFor(leak, naming) ?? []);
  const [code] = codes;
  if (!code || codes.length < leaks.length) return undefined;
  const description =
    leaks.length > 1
      ? `Release all ${leaks.length} subscriptions in the cleanup`
      : `Call \`${code.call}\` in the cleanup`;
  // Returning the object crashes React, so no working code depends on it.
  const isSafe = leaks.every(({ cause }) => cause === 'returned-object') && effect.hook.result === 'react';
  const atEnd = leaks.length === 1 && first.call.frame === body && endingTheEffect(first, code);
  if (atEnd) return repair(description, atEnd, isSafe);

  const all = leaks.flatMap((leak, index) => {
    const statement = statementAround(leak.call.node);
    return statement ? { leak, code: codes[index] as ReleaseCode, statement } : [];
  });
  return all.length < leaks.length ? undefined : repair(description, partsFor(all, naming), isSafe);
}

export function namingFor(leaks: Leak[]): Naming {
  const [{ body, effect }] = leaks as [Leak];
  const unnamed = leaks.filter(
    ({ started, call }) => !holderOf(call.node) && releasingApiOf(started, call)?.returns !== 'nothing',
  );
  const isInside = leaks.every(({ call }) => contains(body.unit.node, call.node));
  const isInOwner = leaks.every(({ call }) => isOwnCode(call, effect));
  const scope = isInside ? body.unit.node : isInOwner ? effect.owner.unit.node : body.file.program;
  return new Naming(scope, unnamed.length);
}

function partsFor(all: Mendable[], naming: Naming): (Edit | Edit[] | undefined)[] {
  const [{ leak, statement }] = all as [Mendable];
  const { body } = leak;
  const block = statement.parent as Node;
  const endsInBlock =
    block.type === 'BlockStatement' &&
    all.every((each) => each.leak.call.frame === body && each.statement.parent === block) &&
    isLastInFunction(block, body);
  const draft = new CleanupDraft(body, endsInBlock ? block : undefined);
  const parts: (Edit | Edit[] | undefined)[] = [];
  const hidden: Mendable[] = [];
  const moved = new Set<Node>();
  for (const each of all) {
    if (each.leak.call.frame === body && draft.canSee(each.leak, each.statement)) {
      parts.push(keepHandle(each.leak.call, each.code, { edits: uselessHandle(each.leak, each.statement) }));
      draft.release(each.leak, { code: each.code.call });
      continue;
    }
    const edits = releaseOutsideBranch(each, draft, moved);
    if (edits) parts.push(edits);
    else hidden.push(each);
  }
  const inside = hidden.filter((each) => contains(body.unit.node, each.statement));
  const inHelpers = hidden.filter((each) => !inside.includes(each));
  if (inside.length > 0) parts.push(...throughVariables(inside, draft, naming));
  const helpers = [...groupBy(inHelpers, (each) => each.leak.call.frame).values()];
  for (const group of helpers) parts.push(...fromHelper(group, draft, naming));
  return [draft.declarationEdits(), ...parts, ...draft.edits()];
}

/** For a subscription that the effect returns, or that is all of its last branch. */
function endingTheEffect({ body, call }: Leak, code: ReleaseCode): (Edit | Edit[] | undefined)[] | undefined {
  const { file } = body;
  const consumer = consumerOf(call.node);
  const cleanup = returnLines([{ code: code.call }]);
  const keep = (text: string): string[] => [
    ...code.declarations,
    code.newHandle ? `const ${code.newHandle} = ${text};` : `${text};`,
    ...cleanup,
  ];
  if (isFunction(consumer)) return [intoBlock(consumer, file, keep, code.edits)];
  if (consumer.type === 'ReturnStatement') {
    const around = { start: startOf(consumer), end: startOf(call.node) };
    const losesComment =
      mayHoldComment(around, file) || mayHoldComment({ start: endOf(call.node), end: endOf(consumer) }, file);
    const instead = (indent: string): string[] => keep(movedText(call.node, indent, file, code.edits));
    return [losesComment ? undefined : rewriteStatement(consumer, file, { instead })];
  }
  const statement = statementAround(call.node);
  const isLastBranch = statement?.parent?.type === 'IfStatement' && isLastInFunction(statement, body);
  return isLastBranch ? [keepHandle(call, code, { after: cleanup })] : undefined;
}

/** `const listener = window.addEventListener(…)` names undefined, and is not needed once the removal is mended. */
function uselessHandle({ started, evidence, cause }: Leak, statement: Node): Edit[] {
  const { node, api, frame } = started;
  if (api.returns !== 'nothing' || cause !== 'other-listener' || statement.type !== 'VariableDeclaration') return [];
  const isOnlyForRemoval = usesOf(node, frame.file).every((use) => evidence && contains(evidence.node, use));
  const isBare = statement.declarations.length === 1 && endOf(node) === endOf(statement.declarations[0]);
  return isOnlyForRemoval && isBare ? [replace({ start: startOf(statement), end: startOf(node) }, '')] : [];
}
