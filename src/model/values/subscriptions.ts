import { firstOf } from '../../collections.ts';
import { INTERCEPTORS_PATH, OBSERVABLE_NAME, SUBSCRIBER_NAME } from '../../libraries/conventions.ts';
import { familyOf } from '../../libraries/packages.ts';
import {
  AUTH_CHANGE,
  CHANNEL,
  DATABASE_LISTENER,
  DATABASE_REFERENCE,
  DETACHED_REMOVE_SINCE,
  DOM_LISTENER,
  IMPORTED_FAMILIES,
  IMPORTED_SUBSCRIPTIONS,
  INTERCEPTOR,
  LISTENER_SET,
  OBSERVER,
  OBSERVERS,
  RX_SUBSCRIPTION,
  SUBSCRIBING_CALLS,
  SUBSCRIBING_METHODS,
  SUBSCRIPTIONS,
  type SubscriptionApi,
} from '../../libraries/subscriptions.ts';
import { isAtLeast } from '../../project/versions.ts';
import { isCall, lastName, methodOf, receiverOf, unwrap, type Call, type Node } from '../../syntax/ast.ts';
import { dottedName } from '../../syntax/search.ts';
import { apiOf, apiOfValue, calleeApi, calleeName, isHookCall } from './api.ts';
import { specifiersOf } from './exports.ts';
import type { Site } from './frame.ts';
import { contentsOf, functionsOf } from './origins.ts';
import { SourceFile, perFile } from './source-file.ts';
import { argumentOf, calleeOf, isCallValue, isNode, valueOf, type Value } from './values.ts';

export interface Argument extends Site {
  value: Value;
}

/** A call that starts something which goes on until it is released. */
export interface Subscription extends Site<Call> {
  api: SubscriptionApi;
  /** The object that is listened to. */
  target: Argument | undefined;
  event: Argument | undefined;
  listener: Argument | undefined;
}

export function argumentAt({ node, frame }: Site<Call>, index: number): Argument | undefined {
  const argument = node.arguments[index];
  return argument && { node: argument, frame, value: argumentOf({ node, frame }, index) };
}

/** The object that a method is called on. In `socket.on(…).on(…)` it is the socket both times. */
export function targetOfCall({ node, frame }: Site<Call>): Argument | undefined {
  let receiver: Node | undefined = receiverOf(node);
  for (let bare; receiver && isCall((bare = unwrap(receiver))) && ['on', 'off'].includes(methodOf(bare) ?? '');) {
    receiver = receiverOf(bare);
  }
  return receiver && { node: receiver, frame, value: valueOf(receiver, frame) };
}

export function subscriptionAt(call: Site<Call>): Subscription | undefined {
  const api = isHookCall(call)
    ? undefined
    : (configuredApi(call) ?? libraryApi(call) ?? importedApi(call) ?? methodApi(call));
  return api && describe(call, api);
}

export function describe(call: Site<Call>, api: SubscriptionApi): Subscription {
  const { node, frame } = call;
  const target = targetOfCall(call);
  const event = api.hasEvent ? argumentAt(call, 0) : undefined;
  return { node, frame, api, target, event, listener: listenerOf(call, api, target) };
}

function listenerOf(call: Site<Call>, api: SubscriptionApi, target: Argument | undefined): Argument | undefined {
  if (api.isInstance) return undefined;
  if (api.noun === 'observer') {
    const observer = target && contentsOf(target.value).find(isObserver);
    return observer && isCallValue(observer) ? argumentAt(observer, 0) : undefined;
  }
  if (api.noun === 'interval' || api.noun === 'loop') return argumentAt(call, 0);
  const candidates = call.node.arguments.map((_, index) => argumentAt(call, index)).slice(api.hasEvent ? 1 : 0);
  const written = candidates.find((argument) => argument && functionsOf(argument.value).length > 0);
  return written ?? (api.hasEvent ? candidates[0] : candidates.at(-1));
}

const isObserver = (origin: Value): boolean => isCallValue(origin) && OBSERVERS.has(calleeApi(origin));

function configuredApi(call: Site<Call>): SubscriptionApi | undefined {
  const { file } = call.frame;
  const pair = file.settings.subscriptions?.find(({ acquire }) =>
    acquire.includes('.') ? `.${dottedName(call.node.callee)}`.endsWith(`.${acquire}`) : acquire === calleeName(call),
  );
  return (
    pair && {
      noun: 'subscription',
      returns: pair.release ? 'unknown' : 'function',
      remover: pair.release?.split('.').at(-1),
    }
  );
}

function libraryApi(call: Site<Call>): SubscriptionApi | undefined {
  if (!SUBSCRIBING_CALLS.has(calleeName(call))) return undefined;
  const name = firstOf(contentsOf(calleeOf(call)), (origin) =>
    SUBSCRIPTIONS.has(apiOf(origin)) ? apiOf(origin) : undefined,
  );
  const api = SUBSCRIPTIONS.get(name);
  if (!api) return undefined;
  // `watch('name')` returns a value; only `watch(callback)` subscribes.
  if (name?.endsWith('.watch') && functionsOf(argumentOf(call, 0)).length === 0) return undefined;
  const version = name?.startsWith('react-native:') ? call.frame.file.environment.versionOf('react-native') : undefined;
  if (api.returnsSince && !isAtLeast(version, api.returnsSince))
    return { ...api, returns: 'nothing', release: undefined };
  const isEmitter = api.release === 'remove' && !name?.includes('BackHandler');
  return isEmitter && !isAtLeast(version, DETACHED_REMOVE_SINCE) ? { ...api, needsThis: true } : api;
}

function importedApi(call: Site<Call>): SubscriptionApi | undefined {
  return hasImportedSubscriptions(call.frame.file) ? IMPORTED_SUBSCRIPTIONS.get(apiOf(calleeOf(call))) : undefined;
}

const hasImportedSubscriptions = perFile((file) =>
  specifiersOf(file).some((specifier) => IMPORTED_FAMILIES.has(familyOf(specifier))),
);

function methodApi(call: Site<Call>): SubscriptionApi | undefined {
  const method = methodOf(call.node);
  const receiver = receiverOf(call.node);
  if (method === 'use' && receiver && INTERCEPTORS_PATH.test(dottedName(receiver))) return INTERCEPTOR;
  if (!receiver || !(SUBSCRIBING_METHODS.has(method) || method === 'observe' || method === 'add' || method === 'push'))
    return undefined;
  const target = valueOf(receiver, call.frame);
  const count = call.node.arguments.length;
  if (method === 'observe') return contentsOf(target).some(isObserver) ? OBSERVER : undefined;
  if (method === 'add' || method === 'push') {
    return count === 1 && call.frame.caller && functionsOf(argumentOf(call, 0)).length > 0 ? LISTENER_SET : undefined;
  }

  const api = SUBSCRIBING_METHODS.get(method);
  if (!api) return undefined;
  const last = argumentOf(call, Math.max(count - 1, 0));
  if (method === 'subscribe') {
    const isChannel = isNode(target, 'CallExpression') && methodOf(target.node) === 'on';
    if (isChannel && isOnChannel(receiver)) return CHANNEL;
    if (apiOfValue(target)?.startsWith('rxjs:')) return RX_SUBSCRIPTION;
    const isObservable = OBSERVABLE_NAME.test(lastName(isCall(receiver) ? receiver.callee : receiver) ?? '');
    return isChannel || isObservable || call.node.arguments.some((node) => isCallback({ node, frame: call.frame }))
      ? api
      : undefined;
  }
  if (count === 0 || (count === 1 && (method === 'on' ? functionsOf(last).length === 0 : last.kind === 'constant')))
    return undefined;
  if (method === 'onAuthStateChange' && lastName(receiver) === 'auth' && functionsOf(calleeOf(call)).length === 0)
    return authChangeIn(call.frame.file) ?? api;
  if (count === 1) return { ...api, hasEvent: undefined };
  if (method === 'on' && DATABASE_REFERENCE.test(apiOfValue(target) ?? '')) return DATABASE_LISTENER;
  return method === 'addEventListener' && apiOfValue(target)?.startsWith('global:') ? DOM_LISTENER : api;
}

function authChangeIn({ environment }: SourceFile): SubscriptionApi | undefined {
  const version = environment.versionOf('@supabase/supabase-js');
  if (!version) return AUTH_CHANGE;
  return isAtLeast(version, '2.0.0') ? { ...AUTH_CHANGE, formerPath: undefined } : undefined;
}

/** `client.channel(name).on(…).on(…)` */
function isOnChannel(chain: Node): boolean {
  const call = unwrap(chain);
  if (!isCall(call)) return false;
  return methodOf(call) === 'on' ? isOnChannel(receiverOf(call) as Node) : methodOf(call) === 'channel';
}

function isCallback({ node, frame }: Site): boolean {
  const value = valueOf(node, frame);
  if (isNode(value, 'ObjectExpression'))
    return value.node.properties.some((part) => part.type === 'Property' && isCallback({ node: part.value, frame }));
  return functionsOf(value).length > 0 || SUBSCRIBER_NAME.test(lastName(node) ?? '');
}
