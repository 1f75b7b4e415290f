import { repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { releaseByHandle, type ReleaseCode } from '../../../src/edits/release-code.ts';
import { intoBlock, mayHoldComment, rewriteStatement, statementAround } from '../../../src/edits/statements.ts';
import { movedText } from '../../../src/edits/style.ts';
import { OBSERVABLE_NAME } from '../../../src/libraries/conventions.ts';
import { CALLABLE, DOM_LISTENER, RX_SUBSCRIPTION, type SubscriptionApi } from '../../../src/libraries/subscriptions.ts';
import { isOwnCode } from '../../../src/model/react/effects.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { currentOf, stateSetAt } from '../../../src/model/react/state.ts';
import { learnedApiOf } from '../../../src/model/resources/learned-apis.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import type { Started } from '../../../src/model/resources/started.ts';
import { flagsSetAround } from '../../../src/model/time/flags.ts';
import { callsOf, guardsOnStack, immediateRuns, stackOf, type Step } from '../../../src/model/time/runs.ts';
import { usesOf } from '../../../src/model/values/flow.ts';
import { callsNamed } from '../../../src/model/values/frame.ts';
import { contentsOf } from '../../../src/model/values/origins.ts';
import { describe } from '../../../src/model/values/subscriptions.ts';
import { isFunctionValue, rootOf, valueOf } from '../../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  endOf,
  isCall,
  isFunction,
  lastName,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../../../src/syntax/ast.ts';
import { loopAround } from '../../../src/syntax/control-flow.ts';
import { dottedName } from '../../../src/syntax/search.ts';
import type { Leak } from '../leaks.ts';
import { releaseByRemover } from './by-remover.ts';
import { MENDED_IN_PLACE, cleanupOf, exitEdits, isLastInFunction } from './cleanups.ts';
import { cancellingRepair, fromHelper, keepHandle, throughVariable } from './nested.ts';

/** Adds or mends the cleanup. */
export function leakRepair(leak: Leak): Repair | undefined {
  const { effect, body, call, cause } = leak;
  const fn = body.unit.node as FunctionNode;
  const isOwn =
    call.frame.file === effect.owner.file &&
    body.file === effect.owner.file &&
    (!effect.isWrapped || isOwnCode(call, effect));
  const runsOnce = stackOf(call).every(
    ({ node, run }) => !loopAround(node) && run.cue !== 'iteration' && run.cue !== 'listener',
  );
  // Behind a "done already" flag, what a mended cleanup removes would never be added again.
  if (
    !isOwn ||
    !runsOnce ||
    fn.async ||
    cause === 'overwritten' ||
    cause === 'added-again' ||
    cause === 'not-on-unmount' ||
    cause === 'under-condition' ||
    cause === 'not-chosen' ||
    cause === 'never-stopped' ||
    effect.hook.result === 'dropped' ||
    stackOf(call).some((step) => flagsSetAround(step).length > 0)
  )
    return undefined;
  if (restartsItself(leak)) return undefined;
  if (cause === 'arrives-late') return cancellingRepair(leak);
  if (cause === 'release-dropped' && call.frame !== body) {
    // The helper returns the release, so it is the effect's call of the helper that has to keep it.
    const entry = stackOf(call).at(-1) as Step<Call>;
    return contentsOf(valueOf(entry.node, body)).every(isFunctionValue)
      ? leakRepair({ ...leak, call: entry })
      : undefined;
  }
  const code = releaseCodeFor(leak);
  if (!code) return undefined;
  const description = `Call \`${code.call}\` in the cleanup`;
  // Returning the object crashes React, so no working code depends on it.
  const isSafe = cause === 'returned-object' && effect.hook.result === 'react';
  const direct = call.frame === body ? repair(description, inEffect(leak, code), isSafe) : undefined;
  if (direct || MENDED_IN_PLACE.has(cause) || cause === 'returned-object') return direct;
  return repair(description, contains(fn, call.node) ? throughVariable(leak, code) : fromHelper(leak, code));
}

/** For a subscription in the effect's own function. */
function inEffect(leak: Leak, code: ReleaseCode): (Edit | Edit[] | undefined)[] {
  const { body, call } = leak;
  const { file } = body;
  const consumer = consumerOf(call.node);
  const keep = (text: string): string[] => [
    ...code.declarations,
    code.newHandle ? `const ${code.newHandle} = ${text};` : `${text};`,
    `return ${cleanupOf(code)};`,
  ];
  if (isFunction(consumer)) return [intoBlock(consumer, file, keep, code.edits)];
  if (consumer.type === 'ReturnStatement') {
    const around = { start: startOf(consumer), end: startOf(call.node) };
    const losesComment =
      mayHoldComment(around, file) || mayHoldComment({ start: endOf(call.node), end: endOf(consumer) }, file);
    return [
      losesComment
        ? undefined
        : rewriteStatement(consumer, file, {
            instead: (indent) => keep(movedText(call.node, indent, file, code.edits)),
          }),
    ];
  }
  const statement = statementAround(call.node);
  if (!statement) return [undefined];
  const endsEffect = statement.parent?.type === 'IfStatement' && isLastInFunction(statement, body);
  return endsEffect
    ? [keepHandle(leak, code, { after: [`return ${cleanupOf(code)};`] })]
    : [keepHandle(leak, code, { edits: uselessHandle(leak, statement) }), ...exitEdits(leak, statement, code)];
}

function releaseCodeFor({ started, call, body }: Leak): ReleaseCode | undefined {
  const scope = contains(body.unit.node, call.node) ? body.unit.node : call.frame.unit.node;
  const { api } = started;
  if (api.promised || api.noun === 'loop') return undefined;
  const results = contentsOf(valueOf(call.node, call.frame));
  if (results.every(isFunctionValue)) return releaseByHandle(call, { noun: api.noun, returns: 'function' }, scope);
  if (call.node !== started.node) {
    const isHandle = results.every((result) => pathFromHandle(result, started) === '');
    return isHandle && (api.returns === 'object' || api.returns === 'function')
      ? releaseByHandle(call, api, scope)
      : undefined;
  }
  const shown = api.returns === 'unknown' ? shownApiOf(started) : api;
  if (!shown) return undefined;
  if (shown.returns !== 'nothing') return releaseByHandle(call, shown, scope);
  return releaseByRemover(shown === api ? started : describe(started, shown), scope);
}

/** For an object that is not in the tables: the way of releasing that the project, or a standard, shows to exist. */
export function shownApiOf(started: Started): SubscriptionApi | undefined {
  const { api, target, frame } = started;
  const learned = learnedApiOf(started);
  if (learned || !target) return learned;
  const receiver = unwrap(target.node);
  const name = lastName(isCall(receiver) ? receiver.callee : receiver) ?? '';
  if (name === 'navigation' && api.hasEvent && !frame.file.environment.versionOf('react-navigation')) return CALLABLE;
  if (!api.hasEvent && OBSERVABLE_NAME.test(name)) return RX_SUBSCRIPTION;
  // An object with `addEventListener` that is not imported is an EventTarget of the platform.
  if (api.remover === 'removeEventListener' && api.hasEvent && rootOf(target.value).kind !== 'module')
    return DOM_LISTENER;
  const isUsed = callsNamed(new Set([api.remover ?? '']), frame.file.top).some(
    (other) => dottedName(receiverOf(other.node) ?? other.node) === dottedName(receiver),
  );
  return isUsed ? { ...api, returns: 'nothing' } : undefined;
}

/** `const listener = window.addEventListener(…)` names undefined, and is not needed once the removal is mended. */
function uselessHandle({ started, evidence, cause }: Leak, statement: Node): Edit[] {
  const { node, api, frame } = started;
  if (api.returns !== 'nothing' || cause !== 'other-listener' || statement.type !== 'VariableDeclaration') return [];
  const isOnlyForRemoval = usesOf(node, frame.file).every((use) => evidence && contains(evidence.node, use));
  const isBare = statement.declarations.length === 1 && endOf(node) === endOf(statement.declarations[0]);
  return isOnlyForRemoval && isBare ? [replace({ start: startOf(statement), end: startOf(node) }, '')] : [];
}

/** The effect resets the state that started it, so a cleanup would end the subscription at once. */
function restartsItself({ effect: { deps }, body, call }: Leak): boolean {
  const conditions = guardsOnStack(call)
    .flatMap(({ test, frame }) => readsIn({ node: test, frame }))
    .map(({ value }) => value);
  return callsOf(immediateRuns(body)).some((other) => {
    const state = stateSetAt(other);
    return (
      state && deps.kind === 'list' && deps.values.includes(currentOf(state)) && conditions.includes(currentOf(state))
    );
  });
}
