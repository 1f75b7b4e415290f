import { firstOf } from '../../src/collections.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { allRuns, guardsOnStack, isUnder, stackOf, timingOf, type Step } from '../../src/model/react/execution.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { attachedRefReadIn } from '../../src/model/react/refs.ts';
import { acquisitionsOf, type Acquisition } from '../../src/model/resources/started.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import { pathOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { consumerOf, contains, lastName, receiverOf, startOf, targetOf, type Call } from '../../src/syntax/ast.ts';
import { areAlternatives, followsAwait, guardsOf, loopAround } from '../../src/syntax/control-flow.ts';
import type { Verdict } from './leaks.ts';

/** An acquisition whose cleanup looks right on every path. */
interface Pairing {
  effect: Effect;
  body: Frame;
  acquisition: Acquisition;
  release: Step<Call> | undefined;
  /** Whether something outside the cleanup releases it too. */
  hasSetupRelease: boolean;
}

/** The ways in which such a cleanup can still do nothing, all of them a matter of timing. */
export const flawOf = (pairing: Pairing): Verdict | undefined =>
  overwritten(pairing) ?? refCleared(pairing) ?? arrivesLate(pairing);

function overwritten({ acquisition, body, hasSetupRelease }: Pairing): Verdict | undefined {
  const slot = slotOf(acquisition);
  if (!slot || acquisition.api.noun === 'loop' || hasSetupRelease) return undefined;
  const guardReads = guardsOnStack(acquisition).flatMap(({ test, frame }) => readsIn({ node: test, frame }));
  if (guardReads.some(({ value }) => value.kind === 'variable' || lastKey(value) === 'current')) return undefined;

  const loop = loopAround(acquisition.node);
  const repeats =
    loop !== undefined ||
    isUnder(acquisition, 'listener') ||
    /^(?:forEach|map)$/.test(lastName(acquisition.run.from?.node.callee ?? acquisition.node) ?? '');
  const isOwnSlot =
    slot.kind === 'variable' && (loop ? contains(loop, slot.binding.id) : slot.binding.unit !== body.unit);
  if (repeats && !isOwnSlot)
    return { cause: 'overwritten', evidence: { node: consumerOf(acquisition.node), frame: acquisition.frame } };
  const next = acquisitionsOf(body).find(
    (other) =>
      other.frame === acquisition.frame &&
      startOf(other.node) > startOf(acquisition.node) &&
      slotOf(other) === slot &&
      !areAlternatives(acquisition.node, other.node) &&
      guardsOf(other.node, other.frame.unit).every(({ test }) =>
        guardsOf(acquisition.node, acquisition.frame.unit).some((guard) => guard.test === test),
      ),
  );
  return next && { cause: 'overwritten', evidence: next };
}

/** React has set an element's ref to null by the time that a passive effect's last cleanup runs. */
function refCleared({ effect, release }: Pairing): Verdict | undefined {
  if (!release || effect.hook.layout || effect.hook.deps === 'callback') return undefined;
  const receiver = receiverOf(release.node);
  const tests = guardsOf(release.node, release.frame.unit)
    .filter(({ holds }) => holds)
    .map(({ test }) => test);
  const evidence = firstOf(receiver ? [receiver, ...tests] : tests, (node) =>
    attachedRefReadIn({ node, frame: release.frame }),
  );
  return evidence && { cause: 'ref-cleared', evidence };
}

/** Acquired once a promise settles, by which time the cleanup may have come and gone. */
function arrivesLate({ acquisition, release, hasSetupRelease }: Pairing): Verdict | undefined {
  const isAwaited = stackOf(acquisition).some(
    ({ node, frame, run }) => run.trigger === 'promise' || followsAwait(node, frame.unit),
  );
  if (!release || !(isAwaited || acquisition.api.promised) || timingOf(release) !== 'now') return undefined;
  if (hasSetupRelease || isUnder(acquisition, 'listener') || acquisition.api.noun === 'loop') return undefined;
  const written = allRuns((stackOf(release).at(-1) as Step).frame).flatMap(({ frame }) =>
    frame.unit.writes.map((write) => valueOf(targetOf(write), frame)),
  );
  const mayCancel = guardsOnStack(acquisition).some(
    ({ test, frame }) =>
      /\(|aborted/.test(frame.file.textOf(test)) ||
      readsIn({ node: test, frame }).some(
        ({ value }) => written.includes(value) || pathOf(value).keys.includes('current'),
      ),
  );
  return mayCancel ? undefined : { cause: 'arrives-late', evidence: release };
}

const lastKey = (value: Value): unknown => (value.kind === 'member' ? value.key : undefined);

/** The variable or ref that the handle is assigned to. */
function slotOf({ node, frame }: Acquisition): Value | undefined {
  const consumer = consumerOf(node);
  const target =
    consumer.type === 'VariableDeclarator'
      ? consumer.id
      : consumer.type === 'AssignmentExpression' && consumer.operator === '='
        ? consumer.left
        : undefined;
  const slot = target && !/Pattern/.test(target.type) ? valueOf(target, frame) : undefined;
  return slot && (slot.kind === 'variable' || lastKey(slot) === 'current') ? slot : undefined;
}
