import { guess, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { EFFECT_HOOK_NAME } from '../../src/libraries/conventions.ts';
import { LISTENER_SET, SUBSCRIBING_CALLS } from '../../src/libraries/subscriptions.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { outlastsRender } from '../../src/model/change/once.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { isReactFile } from '../../src/model/react/framework.ts';
import { attemptAt, isReleaseName } from '../../src/model/resources/releases.ts';
import { anyOf, surely, type Answer } from '../../src/model/time/answers.ts';
import { runsWhenever } from '../../src/model/time/conditions.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { callsOf, immediateRuns, isUnder, timingOf } from '../../src/model/time/runs.ts';
import { calleeName } from '../../src/model/values/api.ts';
import { specifiersOf } from '../../src/model/values/exports.ts';
import { callsNamed, type Site } from '../../src/model/values/frame.ts';
import { perFile, type SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { argumentsOf, prefixesOf, valueOf } from '../../src/model/values/values.ts';
import { behindFlag } from '../../src/reasons/flags.ts';
import { LIFETIME_REASONS, type Running } from '../../src/reasons/lifetimes.ts';
import { callReceiving, endOf, holderOf, lastName, startOf, type Call } from '../../src/syntax/ast.ts';

/** Subscriptions that are made again on every render. */
export const renderSubscriptionsOf = perFile((file): Running[] =>
  (isReactFile(file) && mayRunOutsideEffects(file) ? renderersOf(file) : []).flatMap((owner) => {
    const calls = callsOf(immediateRuns(owner)).filter((call) => call.frame.file === file && timingOf(call) === 'now');
    return calls.flatMap((call) => {
      const subscription = mayBeSubscription(call) && !isUnder(call, 'memo', 'initializer') && subscriptionAt(call);
      if (!subscription || subscription.api === LISTENER_SET) return [];
      return { started: { ...subscription, run: call.run }, body: owner };
    });
  }),
);

export const REASONS: Reason<Running>[] = [
  proof('replaced', 'The same render removes the one before.', (running) => surely(replacesTheOneBefore(running))),
  guess(
    'may-be-replaced',
    'The same render has a call that removes it, which may get the one before.',
    (running) => replacesTheOneBefore(running) === 'unknown',
  ),
  guess(
    'same-listener',
    'The listener may be the same function in each render, and the DOM ignores one that it already has.',
    (running) => mayBeDeduplicated(running),
  ),
  ...behindFlag<Running>(({ started }) => started),
  ...LIFETIME_REASONS,
  medium('every-render', 'Every render starts another subscription.'),
];

const mayBeSubscription = (call: Site<Call>): boolean =>
  SUBSCRIBING_CALLS.has(calleeName(call)) || mayStartUnderAnyName(call.frame.file);

const mayStartUnderAnyName = perFile(
  (file) => file.settings.subscriptions !== undefined || specifiersOf(file).includes('socket.io-client'),
);

/** Nearly every subscription is written straight inside an effect, which spares tracing the renders of its file. */
function mayRunOutsideEffects(file: SourceFile): boolean {
  const isInEffect = ({ frame }: Site): boolean =>
    EFFECT_HOOK_NAME.test(lastName(callReceiving(frame.unit.node)?.callee ?? frame.unit.node) ?? '');
  return mayStartUnderAnyName(file) || !callsNamed(SUBSCRIBING_CALLS, file.top).every(isInEffect);
}

const mayBeDeduplicated = ({ started: { api, listener }, body }: Running): unknown =>
  api.remover === 'removeEventListener' && api.returns !== 'object' && listener && !freshnessOf(listener.value, body);

/** A function that this render has made is not the one that the last render added. */
function replacesTheOneBefore({ started, body }: Running): Answer {
  const fresh = started.listener && freshnessOf(started.listener.value, body) ? started.listener.value : undefined;
  const releases = callsOf(immediateRuns(body)).filter(
    (call) =>
      isReleaseName(call) &&
      attemptAt(call, started) === 'released' &&
      !(fresh && startOf(call.node) < startOf(started.node) && argumentsOf(call).includes(fresh)),
  );
  const holder = holderOf(started.node);
  const slot = holder && valueOf(holder, started.frame);
  const isSure = (call: Site<Call>): boolean =>
    call.frame === started.frame &&
    endOf(call.node) <= startOf(started.node) &&
    (!slot || outlastsRender(slot)) &&
    guardReadsAt(call).every(
      ({ node }) => (slot && prefixesOf(slot).includes(valueOf(node, call.frame))) || runsWhenever(call.node, started),
    );
  return anyOf(releases.map((call) => (isSure(call) ? 'yes' : 'unknown')));
}
