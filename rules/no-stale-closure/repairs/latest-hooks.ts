import { firstOf } from '../../../src/collections.ts';
import { capitalised, freshName, handlerName } from '../../../src/edits/names.ts';
import type { ReactImports } from '../../../src/edits/react-imports.ts';
import { needsContextualType, styleOf } from '../../../src/edits/style.ts';
import { COMPONENT_WRAPPER, LATEST_CALLBACK_HOOK, LATEST_REF_HOOK } from '../../../src/libraries/conventions.ts';
import { familyOf } from '../../../src/libraries/packages.ts';
import { isComponentArgument, kindOf } from '../../../src/model/react/components.ts';
import { bodiesOf, effectsOf } from '../../../src/model/react/effects.ts';
import type { Read } from '../../../src/model/react/reads.ts';
import { refreshesAllEffectEvents } from '../../../src/model/react/uses/effect-events.ts';
import { calleeApi, calleeName, hookCallsIn, roleOf } from '../../../src/model/values/api.ts';
import { accessesTo } from '../../../src/model/values/flow.ts';
import type { Frame } from '../../../src/model/values/frame.ts';
import { subscriptionAt } from '../../../src/model/values/subscriptions.ts';
import { argumentOf, valueOf } from '../../../src/model/values/values.ts';
import { isAtLeast } from '../../../src/project/versions.ts';
import { consumerOf, isCall, lastName, writeTo, type FunctionNode } from '../../../src/syntax/ast.ts';
import { guardsOf } from '../../../src/syntax/control-flow.ts';
import { someName } from '../../../src/syntax/search.ts';
import type { StaleRead } from '../stale-reads.ts';

// The means that a file has of keeping a value up to date for an old callback.

/** On React 19.2 an Effect Event is stuck on the first render inside `memo` and `forwardRef`. */
function hasWorkingEffectEvents(owner: Frame): boolean {
  const { environment, program } = owner.file;
  const [react, native] = [environment.versionOf('react'), environment.versionOf('react-native')];
  const isOtherReact = program.body.some(
    (statement) =>
      statement.type === 'ImportDeclaration' &&
      statement.source.value !== 'react' &&
      familyOf(statement.source.value) === 'react',
  );
  if (isOtherReact || !isAtLeast(react, '19.2.0') || !isAtLeast(native, '0.83.0')) return false;
  if (refreshesAllEffectEvents(environment)) return true;
  return (
    kindOf(owner) === 'component' &&
    !isComponentArgument(owner.unit.node) &&
    !someName(program, (name) => COMPONENT_WRAPPER.test(name))
  );
}

/** The name of a hook that the file has at hand, and whose result holds or calls its latest argument. */
export function latestHookIn({ file }: Frame, kind: 'ref' | 'callback'): string | undefined {
  const pattern = kind === 'ref' ? LATEST_REF_HOOK : LATEST_CALLBACK_HOOK;
  return [...file.outline.declarations.keys()].find(
    (name) => pattern.test(name) && file.scopes.lookUp(name, file.program) !== undefined,
  );
}

/** A ref of this component that is given the value after every render, and nothing else. */
export function existingLatestRef({ name }: Read, owner: Frame): string | undefined {
  const value = valueOf(name, owner);
  return firstOf(hookCallsIn(owner), (hook) => {
    const holder = consumerOf(hook.node);
    const isLatestHook = LATEST_REF_HOOK.test(calleeName(hook) ?? '');
    if (
      (roleOf(hook) !== 'ref' && !isLatestHook) ||
      argumentOf(hook, 0) !== value ||
      holder.type !== 'VariableDeclarator'
    )
      return undefined;
    const ref = lastName(holder.id);
    if (!ref || owner.file.scopes.lookUp(ref, name)?.id !== holder.id) return undefined;
    if (isLatestHook) return ref;
    const writes = accessesTo(hook, 'current').flatMap((access) => writeTo(access) ?? []);
    const [write] = writes;
    if (writes.length !== 1 || write?.type !== 'AssignmentExpression' || valueOf(write.right, owner) !== value)
      return undefined;
    const { unit } = owner.at(write);
    const updater = effectsOf(owner.file).find((effect) => bodiesOf(effect)[0]?.unit === unit)?.deps;
    const isKeptUp =
      unit === owner.unit ||
      updater?.kind === 'every-render' ||
      (updater?.kind === 'list' && updater.values.includes(value));
    return isKeptUp && guardsOf(write, unit).length === 0 ? ref : undefined;
  });
}

/** The hook that makes a function which always calls the latest one, if the component can use any. */
export function eventHookFor(
  { kept: { owner, effect }, renewal }: StaleRead,
  imports: ReactImports,
): string | undefined {
  // React's own lint rule lets only React's effects use an Effect Event.
  const isPlainEffect = renewal.hook.node === effect?.call.node && calleeApi(effect.call)?.startsWith('react:');
  return isPlainEffect && hasWorkingEffectEvents(owner) ? imports.nameFor('useEffectEvent') : undefined;
}

export interface LatestRef {
  name: string;
  value: string;
  /** The value is declared below the ref, so render cannot read it there. */
  startsEmpty?: boolean;
}

/** Declares the refs, and one effect that keeps them all up to date. */
export function refLines(refs: LatestRef[], owner: Frame, imports: ReactImports): string[] {
  const hook = latestHookIn(owner, 'ref');
  if (hook && !refs.some(({ startsEmpty }) => startsEmpty))
    return refs.map(({ name, value }) => `const ${name} = ${hook}(${value});`);
  const startOfRef = ({ value, startsEmpty }: LatestRef): string =>
    !startsEmpty ? `(${value})` : styleOf(owner.file).isTypeScript ? `<typeof ${value} | null>(null)` : '(null)';
  return [
    ...refs.map((ref) => `const ${ref.name} = ${imports.nameFor('useRef')}${startOfRef(ref)};`),
    `${imports.nameFor('useEffect')}(() => {`,
    ...refs.map(({ name, value }) => `\t${name}.current = ${value};`),
    '});',
  ];
}

/** A function that passes its arguments on to `callee`, which stands for the function `original`. */
export function forwarderOf(
  callee: string,
  original: string,
  fn: FunctionNode | undefined,
  { file, unit }: Frame,
): string {
  if (fn?.params.length === 0) return `() => ${callee}()`;
  const names = fn?.params.map((parameter) => (parameter.type === 'Identifier' ? parameter.name : undefined));
  const isOwnAndPlain =
    fn &&
    !fn.typeParameters &&
    file.outline.units.has(fn) &&
    names?.every((name) => name && !file.scopes.lookUp(name, (unit.node as FunctionNode).body));
  if (isOwnAndPlain && !needsContextualType(fn, file))
    return `(${fn.params.map((parameter) => file.textOf(parameter)).join(', ')}) => ${callee}(${names?.join(', ')})`;
  const rest = freshName('args', unit.node);
  return `(...${rest}${styleOf(file).isTypeScript ? `: Parameters<typeof ${original}>` : ''}) => ${callee}(...${rest})`;
}

/** A name for the function that forwards to `original`: `handleResize` or `onResize` for that event, or else `callSave`. */
export function wrapperNameFor({ kept: { node, frame, owner } }: StaleRead, original: string): string {
  const event = isCall(node) ? subscriptionAt({ node, frame })?.event : undefined;
  const names = [
    ...(event ? ['handle', 'on'].map((prefix) => handlerName(prefix, event, 'Event')) : []),
    `call${capitalised(original)}`,
  ];
  return (
    names.find((name) => name !== original && freshName(name, owner.unit.node) === name) ??
    freshName(`${original}Listener`, owner.unit.node)
  );
}
