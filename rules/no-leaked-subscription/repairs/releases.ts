import { releaseByHandle, type Choices, type ReleaseCode } from '../../../src/edits/release-code.ts';
import { OBSERVABLE_NAME } from '../../../src/libraries/conventions.ts';
import { CALLABLE, DOM_LISTENER, RX_SUBSCRIPTION, type SubscriptionApi } from '../../../src/libraries/subscriptions.ts';
import { learnedApiOf } from '../../../src/model/resources/learned-apis.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import type { Started } from '../../../src/model/resources/started.ts';
import { callsNamed, type Site } from '../../../src/model/values/frame.ts';
import { contentsOf } from '../../../src/model/values/origins.ts';
import { describe } from '../../../src/model/values/subscriptions.ts';
import { isFunctionValue, rootOf, valueOf } from '../../../src/model/values/values.ts';
import { isCall, lastName, receiverOf, unwrap, type Call } from '../../../src/syntax/ast.ts';
import { dottedName } from '../../../src/syntax/search.ts';
import type { Leak } from '../leaks.ts';
import { releaseByRemover } from './by-remover.ts';
import { Naming } from './naming.ts';

// Finds the call that releases a subscription, in a form that a table or the project's own source shows.

export function releaseCodeFor(
  { started, call }: Pick<Leak, 'started' | 'call'>,
  naming: Naming,
  nameHandle = (choices: Choices): string => naming.handle(choices),
): ReleaseCode | undefined {
  const api = releasingApiOf(started, call);
  if (!api) return undefined;
  if (api.returns !== 'nothing') return releaseByHandle(call, api, nameHandle);
  return releaseByRemover(api === started.api ? started : describe(started, api), naming);
}

/** How what `call` starts is released. That is the subscribing call, or the call of a helper that hands back its result. */
export function releasingApiOf(started: Started, call: Site<Call>): SubscriptionApi | undefined {
  const { api } = started;
  if (api.promised || api.noun === 'loop') return undefined;
  const results = contentsOf(valueOf(call.node, call.frame));
  if (results.every(isFunctionValue)) return { noun: api.noun, returns: 'function' };
  if (call.node === started.node) return api.returns === 'unknown' ? shownApiOf(started) : api;
  const isHandle = results.every((result) => pathFromHandle(result, started) === '');
  return isHandle && (api.returns === 'object' || api.returns === 'function') ? api : undefined;
}

/** For an object that is not in the tables: the way of releasing that the project, or a standard, shows to exist. */
export function shownApiOf(started: Started): SubscriptionApi | undefined {
  const { api, target, frame } = started;
  const learned = learnedApiOf(started);
  // What a table says outranks what another call site does.
  if (learned?.returns === 'function' && api.returnsObject) return undefined;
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
