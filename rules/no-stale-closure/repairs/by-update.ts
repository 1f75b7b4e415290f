import { applyEdits, repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { freshName, nounFor, replaceName } from '../../../src/edits/names.ts';
import { intoBlock, rewriteStatement } from '../../../src/edits/statements.ts';
import { arrowBody } from '../../../src/edits/style.ts';
import { isPureCall, readsMutable } from '../../../src/model/react/purity.ts';
import { stateRead, stateSetAt } from '../../../src/model/react/state.ts';
import { roleOf } from '../../../src/model/values/api.ts';
import { callsInside } from '../../../src/model/values/frame.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import {
  closest,
  consumerOf,
  contains,
  isCall,
  isFunction,
  isOfType,
  lastName,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../../src/syntax/ast.ts';
import { branchesAround } from '../../../src/syntax/control-flow.ts';
import { someNode } from '../../../src/syntax/search.ts';
import type { StaleRead } from '../stale-reads.ts';

type StateReads = Pick<StaleRead, 'read' | 'reads'> & { kept: Pick<StaleRead['kept'], 'owner'> };

/** The setter calls that hold the stale reads, if each read only computes that same state's next value. */
function selfUpdatesOf({ reads, read }: StateReads): Call[] | undefined {
  const state = stateRead(valueOf(read.name, read.frame));
  if (!state || roleOf(state) !== 'state') return undefined;
  const updates = reads.map(({ name, frame }) => {
    const inner = frame.at(name);
    const call = closest(name, (node) => isCall(node) && stateSetAt({ node, frame: inner }) === state) as
      Call | undefined;
    return call?.arguments.length === 1 ? call : undefined;
  });
  return updates.every((call) => call !== undefined) ? [...new Set(updates)] : undefined;
}

/** `setCount((previous) => previous + 1)`. What is not pure is computed first, as an updater runs later and maybe twice. */
export function functionalUpdate(stale: StateReads): Repair | undefined {
  const edits = selfUpdatesOf(stale)?.map((call) => updaterFor(call, stale));
  return edits && repair('Pass an updater function', edits);
}

function updaterFor(call: Call, { reads, kept: { owner } }: StateReads): Edit[] | Edit | undefined {
  const { file } = owner;
  const frame = owner.at(call);
  const [argument] = call.arguments;
  if (!argument || argument.type === 'SpreadElement') return undefined;
  const own = reads.filter((read) => contains(argument, read.name));
  const given = unwrap(argument);
  if (isFunction(given)) {
    const [parameter] = given.params;
    return parameter?.type === 'Identifier' &&
      own.every(({ name }) => file.scopes.lookUp(parameter.name, name)?.id === parameter)
      ? own.map(({ name }) => replaceName(name, parameter.name))
      : undefined;
  }

  const usesState = (node: Node): boolean => own.some(({ name }) => contains(node, name));
  const impure = callsInside(argument, frame)
    .filter((inner) => !usesState(inner.node) && !isPureCall(inner))
    .map(({ node }) => node);
  const early = impure.filter((node) => !impure.some((outer) => outer !== node && contains(outer, node)));
  const isConditional = early.some((node) => branchesAround(node).length > branchesAround(call).length);
  if (
    isConditional ||
    early.length > 1 ||
    someNode(argument, dependsOnTheMoment) ||
    readsMutable({ node: argument, frame })
  )
    return undefined;

  const previous = freshName('previous', argument);
  const [hoisted] = early;
  const name = hoisted && freshName(nounFor(hoisted, 'next'), frame.unit.node);
  const renames = [
    ...own.map((read) => replaceName(read.name, previous)),
    ...(hoisted && name ? [replace(hoisted, name)] : []),
  ];
  const body = applyEdits(
    file.textOf(argument),
    renames.toSorted((a, b) => a.start - b.start),
    startOf(argument),
  );
  const edit = replace(argument, `(${previous}) => ${arrowBody(body)}`);
  if (!hoisted) return edit;

  const before = [`const ${name} = ${file.textOf(hoisted)};`];
  const consumer = consumerOf(call);
  if (isFunction(consumer)) return intoBlock(consumer, file, (text) => [...before, `${text};`], [edit]);
  return consumer.type === 'ExpressionStatement'
    ? rewriteStatement(consumer, file, { before, edits: [edit] })
    : undefined;
}

const dependsOnTheMoment = (node: Node): boolean =>
  isOfType(node, 'AwaitExpression', 'YieldExpression', 'UpdateExpression') || lastName(node) === 'currentTarget';
