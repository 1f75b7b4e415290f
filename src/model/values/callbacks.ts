import { CALLBACK_NAME } from '../../libraries/conventions.ts';
import { lastName } from '../../syntax/ast.ts';
import { roleOf } from './api.ts';
import type { Site } from './frame.ts';
import { heldByHook } from './origins.ts';
import { isCallValue, isFunctionValue, isNode, valueOf } from './values.ts';

/** Whether an argument is a function or an object of them, going by this file alone: by its value or its name. */
export function isCallbackLike({ node, frame }: Site, depth = 0): boolean {
  if (CALLBACK_NAME.test(lastName(node) ?? '')) return true;
  const value = valueOf(node, frame);
  if (isFunctionValue(value)) return true;
  if (isCallValue(value))
    return roleOf(value) === 'callback' || (roleOf(value) === 'memo' && heldByHook(value).some(isFunctionValue));
  if (depth > 1 || !isNode(value, 'ObjectExpression')) return false;
  return value.node.properties.some(
    (part) => part.type === 'Property' && isCallbackLike({ node: part.value, frame: value.frame }, depth + 1),
  );
}
