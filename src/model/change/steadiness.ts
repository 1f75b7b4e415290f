import { COPYING_METHODS, PRIMITIVE_CALL, PRIMITIVE_MEMBERS } from '../../libraries/language.ts';
import { isPrimitiveType } from '../../syntax/annotations.ts';
import { isOfType, methodOf, type Call } from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { depsOf } from '../react/effects.ts';
import { contextReadBy, providedMember, providersOf } from '../react/providers.ts';
import { isState } from '../react/state.ts';
import { giversOf } from '../react/uses/passed.ts';
import { allocationOf } from '../values/allocations.ts';
import { calleeApi, isHookCall, roleOf } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, functionsOf, originsOf, returnedBy } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import { argumentOf, isCallValue, isNothing, pathOf, valueOf, withPath, type Value } from '../values/values.ts';
import { freshnessOf, keepsItsIdentity } from './identity.ts';
import { sourceOf } from './sources.ts';

/** `steady`: a primitive, or an object that is replaced only when it changes. `fresh`: new on every render. */
export type Steadiness = 'steady' | 'fresh' | 'unknown';

const MAX_DEPTH = 4;

function combined(parts: Steadiness[]): Steadiness {
  return parts.includes('fresh') ? 'fresh' : parts.includes('unknown') ? 'unknown' : 'steady';
}

/** How a value would do as a dependency. Props and context are judged by what their givers pass. */
export function steadinessOf(value: Value, owner: Frame, depth = 0): Steadiness {
  if (isPrimitive(value)) return 'steady';
  if (freshnessOf(value, owner)) return 'fresh';
  return depth > MAX_DEPTH ? 'unknown' : combined(originsOf(value).map((origin) => ofOrigin(origin, owner, depth + 1)));
}

function ofOrigin(origin: Value, owner: Frame, depth: number): Steadiness {
  const { root, keys } = pathOf(origin);
  if (isPrimitive(origin) || keepsItsIdentity(origin)) return 'steady';
  if (root.kind === 'parameter' && kindOf(root.frame)) {
    return combined(
      [...giversOf(origin)].map((use) =>
        use.kind === 'use' && use.caller ? steadinessOf(use.passed.value, use.caller, depth) : 'unknown',
      ),
    );
  }
  if (!isCallValue(root)) return 'unknown';
  if (!isHookCall(root)) return keys.length === 0 && COPYING_METHODS.has(methodOf(root.node)) ? 'fresh' : 'unknown';
  if (isState(root)) return 'steady';
  const role = roleOf(root);
  if (role === 'memo' || role === 'callback') {
    const deps = depsOf(root);
    return deps.kind === 'list' ? combined(deps.values.map((dep) => steadinessOf(dep, owner, depth))) : 'unknown';
  }
  const context = contextReadBy(root);
  const provided =
    context && isCallValue(context)
      ? providersOf(context.frame.file).filter((provider) => provider.context === context)
      : [];
  if (provided.length > 0) {
    return combined(
      provided.map(({ given, frame }) => steadinessOf(providedMember(valueOf(given, frame), keys), frame, depth)),
    );
  }
  return sourceOf(origin, 'data') && role !== 'context' && !buildsSelection(root, keys) ? 'steady' : 'unknown';
}

/** `useSelector((state) => state.list.filter(…))` */
const buildsSelection = (hook: Site<Call>, keys: (string | Value)[]): boolean =>
  functionsOf(argumentOf(hook, 0)).some((selector) =>
    returnedBy(bodyOf(selector)).some((result) => originsOf(withPath(result, keys)).some(allocationOf)),
  );

/** Whether the code shows a value to be a number, a string or a boolean. */
export function isPrimitive(value: Value): boolean {
  const { root } = pathOf(value);
  if (value.kind === 'constant' || (value.kind === 'member' && PRIMITIVE_MEMBERS.has(value.key as string))) return true;
  if (value.kind === 'defaulted')
    return isPrimitive(value.given) || (value.fallback.kind === 'constant' && !isNothing(value.fallback));
  if (root.kind === 'parameter') return isPrimitiveType(receivedAs(value).type);
  if (value.kind !== 'expression') return false;
  const { node, frame } = value;
  if (isOfType(node, 'BinaryExpression', 'UnaryExpression', 'TemplateLiteral')) return true;
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].every((branch) => isPrimitive(valueOf(branch, frame)));
  if (node.type === 'LogicalExpression')
    return (
      isPrimitive(valueOf(node.right, frame)) && (node.operator === '&&' || isPrimitive(valueOf(node.left, frame)))
    );
  return (
    node.type === 'CallExpression' &&
    (PRIMITIVE_MEMBERS.has(methodOf(node)) || PRIMITIVE_CALL.test(calleeApi({ node, frame }) ?? ''))
  );
}
