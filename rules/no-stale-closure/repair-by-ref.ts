import { uniqueBy } from '../../src/collections.ts';
import { repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { camelCased, capitalised, freshName, replaceName } from '../../src/edits/names.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import { allowsHookBefore, insertAfter, insertBefore, prependTo, topStatement } from '../../src/edits/statements.ts';
import { reliesOnNarrowing } from '../../src/edits/style.ts';
import { bodiesOf } from '../../src/model/react/effects.ts';
import type { Read } from '../../src/model/react/reads.ts';
import { runsInRender } from '../../src/model/time/runs.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { dependencyListAround } from '../../src/model/values/flow.ts';
import { contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import { isFunctionValue, valueOf } from '../../src/model/values/values.ts';
import {
  accessOn,
  callReceiving,
  contains,
  invocationOf,
  startOf,
  unwrap,
  type Name,
  type Node,
} from '../../src/syntax/ast.ts';
import { entryOf } from './repair-by-dependency.ts';
import { moveOut } from './repair-by-moving.ts';
import { eventHookFor, existingLatestRef, forwarderOf, refLines, wrapperNameFor } from './repair-latest-hooks.ts';
import type { StaleRead } from './stale-reads.ts';

/** The code whose reads are redirected: the hook that misses the value, or else the callback, wherever it is written. */
function regionOf({ routes, renewal, kept: { callback } }: StaleRead): Node {
  const isInHook = routes.every((route) => entryOf(route, renewal.hook.node));
  return isInHook || !isFunctionValue(callback.value) ? renewal.hook.node : callback.value.node;
}

/** What that code would have to reach through a ref: a value, or a function that holds the rest. */
const entriesOf = (stale: StaleRead): (Read | undefined)[] =>
  stale.routes.map((route) => entryOf(route, regionOf(stale)));

/** The references that run after the render is over: those in the callback, and the callback itself. */
function lateUsesOf({ binding }: Read, stale: StaleRead): Name[] {
  const { kept, siblings } = stale;
  const reached = siblings.flatMap(entriesOf).filter((entry) => entry?.binding === binding);
  const isListener = reached.some((entry) => entry?.node === unwrap(kept.callback.node));
  return kept.owner.file.scopes
    .referencesTo(binding)
    .filter((name) => contains(regionOf(stale), name) && !dependencyListAround(name))
    .filter(
      (name) => reached.some((entry) => entry?.name === name) || (isListener && callReceiving(name) !== undefined),
    );
}

/** The component has a ref with this very value already. */
export function readExistingRef(stale: StaleRead): Repair | undefined {
  const [entry, ...others] = entriesOf(stale);
  const ref =
    entry && others.every((other) => other?.binding === entry.binding) && existingLatestRef(entry, stale.kept.owner);
  return ref
    ? repair(`Read the latest value from \`${ref}.current\` instead`, [readThrough(`${ref}.current`, entry, stale)])
    : undefined;
}

/** One Effect Event or one ref for the whole callback, whose body stays as it is. */
export function keepUpToDate(stale: StaleRead): Repair | undefined {
  const { owner } = stale.kept;
  const entries = stale.siblings
    .filter(
      (other) =>
        other.renewal.hook.node === stale.renewal.hook.node && (other === stale || other.verdict.level !== 'low'),
    )
    .flatMap(entriesOf);
  const distinct = uniqueBy(entries, (entry) => entry?.binding);
  const [entry] = distinct;
  const isOneFunction = distinct.length === 1 && entries.every((each) => each?.usage === 'call');
  const moved = isOneFunction ? undefined : moveOut(stale, distinct.length > 1);
  if (moved) return moved;
  if (
    !entry ||
    distinct.some(
      (each) => each?.binding.unit !== owner.unit || owner.file.scopes.assignmentsTo(each.binding).length > 0,
    )
  )
    return undefined;
  return distinct.length === 1 ? keepOne(entry, stale) : keepSeveral(distinct as Read[], stale);
}

function keepOne(entry: Read, stale: StaleRead): Repair | undefined {
  const { owner } = stale.kept;
  const { name } = entry.binding;
  const imports = new ReactImports(owner);
  const uses = lateUsesOf(entry, stale);
  const isFunctionOfOwn =
    contentsOf(valueOf(entry.name, owner)).every(isFunctionValue) && uses.every((use) => !accessOn(use));
  const hook =
    isFunctionOfOwn && regionOf(stale) === stale.renewal.hook.node ? eventHookFor(stale, imports) : undefined;
  if (hook) {
    const event = freshName(
      `on${capitalised(name.startsWith('handle') ? name.slice('handle'.length) : name)}`,
      owner.unit.node,
    );
    const eventName = name.startsWith('on') ? freshName(`${name}Event`, owner.unit.node) : event;
    return repair('Wrap the code that reads it in `useEffectEvent`', [
      placeHooks([`const ${eventName} = ${hook}(${name});`], [entry], stale),
      ...uses.map((use) => replaceName(use, eventName)),
      imports.edits(),
    ]);
  }
  const ref = freshName(`${camelCased(name)}Ref`, owner.unit.node);
  return repair(`Store the latest \`${name}\` in a ref, and use it from there`, [
    placeHooks(refLines(ref, name, owner, imports), [entry], stale),
    readThrough(`${ref}.current`, entry, stale),
    imports.edits(),
  ]);
}

/** Several values in one ref, taken out under their own names at the top of the callback. */
function keepSeveral(entries: Read[], stale: StaleRead): Repair | undefined {
  const { owner, callback } = stale.kept;
  const imports = new ReactImports(owner);
  const names = `{ ${entries.map(({ binding }) => binding.name).join(', ')} }`;
  const ref = freshName('latestRef', owner.unit.node);
  const isInside = (node: Node): boolean => isFunctionValue(callback.value) && contains(callback.value.node, node);
  if (!entries.every((entry) => lateUsesOf(entry, stale).every(isInside))) return undefined;
  return repair('Store the latest values in a ref, and read them from there', [
    placeHooks(refLines(ref, names, owner, imports), entries, stale),
    declareAtTop(`const ${names} = ${ref}.current;`, entries, stale),
    imports.edits(),
  ]);
}

function declareAtTop(line: string, entries: Read[], { kept: { callback, owner } }: StaleRead): Edit | undefined {
  const fn = callback.value;
  if (
    !isFunctionValue(fn) ||
    reliesOnNarrowing(entries, fn) ||
    !entries.every(({ name }) => contains(fn.node.body, name))
  )
    return undefined;
  return prependTo(fn.node, [line], owner.file);
}

function readThrough(current: string, entry: Read, stale: StaleRead): Edit[] | Edit | undefined {
  const { owner, callback } = stale.kept;
  const uses = lateUsesOf(entry, stale);
  if (uses.some((use) => use.type !== 'Identifier' || runsInRender(owner.file.scopes.unitOf(use), owner)))
    return undefined;
  if (uses.includes(unwrap(callback.node) as Name)) return forwardListener(current, entry, uses, stale);
  if (reliesOnNarrowing([entry], { node: entry.name, frame: owner.at(entry.name) }) && uses.length === 1)
    return undefined;
  // A value that is read twice must not change in between.
  const isReadOnce =
    uses.length === 1 ||
    uses.every((use) => invocationOf(use) && !reliesOnNarrowing([entry], { node: use, frame: owner.at(use) }));
  if (isReadOnce) return uses.map((use) => replaceName(use, current));
  const isInside = uses.every((use) => isFunctionValue(callback.value) && contains(callback.value.node, use));
  return isInside ? declareAtTop(`const ${entry.binding.name} = ${current};`, [entry], stale) : undefined;
}

/** The function is the listener itself, so the effect gets one of its own to add and remove. */
function forwardListener(current: string, entry: Read, uses: Name[], stale: StaleRead): Edit[] | undefined {
  const { owner, effect } = stale.kept;
  const { file } = owner;
  const [body] = effect ? bodiesOf(effect) : [];
  const [first] = uses;
  const statement = body && first && topStatement(first, body);
  const isSure = functionsOf(entry.value).length > 0 && contentsOf(entry.value).every(isFunctionValue);
  const forwarder = forwarderOf(
    current,
    entry.binding.name,
    isSure ? functionsOf(entry.value)[0]?.node : undefined,
    file,
  );
  if (!isSure && reliesOnNarrowing([entry], { node: entry.name, frame: owner.at(entry.name) })) return undefined;
  if (first && uses.length === 1) return [replace(first, forwarder)];
  const name = wrapperNameFor(stale, entry.binding.name);
  return (
    statement && [
      insertBefore(statement, [`const ${name} = ${forwarder};`], file, true),
      ...uses.map((use) => replaceName(use, name)),
    ]
  );
}

/** Right above the hook that needs the ref, or straight after the values if they are declared later. */
function placeHooks(lines: string[], entries: Read[], stale: StaleRead): Edit | undefined {
  const {
    kept: { owner },
    renewal,
  } = stale;
  const user = topStatement(regionOf(stale), owner);
  const later = entries
    .flatMap(({ binding }) => topStatement(binding.id, owner) ?? [])
    .filter((declaration) => user && startOf(declaration) >= startOf(user))
    .sort((a, b) => startOf(a) - startOf(b))
    .at(-1);
  // In a memo, React Compiler would take a ref that is declared further down for a mistake.
  if (!user || later === user || (later && roleOf(renewal.hook)) || !allowsHookBefore(later ?? user, owner))
    return undefined;
  return later ? insertAfter(later, lines, owner.file) : insertBefore(user, [...lines, ''], owner.file);
}
