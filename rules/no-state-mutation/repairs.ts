import { repair, replace, type Repair } from '../../src/edits/edits.ts';
import { removeStatement } from '../../src/edits/statements.ts';
import { endOf, isCall, methodOf, receiverOf, startOf } from '../../src/syntax/ast.ts';
import type { Mutation } from './mutations.ts';

/** `list.push(x); setList(list)` becomes `setList([...list, x])`. */
export function copyOnPushRepair({ site, update }: Mutation): Repair | undefined {
  const { node, frame } = site;
  const { file } = frame;
  if (!update || !isCall(node) || methodOf(node) !== 'push' || node.parent.type !== 'ExpressionStatement')
    return undefined;
  const [given] = update.node.arguments;
  const list = receiverOf(node);
  const isNext =
    file.textOf({ start: endOf(node.parent), end: startOf(update.node) }).trim() === '' &&
    startOf(update.node) > startOf(node);
  if (
    !isNext ||
    !given ||
    !list ||
    file.textOf(given) !== file.textOf(list) ||
    node.parent.parent.type !== 'BlockStatement'
  )
    return undefined;
  const items = [`...${file.textOf(list)}`, ...node.arguments.map((item) => file.textOf(item))];
  return repair('Set a copy that has the new item', [
    removeStatement(node.parent, file),
    replace(given, `[${items.join(', ')}]`),
  ]);
}
