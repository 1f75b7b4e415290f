import { cached, lazy, take } from '../../../collections.ts';
import { EFFECT_HOOKS } from '../../../libraries/hooks.ts';
import { isPath, type Call, type Node, type TSESTree } from '../../../syntax/ast.ts';
import { depsOf } from '../../react/effects.ts';
import { calleeApi, followedCalleeApi, hookCallsIn, hookResultOf, roleOf } from '../../values/api.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { argumentOf, calleeOf, leavesFile, memberOf, rootOf } from '../../values/values.ts';
import { bodyCalledAt } from '../terms/builder.ts';
import { identityOf, renderOf } from '../terms/expressions.ts';
import { constant, idOf, newId, unknownTerm, type Cell, type Term } from '../terms/terms.ts';
import { placementsOf } from '../tree/ancestors.ts';
import { ALWAYS, mountingAt, mountingOf, within, type Mounting, type Wrapper } from '../tree/mounting.ts';
import type { Placement } from '../tree/placement.ts';
import { actionsIn, type Task } from './actions.ts';
import { START, TaskBuilder, cellsListedIn } from './builder.ts';
import { CauseFinder, type CauseKind, type Entry } from './causes.ts';

/** A task, and what makes it run. */
export interface Routine {
  /** The same for every way of reaching it. */
  id: string;
  placement: Placement;
  kind: CauseKind;
  /** The place to cite as its cause. */
  site: Site;
  /** Of the element that has the handler or the ref, or of the component that has the effect. */
  mounting: Mounting;
  /** For an effect, what makes it run again. Undefined where it can run at any time. */
  deps: Term[] | undefined;
  /** Whether it is known to run whenever its conditions allow. */
  isSure: boolean;
  /** Whether it is a store's action or a library's change, which does not depend on where the reader is. */
  isShared?: boolean;
  task: Task;
  /** The element that has the handler. */
  element?: Wrapper;
}

/** One way in which a cell is written. Following it is put off until its routines are wanted. */
export interface Writer {
  /** The setter call, the assignment or the `ref` attribute. */
  node?: Node;
  kind: CauseKind;
  routines: () => Routine[];
}

export interface Writers {
  writers: Writer[];
  /** Whether searching the project could tell more of them. */
  hasDistantUsers: boolean;
}

/** The causes that tell most come first. */
const ORDER: CauseKind[] = ['handler', 'effect', 'element', 'cleanup', 'unseen'];

/** Where to look for the users of a context, a store or a hook: nowhere, in the cell's placement, or in the project. */
export type Distance = 'own' | 'placement' | 'project';

const knownWriters = new WeakMap<Placement, Map<string, Writers>>();
const knownRoutines = new WeakMap<Placement, Map<string, Routine>>();

/** A caller in another file is placed in this many ways. */
const MAX_PLACEMENTS = 2;

/** All that writes a cell. Each routine is the same object for every cell that it writes. */
export function writersOfCell(cell: Cell, reach: Distance): Writers {
  if (cell.kind === 'outside')
    return { writers: [{ kind: 'library', routines: () => [changeByLibrary(cell)] }], hasDistantUsers: false };
  const above = cell.placement.above((cell.value as Site).frame);
  const own = writersIn({ ...cell, placement: above }, false);
  if (!own.hasDistantUsers || reach === 'own') return own;
  return reach === 'project' ? writersIn({ ...cell, placement: above }, true) : writersIn(cell, false);
}

function writersIn(cell: Cell, searchesProject: boolean): Writers {
  const known = cached(knownWriters, cell.placement, () => new Map<string, Writers>());
  return cached(known, `${cell.id} ${searchesProject}`, () => {
    const finder = new CauseFinder(searchesProject);
    finder.ofCell(cell);
    const placed = (entry: Entry): Entry[] =>
      searchesProject && entry.kind !== 'unseen'
        ? [...take(placementsOf(entry.site.frame, entry.placement), MAX_PLACEMENTS + 1)].map((placement, index) => ({
            ...entry,
            placement: index < MAX_PLACEMENTS ? placement : entry.placement,
          }))
        : [entry];
    const writers = finder.entries
      .toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
      .map((entry) => ({
        kind: entry.kind,
        node: (entry.writer ?? entry.site).node,
        routines: lazy(() => placed(entry).flatMap((each) => routinesAt(each, cell))),
      }));
    return { writers, hasDistantUsers: finder.hasDistantUsers };
  });
}

function routinesAt(entry: Entry, cell: Cell): Routine[] {
  const { kind, site, callback, writer, placement } = entry;
  const blind = (value: Term): Task => [{ kind: 'set', site: writer ?? site, ...START, cell, value: () => value }];
  if (kind === 'element') {
    const attached = {
      ...routineAt(entry),
      task: blind({ kind: 'unknown', id: newId(), moment: 'batch', novelty: 'new' }),
    };
    return [attached, { ...attached, id: `${attached.id} detached`, kind: 'cleanup', task: blind(constant(null)) }];
  }
  const routine = callback && routineAt(entry);
  const writes = (task: Task): boolean =>
    actionsIn(task).some(
      (action) => action.kind === 'set' && action.cell.id === cell.id && (!writer || action.site.node === writer.node),
    );
  if (routine && writes(routine.task)) return [routine];
  // The way from the callback down to the write is lost, so the write counts by itself.
  const alone = writer && !isPath(writer.node) ? new TaskBuilder(placement).taskAt(writer) : [];
  return [
    {
      id: newId(),
      placement,
      kind: 'unseen',
      site,
      mounting: ALWAYS,
      deps: undefined,
      isSure: false,
      task: writes(alone) ? alone : blind(unknownTerm('batch')),
    },
  ];
}

function routineAt({ kind, site, citedAt, callback, placement, isShared }: Omit<Entry, 'writer'>): Routine {
  const known = cached(knownRoutines, placement, () => new Map<string, Routine>());
  return cached(known, [site.node, site.frame, callback ?? site.node].map(idOf).join() + kind + isShared, () => {
    const own =
      kind === 'handler' || kind === 'element'
        ? mountingAt({ node: site.node.parent as Node, frame: site.frame }, placement)
        : ALWAYS;
    const mounting = kind === 'unseen' ? ALWAYS : within(mountingOf(site.frame, placement), own);
    const { deps, listed, isSure } =
      kind === 'effect' || kind === 'cleanup'
        ? scheduleOf(site as Site<Call>, placement)
        : { deps: kind === 'element' ? [] : undefined, listed: undefined, isSure: kind !== 'unseen' };
    const task = callback ? new TaskBuilder(placement, listed).taskOf(callback, site) : [];
    const called = kind === 'effect' || !callback ? site : rootOf(callback);
    const id = [
      kind,
      idOf(site.node),
      placement.instanceOf(site.frame),
      idOf('node' in called ? called.node : called),
    ].join();
    return {
      id,
      placement,
      kind,
      isShared,
      site: (kind === 'handler' && citedAt) || site,
      mounting,
      deps,
      isSure,
      task,
      element:
        kind === 'handler'
          ? { node: site.node.parent as TSESTree.JSXOpeningElement, frame: site.frame, placement }
          : undefined,
    };
  });
}

function scheduleOf(
  call: Site<Call>,
  placement: Placement,
): Pick<Routine, 'deps' | 'isSure'> & { listed?: Set<string> } {
  const hook = EFFECT_HOOKS.get(followedCalleeApi(call));
  if (hook?.deps === 'once') return { deps: [], isSure: true };
  const deps = hook?.deps === 'argument' ? depsOf(call) : undefined;
  if (deps?.kind === 'every-render') return { deps: [renderOf(call.frame, placement)], isSure: true };
  if (deps?.kind !== 'list' || hook?.skipsRuns) return { deps: undefined, isSure: false };
  return {
    deps: deps.values.map((dep) => identityOf(dep, placement)),
    listed: cellsListedIn(deps.values, placement),
    isSure: true,
  };
}

/** The effects of a component, and of the hooks of its own file that it calls. */
export function effectRoutinesIn(renderer: Frame, placement: Placement): Routine[] {
  return hookCallsIn(renderer).flatMap((site) => {
    if (roleOf(site)) return [];
    if (EFFECT_HOOKS.has(calleeApi(site)))
      return routineAt({ kind: 'effect', site, callback: argumentOf(site, 0), placement });
    const body = !leavesFile(calleeOf(site)) && bodyCalledAt(site);
    return body ? effectRoutinesIn(body, placement) : [];
  });
}

/** A hook that cannot be read may return something else at any time. */
function changeByLibrary(cell: Cell): Routine {
  const site = rootOf(cell.value) as Site;
  const value = unknownTerm('batch');
  return {
    id: cell.id,
    placement: cell.placement,
    kind: 'library',
    isShared: hookResultOf(cell.value) === 'changes' || hookResultOf(memberOf(cell.value, 'data')) === 'changes',
    site,
    mounting: ALWAYS,
    deps: undefined,
    isSure: false,
    task: [{ kind: 'set', site, ...START, cell, value: () => value }],
  };
}
