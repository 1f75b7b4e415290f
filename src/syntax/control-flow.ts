import { LOGICAL_ASSIGNMENTS } from '../libraries/language.ts';
import { closest, contains, endOf, isFunction, isOfType, startOf, unwrap, type Node, type TSESTree } from './ast.ts';
import type { Unit } from './outline.ts';

/** A condition that must be truthy (`holds`) or falsy for some code to run. */
export interface Guard {
  test: Node;
  holds: boolean;
}

export const isLoop = (node: Node): boolean =>
  isOfType(node, 'ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement');

/** The loop that runs the node again and again, within its function. */
export function loopAround(node: Node): Node | undefined {
  return closest(node, (ancestor) => {
    if (!isLoop(ancestor)) return false;
    const { init, right } = ancestor as { init?: Node | null; right?: Node };
    const runsOnce = init ?? right;
    return !runsOnce || !contains(runsOnce, node);
  });
}

/** The branches that the node stands in, within its function. */
export function branchesAround(node: Node): Guard[] {
  const guards: Guard[] = [];
  for (let child = node, parent = node.parent; parent && !isFunction(parent); child = parent, parent = parent.parent) {
    if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') {
      if (child !== parent.test) guards.push(guard(parent.test, child === parent.consequent));
    } else if (parent.type === 'LogicalExpression') {
      if (child === parent.right) guards.push(guard(parent.left, parent.operator === '&&'));
    } else if (parent.type === 'AssignmentExpression' && LOGICAL_ASSIGNMENTS.has(parent.operator)) {
      if (child === parent.right) guards.push(guard(parent.left, parent.operator === '&&='));
    } else if (parent.type === 'AssignmentPattern') {
      if (child === parent.right) guards.push(guard(parent.left, false));
    } else if (parent.type === 'SwitchCase') {
      guards.push(guard(parent.parent.discriminant, true));
    } else if (parent.type === 'CatchClause') {
      guards.push(guard(parent.parent.block, false));
    }
  }
  return guards;
}

/** Everything that decides whether the node runs: its branches, and the conditions of earlier returns. */
export function guardsOf(node: Node, unit: Unit): Guard[] {
  const earlier = returnsBefore(node, unit).flatMap((exit) => branchesAround(exit).slice(0, 1));
  return [...branchesAround(node), ...earlier.map(({ test, holds }) => ({ test, holds: !holds }))];
}

export function returnsBefore(node: Node, unit: Unit): TSESTree.ReturnStatement[] {
  return unit.returns.filter((exit) => endOf(exit) <= startOf(node) && !areAlternatives(exit, node));
}

function guard(test: Node, holds: boolean): Guard {
  const bare = unwrap(test);
  return bare.type === 'UnaryExpression' && bare.operator === '!'
    ? guard(bare.argument, !holds)
    : { test: bare, holds };
}

/** Whether two nodes stand in branches of which only one runs. */
export function areAlternatives(a: Node, b: Node): boolean {
  const fork = closest(a, (ancestor) => contains(ancestor, b));
  if (fork?.type === 'IfStatement' || fork?.type === 'ConditionalExpression') {
    return !contains(fork.test, a) && !contains(fork.test, b);
  }
  if (fork?.type === 'SwitchStatement') return !contains(fork.discriminant, a) && !contains(fork.discriminant, b);
  return false;
}

/** Whether running the statement can go on to the next one. */
function completes(statement: Node | null): boolean {
  switch (statement?.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
      return false;
    case 'BlockStatement':
      return statement.body.every(completes);
    case 'IfStatement':
      return completes(statement.consequent) || completes(statement.alternate);
    case 'TryStatement':
      return completes(statement.block) || (statement.handler !== null && completes(statement.handler.body));
    case 'SwitchStatement':
      return (
        statement.cases.every((branch) => branch.test) ||
        statement.cases.some((branch) => branch.consequent.some(breaks)) ||
        (statement.cases.at(-1)?.consequent.every(completes) ?? true)
      );
    default:
      return true;
  }
}

const breaks = (statement: Node): boolean =>
  statement.type === 'BreakStatement' || (statement.type === 'BlockStatement' && statement.body.some(breaks));

/** A way out of a function. `value` is missing where nothing is returned. */
export interface Exit {
  node: Node;
  value: Node | undefined;
}

const exitAt = (node: TSESTree.ReturnStatement): Exit => ({ node, value: node.argument ?? undefined });

export function exitsOf(unit: Unit): Exit[] {
  if (!isFunction(unit.node)) return [];
  const { body } = unit.node;
  if (body.type !== 'BlockStatement') return [{ node: body, value: body }];
  const exits = unit.returns.map(exitAt);
  return completes(body) ? [...exits, { node: body, value: undefined }] : exits;
}

/** The exits that can be taken once the node has run. Exceptions are not followed. */
export function exitsAfter(node: Node, unit: Unit): Exit[] {
  const exits: Exit[] = [];
  let child = node;
  for (let parent = node.parent; parent && parent !== unit.node; child = parent, parent = parent.parent) {
    if (parent.type === 'ReturnStatement') return [...exits, exitAt(parent)];
    if (parent.type !== 'BlockStatement' && parent.type !== 'SwitchCase') continue;
    const statements: Node[] = parent.type === 'BlockStatement' ? parent.body : parent.consequent;
    for (const statement of statements.slice(statements.indexOf(child) + 1)) {
      exits.push(...unit.returns.filter((exit) => contains(statement, exit)).map(exitAt));
      if (!completes(statement)) return exits;
    }
  }
  return [...exits, { node: child, value: child.type === 'BlockStatement' ? undefined : child }];
}

/** Whether the node runs only after an `await` of its function. */
export function followsAwait(node: Node, unit: Unit): boolean {
  const [pause] = unit.awaits;
  return pause !== undefined && endOf(pause) <= endOf(node) && !contains(pause, node) && !areAlternatives(pause, node);
}
