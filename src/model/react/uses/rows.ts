import { firstOf } from '../../../collections.ts';
import { ROW_RENDERERS } from '../../../libraries/hooks.ts';
import { attributeOf, isFunction, lastName } from '../../../syntax/ast.ts';
import { influencedBy } from '../../values/influence.ts';
import { ANY_ELEMENT, pathOf, valueOf, withPath, type Value } from '../../values/values.ts';

/** For the argument of a list's row renderer, the same path from an element of the list's data. */
export function rowBehind(value: Value): Value | undefined {
  const { root, keys } = pathOf(value);
  if (root.kind !== 'parameter' || !isFunction(root.frame.unit.node)) return undefined;
  const { frame, index } = root;
  // Only a function that makes elements draws a row.
  if (
    frame.unit.elements.length === 0 ||
    ![...ROW_RENDERERS.values()].some((row) => row.parameter === index && (!row.key || row.key === keys[0]))
  )
    return undefined;
  return firstOf(
    influencedBy({ node: frame.unit.node, frame }, { endsAt: ({ type }) => type === 'JSXAttribute' }),
    (node) => {
      const row = node.type === 'JSXAttribute' && ROW_RENDERERS.get(lastName(node.name));
      const data = row && index === row.parameter && attributeOf(node.parent, row.data)?.value;
      if (!data || (row.key && keys[0] !== row.key)) return undefined;
      return withPath(valueOf(data, frame.at(data)), [ANY_ELEMENT, ...keys.slice(row.key ? 1 : 0)]);
    },
  );
}
