import { groupBy } from '../../collections.ts';
import type { Call } from '../../syntax/ast.ts';
import { calleeApi, hookCallsIn, roleOf } from '../values/api.ts';
import { framesWithin, type Site } from '../values/frame.ts';
import { heldByHook, soleOrigin } from '../values/origins.ts';
import { perFile, perFrame } from '../values/source-file.ts';
import { argumentOf, isCallValue, rootOf, valueOf, withPath, type Value } from '../values/values.ts';
import { renderersOf } from './components.ts';
import { propsIn, type Prop } from './elements.ts';

export interface Provider extends Prop {
  context: Value;
}

const isContext = (origin: Value): boolean => isCallValue(origin) && calleeApi(origin) === 'react:createContext';

/** The context whose value this prop is, if it is on a provider. */
export function contextProvidedBy({ name, tag, frame }: Prop): Value | undefined {
  if (name !== 'value') return undefined;
  const type = soleOrigin(valueOf(tag, frame));
  if (!type) return undefined;
  if (type.kind === 'member' && type.key === 'Provider') return type.object.kind === 'module' ? undefined : type.object;
  const isUnread = rootOf(type).kind === 'module';
  return isContext(type) || (isUnread && contextsReadIn(frame.file).has(valueOf(tag, frame))) ? type : undefined;
}

/** The context that a `useContext` or `use` call reads. */
export const contextReadBy = (call: Site<Call>): Value | undefined =>
  roleOf(call) === 'context' ? soleOrigin(argumentOf(call, 0)) : undefined;

export const contextsReadIn = perFile((file) => {
  const reads = renderersOf(file)
    .flatMap(hookCallsIn)
    .filter((call) => roleOf(call) === 'context');
  return new Set(reads.map((call) => argumentOf(call, 0)));
});

export const providersIn = perFrame((frame): Provider[] =>
  propsIn(frame).flatMap((prop) => {
    const context = contextProvidedBy(prop);
    return context ? { ...prop, context } : [];
  }),
);

export const providersOf = perFile((file) => framesWithin(file.top).flatMap(providersIn));

const providersByContext = perFile((file) => groupBy(providersOf(file), ({ context }) => context));

/** A context's providers in the file that creates it. */
export const ownProvidersOf = (context: Value): Provider[] =>
  (isCallValue(context) && providersByContext(context.frame.file).get(context)) || [];

/** A member of a provider's value, through the memo that holds it. */
export function providedMember(given: Value, keys: (string | Value)[]): Value {
  const [made, ...others] =
    isCallValue(given) && roleOf(given) === 'memo' && keys.length > 0 ? heldByHook(given) : [given];
  return withPath(made && others.length === 0 ? made : given, keys);
}
