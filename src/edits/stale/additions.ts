import type { Read } from '../../model/react/reads.ts';
import { Frame, type Site } from '../../model/values/frame.ts';
import { unwrap, type TSESTree } from '../../syntax/ast.ts';
import { depsText, pathText, safeDependencyText } from '../dependencies.ts';
import { repair, replace, type Edit, type Repair } from '../edits.ts';
import { addItem } from '../lists.ts';
import { wordsFor } from './advice.ts';
import { withoutNeedlessComments } from './disable-comments.ts';

/** What one dependency array is to list. */
export interface Addition {
  array: Site<TSESTree.ArrayExpression>;
  reads: Read[];
}

export const dependenciesText = (reads: Read[], owner: Frame): string =>
  depsText(reads.map((read) => safeDependencyText(read, owner))).slice(1, -1);

/** A new dependency takes the place of a listed part of it, as `user` does of `user.id`. */
export function listIn(array: TSESTree.ArrayExpression, reads: Read[], owner: Frame): Edit[] {
  const added = dependenciesText(reads, owner).split(', ');
  const edits: Edit[] = [];
  const rest = added.filter((text) => {
    const part = array.elements.find(
      (each) => each && pathText(unwrap(each)).replaceAll('?.', '.').startsWith(`${text}.`),
    );
    if (part) edits.push(replace(part, text));
    return !part;
  });
  return rest.length > 0 ? [...edits, addItem(array, array.elements, rest.join(', '), owner.file)] : edits;
}

/** The edit alone. Whether it is harmless is for the caller to show. */
export function addDependencies(additions: Addition[], owner: Frame): Repair | undefined {
  const { names } = wordsFor(additions.flatMap(({ reads }) => dependenciesText(reads, owner).split(', ')));
  const mend = repair(
    `Add ${names} to the dependency array${additions.length > 1 ? 's' : ''}`,
    additions.map(({ array, reads }) => listIn(array.node, reads, owner)),
  );
  return (
    mend &&
    withoutNeedlessComments(
      mend,
      additions.map(({ array }) => array),
    )
  );
}
