import { groupBy } from '../../../src/collections.ts';
import { repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { capitalised, eventNameFor, freshName, replaceName, stemFor } from '../../../src/edits/names.ts';
import { ReactImports } from '../../../src/edits/react-imports.ts';
import { wordsFor } from '../../../src/edits/stale/advice.ts';
import { allowsHookBefore, insertBefore, prependTo, topStatement } from '../../../src/edits/statements.ts';
import { reliesOnNarrowing } from '../../../src/edits/style.ts';
import { CHANGES_SINCE } from '../../../src/libraries/hooks.ts';
import { bodiesOf } from '../../../src/model/react/effects.ts';
import type { Read } from '../../../src/model/react/reads.ts';
import { runsInRender } from '../../../src/model/time/runs.ts';
import { calleeApi, roleOf } from '../../../src/model/values/api.ts';
import { dependencyListAround } from '../../../src/model/values/flow.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { contentsOf, functionsOf } from '../../../src/model/values/origins.ts';
import { isFunctionValue, valueOf } from '../../../src/model/values/values.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  contains,
  invocationOf,
  isCall,
  isFunction,
  startOf,
  unwrap,
  type Call,
  type Name,
  type Node,
} from '../../../src/syntax/ast.ts';
import type { StaleRead } from '../stale-reads.ts';
import { entryOf } from './by-dependency.ts';
import { moveOut } from './by-moving.ts';
import {
  eventHookFor,
  existingLatestRef,
  forwarderOf,
  refLines,
  wrapperNameFor,
  type LatestRef,
} from './latest-hooks.ts';
import { rateLimitOf } from './limits-of-refs.ts';

/** More refs than this are harder to read than one for the whole callback. */
const MAX_REFS = 3;

/** A value, or a function that holds the rest, which some code has to reach through a ref. */
interface Redirection {
  entry: Read;
  /** The stale reads behind it, all of one hook. */
  behind: StaleRead[];
  /** The references that run after the render is over: those in the callback, and the callback itself. */
  uses: Name[];
}

/** Lets the callbacks see the latest values and stay where they are: through Effect Events, or else through refs. */
export function keepUpToDate(members: StaleRead[]): Repair | undefined {
  const first = members[0] as StaleRead;
  const redirections = redirectionsOf(members);
  const bindings = new Set(redirections?.map(({ entry }) => entry.binding));
  const isOneCallback = members.every(({ kept }) => kept.callback.value === first.kept.callback.value);
  const isOneFunction = bindings.size === 1 && redirections?.every(({ entry }) => entry.usage === 'call');
  const move = (orRef: boolean): Repair | undefined => (isOneCallback ? moveOut(first, orRef) : undefined);
  // The tools that collect texts for translation look for calls of `t` by that name.
  const renamesTranslator = redirections?.some(({ entry, behind }) =>
    behind.some(
      ({ read, source }) =>
        read.binding === entry.binding &&
        isCall(source.site.node) &&
        CHANGES_SINCE.has(calleeApi(source.site as Site<Call>)),
    ),
  );
  if (!redirections || bindings.size > MAX_REFS || renamesTranslator) return move(true);
  const needsNoHook = redirections.every(({ entry }) => existingLatestRef(entry, first.kept.owner));
  return (
    (needsNoHook ? undefined : isOneFunction ? throughEffectEvent(redirections, members) : move(false)) ??
    throughRefs(redirections, members) ??
    move(true)
  );
}

/** The code whose reads are redirected: the hook that misses the value, or else the callback, wherever it is written. */
function regionOf({ routes, renewal, kept: { callback } }: StaleRead): Node {
  const isInHook = routes.every((route) => entryOf(route, renewal.hook.node));
  return isInHook || !isFunctionValue(callback.value) ? renewal.hook.node : callback.value.node;
}

function redirectionsOf(members: StaleRead[]): Redirection[] | undefined {
  const { owner } = (members[0] as StaleRead).kept;
  const { scopes } = owner.file;
  const ways = members.flatMap((stale) => {
    const region = regionOf(stale);
    return stale.routes.map((route) => ({ stale, region, entry: entryOf(route, region) }));
  });
  const isFixed = (way: (typeof ways)[number]): way is { stale: StaleRead; region: Node; entry: Read } =>
    way.entry?.binding.unit === owner.unit && scopes.assignmentsTo(way.entry.binding).length === 0;
  if (!ways.every(isFixed)) return undefined;
  return [...groupBy(ways, ({ region }) => region)].flatMap(([region, inside]) =>
    [...groupBy(inside, ({ entry }) => entry.binding)].map(([binding, same]) => {
      const isListener = same.some(({ entry, stale }) => entry.node === unwrap(stale.kept.callback.node));
      const uses = scopes
        .referencesTo(binding)
        .filter((name) => contains(region, name) && !dependencyListAround(name))
        .filter((name) => same.some(({ entry }) => entry.name === name) || (isListener && callReceiving(name)));
      return { entry: same[0]?.entry as Read, behind: same.map(({ stale }) => stale), uses };
    }),
  );
}

function throughEffectEvent(redirections: Redirection[], members: StaleRead[]): Repair | undefined {
  const { entry } = redirections[0] as Redirection;
  const { owner } = (members[0] as StaleRead).kept;
  const { name } = entry.binding;
  const imports = new ReactImports(owner);
  const uses = redirections.flatMap((each) => each.uses);
  const value = valueOf(entry.name, owner);
  if (!contentsOf(value).every(isFunctionValue) || uses.some((use) => accessOn(use))) return undefined;
  const hooks = members.map((stale) => regionOf(stale) === stale.renewal.hook.node && eventHookFor(stale, imports));
  const user = firstUserOf(members);
  if (!user || !hooks.every(Boolean)) return undefined;
  const usual = eventNameFor(name);
  const isFree = !name.startsWith('on') && freshName(usual, owner.unit.node) === usual;
  const event = isFree ? usual : freshName(`${name}Event`, owner.unit.node);
  const given = isDeclaredBelow(entry, user) ? forwarderOf(name, name, functionsOf(value)[0]?.node, owner) : name;
  return repair(`Call \`${name}\` through \`useEffectEvent\``, [
    insertBefore(user, [`const ${event} = ${hooks[0]}(${given});`, ''], owner.file),
    ...uses.map((use) => replaceName(use, event)),
    imports.edits(),
  ]);
}

function throughRefs(redirections: Redirection[], members: StaleRead[]): Repair | undefined {
  const { owner } = (members[0] as StaleRead).kept;
  const user = firstUserOf(members);
  if (!user) return undefined;
  const imports = new ReactImports(owner);
  const created: LatestRef[] = [];
  const parts = [...groupBy(redirections, ({ entry }) => entry.binding).values()].flatMap((same) => {
    const { entry } = same[0] as Redirection;
    const value = entry.binding.name;
    const existing = existingLatestRef(entry, owner);
    const name = existing ?? freshName(`${stemFor(value)}Ref`, owner.unit.node);
    const startsEmpty = !existing && isDeclaredBelow(entry, user);
    if (startsEmpty && !same.every(canStartEmpty)) return [undefined];
    if (!existing) created.push({ name, value, startsEmpty });
    return same.map((each) => readThrough(`${name}.current`, each, startsEmpty));
  });
  const { names, it, aRef } = wordsFor(redirections.map(({ entry }) => entry.binding.name));
  if (created.length === 0)
    return repair(`Read the latest ${names} from the ${aRef.replace('a ', '')} that the component has already`, parts);
  return repair(`Store the latest ${names} in ${aRef}, and use ${it} from there`, [
    insertBefore(user, [...refLines(created, owner, imports), ''], owner.file),
    ...parts,
    imports.edits(),
  ]);
}

/** New hooks go right above the first statement that needs them. */
function firstUserOf(members: StaleRead[]): Node | undefined {
  const { owner } = (members[0] as StaleRead).kept;
  const [user] = members
    .flatMap((stale) => topStatement(regionOf(stale), owner) ?? [])
    .sort((a, b) => startOf(a) - startOf(b));
  return user && allowsHookBefore(user, owner) ? user : undefined;
}

const isDeclaredBelow = ({ binding }: Read, user: Node): boolean =>
  binding.kind !== 'declaration' && startOf(binding.id) >= startOf(user);

/** A ref for a function that is declared further down is filled by an effect, before any passive effect can call it. */
function canStartEmpty({ entry, behind, uses }: Redirection): boolean {
  const isResultUnused = (use: Name): boolean => {
    const call = invocationOf(use);
    if (!call) return callReceiving(use) !== undefined;
    const consumer = consumerOf(call);
    return (
      consumer.type === 'ExpressionStatement' ||
      isFunction(consumer) ||
      (consumer.type === 'AwaitExpression' && consumerOf(consumer).type === 'ExpressionStatement')
    );
  };
  const isPassive = behind.every(
    ({ kept, renewal }) => kept.effect && !kept.effect.hook.layout && !roleOf(renewal.hook),
  );
  const held = contentsOf(valueOf(entry.name, entry.frame));
  return isPassive && held.every(isFunctionValue) && uses.every(isResultUnused);
}

function readThrough(current: string, redirection: Redirection, mayBeEmpty: boolean): Edit[] | undefined {
  const { entry, behind, uses } = redirection;
  const { owner, callback } = (behind[0] as StaleRead).kept;
  const { scopes } = owner.file;
  const callee = mayBeEmpty ? `${current}?.` : current;
  const isHandedOver = (use: Name): boolean =>
    behind.some((stale) =>
      [stale.kept.callback.node, rateLimitOf(stale)?.node.arguments[0]].some((given) => given && unwrap(given) === use),
    );
  if (uses.some((use) => use.type !== 'Identifier')) return undefined;
  if (uses.some(isHandedOver)) return forwardListener(callee, redirection);
  if (uses.some((use) => runsInRender(scopes.unitOf(use), owner))) return undefined;
  if (mayBeEmpty) return uses.every(invocationOf) ? uses.map((use) => replaceName(use, callee)) : undefined;

  // A value that is tested and then used must not change in between, and TypeScript must still see the test.
  const tested = uses.filter((use) => reliesOnNarrowing([entry], { node: use, frame: owner.at(use) }));
  const unit = scopes.unitOf(uses[0] as Name);
  const isOneMoment = unit.awaits.length === 0 && uses.every((use) => scopes.unitOf(use) === unit);
  if (reliesOnNarrowing([entry], { node: unit.node, frame: owner.at(unit.node) }) && (isOneMoment || uses.length === 1))
    return undefined;
  if (uses.length === 1 ? tested.length === 0 : isOneMoment || (uses.every(invocationOf) && tested.length === 0))
    return uses.map((use) => replaceName(use, current));

  const fn = callback.value;
  if (!isFunctionValue(fn) || reliesOnNarrowing([entry], fn) || !uses.every((use) => contains(fn.node.body, use)))
    return undefined;
  const latest = freshName(`latest${capitalised(entry.binding.name)}`, owner.unit.node);
  const declaration = prependTo(fn.node, [`const ${latest} = ${current};`], owner.file);
  return declaration && [declaration, ...uses.map((use) => replaceName(use, latest))];
}

/** The function is the listener itself, so the effect gets one of its own to add and remove. */
function forwardListener(callee: string, { entry, behind, uses }: Redirection): Edit[] | undefined {
  const stale = behind[0] as StaleRead;
  const { owner, effect } = stale.kept;
  const [body] = effect ? bodiesOf(effect) : [];
  const [first] = uses;
  const statement = body && first && topStatement(first, body);
  const isSure = functionsOf(entry.value).length > 0 && contentsOf(entry.value).every(isFunctionValue);
  const fn = isSure ? functionsOf(entry.value)[0]?.node : undefined;
  const forwarder = forwarderOf(callee, entry.binding.name, fn, owner);
  if (!isSure && reliesOnNarrowing([entry], { node: entry.name, frame: owner.at(entry.name) })) return undefined;
  if (first && uses.length === 1) return [replace(first, forwarder)];
  const name = wrapperNameFor(stale, entry.binding.name);
  return (
    statement && [
      insertBefore(statement, [`const ${name} = ${forwarder};`], owner.file, true),
      ...uses.map((use) => replaceName(use, name)),
    ]
  );
}
