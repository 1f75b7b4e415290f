import { firstOf } from '../../src/collections.ts';
import type { Judge } from '../../src/engine/verdict.ts';
import { ROOT_FILE } from '../../src/libraries/conventions.ts';
import { CLASS_UPDATES } from '../../src/libraries/hooks.ts';
import { CHEAP_CALL, EVENT_METHODS } from '../../src/libraries/language.ts';
import { CONNECTIONS, SHARED_TARGETS } from '../../src/libraries/subscriptions.ts';
import { Listed } from '../../src/model/change/listed.ts';
import { kindOf, rendererAround } from '../../src/model/react/components.ts';
import { outwardKindOf } from '../../src/model/react/destinations.ts';
import { isPureCall } from '../../src/model/react/purity.ts';
import { isLogCall, isLogged } from '../../src/model/react/reads.ts';
import { stateSetAt, stateSetBy } from '../../src/model/react/state.ts';
import { usesAcrossProject } from '../../src/model/react/uses/uses.ts';
import { isReleaseName } from '../../src/model/resources/releases.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { allRuns, callsOf, stackOf } from '../../src/model/time/runs.ts';
import type { Story } from '../../src/model/time/stories/stories.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { UNKNOWN, isNode, prefixesOf, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { LEAD_REASONS } from '../../src/reasons/leads.ts';
import { OCCASION_REASONS } from '../../src/reasons/steps.ts';
import { TriggerSearch } from '../../src/reasons/trigger-search.ts';
import { closest, isFunction, methodOf, type Call, type FunctionNode, type Node } from '../../src/syntax/ast.ts';
import { branchesAround } from '../../src/syntax/control-flow.ts';

// A leak hurts if leftover subscriptions pile up and each does real work. This finds the trigger, which is a dependency
// that changes or a place that mounts the component again, and the consequence, which is a call in the handler:
//
//   useEffect(() => { AppState.addEventListener('change', () => sync(user)); }, [user]);
//
// Here `setUser` starts it again, and each leftover listener calls `sync`.

export interface Harm {
  /** The event that comes again, the change of a dependency, or the place that mounts the component again. */
  trigger: Site & { role: 'dependency' | 'mount' | 'event' };
  /** What the handler calls, or the handler itself where it cannot be read. */
  work: Site;
  /** The batch that changes the dependency. */
  story?: Story;
}

export function harmOf(started: Started, component: Site, deps: Value[], judge: Judge, event?: Site): Harm | undefined {
  const work = workOf(started);
  // Whether a variable lets it start is not known.
  const isBehindFlag = stackOf(started)
    .flatMap(guardReadsAt)
    .some(({ node, frame }) => valueOf(node, frame).kind === 'variable');
  if (!work || isBehindFlag) return undefined;
  if (event) return { work, trigger: { ...event, role: 'event' } };

  const roots = started.target ? contentsOf(started.target.value).map(rootOf) : [];
  if (roots.length > 0 && roots.every((root) => isMadeAlongside(root, started))) return undefined;
  // A target that is listed may be a new one on each run.
  if (started.target && deps.some((dep) => prefixesOf(started.target?.value ?? UNKNOWN).includes(dep)))
    return undefined;
  const owner = isFunction(component.node) ? bodyOf(component as Site<FunctionNode>) : component.frame;
  const change = firstOf(deps, (value) => {
    const search = new TriggerSearch(
      judge,
      { leads: LEAD_REASONS, listings: [], causes: [], occasions: OCCASION_REASONS },
      { owner, read: value, deps: [], reachedAt: [] },
    );
    const found = search.of({ value, usage: 'data' }, new Listed([]));
    return found.kind === 'shown' && !found.doubt ? found : undefined;
  });
  if (change) return { work, trigger: { ...(change.steps[0] as Site), role: 'dependency' }, story: change.story };
  const isShared = roots.every((root) => root.kind !== 'parameter' && root.kind !== 'unknown');
  const mount = isShared && remountOf(component.node, component.frame.file, new Set());
  return mount ? { work, trigger: { ...mount, role: 'mount' } } : undefined;
}

/** Listeners do not pile up on an object that is constructed anew with each of them, unless it has a life of its own. */
function isMadeAlongside(target: Value, started: Started): boolean {
  if (!isNode(target, 'NewExpression') || started.api.noun !== 'listener') return false;
  const maker = calleeApi(target);
  const isPassive = maker !== undefined && !SHARED_TARGETS.has(maker) && !CONNECTIONS.has(maker);
  return isPassive && stackOf(started).some(({ frame }) => frame === target.frame);
}

function workOf({ listener }: Started): Site | undefined {
  if (!listener || stateSetBy(listener.value)) return undefined;
  const bodies = functionsOf(listener.value).map(bodyOf);
  if (bodies.length === 0) return isNode(listener.value, 'ObjectExpression') ? undefined : listener;
  const runs = bodies.flatMap(allRuns);
  const isInert = (call: Site<Call>): unknown =>
    stateSetAt(call) ||
    isLogCall(call.node) ||
    isLogged(call) ||
    isReleaseName(call) ||
    isPureCall(call) ||
    CLASS_UPDATES.has(methodOf(call.node)) ||
    EVENT_METHODS.has(methodOf(call.node)) ||
    CHEAP_CALL.test(calleeApi(call) ?? '') ||
    runs.some(({ from }) => from?.node === call.node);
  const calls = callsOf(runs).filter((call) => !isInert(call));
  return calls.find(outwardKindOf) ?? calls[0];
}

/** Components are followed up this far, and no further, to a condition, a list or a route that mounts them. */
const MAX_ANCESTORS = 12;

function remountOf(node: Node, file: SourceFile, seen: Set<Node>): Site | undefined {
  if (seen.has(node) || seen.size >= MAX_ANCESTORS) return undefined;
  seen.add(node);
  const self = { node, frame: file.frameAt(node) };
  const isScreen =
    !ROOT_FILE.test(file.path) && (!isFunction(node) || kindOf(bodyOf({ ...self, node })) === 'component');
  return firstOf(usesAcrossProject(node, file), (use) => {
    if (use.kind !== 'use') return use.kind === 'unseen' && isScreen ? self : undefined;
    const parent = rendererAround(use.frame);
    const isChosen =
      use.node.type === 'JSXOpeningElement' &&
      (use.frame !== parent ||
        branchesAround(use.node).length > 0 ||
        closest(use.node, ({ type }) => type === 'JSXAttribute'));
    if (parent && ROOT_FILE.test(parent.file.path) && !closest(use.node, ({ type }) => type === 'JSXAttribute'))
      return undefined;
    return parent && (isChosen ? use : remountOf(parent.unit.node, parent.file, seen));
  });
}
