import { readsIn } from '../model/react/reads.ts';
import { isEffectEvent } from '../model/react/uses/effect-events.ts';
import { roleOf } from '../model/values/api.ts';
import type { Site } from '../model/values/frame.ts';
import { consumerOf, isCall, isOfType, wrapped, type Node } from '../syntax/ast.ts';

/** What to do about a dependency that is made anew at `made`, where "memoize it" would be wrong. */
export function remedyOtherThanMemo(made: Site): string | undefined {
  const { node, frame } = made;
  if (isEffectEvent(made)) return 'Remove it from the dependency array, where an Effect Event does not belong.';
  const role = isCall(node) ? roleOf({ node, frame }) : undefined;
  if (role === 'memo' || role === 'callback')
    return `Give that \`${role === 'memo' ? 'useMemo' : 'useCallback'}\` a dependency array.`;
  if (isRest(node))
    return 'List the members that are needed in a dependency array, in place of the object that `...` collects.';
  const consumer = consumerOf(node);
  const isDefault =
    consumer.type === 'AssignmentPattern' ||
    (consumer.type === 'LogicalExpression' && consumer.right === wrapped(node) && consumer.operator !== '&&');
  return isDefault && readsIn(made).every(({ binding }) => !binding.unit.parent)
    ? 'Move the default value to a constant outside the component.'
    : consumer.type === 'AssignmentPattern'
      ? 'Take the default out of the pattern, and apply it where the value is used.'
      : undefined;
}

const isRest = (node: Node): boolean =>
  isOfType(node, 'RestElement', 'ObjectPattern') || node.parent?.type === 'RestElement';

/** Whether a pattern makes the value, as it does in `{ items = [], ...rest }`. No memo can stand there. */
export const isMadeByPattern = ({ node }: Site): boolean =>
  isRest(node) || consumerOf(node).type === 'AssignmentPattern';
