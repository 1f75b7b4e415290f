import { EFFECT_HOOK_NAME } from '../../src/libraries/conventions.ts';
import { LISTENER_SET, SUBSCRIBING_CALLS } from '../../src/libraries/subscriptions.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import {
  callsOf,
  guardsOnStack,
  immediateRuns,
  isUnder,
  timingOf,
  type Step,
} from '../../src/model/react/execution.ts';
import { isReactFile } from '../../src/model/react/framework.ts';
import { endsByItself } from '../../src/model/resources/lifetimes.ts';
import { attemptAt, isReleaseName } from '../../src/model/resources/releases.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { calleeName } from '../../src/model/values/api.ts';
import { specifiersOf } from '../../src/model/values/exports.ts';
import { callsNamed, type Frame, type Site } from '../../src/model/values/frame.ts';
import { perFile, type SourceFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt, type Subscription } from '../../src/model/values/subscriptions.ts';
import { rootOf, valueOf } from '../../src/model/values/values.ts';
import { callReceiving, lastName, type Call } from '../../src/syntax/ast.ts';
import { readsCurrent } from '../../src/syntax/search.ts';

/** Subscriptions that are made again on every render. */
export const renderSubscriptionsOf = perFile((file): Started[] =>
  (isReactFile(file) && mayRunOutsideEffects(file) ? renderersOf(file) : []).flatMap((owner) => {
    const calls = callsOf(immediateRuns(owner)).filter((call) => call.frame.file === file && timingOf(call) === 'now');
    return calls.flatMap((call) => {
      const subscription = mayBeSubscription(call) && !isUnder(call, 'memo', 'initializer') && subscriptionAt(call);
      if (!subscription || subscription.api === LISTENER_SET) return [];
      const started = { ...subscription, run: call.run };
      const isReplaced = calls.some((other) => isReleaseName(other) && mayUndo(other, started));
      return isGuarded(call) || isReplaced || isDeduplicated(started, owner) || endsByItself(started, owner)
        ? []
        : started;
    });
  }),
);

const mayBeSubscription = (call: Site<Call>): boolean =>
  SUBSCRIBING_CALLS.has(calleeName(call)) || mayStartUnderAnyName(call.frame.file);

const mayStartUnderAnyName = perFile(
  (file) => file.settings.subscriptions !== undefined || specifiersOf(file).includes('socket.io-client'),
);

/** Under a condition on something that remembers, which may well mean "not yet done". A plain prop does not. */
function isGuarded(call: Step<Call>): boolean {
  return guardsOnStack(call).some(
    ({ test, frame }) =>
      frame.file.scopes.referencesIn(test).some((name) => {
        const root = rootOf(valueOf(name, frame));
        return root.kind !== 'parameter' && root.kind !== 'defaulted' && root.kind !== 'global';
      }) || readsCurrent(test),
  );
}

const mayUndo = (call: Site<Call>, subscription: Subscription): boolean => attemptAt(call, subscription) === 'released';

/** The DOM ignores a listener that it already has. */
function isDeduplicated({ api, listener }: Subscription, owner: Frame): boolean {
  return (
    api.remover === 'removeEventListener' &&
    api.returns !== 'object' &&
    !(listener && freshnessOf(listener.value, owner))
  );
}

/** Nearly every subscription is written straight inside an effect, which spares tracing the renders of its file. */
function mayRunOutsideEffects(file: SourceFile): boolean {
  const isInEffect = ({ frame }: Site): boolean =>
    EFFECT_HOOK_NAME.test(lastName(callReceiving(frame.unit.node)?.callee ?? frame.unit.node) ?? '');
  return mayStartUnderAnyName(file) || !callsNamed(SUBSCRIBING_CALLS, file.top).every(isInEffect);
}
