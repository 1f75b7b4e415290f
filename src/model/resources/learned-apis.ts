import { firstOf } from '../../collections.ts';
import { RELEASE_TYPE, REMOVER_NAME, SUBSCRIBING_WORD, removerNamesFor } from '../../libraries/conventions.ts';
import { REMOVING_METHODS, STORING_METHODS } from '../../libraries/language.ts';
import { familyOfGlobal } from '../../libraries/packages.ts';
import {
  BRIDGE_FUNCTION,
  CALLABLE,
  ONE_SHOT_CLEARERS,
  RELEASE_METHODS,
  SUBSCRIPTIONS,
  releasedBy,
  removedBy,
  type SubscriptionApi,
} from '../../libraries/subscriptions.ts';
import { membersByName, typeName } from '../../syntax/annotations.ts';
import {
  accessOn,
  keyOf,
  lastName,
  methodOf,
  receiverOf,
  writeTo,
  type Call,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.ts';
import { dottedName } from '../../syntax/search.ts';
import { bodiesOf, effectsOf } from '../react/effects.ts';
import { contextReadBy, ownProvidersOf, providedMember } from '../react/providers.ts';
import { apiOfValue, calleeName } from '../values/api.ts';
import { instanceOf, methodsCalledAt } from '../values/classes.ts';
import { usesOf } from '../values/flow.ts';
import { callsIn, callsNamed, callsWithin, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, contentsOf, functionsOf, originsOf, returnedBy } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import { perFile, SourceFile } from '../values/source-file.ts';
import { subscriptionAt, targetOfCall } from '../values/subscriptions.ts';
import {
  UNKNOWN,
  argumentOf,
  argumentsOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  parameterValue,
  pathOf,
  rootOf,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../values/values.ts';
import { isReleaseName } from './releases.ts';

// Learns from the project that a call subscribes, and how it is released, where no table says so. Three things can show it:
//
//   subscribe(fn) { all.add(fn); return () => all.delete(fn); }       the function's source
//   onProgress(fn: Listener): () => void;                              its declared type
//   useEffect(() => desktop.onProgress(setDone), []);                  another effect that releases the same call

export function learnedApiOf(call: Site<Call>): SubscriptionApi | undefined {
  const { file } = call.frame;
  const definitions = definitionsOf(call);
  if (definitions.some(onlyWaitsOnce)) return undefined;
  const own =
    firstOf(definitions, (fn) => apiOfSource(fn, call)) ??
    apiOfType(receivedAs(calleeOf(call)).type) ??
    apiOfEmitter(call);
  if (own) return own;
  const [name = '', receiver = name] = [call.node.callee, receiverOf(call.node)].map((node) => node && lastName(node));
  const inFile = (other: SourceFile): SubscriptionApi | undefined =>
    apiOfOtherUse(call, other) ?? apiOfBridge(call, other);
  return (
    inFile(file) ??
    firstOf(SUBSCRIBING_WORD.test(name) ? file.surroundings.filesMentioning(file, name, receiver) : [], inFile)
  );
}

/** It returns what calls off a timeout or a frame request, and those end by themselves. */
function onlyWaitsOnce(fn: Site<FunctionNode>): boolean {
  const calls = returnedBy(bodyOf(fn))
    .filter(isFunctionValue)
    .flatMap((cleanup) => callsWithin(bodyOf(cleanup)));
  return calls.length > 0 && calls.every((call) => ONE_SHOT_CLEARERS.has(calleeName(call)));
}

/** Methods, members of a provider's value, and what a factory assigns under computed keys. */
function definitionsOf(call: Site<Call>): Site<FunctionNode>[] {
  const members = contentsOf(calleeOf(call)).flatMap((content): Value[] => {
    const { root, keys } = pathOf(content);
    const context = isCallValue(root) && contextReadBy(root);
    return context
      ? ownProvidersOf(context).map(({ given, frame }) => providedMember(valueOf(given, frame), keys))
      : [];
  });
  return [
    ...methodsCalledAt(call),
    ...members.flatMap(functionsOf),
    ...filledByFactory(call),
    ...exposedByBridge(call),
  ];
}

/** For `window.api.onSave`, what a preload script gives to `exposeInMainWorld('api', …)`. */
function exposedByBridge(call: Site<Call>): Site<FunctionNode>[] {
  const { file } = call.frame;
  const { root, keys } = pathOf(calleeOf(call));
  if (root.kind !== 'global' || !file.environment.versionOf('electron')) return [];
  const [name, ...path] = familyOfGlobal(root.name) ? keys : [root.name, ...keys];
  if (typeof name !== 'string' || path.length === 0) return [];
  return [...file.surroundings.filesMentioning(file, BRIDGE_FUNCTION, name)]
    .flatMap(({ top }) => callsNamed(new Set([BRIDGE_FUNCTION]), top))
    .filter((bridge) =>
      originsOf(argumentOf(bridge, 0)).some((key) => key.kind === 'constant' && key.constant === name),
    )
    .flatMap((bridge) => functionsOf(withPath(argumentOf(bridge, 1), path)));
}

/** `const client = {}; for (…) client[name] = (handler) => …; return client;` */
function filledByFactory(call: Site<Call>): Site<FunctionNode>[] {
  const receiver = receiverOf(call.node);
  return (receiver ? contentsOf(valueOf(receiver, call.frame)) : []).flatMap((object) => {
    const accesses = isNode(object, 'ObjectExpression') ? usesOf(object.node, object.frame.file).map(accessOn) : [];
    return accesses.flatMap((access) => {
      const write = access?.computed ? writeTo(access) : undefined;
      return write?.type === 'AssignmentExpression'
        ? functionsOf(valueOf(write.right, (object as Expression).frame.at(write)))
        : [];
    });
  });
}

function apiOfSource(fn: Site<FunctionNode>, call: Site<Call>): SubscriptionApi | undefined {
  if (fn.node.async) return undefined;
  const results = returnedBy(bodyOf(fn)).flatMap(contentsOf);
  // `if (!bridge) return () => {}; return bridge.on(channel, listener);`
  const passesOn =
    results.some(isFunctionValue) && results.some((result) => isCallValue(result) && subscriptionAt(result));
  if (passesOn || results.some(isRelease)) return CALLABLE;
  const method = firstOf(results, (result) => {
    const parts = isNode(result, 'ObjectExpression') ? result.node.properties : [];
    return firstOf(parts, (part) =>
      part.type === 'Property' && RELEASE_METHODS.has(keyOf(part)) ? keyOf(part) : undefined,
    );
  });
  return method ? releasedBy(method) : (apiOfType(fn.node) ?? apiOfKeeper(fn, call));
}

/** A function without parameters that takes something away, or the result of a call that subscribes. */
function isRelease(value: Value): boolean {
  if (isCallValue(value)) return subscriptionAt(value)?.api.returns === 'function';

  const takesAway = (call: Site<Call>): boolean => isReleaseName(call) || REMOVING_METHODS.has(methodOf(call.node));
  return isFunctionValue(value) && value.node.params.length === 0 && callsWithin(bodyOf(value)).some(takesAway);
}

/** It puts its callback in a collection, and a method beside it takes the same arguments to remove it. */
function apiOfKeeper(fn: Site<FunctionNode>, call: Site<Call>): SubscriptionApi | undefined {
  const body = bodyOf(fn);
  const callback = parameterValue(body, call.node.arguments.length - 1);
  const keeps = callsIn(body).some(
    (inner) => STORING_METHODS.has(methodOf(inner.node)) && argumentsOf(inner).includes(callback),
  );
  const holder = fn.node.parent.parent;
  const siblings: Node[] =
    holder?.type === 'ClassBody' ? holder.body : holder?.type === 'ObjectExpression' ? holder.properties : [];
  const removers = removerNamesFor(methodOf(call.node) ?? '');
  const remover = firstOf(siblings, (part) =>
    'key' in part && removers.includes(lastName(part.key) ?? '') ? lastName(part.key) : undefined,
  );
  return keeps && remover ? removedByCall(remover, call) : undefined;
}

const removedByCall = (remover: string, call: Site<Call>): SubscriptionApi => ({
  ...removedBy(remover),
  ...(call.node.arguments.length > 1 && { hasEvent: true }),
});

/** An instance of a class that extends a library's emitter. */
function apiOfEmitter(call: Site<Call>): SubscriptionApi | undefined {
  const instance = firstOf(contentsOf(targetOfCall(call)?.value ?? UNKNOWN), instanceOf);
  const base = instance?.node.parent.superClass;
  return base ? SUBSCRIPTIONS.get(`${apiOfValue(valueOf(base, instance.frame))}().${methodOf(call.node)}`) : undefined;
}

/** For a function, or the type of one, whose result is declared as `() => void` or under a name such as `Unsubscribe`. */
function apiOfType(signature: Node | undefined): SubscriptionApi | undefined {
  const result = (signature as Partial<FunctionNode> | undefined)?.returnType?.typeAnnotation;
  const isFunctionType =
    result?.type === 'TSFunctionType' &&
    result.params.length === 0 &&
    result.returnType?.typeAnnotation.type === 'TSVoidKeyword';
  return isFunctionType || RELEASE_TYPE.test(typeName(result) ?? '') ? CALLABLE : undefined;
}

const membersOf = perFile(({ program }) => membersByName(program));

/** For a member of a global: what a preload script exposes, or a declaration file says, under that name. */
function apiOfBridge(call: Site<Call>, file: SourceFile): SubscriptionApi | undefined {
  if (rootOf(calleeOf(call)).kind !== 'global') return undefined;
  return firstOf(membersOf(file).get(methodOf(call.node)) ?? [], (member) => {
    if (member.type !== 'Property')
      return apiOfType(member.type === 'TSPropertySignature' ? member.typeAnnotation?.typeAnnotation : member);
    return firstOf(functionsOf(valueOf(member.value, file.frameAt(member))), (fn) => apiOfSource(fn, call));
  });
}

/** `ipc.files.onChange` and `files.onChange` are taken for the same call. */
const signatureOf = ({ callee }: Call): string => dottedName(callee).split('.').slice(-2).join('.');

function apiOfOtherUse(call: Site<Call>, file: SourceFile): SubscriptionApi | undefined {
  return firstOf(
    effectsOf(file)
      .filter(({ isWrapped }) => !isWrapped)
      .flatMap(bodiesOf),
    (body) =>
      firstOf(callsIn(body), (other) =>
        other.node !== call.node && signatureOf(other.node) === signatureOf(call.node)
          ? apiOfCleanup(other, body)
          : undefined,
      ),
  );
}

function apiOfCleanup(call: Site<Call>, body: Frame): SubscriptionApi | undefined {
  const result = valueOf(call.node, body);
  const cleanups = returnedBy(body);
  if (cleanups.includes(result)) return CALLABLE;
  return firstOf(
    cleanups.filter(isFunctionValue).flatMap((cleanup) => callsIn(bodyOf(cleanup))),
    (release) => {
      const callee = calleeOf(release);
      if (callee === result) return CALLABLE;
      if (callee.kind !== 'member' || typeof callee.key !== 'string') return undefined;
      if (callee.object === result) return releasedBy(callee.key);
      const isMirror =
        release.node.arguments.length === call.node.arguments.length &&
        argumentsOf(release).at(-1) === argumentsOf(call).at(-1);
      return isMirror && REMOVER_NAME.test(callee.key) && callee.object === targetOfCall(call)?.value
        ? removedByCall(callee.key, call)
        : undefined;
    },
  );
}
