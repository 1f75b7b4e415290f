import { cached } from '../../collections.ts';
import { LOGICAL_ASSIGNMENTS } from '../../libraries/language.ts';
import { closest, contains, endOf, isFunction, isOfType, type Node, type TSESTree } from '../../syntax/ast.ts';
import { followsAwait, isLoop } from '../../syntax/control-flow.ts';
import type { Frame, Site } from '../values/frame.ts';
import { allOf, type Answer } from './answers.ts';
import { stackOf, type Step } from './runs.ts';
import { LOCAL_TERMS, type Terms } from './terms/builder.ts';
import { Evaluation, branchesOf, type Reader } from './terms/evaluation.ts';
import {
  FALSE,
  TRUE,
  all,
  and,
  choice,
  conjunctsOf,
  constant,
  eitherWay,
  equality,
  idOf,
  leavesOf,
  negation,
  or,
  type Term,
} from './terms/terms.ts';

// The conditions under which a place in a function is reached, with their signs and split at `&&`:
//
//   if (!ready || paused) return; if (mode === 'live') start();      `ready`, `!paused`, `mode === 'live'`

const NONE: Term[] = [];
const knownConditions = new WeakMap<Terms, WeakMap<Frame, Map<Node, Term[]>>>();

/** Outermost first. Places under the same conditions get the very same list. */
export function conditionsAt({ node, frame }: Site, terms: Terms = LOCAL_TERMS): Term[] {
  const known = cached(
    cached(knownConditions, terms, () => new WeakMap()),
    frame,
    () => new Map<Node, Term[]>(),
  );
  const at = (child: Node): Term[] => {
    const { parent } = child;
    if (!parent || isFunction(parent)) return NONE;
    return cached(known, child, () => {
      const own = conditionsWithin(parent, child, frame, terms).flatMap((term) => conjunctsOf(term));
      return own.length > 0 ? [...at(parent), ...own] : at(parent);
    });
  };
  const { awaits } = frame.unit;
  const attempts =
    awaits.length > 0
      ? triesAround(node).filter(({ block }) =>
          awaits.some((wait) => contains(block, wait) && endOf(wait) <= endOf(node) && !contains(wait, node)),
        )
      : [];
  return attempts.length > 0
    ? [...at(node), ...attempts.map((attempt) => negation(failureOf(attempt, frame, terms)))]
    : at(node);
}

function triesAround(node: Node): TSESTree.TryStatement[] {
  const attempt = closest(node, (part) => part.type === 'TryStatement' && contains(part.block, node)) as
    TSESTree.TryStatement | undefined;
  return attempt ? [attempt, ...triesAround(attempt)] : [];
}

function conditionsWithin(parent: Node, child: Node, frame: Frame, terms: Terms): Term[] {
  const at = (test: Node): Term => terms.at({ node: test, frame });
  const after = (statements: Node[]): Term[] =>
    statements
      .slice(0, Math.max(statements.indexOf(child), 0))
      .filter((before) => !isOfType(before, 'ExpressionStatement', 'VariableDeclaration', 'FunctionDeclaration'))
      .map((before) => completion({ node: before, frame }, terms));
  const byOperator = (operator: string, left: Node): Term =>
    operator.startsWith('&&')
      ? at(left)
      : operator.startsWith('||')
        ? negation(at(left))
        : equality(at(left), constant(null), true);
  switch (parent.type) {
    case 'BlockStatement':
      return after(parent.body);
    case 'IfStatement':
    case 'ConditionalExpression':
      return child === parent.test ? [] : [child === parent.consequent ? at(parent.test) : negation(at(parent.test))];
    case 'LogicalExpression':
      return child === parent.right ? [byOperator(parent.operator, parent.left)] : [];
    case 'AssignmentExpression':
      return child === parent.right && LOGICAL_ASSIGNMENTS.has(parent.operator)
        ? [byOperator(parent.operator, parent.left)]
        : [];
    case 'AssignmentPattern':
      return child === parent.right ? [terms.once(parent, frame, eitherWay)] : [];
    case 'SwitchCase':
      return child === parent.test ? [] : [entersCase({ node: parent, frame }, terms), ...after(parent.consequent)];
    case 'TryStatement':
      return child === parent.handler ? [failureOf(parent, frame, terms)] : [];
    default:
      return isLoop(parent) && 'body' in parent && child === parent.body ? [terms.once(parent, frame, eitherWay)] : [];
  }
}

const failureOf = ({ block }: TSESTree.TryStatement, frame: Frame, terms: Terms): Term =>
  terms.once(block, frame, eitherWay);

function entersCase({ node, frame }: Site<TSESTree.SwitchCase>, terms: Terms): Term {
  const { cases, discriminant } = node.parent;
  const matches = (test: Node): Term =>
    equality(terms.at({ node: discriminant, frame }), terms.at({ node: test, frame }));
  const own = node.test ? matches(node.test) : all(cases.flatMap(({ test }) => (test ? negation(matches(test)) : [])));
  const before = cases[cases.indexOf(node) - 1];
  const fallsThrough = before ? all(before.consequent.map((part) => completion({ node: part, frame }, terms))) : FALSE;
  if (!before || (fallsThrough.kind === 'constant' && !fallsThrough.constant)) return own;
  return or(own, and(fallsThrough, entersCase({ node: before, frame }, terms)));
}

/** The condition under which the statement after this one runs. */
export function completion({ node, frame }: Site, terms: Terms): Term {
  const of = (part: Node | null | undefined): Term => (part ? completion({ node: part, frame }, terms) : TRUE);
  const branch = (test: () => Term, whenTrue: Term, whenFalse: Term): Term => {
    if (whenTrue === whenFalse) return whenTrue;
    if (whenTrue === FALSE) return whenFalse === TRUE ? negation(test()) : and(negation(test()), whenFalse);
    if (whenFalse === FALSE) return whenTrue === TRUE ? test() : and(test(), whenTrue);
    return choice(
      test(),
      () => whenTrue,
      () => whenFalse,
    );
  };
  switch (node.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
      return FALSE;
    case 'BlockStatement': {
      const parts = node.body.map(of).filter((part) => part !== TRUE);
      return parts.includes(FALSE) ? FALSE : all(parts);
    }
    case 'IfStatement':
      return terms.once(node, frame, () =>
        branch(() => terms.at({ node: node.test, frame }), of(node.consequent), of(node.alternate)),
      );
    case 'TryStatement':
      return node.handler
        ? branch(() => failureOf(node, frame, terms), of(node.handler.body), of(node.block))
        : of(node.block);
    default: {
      const exits =
        isLoop(node) || node.type === 'SwitchStatement'
          ? frame.unit.returns.filter((exit) => contains(node, exit))
          : [];
      return all(exits.map((exit) => negation(all(conditionsAt({ node: exit, frame }, terms)))));
    }
  }
}

/** The conditions of a step and of every call that leads to it. */
export const conditionsOnStack = (step: Step, terms: Terms = LOCAL_TERMS): Term[] =>
  stackOf(step)
    .toReversed()
    .flatMap((site) => conditionsAt(site, terms));

export const readAsItIs: Reader = (leaf) => ({
  kind: 'symbol',
  id: leaf.kind === 'cell' ? leaf.cell.id : idOf(leaf.component),
});

/** "Can these all hold at once?" It is `yes` only if that needs nothing but values that a render fixes. */
export function canHold(conditions: Term[]): Answer {
  const { results, isComplete } = branchesOf((choose) => new Evaluation(choose).holds(conditions, readAsItIs), Boolean);
  if (!results.includes(true)) return isComplete ? 'no' : 'unknown';
  return conditions.every(isFixedByRender) ? 'yes' : 'unknown';
}

/** Whether a term is made of props and state alone, which a closure keeps as they were. */
export const isFixedByRender = (term: Term): boolean =>
  leavesOf(term).every((leaf) => leaf.kind !== 'unknown' || leaf.moment === 'render');

/** Whether some conditions rule out others. Only those that share something are tried. */
export function contradict(some: Term[], others: Term[]): boolean {
  const sharedWith = (terms: Term[], rest: Term[]): Term[] =>
    terms.filter((term) => leavesOf(term).some((leaf) => rest.some((other) => leavesOf(other).includes(leaf))));
  const shared = sharedWith(some, others);
  return shared.length > 0 && canHold([...shared, ...sharedWith(others, shared)]) === 'no';
}

/** "Do these conditions hold whenever the given ones do?" */
export function followFrom(conditions: Term[], given: Term[]): Answer {
  const answers = conditions.map((condition): Answer => {
    if (canHold([negation(condition), ...given]) === 'no') return 'yes';
    return canHold([negation(condition)]) === 'yes' ? 'no' : 'unknown';
  });
  return allOf(answers);
}

/** For two nodes of one function. One that runs before an `await` has not run along with one that follows it. */
export function runsWhenever(node: Node, other: Site): boolean {
  const { unit } = other.frame;
  return (
    (followsAwait(node, unit) || !followsAwait(other.node, unit)) &&
    followFrom(conditionsAt({ node, frame: other.frame }), conditionsAt(other)) === 'yes'
  );
}

/** Whether the arguments of this call keep the code from running: `save(false)` never reaches `if (force) …`. */
export const isUnreachable = (site: Site): boolean =>
  site.frame.caller !== undefined && conditionsAt(site).some((condition) => condition.kind === 'constant');
