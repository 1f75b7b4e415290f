import { repair, replace, type Repair } from '../../../src/edits/edits.ts';
import { NewNames } from '../../../src/edits/names.ts';
import { statementAround } from '../../../src/edits/statements.ts';
import { isLogCall } from '../../../src/model/react/reads.ts';
import { attemptAt, pathFromHandle } from '../../../src/model/resources/releases.ts';
import { maybeStartedBy, startedBy } from '../../../src/model/resources/started.ts';
import { allRuns, callsOf, stackOf, type Step } from '../../../src/model/time/runs.ts';
import { Frame } from '../../../src/model/values/frame.ts';
import { bodyOf } from '../../../src/model/values/origins.ts';
import { isFunctionValue, valueOf, type Value } from '../../../src/model/values/values.ts';
import { startOf, targetOf, type Call, type FunctionNode, type Node } from '../../../src/syntax/ast.ts';
import { exitsOf } from '../../../src/syntax/control-flow.ts';
import type { Leak } from '../leaks.ts';
import { CleanupDraft, isLastInFunction } from './cleanups.ts';
import { isOfThisRun, outlivesRun } from './flag.ts';

// An inner async function returns a cleanup, and the effect drops its promise. The edit runs the cleanup once it is there:
//
//   const pending = start(); return () => { void pending.then((cleanup) => cleanup()); };

/** The effect's call of the async function that returns the leak's cleanup. */
export function asyncStarterOf({ cause, evidence, started, body }: Leak): Step | undefined {
  const [inner, entry] = stackOf(started).slice(-2);
  const isDirect = entry?.frame === body && inner?.run.cue === 'call' && evidence?.frame === inner.frame;
  return cause === 'release-dropped' && isDirect && (inner.frame.unit.node as FunctionNode).async ? entry : undefined;
}

export function awaitingRepair(leaks: Leak[]): Repair | undefined {
  const [leak] = leaks as [Leak];
  const { body } = leak;
  const { node } = asyncStarterOf(leak) as Step;
  const inner = leak.evidence?.frame as Frame;
  const statement = statementAround(node);
  const whole = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const isVoided = whole?.type === 'UnaryExpression' && whole.operator === 'void' && whole.argument === node;
  if (!statement || (whole !== node && !isVoided)) return undefined;
  const cleanups = exitsOf(inner.unit).map(({ value }) => value && valueOf(value, inner));
  if (!cleanups.every((cleanup) => !cleanup || onlyReleases(cleanup, leak))) return undefined;

  const block = statement.parent as Node;
  const draft = new CleanupDraft(
    body,
    block.type === 'BlockStatement' && isLastInFunction(block, body) ? block : undefined,
  );
  if (!draft.canSee(leak, statement)) return undefined;
  const names = new NewNames(body.unit.node);
  const [pending, cleanup] = [names.take('pendingCleanup'), names.take('cleanup')];
  const call = `${cleanup}${cleanups.includes(undefined) ? '?.' : ''}()`;
  draft.release(leak, { code: `void ${pending}.then((${cleanup}) => ${call})` });
  return repair('Run the cleanup that the async function returns', [
    replace(
      { start: startOf(statement), end: isVoided ? startOf(statement) + 'void '.length : startOf(statement) },
      `const ${pending} = `,
    ),
    ...draft.edits(),
  ]);
}

/** It has never run, and may now run after the next run has begun. So it must release this run's own, and do no more. */
function onlyReleases(cleanup: Value, { body }: Leak): boolean {
  const own = [...startedBy(body), ...maybeStartedBy(body)].filter((started) => isOfThisRun(started, body));
  if (!isFunctionValue(cleanup))
    return own.some((started) => started.api.returns === 'function' && pathFromHandle(cleanup, started) === '');
  const runs = allRuns(bodyOf(cleanup));
  const isRelease = (call: Step<Call>): boolean =>
    isLogCall(call.node) ||
    runs.some(({ from }) => from?.node === call.node) ||
    own.some((started) => attemptAt(call, started) === 'released');
  return (
    callsOf(runs).every(isRelease) &&
    runs.every(({ frame }) => frame.unit.writes.every((write) => !outlivesRun(targetOf(write), body)))
  );
}
