import { firstOf } from '../../collections.ts';
import { RESULT_CHECK_NAME } from '../../libraries/conventions.ts';
import {
  DATA_ROUTERS,
  PROMISE_MAKERS,
  PROMISE_METHODS,
  ROUTER_PROMISE_MAKERS,
  SCROLL_METHODS,
} from '../../libraries/language.ts';
import { isAtLeast } from '../../project/versions.ts';
import { typeName } from '../../syntax/annotations.ts';
import { isCall, methodOf, receiverOf, type Call, type FunctionNode, type Node } from '../../syntax/ast.ts';
import { exitsOf } from '../../syntax/control-flow.ts';
import { someNode } from '../../syntax/search.ts';
import { apiOfValue, calleeApi } from '../values/api.ts';
import { methodsCalledAt } from '../values/classes.ts';
import type { Site } from '../values/frame.ts';
import { bodyOf, functionsOf, originsOf } from '../values/origins.ts';
import { perFile } from '../values/source-file.ts';
import { UNKNOWN, isCallValue, isNode, valueOf, type Value } from '../values/values.ts';
import { rendererAround } from './components.ts';
import { effectsOf, isOwnCode, looseEffectsOf, type Effect } from './effects.ts';
import { isHostTag } from './elements.ts';
import { attachmentsIn, isRefHook } from './refs.ts';
import { enclosuresOf } from './uses/enclosures.ts';

/** The expression or async function that makes a value a promise, on at least one branch. */
export function promiseIn(value: Value): Site | undefined {
  // A helper's own origins hide that it is declared to return a promise, so the call itself is asked too.
  return firstOf([value, ...originsOf(value)], (origin): Site | undefined => {
    if (isNode(origin, 'ImportExpression')) return origin;
    if (!isCallValue(origin)) return undefined;
    if (
      PROMISE_METHODS.has(methodOf(origin.node)) ||
      PROMISE_MAKERS.has(calleeApi(origin)) ||
      isScrolling(origin) ||
      isRouterPromise(origin)
    )
      return origin;
    return methodsCalledAt(origin).find(
      ({ node }) => isAsync(node) || typeName(node.returnType?.typeAnnotation) === 'Promise',
    );
  });
}

/** Under a plain `BrowserRouter` the same function returns nothing. */
function isRouterPromise(call: Site<Call>): boolean {
  const owner = ROUTER_PROMISE_MAKERS.has(calleeApi(call)) && rendererAround(call.frame.entry);
  if (!owner) return false;
  const { environment } = owner.file;
  if (!isAtLeast(environment.versionOf('react-router-dom') ?? environment.versionOf('react-router'), '7.0.0'))
    return false;
  const isDataRouter = ({ node, frame }: Site): boolean => isCall(node) && DATA_ROUTERS.has(calleeApi({ node, frame }));
  return Boolean(
    environment.versionOf('@react-router/dev') ??
    firstOf(enclosuresOf(owner), (site) => isDataRouter(site) || undefined),
  );
}

/** Only of the DOM: React Native's lists and other libraries have methods of these names too. */
export function isScrolling(call: Site<Call>): boolean {
  const receiver = SCROLL_METHODS.has(methodOf(call.node)) && receiverOf(call.node);
  if (!receiver) return false;
  const target = valueOf(receiver, call.frame);
  const ref = target.kind === 'member' && target.key === 'current' ? target.object : UNKNOWN;
  if (!isRefHook(ref)) return apiOfValue(target)?.startsWith('global:') ?? false;
  const element = attachmentsIn(ref.frame).get(ref)?.node.parent;
  return element?.type === 'JSXOpeningElement' && isHostTag(element.name);
}

const isAsync = (node: FunctionNode): boolean => node.async && !node.generator;

export interface AsyncEffect {
  effect: Effect;
  callback: Site<FunctionNode>;
  /** The returned expression, unless the callback itself is async. */
  returned: Node | undefined;
  /** What makes the promise. */
  cause: Site;
}

/** Effects whose callback gives a promise to a hook that wants a cleanup. */
export const asyncEffectsOf = perFile((file): AsyncEffect[] =>
  [...effectsOf(file), ...looseEffectsOf(file)].flatMap((effect) => {
    if (effect.hook.takesAsync) return [];
    const found = firstOf(functionsOf(effect.callback), (callback): AsyncEffect | undefined => {
      if (isAsync(callback.node)) return { effect, callback, returned: undefined, cause: callback };
      const body = bodyOf(callback);
      return firstOf(exitsOf(body.unit), ({ value }) => {
        const cause = value && promiseIn(valueOf(value, body));
        return cause && { effect, callback, returned: value, cause };
      });
    });
    return found && (!effect.isWrapped || isCallersPromise(found)) ? found : [];
  }),
);

/** Inside a custom hook, the promise must come from the caller's argument, and get to React unchecked. */
function isCallersPromise({ effect, callback, cause, returned }: AsyncEffect): boolean {
  const isChecked = returned !== undefined && someNode(callback.node, asksForType);
  const [given] = effect.call.node.arguments;
  const isGiven = given !== undefined && functionsOf(valueOf(given, effect.owner)).some((fn) => fn.node === cause.node);
  return (isOwnCode(cause, effect) || isGiven) && (!isChecked || isOwnCode(callback, effect));
}

function asksForType(node: Node): boolean {
  if (node.type === 'Identifier') return RESULT_CHECK_NAME.test(node.name);
  return 'operator' in node && (node.operator === 'typeof' || node.operator === 'instanceof');
}
