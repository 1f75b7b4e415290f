import { groupBy } from '../../../src/collections.ts';
import { repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { NewNames } from '../../../src/edits/names.ts';
import { handleNames } from '../../../src/edits/release-code.ts';
import { intoBlock, prependTo, rewriteStatement, statementAround } from '../../../src/edits/statements.ts';
import { indentAt, movedText, styleOf, withoutSemicolon } from '../../../src/edits/style.ts';
import { isLogged } from '../../../src/model/react/reads.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import { startedBy } from '../../../src/model/resources/started.ts';
import { stackOf, timingOf } from '../../../src/model/time/runs.ts';
import { isOnlyTested, usesOfName } from '../../../src/model/values/flow.ts';
import { Frame, type Site } from '../../../src/model/values/frame.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import {
  accessOn,
  baseOf,
  callReceiving,
  closest,
  consumerOf,
  contains,
  endOf,
  holderOf,
  invocationOf,
  isCall,
  isFunction,
  isStatement,
  keyOf,
  lastName,
  methodOf,
  receiverOf,
  startOf,
  targetOf,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { areAlternatives } from '../../../src/syntax/control-flow.ts';
import type { Binding } from '../../../src/syntax/scopes.ts';
import { someNode } from '../../../src/syntax/search.ts';
import { Fate } from '../fate.ts';
import type { Leak } from '../leaks.ts';
import { CleanupDraft } from './cleanups.ts';
import { flagFor, mayReturnAt, outlivesRun, waitsUpTo, withAwait, type Flag } from './flag.ts';
import { Naming, blockOf } from './naming.ts';
import { under } from './undoing.ts';

// The cleanup is right, but may run before a wait is over. It sets a flag, which is tested in the very batch that puts the
// handle where the cleanup looks. Each subscription is then released once, by the one or by the other:
//
//   const a = await listen('a'); const b = await listen('b'); stops = [a, b]; if (isCancelled) { a(); b(); }

/** A subscription, with the statements that hand it to the cleanup. */
interface Late {
  leak: Leak;
  statement: Node;
  /** The variable of its own function that holds the handle. */
  local: TSESTree.Identifier | undefined;
  handovers: Node[];
}

type Parts = (Edit | Edit[] | undefined)[];

export function cancellingRepair(leaks: Leak[]): Repair | undefined {
  const [{ body }] = leaks as [Leak];
  const lates = leaks.flatMap((leak) => lateOf(leak) ?? []);
  if (lates.length < leaks.length || leavesAnother(leaks)) return undefined;
  const draft = new CleanupDraft(body);
  const naming = new Naming(body.unit.node, leaks.length);
  const flag = flagFor(leaks, draft, naming);
  const afterWaits = new Set(lates.flatMap((late) => late.handovers.filter((node) => followsAnotherWait(node, late))));
  const isDeferred = ({ handovers }: Late): boolean => handovers.some((node) => afterWaits.has(node));
  const prompt = lates.filter((late) => !isDeferred(late));
  const returned: Late[] = [];
  return repair('Set a flag in the cleanup, and check it after the wait', [
    draft.declarationEdits(),
    ...prompt.map((late) =>
      late.leak.started.api.promised
        ? checkOnArrival(late, leaks, flag, naming)
        : checkAtStart(late, leaks, flag, returned),
    ),
    ...checksAtHandover(lates.filter(isDeferred), flag, naming),
    ...draft.edits(),
  ]);
}

/** A flag that stops one timer while its neighbour goes on mends nothing. */
function leavesAnother(leaks: Leak[]): boolean {
  const [{ effect, body }] = leaks as [Leak];
  return startedBy(body).some(
    (other) =>
      timingOf(other) === 'later' &&
      !leaks.some(({ started }) => started.node === other.node) &&
      new Fate(effect, body, other).flaw()?.cause === 'kept-in-state',
  );
}

function lateOf(leak: Leak): Late | undefined {
  const { call, body, evidence, started } = leak;
  const { file, unit } = call.frame;
  const statement = statementAround(call.node) ?? (unit.node as FunctionNode).body;
  if (!contains(body.unit.node, call.node)) return undefined;
  const holder = holderOf(withAwait(call.node));
  const local = holder?.type === 'Identifier' && file.scopes.bindingOf(holder)?.unit === unit ? holder : undefined;
  const uses: readonly Node[] = local
    ? file.scopes.referencesTo(file.scopes.bindingOf(local) as Binding)
    : evidence && started.api.returns === 'nothing'
      ? [evidence.node]
      : [];
  const handovers = uses
    .filter((node) => contains(unit.node, node) && startOf(node) >= endOf(statement))
    .filter((node) => !isLogged({ node, frame: call.frame }))
    .flatMap((use) => ownStatementAround(use, call.frame) ?? [])
    .filter((node) => node.type !== 'IfStatement');
  return { leak, statement, local, handovers: [...new Set(handovers)] };
}

function ownStatementAround(node: Node, frame: Frame): Node | undefined {
  const unit = frame.file.scopes.unitOf(node);
  return unit === frame.unit ? statementAround(node) : ownStatementAround(unit.node, frame);
}

const followsAnotherWait = (node: Node, { leak: { call }, statement }: Late): boolean =>
  waitsUpTo(node, call.frame) > waitsUpTo(statement, call.frame);

/** Whether the handle goes where a later run keeps its own, which one that arrives late must not overwrite. */
function sharesItsSlot({ leak: { call, body }, statement, handovers }: Late): boolean {
  return call.frame.unit.writes.some(
    (write) => [statement, ...handovers].some((node) => contains(node, write)) && outlivesRun(targetOf(write), body),
  );
}

/** The call that releases a handle: as the table says, or else as the cleanup does it. */
function releaseOf(name: string, late: Late): string | undefined {
  const { local } = late;
  const { started, evidence } = late.leak;
  const { api, frame } = started;
  if (api.returns === 'function') return `${name}()`;
  if (api.returns === 'object') return `${name}${api.handlePath ?? ''}.${api.release}()`;
  if (api.returns === 'id') return receiverOf(started.node) ? undefined : `${api.release}(${name})`;
  if (api.returns === 'nothing' || !evidence || !isCall(evidence.node) || evidence.node.arguments.length > 0)
    return undefined;
  // Where runs share one slot, an unknown release may close what they share, such as a channel of the same name.
  if (sharesItsSlot(late)) return undefined;
  const isHandle = (node: Node | undefined): boolean =>
    node !== undefined && pathFromHandle(valueOf(node, evidence.frame), started) === '';
  const isMethod = isHandle(receiverOf(evidence.node));
  if (!isMethod && !isHandle(evidence.node.callee)) return undefined;
  const path = isMethod ? `.${methodOf(evidence.node)}` : '';
  const mayBeEmpty = !local || usesOfName(local, frame.file).some(isOnlyTested);
  return mayBeEmpty ? `${name}?${path || '.'}()` : `${name}${path}()`;
}

/** What starts at once need not start at all. `returned` collects those that have got a `return` before them. */
function checkAtStart(late: Late, leaks: Leak[], flag: Flag, returned: Late[]): Parts[number] {
  const { leak, statement, local } = late;
  const { frame } = leak.call;
  const { file } = frame;
  const isCovered = (earlier: Late): boolean =>
    earlier.leak.call.frame === frame &&
    contains(blockOf(earlier.statement), statement) &&
    !followsAnotherWait(statement, earlier);
  if (returned.some(isCovered)) return [];
  if (frame.unit.awaits.some((wait) => contains(statement, wait))) return undefined;
  const holder = local ? undefined : holderOf(leak.call.node);
  // Code that goes on to use the handle would find none.
  if (
    holder &&
    stackOf(leak.call)
      .slice(1)
      .some((caller) => isReadAfter(holder, caller))
  )
    return undefined;
  const check = `if (${flag.isSet}) return;`;
  if (!isStatement(statement)) {
    const fn = frame.unit.node as FunctionNode;
    const receiver = callReceiving(fn);
    const isResultUnused = receiver && consumerOf(receiver).type === 'ExpressionStatement';
    return isResultUnused ? intoBlock(fn, file, (text) => [check, `${text};`]) : undefined;
  }
  if (mayReturnAt(startOf(statement), frame, leaks)) {
    returned.push(late);
    return rewriteStatement(statement, file, { before: [check] });
  }
  if (local) {
    const release = sharesItsSlot(late) ? undefined : releaseOf(local.name, late);
    return release ? rewriteStatement(statement, file, { after: under(flag.isSet, [`${release};`]) }) : undefined;
  }
  if (statement.type !== 'ExpressionStatement' || (holder && isReadAfter(holder, { node: statement, frame })))
    return undefined;
  return rewriteStatement(statement, file, {
    instead: (indent) => [
      `if (${flag.isClear}) {`,
      `\t${withoutSemicolon(movedText(statement, indent + styleOf(file).indentUnit, file))};`,
      '}',
    ],
  });
}

const isReadAfter = (holder: Node, { node, frame: { unit, file } }: Site): boolean =>
  file.scopes
    .referencesIn(unit.node)
    .some(
      (use) => use.name === lastName(baseOf(holder)) && startOf(use) >= endOf(node) && file.scopes.unitOf(use) === unit,
    );

/** What comes in a promise is released as soon as it is there. */
function checkOnArrival(late: Late, leaks: Leak[], flag: Flag, naming: Naming): Parts[number] {
  const { leak, statement, local } = late;
  const { node, frame } = leak.call;
  const { file } = frame;
  const result = withAwait(node);
  if (result === node) return checkInCallback(late, flag);
  const mustReturn = sharesItsSlot(late);
  const holder = holderOf(result);
  const isNamed = holder && (local ?? !mustReturn);
  const name = isNamed ? (local?.name ?? file.textOf(holder)) : naming.handle(handleNames(leak.call, leak.started.api));
  const release = releaseOf(name, late);
  if (!release || (mustReturn && !mayReturnAt(endOf(statement), frame, leaks))) return undefined;
  const check = under(flag.isSet, [`${release};`, ...(mustReturn ? ['return;'] : [])]);
  if (isNamed)
    return consumerOf(result).parent === statement ? rewriteStatement(statement, file, { after: check }) : undefined;

  // `stops.push(await listen(…))` has no name to test yet.
  const keeper = consumerOf(result);
  const isPlain = holder ?? (isCall(keeper) && keeper.arguments.length === 1 && !someNode(keeper.callee, isCall));
  if (!isPlain || statement.type !== 'ExpressionStatement' || statement.expression !== keeper) return undefined;
  const kept = movedText(keeper, indentAt(statement, file), file, [replace(result, name)]);
  return rewriteStatement(statement, file, {
    instead: (indent) => [`const ${name} = ${movedText(result, indent, file)};`, ...check, `${kept};`],
  });
}

/** `listen(…).then((stop) => { unlisten = stop; })` */
function checkInCallback(late: Late, flag: Flag): Edit | undefined {
  const { call, body } = late.leak;
  const access = accessOn(call.node);
  const [fn] = (access && keyOf(access) === 'then' && invocationOf(access)?.arguments) || [];
  if (!fn || !isFunction(fn) || fn.async || fn.params[0]?.type !== 'Identifier') return undefined;
  const { unit, file } = call.frame.at(fn.body);
  const release = releaseOf(fn.params[0].name, late);
  const isLast = consumerOf(invocationOf(access as Node) as Node).type === 'ExpressionStatement';
  if (!release || unit.writes.some((write) => outlivesRun(targetOf(write), body))) return undefined;
  const check = under(flag.isSet, [`${release};`]);
  return fn.body.type !== 'BlockStatement' && isLast
    ? intoBlock(fn, file, (text) => [...check, `${text};`])
    : prependTo(fn, check, file);
}

/** For handles that reach the cleanup only after further waits. */
function checksAtHandover(lates: Late[], flag: Flag, names: NewNames): Parts {
  const isProven = (late: Late): boolean =>
    !sharesItsSlot(late) &&
    late.handovers.every((one) => late.handovers.every((other) => one === other || excludes(one, other)));
  const places = groupBy(
    lates.flatMap((late) => late.handovers.map((statement) => ({ late, statement }))),
    ({ statement }) => statement,
  );
  return [...places].map(([statement, handed]) => {
    const all = handed.map(({ late }) => late);
    const releases = all.flatMap((late) => (isProven(late) && late.local && releaseOf(late.local.name, late)) || []);
    const [{ leak }] = all as [Late];
    const { file, unit } = leak.call.frame;
    if (releases.length < all.length || unit.awaits.some((wait) => contains(statement, wait))) return undefined;
    const list = listOfAll(statement, releases);
    const each = list && names.take('unsubscribe', 'stop');
    const lines = list ? [`${list}.forEach((${each}) => ${each}());`] : releases.map((release) => `${release};`);
    if (statement.type === 'ReturnStatement')
      return rewriteStatement(statement, file, { before: under(flag.isSet, lines) });
    return statement.type === 'ExpressionStatement'
      ? rewriteStatement(statement, file, { after: under(flag.isSet, lines) })
      : undefined;
  });
}

/** Whether only one of two statements is run to its end. */
function excludes(one: Node, other: Node): boolean {
  const fork = closest(one, (ancestor) => contains(ancestor, other));
  const isFallback =
    fork?.type === 'TryStatement' && !fork.finalizer && [one, other].some((node) => fork.block.body.at(-1) === node);
  return isFallback || areAlternatives(one, other);
}

/** `stops` in `stops = [a, b]`, if calling its items makes just these calls. */
function listOfAll(statement: Node, releases: string[]): string | undefined {
  const write = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (write?.type !== 'AssignmentExpression' || write.left.type !== 'Identifier') return undefined;
  const items = write.right.type === 'ArrayExpression' ? write.right.elements : [];
  const isSame =
    items.length === releases.length &&
    items.every((item) => item?.type === 'Identifier' && releases.includes(`${item.name}()`));
  return isSame ? write.left.name : undefined;
}
