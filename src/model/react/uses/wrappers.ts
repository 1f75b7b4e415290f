import { callReceiving, isFunction, wrapped, type Call, type Node } from '../../../syntax/ast.ts';
import { usesOf, usesOfFunction } from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import type { SourceFile } from '../../values/source-file.ts';

/** The calls in its own file that take a component as it is written, as in `export default memo(Row)`. */
export const innermostWrappersOf = ({ unit: { node }, file }: Frame): Site<Call>[] =>
  isFunction(node) ? callsTaking(usesOfFunction(node, file), file) : [];

/** Those, and the calls that take their results in turn. */
export function wrappersOf(component: Frame): Site<Call>[] {
  const found = innermostWrappersOf(component);
  for (const { node } of found) {
    const outer = callsTaking(usesOf(node, component.file), component.file);
    found.push(...outer.filter((call) => !found.some((known) => known.node === call.node)));
  }
  return found;
}

const callsTaking = (uses: Node[], file: SourceFile): Site<Call>[] =>
  uses.flatMap((use) => {
    const node = callReceiving(use);
    return node && node.arguments[0] === wrapped(use) ? { node, frame: file.frameAt(node) } : [];
  });
