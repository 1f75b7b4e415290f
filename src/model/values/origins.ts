import { firstOf, withoutCycles } from '../../collections.ts';
import { PASS_THROUGH } from '../../libraries/language.ts';
import { isKnownPackage } from '../../libraries/packages.ts';
import { keyOf, propertyOf, type Call, type FunctionNode, type TSESTree } from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeApi, isDeclaredStable, isDeclaredStableMember, roleOf } from './api.ts';
import { storedInMember } from './classes.ts';
import { takenFromContainers } from './containers.ts';
import { exportedValue } from './exports.ts';
import { valuesWrittenTo } from './flow.ts';
import type { Frame, Site } from './frame.ts';
import {
  ANY_ELEMENT,
  RESOLVED,
  UNDEFINED,
  UNKNOWN,
  argumentOf,
  assignedValues,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  isNothing,
  memberOf,
  rootOf,
  valueOf,
  type Expression,
  type Member,
  type Value,
} from './values.ts';

type Expand = (value: Value) => readonly Value[];

const MAX_ALTERNATIVES = 32;
const NOT_KNOWN = [UNKNOWN];

/**
 * Where a value may come from: through branches, variables, object members, imports and calls of project
 * functions. It stops at React's own hooks, because they decide identity.
 */
export function originsOf(value: Value): readonly Value[] {
  if (!value.origins) {
    if (isLibraryValue(value)) return (value.origins = [value]);
    value.origins = NOT_KNOWN; // ends cycles
    value.origins = bounded(expand(value, originsOf));
  }
  return value.origins;
}

/** What a value may hold: its origins, what is inside memos, refs and initial state, and what was put in a container. */
export function contentsOf(value: Value): readonly Value[] {
  if (!value.contents) {
    if (isLibraryValue(value)) return (value.contents = [value]);
    value.contents = NOT_KNOWN;
    const own = (value.contents = bounded(expand(value, contentsOf).flatMap(unbox)));
    const taken = takenFromContainers(value).flatMap(contentsOf);
    if (taken.length > 0 && taken.length < MAX_ALTERNATIVES) value.contents = [...new Set([...own, ...taken])];
  }
  return value.contents;
}

/** The value's origin, if it has only one. */
export function soleOrigin(value: Value): Value | undefined {
  const origins = originsOf(value);
  return origins.length === 1 ? origins[0] : undefined;
}

export const functionsOf = (value: Value): Expression<FunctionNode>[] => contentsOf(value).filter(isFunctionValue);

const unitOfFunction = ({ node, frame }: Site<FunctionNode>): Unit => frame.file.outline.units.get(node) as Unit;

/** The frame of a function that is called by someone unknown. */
export const bodyOf = (fn: Site<FunctionNode>): Frame => fn.frame.inner(unitOfFunction(fn));

/** The frame of a function that is called at a known place. */
export const enter = (fn: Site<FunctionNode>, call: Site<Call>): Frame | undefined =>
  fn.frame.called(unitOfFunction(fn), call);

export const returnedBy = (frame: Frame): Value[] =>
  exitsOf(frame.unit).map(({ value }) => (value ? valueOf(value, frame) : UNDEFINED));

/** What `useCallback` or `useMemo` keeps, or what `useRef` or `useState` starts with. */
export function heldByHook(hook: Site<Call>): Value[] {
  const given = argumentOf(hook, 0);
  const role = roleOf(hook);
  if (role !== 'memo' && role !== 'state') return [given];
  return originsOf(given).flatMap((origin) => {
    if (isFunctionValue(origin)) return returnedBy(bodyOf(origin));
    return role === 'state' ? origin : UNKNOWN;
  });
}

function isLibraryValue(value: Value): boolean {
  const root = rootOf(value);
  return root.kind === 'global' || (root.kind === 'module' && isKnownPackage(root.specifier));
}

function bounded(values: readonly Value[]): readonly Value[] {
  if (values.length === 1) return values;
  const distinct = [...new Set(values)];
  return distinct.length === 0 || distinct.length > MAX_ALTERNATIVES ? NOT_KNOWN : distinct;
}

function unbox(value: Value): readonly Value[] {
  const hook = value.kind === 'member' ? value.object : value;
  if (!isCallValue(hook)) return [value];
  const role = roleOf(hook);
  if (value.kind !== 'member') {
    return role === 'memo' || role === 'callback' || role === 'effect-event'
      ? heldByHook(hook).flatMap(contentsOf)
      : [value];
  }
  if (role === 'ref' && value.key === 'current') {
    return [value, ...[...heldByHook(hook), ...valuesWrittenTo(hook, 'current')].flatMap(contentsOf)];
  }
  return role === 'state' && value.key === '0' ? [value, ...heldByHook(hook).flatMap(contentsOf)] : [value];
}

function expand(value: Value, next: Expand): readonly Value[] {
  switch (value.kind) {
    case 'expression':
      return expandExpression(value, next);
    case 'variable':
      return assignedValues(value).flatMap(next);
    case 'defaulted':
      return next(value.given).flatMap((given) => {
        if (given === UNDEFINED) return next(value.fallback);
        return rootOf(given).kind === 'parameter' ? [given, ...next(value.fallback)] : given;
      });
    case 'member':
      if (isDeclaredStableMember(value)) return [value];
      return (
        listedValues(value)?.flatMap(next) ??
        next(value.object).flatMap((object) => expandMember(object, value.key, next))
      );
    default:
      return [value];
  }
}

function expandExpression(value: Expression, next: Expand): readonly Value[] {
  const { node, frame } = value;
  switch (node.type) {
    case 'ConditionalExpression':
      return [...next(valueOf(node.consequent, frame)), ...next(valueOf(node.alternate, frame))];
    case 'LogicalExpression': {
      const right = next(valueOf(node.right, frame));
      if (node.operator === '&&') return [UNDEFINED, ...right];
      const left = next(valueOf(node.left, frame));
      return left.every(isObjectLiteral) ? left : [...left.filter((origin) => !isNothing(origin)), ...right];
    }
    case 'AwaitExpression':
      return next(memberOf(valueOf(node.argument, frame), RESOLVED));
    case 'CallExpression':
      return resultsOf({ node, frame }, false)?.flatMap(next) ?? [value];
    default:
      return [value];
  }
}

const isObjectLiteral = (value: Value): boolean =>
  isFunctionValue(value) || isNode(value, 'ObjectExpression') || isNode(value, 'ArrayExpression');

/** What a call returns, or resolves to, if all the functions that it may run can be read. */
export function resultsOf(call: Site<Call>, awaited: boolean): Value[] | undefined {
  const api = calleeApi(call);
  if (api) return PASS_THROUGH.has(api) ? [argumentOf(call, 0)] : undefined;
  if (isDeclaredStable(call)) return undefined;
  const results: Value[] = [];
  for (const callee of contentsOf(calleeOf(call))) {
    if (!isFunctionValue(callee) || callee.node.generator || Boolean(callee.node.async) !== awaited) return undefined;
    const frame = enter(callee, call);
    if (!frame) return undefined;
    results.push(...returnedBy(frame));
  }
  return results;
}

function expandMember(object: Value, key: string | Value, next: Expand): readonly Value[] {
  if (isNothing(object)) return [];
  if (key === RESOLVED) return (isCallValue(object) && resultsOf(object, true)?.flatMap(next)) || [object];
  if (object.kind === 'rest') return next(memberOf(object.source, key));
  if (isNode(object, 'ClassBody') && typeof key === 'string') {
    const stored = storedInMember(object, key).filter((value) => !isNothing(value));
    if (stored.length > 0) return stored.flatMap(next);
  } else if (isNode(object, 'ArrayExpression')) {
    const elements = elementsOf(object, key);
    if (elements) return elements.flatMap(next);
  } else if (typeof key === 'string') {
    const found = isNode(object, 'ObjectExpression') ? literalMember(object, key) : exportOf(object, key);
    if (found) return next(found);
  }
  return [memberOf(object, key)];
}

function exportOf(module: Value, name: string): Value | undefined {
  if (module.kind !== 'module' || isKnownPackage(module.specifier)) return undefined;
  const { file } = module.frame;
  const source = file.surroundings.importedFile(file, module.specifier);
  return source && exportedValue(source, name);
}

function elementsOf({ node, frame }: Site<TSESTree.ArrayExpression>, key: string | Value): Value[] | undefined {
  const elements = node.elements.map((element) =>
    element && element.type !== 'SpreadElement' ? valueOf(element, frame) : UNKNOWN,
  );
  if (elements.length === 0 || elements.includes(UNKNOWN)) return undefined;
  if (key === ANY_ELEMENT) return elements;
  const element = typeof key === 'string' && key !== '' ? elements[Number(key)] : undefined;
  return element && [element];
}

export function literalMember({ node, frame }: Site<TSESTree.ObjectExpression>, key: string): Value | undefined {
  return firstOf(node.properties.toReversed(), (property) => {
    if (property.type === 'Property') {
      if (keyOf(property) !== key) return undefined;
      return property.kind === 'init' ? valueOf(property.value, frame) : UNKNOWN;
    }
    const spread = valueOf(property.argument, frame);
    const literal = soleOrigin(spread);
    if (literal && isNode(literal, 'ObjectExpression')) return memberOfSpread(literal, key);
    if (literal?.kind === 'module' && !isKnownPackage(literal.specifier)) return exportOf(literal, key);
    // A spread of something unseen may or may not override a property written before it.
    const isWrittenOut = node.properties.some((other) => other.type === 'Property' && keyOf(other) === key);
    const spreads = node.properties.filter((other) => other.type !== 'Property');
    return isWrittenOut || spreads.length > 1 ? UNKNOWN : memberOf(spread, key);
  });
}

const memberOfSpread = withoutCycles(UNKNOWN, literalMember);

/** The values of an object literal, as a loop over `Object.values` or `Object.entries` meets them. */
function listedValues(member: Member): Value[] | undefined {
  const element = member.key === '1' ? member.object : member;
  if (element.kind !== 'member' || element.key !== ANY_ELEMENT || !isCallValue(element.object)) return undefined;
  if (calleeApi(element.object) !== (element === member ? 'global:Object.values' : 'global:Object.entries'))
    return undefined;
  const object = soleOrigin(argumentOf(element.object, 0));
  if (!object || !isNode(object, 'ObjectExpression')) return undefined;
  return object.node.properties.map((part) => (part.type === 'Property' ? valueOf(part.value, object.frame) : UNKNOWN));
}

/** A member of an object literal, where a later spread of something unseen is not taken to override what is written out. */
export function writtenMember(object: Site<TSESTree.ObjectExpression>, key: string): Value | undefined {
  const member = literalMember(object, key);
  const written = member === UNKNOWN && propertyOf(object.node, key);
  return written && written.kind === 'init' ? valueOf(written.value, object.frame) : member;
}
