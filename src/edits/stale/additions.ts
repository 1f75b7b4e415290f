import type { Read } from '../../model/react/reads.ts';
import { Frame, type Site } from '../../model/values/frame.ts';
import type { TSESTree } from '../../syntax/ast.ts';
import { depsText, safeDependencyText } from '../dependencies.ts';
import { repair, type Repair } from '../edits.ts';
import { addItem } from '../lists.ts';
import { withoutNeedlessComments } from './disable-comments.ts';

/** What one dependency array is to list. */
export interface Addition {
  array: Site<TSESTree.ArrayExpression>;
  reads: Read[];
}

export const dependenciesText = (reads: Read[], owner: Frame): string =>
  depsText(reads.map((read) => safeDependencyText(read, owner))).slice(1, -1);

/** The edit alone. Whether it is harmless is for the caller to show. */
export function addDependencies(additions: Addition[], owner: Frame): Repair | undefined {
  const all = additions.flatMap(({ reads }) => reads);
  const mend = repair(
    `Add \`${dependenciesText(all, owner)}\` to the dependency array`,
    additions.map(({ array: { node }, reads }) =>
      addItem(node, node.elements, dependenciesText(reads, owner), owner.file),
    ),
  );
  return (
    mend &&
    withoutNeedlessComments(
      mend,
      additions.map(({ array }) => array),
    )
  );
}
