import { firstOf } from '../../collections.ts';
import { IDENTITY_FIELDS } from '../../libraries/conventions.ts';
import { ROUTE_SETTERS } from '../../libraries/hooks.ts';
import { isCall, propertyOf, type Call } from '../../syntax/ast.ts';
import { someName } from '../../syntax/search.ts';
import { rendererAround } from '../react/components.ts';
import { nameOfProp } from '../react/elements.ts';
import { connectedProp, mountConditionsOf, passedBy, type Passed } from '../react/passed.ts';
import { contextReadBy, ownProvidersOf, providedMember } from '../react/providers.ts';
import type { Read, Usage } from '../react/reads.ts';
import type { State } from '../react/state.ts';
import { MAX_USES, usesAcrossProject, type Reach } from '../react/uses.ts';
import { allocationOf } from '../values/allocations.ts';
import { isTruthTest } from '../values/flow.ts';
import { callsNamed, type Frame, type Site } from '../values/frame.ts';
import { originsOf } from '../values/origins.ts';
import {
  ANY_ELEMENT,
  argumentOf,
  isCallValue,
  isNode,
  pathOf,
  prefixesOf,
  rootOf,
  valueOf,
  withPath,
  type Parameter,
  type Value,
} from '../values/values.ts';
import { certainFreshnessOf } from './identity.ts';
import { Listed, sharedNameOf } from './listed.ts';
import { sourceOf, type Source } from './sources.ts';
import { isRenewedAfter, runsAtStartUp, storeWriterOf, writersOf } from './writers.ts';

/** One step of how a value comes to change. */
export interface TriggerStep extends Site {
  /** It is `set`, or its setter is `handed-out`; a `hook` or a `store` renews it; it is `passed` or `provided`. */
  role: 'set' | 'handed-out' | 'hook' | 'store' | 'passed' | 'provided';
}

/** What makes a value change while its component stays mounted. */
export interface Trigger {
  /** The source of the value in the component that reads it. */
  source: Source;
  /** From the cause to the reader. Empty where the cause would be outside the project. */
  steps: TriggerStep[];
}

/** A value is followed up through this many components. */
const MAX_DEPTH = 8;
/** Says which writers of the reader's own state matter. */
export type WriterTest = (writer: Site) => boolean;

/** What is shown to change a value without `listed` changing too; failing that, whether someone outside could. */
export const triggerOf = (read: Read, listed?: Listed, matters?: WriterTest): Trigger | undefined =>
  new Inquest().of(read.value, read.usage, listed, { depth: 0, matters, isTested: isTruthTest(read), shared: [] });

interface Level {
  depth: number;
  matters?: WriterTest;
  /** The value comes through a context, so nothing shows when its reader mounts. */
  isRemote?: boolean;
  /** The reader asks only whether there is a value. */
  isTested: boolean;
  /** What the levels below list from stores and contexts, which is the same wherever it is read. */
  shared: (string | undefined)[];
}

type Steps = TriggerStep[] | undefined;

// Answers without steps, told apart by identity: other packages may change the value, or it has no user yet.
const OUTSIDE: TriggerStep[] = [];
const UNUSED: TriggerStep[] = [];

const WITHOUT_USE = { public: OUTSIDE, unused: UNUSED, unseen: undefined };

/** The first shown answer. Beside a real use that changes nothing, one that is itself unused is dead code. */
function bestOf<Item>(items: Iterable<Item>, attempt: (item: Item) => Steps): Steps {
  const others = new Set<Steps>();
  for (const item of items) {
    const steps = attempt(item);
    if (steps?.length) return steps;
    others.add(steps);
  }
  return others.has(OUTSIDE) ? OUTSIDE : others.has(undefined) || others.size === 0 ? undefined : UNUSED;
}

class Inquest {
  private usesLeft = MAX_USES;

  of(value: Value, usage: Usage, listed: Listed | undefined, below: Level): Trigger | undefined {
    const level = { ...below, shared: [...below.shared, ...(listed?.values ?? []).map(sharedNameOf)] };
    let best: Trigger | undefined;
    sourceOf(value, usage, listed, (source) => {
      const steps = level.depth > MAX_DEPTH ? undefined : this.ofSource(source, listed, level);
      // Most functions hold something of a store or a context. Without a writer in sight, an old one may well do the same.
      const role = steps?.[0]?.role;
      if (usage === 'call' && (role === 'store' || (role === 'handed-out' && level.isRemote))) return false;
      if (steps && (!best || steps.length > 0)) best = { source, steps };
      return Boolean(steps?.length);
    });
    return best;
  }

  private ofSource(source: Source, listed: Listed | undefined, level: Level): Steps {
    const { kind, site, value } = source;
    if (kind === 'prop' || kind === 'parameter') return this.ofParameter(source, listed, level);
    const { keys } = pathOf(value);
    const isIdentity = IDENTITY_FIELDS.has(keys.at(-1) as string);
    if (kind === 'state') return isIdentity && keys.includes(ANY_ELEMENT) ? undefined : ofState(source, listed, level);
    const isListed = prefixesOf(value).some(
      (prefix) => sharedNameOf(prefix) && level.shared.includes(sharedNameOf(prefix)),
    );
    if (source.isIndirect || isIdentity || isListed || kind === 'setting') return undefined;
    if (kind === 'context') return this.ofContext(source, listed, level);
    if (kind === 'route parameter') return routeSetterIn(site.frame, keys[keys[0] === 'params' ? 1 : 0]);
    if (kind === 'hook result') return [{ ...site, role: 'hook' }];
    const writer = storeWriterOf(source);
    return writer && [writer === 'unseen' ? { ...site, role: 'store' } : { ...writer, role: 'set' }];
  }

  private ofParameter(source: Source, listed: Listed | undefined, level: Level): Steps {
    const { root, keys } = pathOf(source.value);
    const { frame, index } = root as Parameter;
    if (keys[0] === 'route' && keys[1] === 'params') return routeSetterIn(frame, keys[2]);
    return bestOf(this.counted(usesAcrossProject(frame.unit.node, frame.file)), (reach) => {
      const connected = connectedProp(reach.wrappers, keys[0]);
      if (connected) return connected === 'bound' || source.isIndirect ? undefined : [{ ...connected, role: 'store' }];
      if (reach.kind !== 'use') return WITHOUT_USE[reach.kind];
      const alongside = (listed?.values ?? []).flatMap((other) => {
        const path = pathOf(other);
        return path.root.kind === 'parameter' && path.root.frame === frame
          ? passedBy(reach, path.root.index, path.keys).value
          : [];
      });
      // A listed value that this caller makes anew on every render renews the callback just as often.
      const caller = rendererAround(reach.frame);
      if (!caller || alongside.some((other) => certainFreshnessOf(other, caller))) return undefined;
      const passed = passedBy(reach, index, keys);
      const mounting = mountConditionsOf(reach);
      // What a store holds is there for long and changes meanwhile, so asking whether it is there remounts nothing.
      const guards = mounting.guards.filter((guard) => sourceOf(guard, 'data')?.kind !== 'store value');
      const above = new Listed([...alongside, ...mounting.keys, ...guards]);
      return this.climb({ ...passed, role: 'passed' }, source.usage, above, {
        ...level,
        depth: level.depth + 1,
        matters: (writer) => !isRenewedAfter(writer, reach, frame, listed),
      });
    });
  }

  private ofContext({ site, value, usage }: Source, listed: Listed | undefined, level: Level): Steps {
    const { root, keys } = pathOf(value);
    const context = contextReadBy(site as Site<Call>);
    if (!context || !isCallValue(context)) return OUTSIDE;
    const fromProvider = (given: Passed): Steps => {
      const alongside = (listed?.values ?? [])
        .filter((other) => rootOf(other) === root)
        .map((other) => providedMember(given.value, pathOf(other).keys));
      const step = { ...given, value: withPath(given.value, keys), role: 'provided' as const };
      return this.climb(step, usage, new Listed(alongside), {
        ...level,
        depth: level.depth + 1,
        matters: undefined,
        isRemote: true,
      });
    };
    const own = ownProvidersOf(context);
    if (own.length > 0)
      return bestOf(own, (prop) =>
        fromProvider({ node: nameOfProp(prop), frame: prop.frame, value: valueOf(prop.given, prop.frame) }),
      );
    return bestOf(this.counted(usesAcrossProject(context.node, context.frame.file)), (reach) =>
      reach.kind === 'use' ? fromProvider(passedBy(reach, 0, ['value'])) : WITHOUT_USE[reach.kind],
    );
  }

  private climb(step: TriggerStep & Passed, usage: Usage, listed: Listed, level: Level): Steps {
    if (level.isTested && originsOf(step.value).every(allocationOf)) return undefined;
    const steps = this.of(step.value, usage, listed, level)?.steps;

    return steps?.length ? [...steps, step] : steps;
  }

  private *counted(uses: Iterable<Reach>): Iterable<Reach> {
    for (const use of this.usesLeft > 0 ? uses : []) {
      yield use;
      if (--this.usesLeft <= 0) return;
    }
  }
}

function ofState({ site, value }: Source, listed: Listed | undefined, { matters, isRemote }: Level): Steps {
  const keys = pathOf(value).keys.slice(1);
  // A provider that loads its record again, or drops it, is not shown to change a detail deep inside.
  const isShownFromAfar = (writer: Site): boolean =>
    !runsAtStartUp(writer, site.frame) && (keys.length < 2 || someName(writer.node, (name) => name === keys.at(-1)));
  const writer = firstOf(writersOf(site as State, keys, listed), (candidate) =>
    (matters?.(candidate) ?? true) && (!isRemote || isShownFromAfar(candidate)) ? candidate : undefined,
  );
  return writer && [{ ...writer, role: isCall(writer.node) ? 'set' : 'handed-out' }];
}

function routeSetterIn(frame: Frame, name: string | Value | undefined): Steps {
  const setter = callsNamed(ROUTE_SETTERS, frame.entry).find((call) => {
    const given = argumentOf(call, 0);
    return typeof name !== 'string' || (isNode(given, 'ObjectExpression') && propertyOf(given.node, name));
  });
  return setter && [{ ...setter, role: 'set' }];
}
