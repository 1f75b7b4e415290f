import { groupBy } from '../../../src/collections.ts';
import { insertAt, type Edit } from '../../../src/edits/edits.ts';
import { NewNames } from '../../../src/edits/names.ts';
import { subjectsOf, type Choices, type ReleaseCode } from '../../../src/edits/release-code.ts';
import { appendTo, rewriteStatement, statementAround, type Rewrite } from '../../../src/edits/statements.ts';
import { styleOf } from '../../../src/edits/style.ts';
import type { Started } from '../../../src/model/resources/started.ts';
import { stackOf, timingOf } from '../../../src/model/time/runs.ts';
import { isDependency, usesOf, usesOfFunction } from '../../../src/model/values/flow.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import {
  callReceiving,
  consumerOf,
  contains,
  endOf,
  holderOf,
  startOf,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import type { Leak } from '../leaks.ts';
import { CleanupDraft, MENDED_IN_PLACE, isLastInFunction } from './cleanups.ts';
import { flagFor, isOfThisRun, mayReturnAt } from './flag.ts';
import { Naming, blockOf } from './naming.ts';
import { functionLines, returnLines } from './undoing.ts';

// Repairs for subscriptions that the cleanup cannot see: in a branch, in a helper, or after a wait.

/** A leak that can be released, and the statement that starts it. */
export interface Mendable {
  leak: Leak;
  code: ReleaseCode;
  statement: Node;
}

/** Names what the release needs, at the statement that subscribes. */
export function keepHandle(
  call: Site<Call>,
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
  const naming = code.newHandle
    ? [insertAt(startOf(statement), `${code.newHandle.startsWith('this.') ? '' : 'const '}${code.newHandle} = `)]
    : [];
  return rewriteStatement(statement, call.frame.file, {
    before: [...before, ...code.declarations],
    edits: [...naming, ...edits, ...code.edits],
    after,
  });
}

/** Subscriptions in one block, with no wait or `return` between them, either all start or none does. */
export function startingTogether<Item extends { statement: Node }>(items: Item[], file: SourceFile): Item[][] {
  const stageOf = ({ statement }: Item): string => {
    const { awaits, returns } = file.scopes.unitOf(statement);
    const breaks = [...awaits, ...returns].filter((node) => endOf(node) <= endOf(statement));
    return `${startOf(blockOf(statement))} ${breaks.length}`;
  };
  return [...groupBy(items, stageOf).values()];
}

/** `stopListening`, and where that does not tell it from another, `stopResizeListener`. */
export function stopperNames(started: Started): Choices {
  const noun = started.api.noun === 'interval' ? 'Timer' : 'Listener';
  return [
    noun === 'Timer' ? 'stopTimer' : 'stopListening',
    ...subjectsOf(started).map((subject) => `stop${subject}${noun}`),
  ];
}

/** A wrong release has to be replaced where it stands. */
const onlyLacksRelease = ({ cause }: Leak): boolean => !MENDED_IN_PLACE.has(cause) && cause !== 'returned-object';

/** The releases are put in a variable of the effect. After a wait, a flag says whether the cleanup has come first. */
export function throughVariables(all: Mendable[], draft: CleanupDraft, naming: Naming): (Edit[] | undefined)[] {
  const { file, unit } = draft.body;
  const isCalledOnce = ({ call }: Leak): boolean =>
    contains(unit.node, call.node) &&
    stackOf(call)
      .slice(0, -1)
      .every(({ frame }) => usesOfFunction(frame.unit.node as FunctionNode, file).length === 1);
  if (
    !all.every(({ leak }) => onlyLacksRelease(leak) && isCalledOnce(leak)) ||
    (unit.node as FunctionNode).body.type !== 'BlockStatement'
  )
    return [undefined];
  const late = all.map(({ leak }) => leak).filter(({ call }) => timingOf(call) !== 'now');
  const flag = late.length > 0 ? flagFor(late, draft, naming) : undefined;
  const groups = startingTogether(all, file);
  return groups.flatMap((group) => {
    const [{ leak: first, statement: firstStatement }] = group as [Mendable];
    const [plain, ...qualified] = stopperNames(first.started);
    const stop = naming.take(...([...(groups.length > 1 ? qualified : []), plain, ...qualified] as Choices));
    draft.declare(`let ${stop}${styleOf(file).isTypeScript ? ': (() => void) | undefined' : ''};`, first);
    for (const { leak } of group) draft.release(leak, { code: `${stop}?.()` });
    const isLate = flag && late.includes(first);
    const returnsEarly = isLate && mayReturnAt(startOf(firstStatement), first.call.frame, late);
    if (isLate && !returnsEarly && !group.every(({ leak }) => isOfThisRun(leak.started, draft.body))) return undefined;
    const after = [
      ...functionLines(
        group.map(({ code }) => ({ code: code.call })),
        `${stop} = `,
        ';',
      ),
      ...(isLate && !returnsEarly ? [`if (${flag.isSet}) ${stop}();`] : []),
    ];
    return group.map(({ leak, code }, index) =>
      keepHandle(leak.call, code, {
        before: returnsEarly && index === 0 ? [`if (${flag.isSet}) return;`] : [],
        after: index === group.length - 1 ? after : [],
      }),
    );
  });
}

/** A helper that only this effect calls, once, returns the releases. */
export function fromHelper(all: Mendable[], draft: CleanupDraft, names: NewNames): (Edit | Edit[] | undefined)[] {
  const [{ leak }] = all as [Mendable];
  const { body, call } = leak;
  const { unit, file } = call.frame;
  const { from } = call.run;
  const helper = unit.node as FunctionNode;
  const statement = from && consumerOf(from.node);
  const isPlain =
    !helper.async &&
    !helper.returnType &&
    unit.returns.length === 0 &&
    all.every((each) => each.statement.parent === helper.body && onlyLacksRelease(each.leak));
  const memo = callReceiving(helper);
  const uses = (memo ? usesOf(memo, file) : usesOfFunction(helper, file)).filter((use) => !isDependency(use));
  if (from?.frame !== body || statement?.type !== 'ExpressionStatement' || !isPlain || uses.length !== 1)
    return [undefined];
  const isLast =
    draft.isEmpty &&
    isLastInFunction(statement, body) &&
    body.unit.returns.every((exit) => endOf(exit) < startOf(statement));
  if (!isLast && !draft.canSee(leak, statement)) return [undefined];
  const stop = names.take(...stopperNames(leak.started));
  if (!isLast) draft.release(leak, { code: `${stop}()` });
  return [
    ...all.map((each) => keepHandle(each.leak.call, each.code, {})),
    appendTo(helper.body as TSESTree.BlockStatement, returnLines(all.map(({ code }) => ({ code: code.call }))), file),
    insertAt(startOf(statement), isLast ? 'return ' : `const ${stop} = `),
  ];
}
