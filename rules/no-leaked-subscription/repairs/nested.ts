import { insertAt, repair, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { freshName } from '../../../src/edits/names.ts';
import type { ReleaseCode } from '../../../src/edits/release-code.ts';
import {
  appendTo,
  insertBefore,
  rewriteStatement,
  statementAround,
  topStatement,
  type Rewrite,
} from '../../../src/edits/statements.ts';
import { styleOf } from '../../../src/edits/style.ts';
import { stackOf, timingOf, type Step } from '../../../src/model/time/runs.ts';
import { isDependency, usesOf, usesOfFunction } from '../../../src/model/values/flow.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import {
  callReceiving,
  consumerOf,
  endOf,
  holderOf,
  startOf,
  type FunctionNode,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { dottedName } from '../../../src/syntax/search.ts';
import type { Leak } from '../leaks.ts';
import { cleanupOf, exitEdits, isLastInFunction } from './cleanups.ts';

// Repairs for a subscription that the cleanup cannot see: in a branch, in a helper, or after a wait.

/** Names what the release needs, at the statement that subscribes. */
export function keepHandle(
  { call }: Leak,
  code: ReleaseCode,
  { before = [], edits = [], after }: Rewrite,
): Edit[] | undefined {
  const consumer = consumerOf(call.node);
  const statement = statementAround(call.node);
  const isAlone =
    statement?.type === 'VariableDeclaration'
      ? statement.declarations.length === 1
      : statement?.type === 'ExpressionStatement';
  const isWhole = consumer === statement || (holderOf(call.node) && consumer.parent === statement && !code.newHandle);
  if (!statement || !isAlone || !isWhole) return undefined;
  const naming = code.newHandle ? [insertAt(startOf(statement), `const ${code.newHandle} = `)] : [];
  return rewriteStatement(statement, call.frame.file, {
    before: [...before, ...code.declarations],
    edits: [...naming, ...edits, ...code.edits],
    after,
  });
}

const declared = (name: string, type: string, file: SourceFile): string =>
  `let ${name}${styleOf(file).isTypeScript ? `: ${type}` : ''};`;

const asRelease = (call: string, comesFirst = false): ReleaseCode => ({
  call,
  declarations: [],
  edits: [],
  comesFirst,
});

/** The release is put in a variable of the effect. After a wait, a flag says whether the cleanup has come first. */
export function throughVariable(leak: Leak, code: ReleaseCode): (Edit | Edit[] | undefined)[] {
  const { body, call } = leak;
  const { file } = body;
  const [holder, entry] = [call, stackOf(call).at(-1) as Step].map(({ node }) => topStatement(node, body));
  const isCalledOnce = stackOf(call)
    .slice(0, -1)
    .every(({ frame }) => usesOfFunction(frame.unit.node as FunctionNode, file).length === 1);
  if (!holder || !entry || !isCalledOnce) return [undefined];
  const stop = freshName(`stop${leak.started.api.noun === 'interval' ? 'Timer' : 'Listening'}`, body.unit.node);
  const flag = timingOf(call) === 'now' ? undefined : freshName('isCancelled', body.unit.node);
  const first = startOf(holder) < startOf(entry) ? holder : entry;
  return [
    insertBefore(
      first,
      [...(flag ? [`let ${flag} = false;`] : []), declared(stop, '(() => void) | undefined', file)],
      file,
    ),
    keepHandle(leak, code, { before: flag ? [`if (${flag}) return;`] : [], after: [`${stop} = ${cleanupOf(code)};`] }),
    ...exitEdits(leak, entry, { ...asRelease(`${stop}?.()`), preceded: flag && `${flag} = true` }),
  ];
}

/** A helper that only this effect calls, once, returns the release. */
export function fromHelper(leak: Leak, code: ReleaseCode): (Edit | Edit[] | undefined)[] {
  const { body, call } = leak;
  const { unit, file } = call.frame;
  const { from } = call.run;
  const helper = unit.node as FunctionNode;
  const statement = from && consumerOf(from.node);
  const own = statementAround(call.node);
  const isPlain =
    !helper.async &&
    !helper.returnType &&
    unit.returns.length === 0 &&
    own?.parent === helper.body &&
    helper.body.type === 'BlockStatement';
  const memo = callReceiving(helper);
  const uses = (memo ? usesOf(memo, file) : usesOfFunction(helper, file)).filter((use) => !isDependency(use));
  if (from?.frame !== body || statement?.type !== 'ExpressionStatement' || !isPlain || uses.length !== 1)
    return [undefined];
  const stop = freshName('stop', body.unit.node);
  const isLast =
    isLastInFunction(statement, body) && body.unit.returns.every((exit) => endOf(exit) < startOf(statement));
  return [
    keepHandle(leak, code, {}),
    appendTo(helper.body as TSESTree.BlockStatement, [`return ${cleanupOf(code)};`], file),
    insertAt(startOf(statement), isLast ? 'return ' : `const ${stop} = `),
    ...(isLast ? [] : exitEdits(leak, statement, asRelease(`${stop}()`))),
  ];
}

/** The cleanup is right, but may run before the wait is over. */
export function cancellingRepair(leak: Leak): Repair | undefined {
  const { body, call, started } = leak;
  const { file } = body;
  const [holder, entry] = [call, stackOf(call).at(-1) as Step].map(({ node }) => topStatement(node, body));
  const statement = statementAround(call.node);
  if (!holder || !entry || !statement) return undefined;
  const flag = freshName('isCancelled', body.unit.node);
  const awaited = consumerOf(call.node);
  const handle = awaited.type === 'AwaitExpression' && holderOf(awaited);
  const release =
    handle && `${dottedName(handle)}${started.api.returns === 'function' ? '' : `.${started.api.release}`}()`;
  if (started.api.promised && !release) return undefined;
  return repair('Set a flag in the cleanup, and check it after the wait', [
    insertBefore(startOf(holder) < startOf(entry) ? holder : entry, [`let ${flag} = false;`], file),
    rewriteStatement(
      statement,
      file,
      started.api.promised ? { after: [`if (${flag}) ${release};`] } : { before: [`if (${flag}) return;`] },
    ),
    ...exitEdits(leak, entry, asRelease(`${flag} = true`, true), true),
  ]);
}
