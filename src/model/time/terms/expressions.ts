import { CLOCKS, EVER_CHANGING, FAITHFUL_CALLS } from '../../../libraries/language.ts';
import { isFunction, isOfType, keyOf, lastName, type Call, type Node, type TSESTree } from '../../../syntax/ast.ts';
import { readsFilling } from '../../react/built-values.ts';
import { depsOf } from '../../react/effects.ts';
import { readsIn, subjectOf } from '../../react/reads.ts';
import { allocationOf } from '../../values/allocations.ts';
import { calleeApi, roleOf } from '../../values/api.ts';
import { isChangedInPlace } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { heldByHook, originsOf } from '../../values/origins.ts';
import {
  MAX_KEYS,
  argumentOf,
  calleeOf,
  isCallValue,
  leavesFile,
  rootOf,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../../values/values.ts';
import type { Placement } from '../tree/placement.ts';
import { bodyCalledAt, momentOf, type Terms } from './builder.ts';
import { termOfArray, termOfListMethod } from './lists.ts';
import { partsRead } from './parts.ts';
import {
  and,
  choice,
  computed,
  constant,
  equality,
  idOf,
  negation,
  operation,
  or,
  unknownTerm,
  type Part,
  type Term,
} from './terms.ts';

/** The term of an expression that is no hook call, or of a member of one. */
export function termOfExpression(value: Expression, keys: (string | Value)[], terms: Terms): Term {
  const { node, frame } = value;
  const member = (part: Node) => (): Term =>
    keys.length > 0 ? terms.of(withPath(valueOf(part, frame), keys)) : terms.at({ node: part, frame });
  if (node.type === 'ConditionalExpression')
    return choice(terms.at({ node: node.test, frame }), member(node.consequent), member(node.alternate));
  if (node.type === 'LogicalExpression') {
    const left = terms.at({ node: node.left, frame });
    const [first, second] = [member(node.left), member(node.right)];
    if (node.operator === '??') return choice(equality(left, constant(null), true), second, first);
    if (keys.length === 0) return (node.operator === '&&' ? and : or)(left, second());
    return node.operator === '&&' ? choice(left, second, first) : choice(left, first, second);
  }
  if (node.type === 'TSEnumDeclaration' && keys.length === 1)
    return memberOfEnum(node, keys[0], frame) ?? unknownTerm('module');
  const helper =
    terms.placement &&
    isCallValue(value) &&
    node.type === 'CallExpression' &&
    !leavesFile(calleeOf(value)) &&
    bodyCalledAt(value);
  if (helper && helper.unit.writes.length === 0) return terms.resultOf(helper, keys);
  return terms.along(keys.length > 0 ? terms.of(value) : wholeTermOf(value, terms), keys);
}

function wholeTermOf(value: Expression, terms: Terms): Term {
  const { node, frame } = value;
  const at = (part: Node): Term => terms.at({ node: part, frame });
  if (isChangedInPlace(value)) {
    const moment = momentOf(frame);
    const content =
      moment === 'render'
        ? computed(
            idOf(value),
            [...readsIn(value), ...readsFilling(value)].map((read) => terms.of(read.value)),
            false,
          )
        : unknownTerm('batch');
    return { kind: 'object', id: idOf(value), moment, parts: [{ term: content }] };
  }
  switch (node.type) {
    case 'UnaryExpression':
      return node.operator === '!'
        ? negation(at(node.argument))
        : computed(`${node.operator}x`, [at(node.argument)], node.operator === '-');
    case 'BinaryExpression':
      return operation(node.operator, at(node.left), at(node.right));
    case 'TemplateLiteral':
      return computed(idOf(node), node.expressions.map(at), true);
    case 'ObjectExpression':
      return {
        kind: 'object',
        id: idOf(value),
        moment: momentOf(frame),
        parts: node.properties.map((part) => partOf(part, frame, terms)),
      };
    case 'ArrayExpression':
      return termOfArray({ node, frame }, terms);
    case 'CallExpression':
    case 'NewExpression':
      return (
        termOfListMethod({ node, frame }, terms) ?? termOfCall({ node, frame }, terms) ?? madeFromReads(value, terms)
      );
    default:
      return madeFromReads(value, terms);
  }
}

function partOf(part: TSESTree.ObjectLiteralElement, frame: Frame, terms: Terms): Part {
  if (part.type === 'SpreadElement') return { term: terms.at({ node: part.argument, frame }) };
  const name = keyOf(part) === undefined ? terms.at({ node: part.key, frame }) : constant(keyOf(part));
  const term = terms.at({ node: part.value, frame });
  if (name.kind === 'constant') return { key: String(name.constant), term };
  return { term: computed(idOf(part), [name, term, unknownTerm(momentOf(frame), 'maybe')], false) };
}

function termOfCall(call: Site<Call>, terms: Terms): Term | undefined {
  if (rootOf(calleeOf(call)).kind !== 'global') return undefined;
  const api = calleeApi(call);
  const given = (): Term => terms.of(argumentOf(call, 0));
  if (api === 'global:Boolean') return negation(negation(given()));
  if (api && FAITHFUL_CALLS.has(api)) return computed(api, [given()], true);
  const isNew = EVER_CHANGING.has(api) || (CLOCKS.has(api) && call.node.arguments.length === 0);
  return isNew ? unknownTerm(momentOf(call.frame), 'new') : undefined;
}

/** What a callback works out can be anything. What render works out changes only with what it reads. */
function madeFromReads(value: Expression, terms: Terms): Term {
  const { node, frame } = value;
  const moment = momentOf(frame);
  const holdsItsReads = isFunction(node) || isOfType(node, 'JSXElement', 'JSXFragment');
  const isObject = holdsItsReads || node.type === 'NewExpression';
  const id = idOf(value);
  if (moment === 'batch' && isObject) return { kind: 'object', id, moment, parts: [{ term: unknownTerm(moment) }] };
  if (moment !== 'render' || !terms.placement || (holdsItsReads && !terms.options.entersFunctions))
    return { kind: 'unknown', id, moment, isTruthy: isObject, novelty: moment === 'batch' ? 'free' : undefined };
  const inputs = readsIn(value).flatMap((read) =>
    terms.options.entersFunctions ? partsRead(read, terms) : terms.of(subjectOf(read)),
  );
  return computed(id, inputs, holdsItsReads, isObject);
}

function memberOfEnum({ body }: TSESTree.TSEnumDeclaration, key: unknown, frame: Frame): Term | undefined {
  const index = body.members.findIndex(({ id }) => lastName(id) === key);
  const given = body.members[index]?.initializer;
  if (!given) return index >= 0 && body.members.every(({ initializer }) => !initializer) ? constant(index) : undefined;
  const value = valueOf(given, frame);
  return value.kind === 'constant' ? constant(value.constant) : undefined;
}

/** A term that differs when `Object.is` tells two values apart, as it does for dependencies. */
export function identityOf(given: Value, placement: Placement, depth = 0): Term {
  const value = placement.resolve(given);
  if (value.kind !== 'expression' || depth > MAX_KEYS || momentOf(value.frame) !== 'render')
    return placement.terms.of(value);
  const inner = (part: Value): Term => identityOf(part, placement, depth + 1);
  const { node, frame } = value;
  const isMemo =
    isCallValue(value) && (roleOf(value) === 'callback' || (roleOf(value) === 'memo' && memoAllocates(value)));
  const deps = isMemo ? depsOf(value) : undefined;
  if (deps?.kind === 'list') return computed(idOf(value), deps.values.map(inner), true, true);
  if (deps?.kind === 'every-render' || allocationOf(value)) return renderOf(frame, placement);
  if (node.type !== 'ConditionalExpression') return placement.terms.of(value);
  return choice(
    placement.terms.at({ node: node.test, frame }),
    () => inner(valueOf(node.consequent, frame)),
    () => inner(valueOf(node.alternate, frame)),
  );
}

/** Stands for the renders of the component that some code belongs to. */
export const renderOf = (frame: Frame, placement: Placement): Term => ({
  kind: 'render',
  component: placement.componentAround(frame),
});

/** A memo that yields a number or picks an existing object keeps its identity however often it runs. */
export function memoAllocates(memo: Site<Call>): boolean {
  return heldByHook(memo)
    .flatMap(originsOf)
    .some(
      (kept) =>
        allocationOf(kept) && 'frame' in kept && kept.frame !== memo.frame && kept.frame.isInside(memo.frame.unit),
    );
}
