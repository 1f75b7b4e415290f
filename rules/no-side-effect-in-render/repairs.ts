import { dependencyPathOf, depsText, isSetBefore, safeDependencyText } from '../../src/edits/dependencies.ts';
import { repair, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import {
  allowsHookBefore,
  insertBefore,
  removeStatement,
  rewriteStatement,
  topStatement,
} from '../../src/edits/statements.ts';
import { indentAt, movedText, styleOf } from '../../src/edits/style.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { isOwnStableHandle } from '../../src/model/change/omissions.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { consumerOf, type Node } from '../../src/syntax/ast.ts';
import type { Impurity } from './side-effects.ts';

/** Moves the statement into an effect, with its condition. A `return` that follows it stays where it is. */
export function moveIntoEffect({ step, update, kind }: Impurity): Repair | undefined {
  const { frame: owner, node } = step;
  const { file } = owner;
  const statement = consumerOf(node);
  const top = topStatement(node, owner);
  if (update || kind === 'own-state' || step.run.from || !top || statement.type !== 'ExpressionStatement')
    return undefined;
  const isFunctionComponent = (owner.unit.node.parent as Node).type !== 'MethodDefinition';
  // Without a hook already, it may be a server component.
  if (!isFunctionComponent || hookCallsIn(owner).length === 0 || !allowsHookBefore(top, owner)) return undefined;
  const block = statement.parent;
  const branch =
    top.type === 'IfStatement' && top.consequent === block && block.type === 'BlockStatement' && block.body.length > 1
      ? top
      : undefined;
  const moved: Node = branch ? statement : top;
  const isWhole =
    top === statement ||
    (top.type === 'IfStatement' && !top.alternate && (top.consequent === statement || top.consequent === block));
  if (!branch && !isWhole) return undefined;

  const reads = [...(branch ? [branch.test] : []), moved]
    .flatMap((part) => readsIn({ node: part, frame: owner }))
    .filter(({ binding }) => binding.unit === owner.unit && !isOwnStableHandle(binding, owner));
  if (
    !reads.every(
      (read) => isSetBefore(read.binding, top, owner) && !freshnessOf(valueOf(dependencyPathOf(read), owner), owner),
    )
  )
    return undefined;
  const imports = new ReactImports(owner);
  const indent = indentAt(top, file) + styleOf(file).indentUnit;
  const text = movedText(moved, indent, file);
  const lines = [
    `${imports.nameFor('useEffect')}(() => {`,
    branch ? `\tif (${file.textOf(branch.test)}) ${text}` : `\t${text}`,
    `}, ${depsText(reads.map((read) => safeDependencyText(read, owner)))});`,
  ];
  return repair('Move it into an effect', [
    imports.edits(),
    ...(branch
      ? [insertBefore(top, lines, file), removeStatement(statement, file)]
      : [rewriteStatement(top, file, { instead: () => lines })]),
  ]);
}
