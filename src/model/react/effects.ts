import { withoutCycles } from '../../collections.ts';
import { EFFECT_FREE_HOOK } from '../../libraries/conventions.ts';
import { COMPARING_EFFECT, EFFECT_HOOKS, PLAIN_EFFECT, type EffectHook } from '../../libraries/hooks.ts';
import { isAtLeast } from '../../project/versions.ts';
import { consumerOf, lastName, unwrap, type Call, type Node, type TSESTree } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { calleeName, followedCalleeApi, hookCallsIn, roleOf } from '../values/api.ts';
import { isCallbackLike } from '../values/callbacks.ts';
import { callsIn, isWithin, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, enter, functionsOf, originsOf, soleOrigin } from '../values/origins.ts';
import { perFile, type SourceFile } from '../values/source-file.ts';
import {
  UNKNOWN,
  argumentOf,
  argumentsOf,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  isNothing,
  rootOf,
  valueOf,
  type Value,
} from '../values/values.ts';
import { renderersOf } from './components.ts';

/** When a hook runs its callback again. */
export type Deps =
  | { kind: 'every-render' }
  | { kind: 'unknown' }
  | {
      kind: 'list';
      values: Value[];
      array: Site<TSESTree.ArrayExpression> | undefined;
      /** Whether a custom hook takes the list, or a part that it spreads into it, as a parameter. */
      isOfCaller?: boolean;
    };

export interface Effect {
  /** The component or hook of this file that has the effect. */
  owner: Frame;
  /** The call in the owner: of the effect hook itself, or of a custom hook with the effect inside. */
  call: Site<Call>;
  /** Whether the effect is inside a custom hook, and seen here with the owner's arguments filled in. */
  isWrapped: boolean;
  hook: EffectHook;
  callback: Value;
  deps: Deps;
}

export const effectsOf = perFile((file): Effect[] =>
  renderersOf(file).flatMap((owner) => hookCallsIn(owner).flatMap((call) => effectsAt(call, call, owner))),
);

/** Effects outside any component, as in a pasted snippet. */
export const looseEffectsOf = ({ top }: SourceFile): Effect[] =>
  hookCallsIn(top).flatMap((call) => effectsAt(call, call, top));

/** The frames of the functions that an effect may run. */
export const bodiesOf = (effect: Effect): Frame[] => functionsOf(effect.callback).map(bodyOf);

/** Whether some code is the owner's to mend, rather than that of a helper or custom hook. */
export const isOwnCode = (site: Site, { owner }: Pick<Effect, 'owner'>): boolean =>
  isWithin(site.frame.unit, owner.unit);

function effectsAt(inner: Site<Call>, call: Site<Call>, owner: Frame): Effect[] {
  if (inner.node.arguments.length === 0 || EFFECT_FREE_HOOK.test(lastName(inner.node.callee) ?? '')) return [];
  const name = calleeName(inner) ?? '';
  // A custom hook concerns its caller only if it is given a callback, or is there only for its effect.
  const takesCallback =
    name.includes('Effect') ||
    isCalledForEffect(inner.node) ||
    inner.node.arguments.some((node) => isCallbackLike({ node, frame: inner.frame }));
  if (!takesCallback && (inner === call || !argumentsOf(inner).some((given) => isFrom(given, owner)))) return [];
  const hook = effectHookAt(inner, name);
  if (hook) {
    const callback = argumentOf(inner, 0);
    return [{ owner, call, isWrapped: inner !== call, hook, callback, deps: depsOfEffect(inner, hook) }];
  }

  const inside = functionsOf(calleeOf(inner)).flatMap((fn) => {
    const frame = enter(fn, inner);
    return frame ? hookCallsIn(frame).flatMap((nested) => effectsAt(nested, call, owner)) : [];
  });
  const deps = inside.some((effect) => comparesByHand(effect, inner)) && depsOf(inner);
  if (!deps || deps.kind !== 'list') return inside;
  // Any further argument, such as a target, is compared too.
  const values = [...deps.values, ...argumentsOf(inner).slice(2)];
  return [
    {
      owner,
      call,
      isWrapped: inner !== call,
      hook: COMPARING_EFFECT,
      callback: argumentOf(inner, 0),
      deps: { ...deps, values },
    },
  ];
}

/** `useHeader({ title });` is called for its effect alone. */
const isCalledForEffect = (call: Call): boolean => consumerOf(call).type === 'ExpressionStatement';

/** An effect that runs after every render, and calls the wrapper's callback under a condition on the wrapper's deps. */
function comparesByHand(effect: Effect, wrapper: Site<Call>): boolean {
  if (effect.deps.kind !== 'every-render') return false;
  const [callback, deps] = argumentsOf(wrapper);
  return bodiesOf(effect).some((body) =>
    callsIn(body).some(
      (call) =>
        calleeOf(call) === callback &&
        guardsOf(call.node, body.unit).some(({ test }) =>
          body.file.scopes.referencesIn(test).some((name) => valueOf(name, body.at(name)) === deps),
        ),
    ),
  );
}

function isFrom(value: Value, owner: Frame): boolean {
  const root = rootOf(value);
  return root.kind === 'defaulted' || root.kind === 'rest' || ('frame' in root && root.frame === owner);
}

function effectHookAt(call: Site<Call>, name: string): EffectHook | undefined {
  const known = EFFECT_HOOKS.get(followedCalleeApi(call));
  const version = known?.before && call.frame.file.environment.versionOf(known.before.package);
  if (known) return { ...known, ...known.before?.versions.find(([first]) => !isAtLeast(version, first))?.[1] };
  // A factory of hooks may be handed React's own.
  if (rootOf(calleeOf(call)).kind === 'parameter' && EFFECT_HOOKS.has(`react:${name}`))
    return EFFECT_HOOKS.get(`react:${name}`);
  const { effectHooks, additionalEffectHooks } = call.frame.file.settings;
  if (effectHooks?.includes(name)) return PLAIN_EFFECT;
  if (!additionalEffectHooks?.test(name)) return undefined;
  // Teams list hooks there to have their deps checked, those made for async callbacks too.
  return name.includes('Async') ? { ...PLAIN_EFFECT, result: 'checked', takesAsync: true } : PLAIN_EFFECT;
}

function depsOfEffect(call: Site<Call>, hook: EffectHook): Deps {
  if (hook.deps === 'argument') return depsOf(call);
  if (hook.deps === 'once') return { kind: 'list', values: [], array: undefined };
  const memo = soleOrigin(argumentOf(call, 0));
  if (memo && isFunctionValue(memo)) return { kind: 'every-render' };
  return memo && isCallValue(memo) && roleOf(memo) === 'callback' ? depsOf(memo) : { kind: 'unknown' };
}

/** The deps that a hook is given, as a rule in its second argument. */
export function depsOf(call: Site<Call>, index = 1): Deps {
  const given = argumentOf(call, index);
  if (originsOf(given).every(isNothing)) return { kind: 'every-render' };
  // A hook's `deps = []` is that list for callers that give none. The others are judged at their own call.
  const isOpen = given.kind === 'defaulted' && given.given.kind === 'parameter';
  const array = soleOrigin(isOpen ? given.fallback : given);
  const values = isOpen ? [...elementsOf(given.fallback), given.given] : elementsOf(given);
  if (!array || !isNode(array, 'ArrayExpression') || values.includes(UNKNOWN)) return { kind: 'unknown' };
  const list = unwrap(call.node.arguments[index] as Node);
  const lists =
    list.type === 'ArrayExpression'
      ? list.elements.flatMap((part) => (part?.type === 'SpreadElement' ? part.argument : []))
      : [list];
  const isOfCaller = lists.some(
    (name) => name.type === 'Identifier' && call.frame.file.scopes.bindingOf(name)?.kind === 'parameter',
  );
  return { kind: 'list', values, array, isOfCaller };
}

const elementsOf = withoutCycles([UNKNOWN], (list: Value): Value[] => {
  const array = soleOrigin(list);
  if (!array || !isNode(array, 'ArrayExpression')) return [UNKNOWN];
  return array.node.elements.flatMap((element) => {
    if (element?.type === 'SpreadElement') return elementsOf(valueOf(element.argument, array.frame));
    return element ? valueOf(element, array.frame) : [];
  });
});

export const layoutEffectsOf = (file: SourceFile): { effect: Effect; body: Frame }[] =>
  effectsOf(file)
    .filter(({ hook }) => hook.layout)
    .flatMap((effect) => bodiesOf(effect).map((body) => ({ effect, body })))
    .filter(
      ({ effect, body }) =>
        body.file === file && (!effect.isWrapped || isOwnCode({ node: body.unit.node, frame: body }, effect)),
    );

/** Whether React throws when the effect returns something that is no function. Version 17 checks passive effects first. */
export const throwsOnBadCleanup = ({ hook, owner }: Effect): boolean =>
  hook.result === 'react' && (hook.layout === true || !owner.file.environment.versionOf('react')?.startsWith('17.'));
