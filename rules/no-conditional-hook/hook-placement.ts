import {
  COMPONENT_CLASS_NAME,
  COMPONENT_NAME,
  EVENT_PROP,
  PREFIXED_RENDERER_NAME,
} from '../../src/libraries/conventions.ts';
import { EFFECT_HOOKS } from '../../src/libraries/hooks.ts';
import { PROMISE_METHODS, SCHEDULERS, SYNCHRONOUS_METHODS } from '../../src/libraries/language.ts';
import { HOOKLESS_FAMILIES } from '../../src/libraries/packages.ts';
import { isComponentArgument, kindOf, nameOfFunction, rendererAround } from '../../src/model/react/components.ts';
import { isReactFile } from '../../src/model/react/framework.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { isTestCode } from '../../src/model/react/test-code.ts';
import { calleeApi, followedCalleeApi, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { usesOf, usesOfFunction } from '../../src/model/values/flow.ts';
import { creationOf, framesWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { calleeOf } from '../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  invocationOf,
  isCall,
  isFunction,
  isHookName,
  lastName,
  methodOf,
  receiverOf,
  typeOf,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { branchesAround, loopAround, returnsBefore } from '../../src/syntax/control-flow.ts';
import { someName } from '../../src/syntax/search.ts';

export type Misplacement = 'branch' | 'loop' | 'after-return' | 'callback' | 'outside';

/** A hook call that does not happen exactly once in every render. */
export interface MisplacedHook {
  call: Site<Call>;
  cause: Misplacement;
  evidence: Site | undefined;
}

export const misplacedHooksOf = perFile((file): MisplacedHook[] =>
  framesWithin(file.top).flatMap((frame) =>
    hookCallsIn(frame).flatMap((call) => {
      const found = misplacementOf(call);
      return found && isReallyHook(call) ? { call, ...found } : [];
    }),
  ),
);

/** Not everything that is named like a hook is one. */
function isReallyHook(call: Site<Call>): boolean {
  const api = followedCalleeApi(call);
  const isBareGlobal = calleeOf(call).kind === 'global';
  if (api && !api.includes('()')) return isBareGlobal || !HOOKLESS_FAMILIES.has(api.split(':')[0]);
  const functions = functionsOf(calleeOf(call));
  if (functions.length > 0) return functions.some((fn) => hookCallsIn(bodyOf(fn)).length > 0);
  const receiver = receiverOf(call.node);

  return (!receiver || COMPONENT_NAME.test(lastName(receiver) ?? '')) && isReactFile(call.frame.file);
}

function misplacementOf(call: Site<Call>): Omit<MisplacedHook, 'call'> | undefined {
  const { node, frame } = call;
  const placement = placementOf(frame);
  if (placement === 'unknown') return undefined;
  if (placement) return { cause: placement, evidence: creationOf(frame) };
  if (calleeApi(call) === 'react:use') return undefined;

  const varies = (test: Node): boolean => readsIn({ node: test, frame }).length > 0;
  const branch = branchesAround(node).find(({ test }) => varies(test));
  if (branch) return { cause: 'branch', evidence: { node: branch.test, frame } };
  const loop = loopAround(node) as (Node & Partial<Record<'test' | 'right', Node | null>>) | undefined;
  const bound = loop?.right ?? loop?.test;
  if (loop && bound && readsIn({ node: bound, frame }).some(({ binding }) => !contains(loop, binding.id)))
    return { cause: 'loop', evidence: { node: bound, frame } };
  const exit = returnsBefore(node, frame.unit).find((earlier) =>
    branchesAround(earlier).some(({ test }) => varies(test)),
  );
  return exit && { cause: 'after-return', evidence: { node: exit, frame } };
}

/** Undefined in a component or hook; unknown for a function that unseen code may call as either. */
function placementOf(frame: Frame): 'callback' | 'outside' | 'unknown' | undefined {
  const { node } = frame.unit;
  if (!isFunction(node)) return 'outside';
  const name = nameOfFunction(node);
  if (node.parent.type === 'MethodDefinition' || node.parent.type === 'PropertyDefinition') {
    const { superClass } = node.parent.parent.parent as TSESTree.ClassDeclaration;
    const isInComponent = superClass && someName(superClass, (base) => COMPONENT_CLASS_NAME.test(base));
    return isInComponent && !isHookName(name) ? 'outside' : 'unknown';
  }
  if (
    typeOf(node) !== 'ComponentDeclaration' &&
    typeOf(node) !== 'HookDeclaration' &&
    !PREFIXED_RENDERER_NAME.test(name ?? '') &&
    !isComponentArgument(node)
  ) {
    return placementOfPlainFunction(frame, node);
  }
  return undefined;
}

function placementOfPlainFunction(frame: Frame, node: FunctionNode): ReturnType<typeof placementOf> {
  const { file, outer } = frame;
  const uses = usesOfFunction(node, file);
  if (!outer || !rendererAround(outer)) {
    const isNamed = node.type === 'FunctionDeclaration' ? node.id : consumerOf(node).type === 'VariableDeclarator';
    if (!isNamed) return undefined;
    // Called from a component's body, it is a hook in all but name.
    const isCalledInRender = (use: Node): boolean =>
      !invocationOf(use) || (kindOf(file.frameAt(use)) !== undefined && branchesAround(use).length === 0);
    return isTestCode(frame) || (uses.length > 0 ? uses.every(isCalledInRender) : frame.unit.elements.length > 0)
      ? undefined
      : 'outside';
  }
  const isCallback = (use: Node): boolean => {
    const consumer = consumerOf(use);
    const at = file.frameAt(use);
    if (consumer.type === 'JSXAttribute') return EVENT_PROP.test(lastName(consumer.name) ?? '');
    if (!isCall(consumer)) return false;
    if (invocationOf(use)) return !kindOf(at) || branchesAround(use).length > 0;
    const call = { node: consumer, frame: at };
    const receiver = receiverOf(consumer);
    if (SYNCHRONOUS_METHODS.has(methodOf(consumer)))
      return receiver !== undefined && readsIn({ node: receiver, frame: at }).length > 0;
    if (roleOf(call) === 'callback') return usesOf(consumer, file).some(isCallback);
    return (
      roleOf(call) !== undefined ||
      EFFECT_HOOKS.has(calleeApi(call)) ||
      SCHEDULERS.has(calleeApi(call)) ||
      PROMISE_METHODS.has(methodOf(consumer)) ||
      subscriptionAt(call) !== undefined
    );
  };
  return uses.some(isCallback) ? 'callback' : 'unknown';
}
