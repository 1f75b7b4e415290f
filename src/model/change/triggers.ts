import { PACKAGE_SPECIFIER } from '../../libraries/conventions.ts';
import { isCall, type Call } from '../../syntax/ast.ts';
import { nameOfProp } from '../react/elements.ts';
import { contextReadBy, ownProvidersOf, providedMember } from '../react/providers.ts';
import type { Usage } from '../react/reads.ts';
import type { State } from '../react/state.ts';
import { connectedProp, giversOf, keysAround, passedBy, type Passed } from '../react/uses/passed.ts';
import { usesAcrossProject, type Use } from '../react/uses/uses.ts';
import { calleeApi } from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import {
  UNDEFINED,
  UNKNOWN,
  argumentOf,
  isCallValue,
  pathOf,
  rootOf,
  valueOf,
  withPath,
  type Parameter,
  type Value,
} from '../values/values.ts';
import { Listed } from './listed.ts';
import { routeChangeIn } from './routes.ts';
import { sourcesOf, type Source } from './sources.ts';
import { storeWriterOf, writersOf } from './writers.ts';

// How a source comes to change is a tree, which the functions here unfold one level at a time. A lead is a source that is
// still to be explained. Its steps are the places that change it or hand it down, and a step that hands it down has
// leads of its own, in the parent or the provider:
//
//   <Clock zone={zone} />    lead: the prop `zone`  >  step: passed  >  lead: the state `zone`  >  step: `setZone(…)`
//
// A path from a read to a step that changes something is a trigger.

export interface Lead extends Source {
  /** What re-creates the reader at this level: the deps, or what a use passes for them, and the keys around it. */
  listed: Listed;
  /** The step that hands the value down. The reader's own leads have none. */
  below: TriggerStep | undefined;
}

export interface TriggerStep extends Site {
  /** It is `set`, or its setter is `handed-out`; a `hook` or a `store` gives a new one; it is `passed` or `provided`. */
  role: 'set' | 'handed-out' | 'hook' | 'store' | 'passed' | 'provided';
  lead: Lead;
  /** For a value that is handed down: that value, and what is handed down for the listed ones. */
  given?: { value: Value; alongside: Value[] };
  use?: Use;
  /** For a provider: its context, and all that it gives. */
  provision?: { context: Value; value: Value };
}

/** Why a lead has no step to show. `public`: other packages may change it. `unused`: nothing uses its component yet. */
export type DeadEnd = 'public' | 'unused' | 'unseen';

export function* leadsOf(value: Value, usage: Usage, listed: Listed, below?: TriggerStep): Generator<Lead> {
  for (const source of sourcesOf(value, usage, listed)) yield { ...source, listed, below };
}

/** The leads of a step that hands a value down. */
export function leadsAbove(step: TriggerStep, { value, alongside }: NonNullable<TriggerStep['given']>): Iterable<Lead> {
  const keys = step.use ? keysAround(step.use) : [];
  return leadsOf(value, step.lead.usage, new Listed([...alongside, ...keys]), step);
}

/** The step, and those that lead from it down to the reader. */
export const stepsFrom = (step: TriggerStep | undefined): TriggerStep[] =>
  step ? [step, ...stepsFrom(step.lead.below)] : [];

export function stepsOf(lead: Lead): Iterable<TriggerStep | DeadEnd> {
  const { kind, site, value } = lead;
  const { keys } = pathOf(value);
  switch (kind) {
    case 'state':
      return writersOf(site as State)
        .slice(0, 1)
        .map((writer) => ({
          ...writer,
          lead,
          role: isCall(writer.node) ? 'set' : 'handed-out',
        }));
    case 'prop':
    case 'parameter':
      return keys[0] === 'route' && keys[1] === 'params' ? [routeSetterOf(lead, keys[2])] : passesOf(lead);
    case 'context':
      return provisionsOf(lead);
    case 'route parameter':
      return [routeSetterOf(lead, keys[keys[0] === 'params' ? 1 : 0])];
    case 'store value': {
      const writer = storeWriterOf(lead);
      return [
        writer === 'unseen' ? { ...site, lead, role: 'store' } : writer ? { ...writer, lead, role: 'set' } : 'unseen',
      ];
    }
    default:
      return [kind === 'hook result' ? { ...site, lead, role: 'hook' } : 'unseen'];
  }
}

/** The paths of the listed values that come from the same props, parameters or context as the lead. */
const listedBeside = ({ listed, value }: Lead): ReturnType<typeof pathOf>[] => {
  const own = rootOf(value);
  const isBeside = (root: Value): boolean =>
    root === own || (root.kind === 'parameter' && own.kind === 'parameter' && root.frame === own.frame);
  return listed.values.map(pathOf).filter(({ root }) => isBeside(root));
};

function* passesOf(lead: Lead): Iterable<TriggerStep | DeadEnd> {
  for (const use of giversOf(lead.value)) {
    const connected = connectedProp(use.wrappers, pathOf(lead.value).keys[0]);
    if (connected === 'bound') continue;
    if (connected) yield { ...connected, lead, role: 'store' };
    else if (use.kind !== 'use') yield use.kind;
    else {
      const { node, frame, value } = use.passed;
      const alongside = listedBeside(lead).map(
        ({ root, keys }) => passedBy(use, (root as Parameter).index, keys).value,
      );
      // A wrapper may add what the use leaves out.
      const isUnknown = value === UNKNOWN || (value === UNDEFINED && use.wrappers.some((call) => !calleeApi(call)));
      yield isUnknown ? 'unseen' : { node, frame, lead, role: 'passed', use, given: { value, alongside } };
    }
  }
}

function* provisionsOf(lead: Lead): Iterable<TriggerStep | DeadEnd> {
  const context = contextReadBy(lead.site as Site<Call>);
  const module = rootOf(context ?? UNKNOWN);
  // A library provides its own context, out of sight.
  if (module.kind === 'module' && PACKAGE_SPECIFIER.test(module.specifier)) return yield 'unseen';
  if (!context || !isCallValue(context)) return yield 'public';
  const provision = ({ node, frame, value }: Passed): TriggerStep => ({
    node,
    frame,
    lead,
    role: 'provided',
    provision: { context, value },
    given: {
      value: withPath(value, pathOf(lead.value).keys),
      alongside: listedBeside(lead).map(({ keys }) => providedMember(value, keys)),
    },
  });
  // A context that has a value of its own does without a provider.
  const hasDefault = context.node.arguments.length > 0 && argumentOf(context, 0).kind !== 'constant';
  const own = ownProvidersOf(context);
  for (const prop of own)
    yield provision({ node: nameOfProp(prop), frame: prop.frame, value: valueOf(prop.given, prop.frame) });
  for (const use of own.length > 0 ? [] : usesAcrossProject(context.node, context.frame.file))
    yield use.kind === 'use'
      ? provision(passedBy(use, 0, ['value']))
      : use.kind === 'unused' && hasDefault
        ? 'unseen'
        : use.kind;
}

/** Going elsewhere mounts another screen, so a route parameter changes only where the screen itself changes it. */
function routeSetterOf(lead: Lead, name: string | Value | undefined): TriggerStep | DeadEnd {
  const setter = routeChangeIn(lead.site.frame.entry, lead.value, name);
  return setter ? { ...setter, lead, role: 'set' } : 'unseen';
}
