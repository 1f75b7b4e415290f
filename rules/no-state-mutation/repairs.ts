import { repair, replace, type Repair } from '../../src/edits/edits.ts';
import { NewNames, capitalised, freshName, replaceName } from '../../src/edits/names.ts';
import { hasCommentBefore, mayHoldComment, removeStatement, rewriteStatement } from '../../src/edits/statements.ts';
import { arrowBody } from '../../src/edits/style.ts';
import { ARRAY_MUTATORS } from '../../src/libraries/language.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { currentOf, stateRead, type State } from '../../src/model/react/state.ts';
import { allRuns } from '../../src/model/time/runs.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { isWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { isNode, valueOf, valueOfBinding } from '../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  endOf,
  isCall,
  methodOf,
  startOf,
  unwrap,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { loopAround } from '../../src/syntax/control-flow.ts';
import type { Binding } from '../../src/syntax/scopes.ts';
import { isReadByCaller, restartsAnEffect, seesLatestState } from './callers.ts';
import type { Mutation } from './mutations.ts';

/** Changes a copy and sets that. What the function reads of the state afterwards is the copy too. */
export function copyRepair({ site, object, update, declaration, owner, of }: Mutation): Repair | undefined {
  if (of !== 'state') return undefined;
  const { node, frame } = site;
  const { file } = frame;
  const name = unwrap(object.node);
  const statement = consumerOf(node);
  const binding = name.type === 'Identifier' ? file.scopes.bindingOf(name) : undefined;
  const state = declaration as State;
  const block = statement.parent;
  if (!update || binding?.unit !== owner.unit || stateRead(valueOf(name, frame)) !== state) return undefined;
  if (
    statement.type !== 'ExpressionStatement' ||
    block?.type !== 'BlockStatement' ||
    !contains(block, update.node) ||
    startOf(update.node) < startOf(node)
  )
    return undefined;

  const references = file.scopes.referencesTo(binding);
  const later = references.filter((use) => startOf(use) >= endOf(statement) && contains(frame.unit.node, use));
  if (loopAround(node) || !later.every((use) => contains(block, use)) || othersRelyOnIt(site, binding, owner))
    return undefined;
  const isArray = isCall(node)
    ? ARRAY_MUTATORS.has(methodOf(node))
    : contentsOf(currentOf(state)).some((held) => isNode(held, 'ArrayExpression'));
  const isObject = !isCall(node) && contentsOf(currentOf(state)).some((held) => isNode(held, 'ObjectExpression'));
  if (!isArray && !isObject) return undefined;

  if (restartsAnEffect(frame, state, owner) || isReadByCaller(frame, binding)) return undefined;

  const copy = changedCopy(site, binding.name, isArray);
  const isNext = block.body[block.body.indexOf(statement as TSESTree.Statement) + 1] === consumerOf(update.node);
  const [given] = later;
  const isOneStep = copy && given && later.length === 1 && isNext && !hasCommentBefore(consumerOf(update.node), file);
  // A copy of what an old render held would undo the updates since then.
  if (!seesLatestState(site)) return isOneStep ? updaterRepair(site, binding, given, isArray) : undefined;
  if (isOneStep) return repair('Set a changed copy', [removeStatement(statement, file), replace(given, copy)]);
  const next = freshName(`next${capitalised(binding.name)}`, frame.unit.node);
  const plain = isArray ? `[...${binding.name}]` : `{ ...${binding.name} }`;
  return repair('Set a changed copy', [
    rewriteStatement(
      statement,
      file,
      copy
        ? { instead: () => [`const ${next} = ${copy};`] }
        : { before: [`const ${next} = ${plain};`], edits: [replace(name, next)] },
    ),
    ...later.map((use) => replaceName(use, next)),
  ]);
}

/** An updater runs later, and maybe twice, so what may differ by then is computed before it. */
function updaterRepair(site: Site, state: Binding, given: Node, isArray: boolean): Repair | undefined {
  const { node, frame } = site;
  const { file } = frame;
  const names = new NewNames(frame.unit.node);
  const previous = names.take('previous');
  const readsState = (part: Node): boolean => file.scopes.referencesTo(state).some((use) => contains(part, use));
  const isSettled = (part: Node): boolean => {
    const binding = part.type === 'Identifier' ? file.scopes.bindingOf(part) : undefined;
    return part.type === 'Literal' || (binding !== undefined && file.scopes.assignmentsTo(binding).length === 0);
  };
  const before: string[] = [];
  let isProven = true;
  const copy = changedCopy(site, previous, isArray, (part, role) => {
    if (readsState(part) || (part.type === 'SpreadElement' && !isSettled(part.argument))) isProven = false;
    if (isSettled(part) || part.type === 'SpreadElement') return file.textOf(part);
    const name = names.take(role, `new${capitalised(role)}`);
    before.push(`const ${name} = ${file.textOf(part)};`);
    return name;
  });
  if (!copy || !isProven) return undefined;
  const statement = consumerOf(node);
  return repair('Set a changed copy of the latest state', [
    before.length > 0 ? rewriteStatement(statement, file, { instead: () => before }) : removeStatement(statement, file),
    replace(given, `(${previous}) => ${arrowBody(copy)}`),
  ]);
}

/** The change as one expression, for `list.push(x)` and `record[key] = x`. `spell` gives the text of an operand. */
function changedCopy(
  { node, frame: { file } }: Site,
  name: string,
  isArray: boolean,
  spell: (operand: Node, role: 'item' | 'key' | 'value') => string = (operand) => file.textOf(operand),
): string | undefined {
  if (mayHoldComment(node, file)) return undefined;
  if (isCall(node))
    return methodOf(node) === 'push'
      ? `[${[`...${name}`, ...node.arguments.map((item) => spell(item, 'item'))].join(', ')}]`
      : undefined;
  if (isArray || node.type !== 'AssignmentExpression' || node.operator !== '=' || node.left.type !== 'MemberExpression')
    return undefined;
  const { computed, property } = node.left;
  return `{ ...${name}, ${computed ? `[${spell(property, 'key')}]` : file.textOf(property)}: ${spell(node.right, 'value')} }`;
}

/** Code that sees the change only because it is made in place: a helper that is called next, or an old callback. */
function othersRelyOnIt({ node, frame }: Site, binding: Binding, owner: Frame): boolean {
  const { scopes } = frame.file;
  const readers = scopes.referencesTo(binding).map((use) => scopes.unitOf(use));
  const helpers = allRuns(frame).filter((run) => !isWithin(run.frame.unit, frame.unit));
  const keeper = hookCallsIn(owner).find((hook) => contains(hook.node, node));
  const deps = keeper && depsOf(keeper);
  const isOld = deps?.kind === 'list' && !deps.values.includes(valueOfBinding(binding, owner));
  return isOld || frame.outer !== owner || helpers.some((run) => readers.includes(run.frame.unit));
}
