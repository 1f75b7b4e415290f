import { LOOK_UP_METHOD } from '../../libraries/conventions.ts';
import { methodOf } from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { allocationOf } from '../values/allocations.ts';
import { apiOf, apiOfValue, isHookCall } from '../values/api.ts';
import { contentsOf } from '../values/origins.ts';
import { ANY_ELEMENT, RESOLVED, isCallValue, isNothing, rootOf, type Value } from '../values/values.ts';

// Each question here is asked of two expressions in two calls. "No" is only said when it is certain.

/** The same code reached along two paths has two frames, but may well be one run. */
function isEquivalent(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.kind === 'constant' && b.kind === 'constant') return a.constant === b.constant;
  if (a.kind === 'expression' && b.kind === 'expression') return a.node === b.node;
  if (a.kind === 'member' && b.kind === 'member') return a.key === b.key && isEquivalent(a.object, b.object);
  return a.kind === 'parameter' && b.kind === 'parameter' && a.frame.unit === b.frame.unit && a.index === b.index;
}

const candidates = (value: Value): Value[] => contentsOf(value).filter((content) => !isNothing(content));

export function overlap(a: Value, b: Value): boolean {
  if (a.kind === 'unknown' || b.kind === 'unknown') return false;
  const others = candidates(b);
  return (
    a === b || candidates(a).some((one) => one.kind !== 'unknown' && others.some((other) => isEquivalent(one, other)))
  );
}

export function areDifferentEvents(a: Value, b: Value): boolean {
  if (overlap(a, b)) return false;
  const areSiblings = a.kind === 'member' && b.kind === 'member' && a.object === b.object && typeof a.key === 'string';
  return areSiblings || [a, b].flatMap(candidates).every((event) => event.kind === 'constant');
}

export function areDifferentFunctions(a: Value, b: Value): boolean {
  // Two calls of a factory give two functions, though both come from one function expression.
  const isMadeByCall = (value: Value): boolean =>
    isCallValue(value) &&
    candidates(value).every((made) => made.kind === 'expression' && made.frame.caller?.node === value.node);
  if (!isEquivalent(a, b) && isMadeByCall(a) && isMadeByCall(b)) return true;
  if (overlap(a, b)) return false;
  const isTraceable = (content: Value): boolean =>
    content.kind === 'expression' ? allocationOf(content) !== undefined || !isLookUp(content) : isNamedThing(content);
  return [a, b].flatMap(candidates).every(isTraceable) && [a, b].some((value) => candidates(value).some(isMadeHere));
}

const isMadeHere = (content: Value): boolean => content.kind === 'expression';

/** `handlers.get(name)` may give back the very function that was added. */
const isLookUp = (content: Value): boolean => isCallValue(content) && LOOK_UP_METHOD.test(methodOf(content.node) ?? '');

/** A prop, an import or a setter: not the element of some collection. */
function isNamedThing(content: Value): boolean {
  if (content.kind === 'member') {
    return (
      typeof content.key === 'string' &&
      content.key !== ANY_ELEMENT &&
      content.key !== RESOLVED &&
      content.key !== 'current' &&
      isNamedThing(content.object)
    );
  }
  if (content.kind === 'parameter') return kindOf(content.frame) !== undefined;
  return content.kind === 'module' || (isCallValue(content) && isHookCall(content));
}

export function areDifferentTargets(a: Value, b: Value): boolean {
  if (overlap(a, b)) return false;
  const [first, second] = [apiOfValue(a), apiOfValue(b)];
  if (first === 'global:matchMedia()' && second === first) return true;
  const isFixed = (value: Value, api: string | undefined): boolean =>
    api !== undefined && (!api.includes('()') || apiOf(rootOf(value)) === 'react:useRef()');
  return isFixed(a, first) && isFixed(b, second) && first !== second;
}
