import { repair, type Edit, type Repair } from '../../src/edits/edits.ts';
import { freshName } from '../../src/edits/names.ts';
import { intoBlock, mayHoldComment, rewriteStatement } from '../../src/edits/statements.ts';
import { movedText } from '../../src/edits/style.ts';
import { TIMEOUTS } from '../../src/libraries/language.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { originsOf } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isCallValue, isFunctionValue, valueOf } from '../../src/model/values/values.ts';
import { endOf, isCall, isOfType, startOf, unwrap, type FunctionNode, type TSESTree } from '../../src/syntax/ast.ts';
import type { InvalidCleanup } from './invalid-cleanups.ts';

/** Cancels the timer whose id was returned, or does the same work without returning anything. */
export function invalidCleanupRepair({ body, exit, returned }: InvalidCleanup): Repair | undefined {
  const { file } = body;
  const fn = body.unit.node as FunctionNode;
  const bare = unwrap(returned.node);
  const rewrite = (lines: (text: string) => string[]): Edit | Edit[] | undefined => {
    if (exit.node.type !== 'ReturnStatement') return intoBlock(fn, file, lines);
    if (
      mayHoldComment({ start: startOf(exit.node), end: startOf(returned.node) }, file) ||
      mayHoldComment({ start: endOf(returned.node), end: endOf(exit.node) }, file)
    )
      return undefined;
    return rewriteStatement(exit.node, file, { instead: (indent) => lines(movedText(returned.node, indent, file)) });
  };
  const cancel = isCall(bare) && TIMEOUTS.get(calleeApi({ node: bare, frame: body }));
  if (cancel) {
    const id = freshName('timer', fn);
    return repair(`Return a cleanup that calls \`${cancel}\``, [
      rewrite((text) => [`const ${id} = ${text};`, `return () => ${cancel}(${id});`]),
    ]);
  }
  if (bare.type === 'Literal' && exit.node.type === 'ReturnStatement')
    return repair('Return nothing', [rewrite(() => ['return;'])]);
  // A branch that is a function may be a real cleanup.
  const mayClean = originsOf(valueOf(bare, body)).some(
    (origin) =>
      isFunctionValue(origin) || (isCallValue(origin) && (subscriptionAt(origin) ?? TIMEOUTS.has(calleeApi(origin)))),
  );
  const doesWork = isOfType(bare, 'CallExpression', 'AssignmentExpression', 'UpdateExpression', 'LogicalExpression');
  const isLast = exit.node.type !== 'ReturnStatement' || (fn.body as TSESTree.BlockStatement).body.at(-1) === exit.node;
  return doesWork && !mayClean
    ? repair('Do not return it', [rewrite((text) => [`${text};`, ...(isLast ? [] : ['return;'])])])
    : undefined;
}
