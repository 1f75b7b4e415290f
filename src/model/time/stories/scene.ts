import { cached, lazy, uniqueBy } from '../../../collections.ts';
import { EFFECT_HOOK_NAME } from '../../../libraries/conventions.ts';
import { callReceiving, isCall, lastName, startOf, type Call } from '../../../syntax/ast.ts';
import type { Unit } from '../../../syntax/outline.ts';
import { setterUses, type State } from '../../react/state.ts';
import { roleOf } from '../../values/api.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { actionsIn, firstBatchOf, type Action, type Task, type Update, type Wait } from '../tasks/actions.ts';
import { batchesOf } from '../tasks/batches.ts';
import { effectRoutinesIn, writersOfCell, type Routine } from '../tasks/routines.ts';
import { isOfRow } from '../terms/lists.ts';
import { slicer, withoutContent } from '../terms/slices.ts';
import { cellsIn, leavesOf, mentions, type Cell, type Term } from '../terms/terms.ts';
import { ALWAYS, mountingOf, type Mounting } from '../tree/mounting.ts';
import type { Placement } from '../tree/placement.ts';
import { isChangeOf, type Copy, type Presumptions } from './copies.ts';

/** Something that is mounted under conditions, and is made or run anew when one of its terms changes. */
export interface Observer {
  conditions: Term[];
  terms: Term[];
}

/** A routine, cut down to what bears on the copy. */
export interface Player extends Observer {
  routine: Routine;
  task: Task;
  /** Whether it can start without a change that the scene knows of. */
  isSpontaneous: boolean;
  /** Whether it matters only in that it may renew a copy which is out of date. */
  onlyRenews: boolean;
  /** For an effect that is spontaneous: whether it is known to run while the reader is there. */
  isSurelyRerun: boolean;
}

/** What follows a wait. */
export interface Continuation {
  player: Player;
  task: Task;
  /** The tracked cells that it reads as they were when its callback began. */
  remembers: () => Cell[];
  /** Whether a listener has started it, rather than the routine's own run. */
  isOfListener: boolean;
}

/** The values of this many cells are followed from batch to batch. The others can hold anything. */
const MAX_TRACKED = 5;

/** Together they have at most this many writers. */
export const MAX_WRITERS = 10;

/** The part of a program that bears on one copy. */
export class Scene {
  readonly mounting: Mounting;
  readonly reader: Observer;
  /** The conditions under which the copy is read. */
  readonly conditions: Term[];
  readonly tracked = new Map<string, Cell>();
  /** For each tracked cell, when its owner mounts. */
  readonly owners = new Map<Cell, Observer>();
  readonly players: Player[];
  readonly effects: Player[];
  /** The dependencies, and the keys of rows, that are made of the cell in question. */
  readonly listedParts: Set<Term>;
  readonly observers: Observer[];
  /** The components whose renders something depends on. */
  readonly components: Set<Unit>;

  /** Leaves out of a term what no batch of the scene changes. */
  readonly slice: (term: Term) => Term;
  /** What follows each wait. */
  readonly batches = new Map<Wait, Continuation>();
  /** The cells that the reader, an effect or a condition looks at. */
  readonly watched: Set<string>;
  /** Whether the reader is mounted under a condition that the scene does not follow. */
  readonly hasUntrackedGate: boolean;
  /** Whether state decides if a writer runs, or if the copy is read. */
  readonly hangsOnState: boolean;
  private readonly followsRenders: boolean;
  private readonly listsOutsideValue: boolean;

  /** Without `isExact` no cell is tracked: the writers run in any world that there may be. */
  constructor(
    readonly copy: Copy,
    readonly presumptions: Presumptions | undefined,
    writers: Routine[],
    readonly isExact: boolean,
  ) {
    const { cell, renewedBy, reader, placement } = copy;
    this.mounting = mountingOf(reader, placement);
    const gates = [...(presumptions?.gates ?? []), ...this.conditionsOf(this.mounting)];
    const conditions = [...copy.conditions, ...(presumptions?.conditions ?? [])];
    const renewing = [...this.mounting.keys, ...renewedBy];
    this.followsRenders = renewing.flatMap(leavesOf).some(({ kind }) => kind === 'render');
    this.listsOutsideValue = cellsIn(renewing).some(({ kind }) => kind === 'outside');

    const changing = writers.filter((routine) => updatesOf(routine).some((update) => isChangeOf(update, copy)));
    const updates = changing.flatMap(updatesOf);
    const asked = cellsIn([
      ...updates.flatMap((update) => (update.cell.id === cell.id ? update.conditions() : [])),
      ...changing.flatMap((routine) => [...this.conditionsOfRoutine(routine), ...(routine.deps ?? [])]),
    ]);
    const guarding = cellsIn([...gates, ...conditions]);
    const listed = new Set(cellsIn(renewing).map(({ id }) => id));
    const routines = new Map(writers.toReversed().map((routine) => [routine.id, routine]));
    if (isExact) {
      // Only a value that can be set twice makes it matter what the cell held before.
      const setAlongside = updates
        .filter((update) => (this.followsRenders || listed.has(update.cell.id)) && mayRepeat(update))
        .map((update) => update.cell);
      const isSet = (other: Cell): boolean => updates.some((update) => update.cell.id === other.id);
      this.track([...guarding.filter(isSet), ...guarding, ...asked, ...setAlongside], routines);
    }
    const renewers = isExact ? this.renewersOf(renewing) : [];

    this.watched = new Set([cell.id, ...this.tracked.keys(), ...listed, ...guarding.map(({ id }) => id)]);
    const written = new Set([
      ...this.tracked.keys(),
      ...[...updates, ...renewers.flatMap(updatesOf)].map((update) => update.cell.id),
    ]);
    const shared = new Set(
      [...asked, ...(this.followsRenders ? guarding : [])].filter(({ id }) => this.watched.has(id)).map(({ id }) => id),
    );
    const isIn =
      (...sets: Set<string>[]) =>
      (leaf: Term): boolean =>
        leaf.kind === 'render' || (leaf.kind === 'cell' && sets.some((set) => set.has(leaf.cell.id)));
    this.slice = slicer(isIn(written, shared));

    const relevant = (terms: Term[]): Term[] =>
      terms.filter((term) => leavesOf(term).length === 0 || leavesOf(term).some(isIn(written, shared))).map(this.slice);
    this.reader = { conditions: relevant(gates), terms: relevant(renewing) };
    this.conditions = relevant(conditions);
    this.listedParts = new Set(
      relevant([...renewedBy, ...this.mounting.keys.filter(isOfRow)]).filter((term) => mentions(term, cell)),
    );
    this.hangsOnState = [...asked, ...guarding].some(({ kind }) => kind !== 'outside');
    this.hasUntrackedGate = gates.some((gate) => !this.isTracked(gate));
    for (const other of this.tracked.values()) {
      const mounting =
        other.kind === 'state' || other.kind === 'ref'
          ? mountingOf((other.value as Site).frame, other.placement)
          : ALWAYS;
      this.owners.set(other, { conditions: relevant(this.conditionsOf(mounting)), terms: relevant(mounting.keys) });
    }

    const rank = ({ kind }: Routine): number => (kind === 'cleanup' ? 0 : kind === 'element' ? 1 : 2);
    const players = [...routines.values()]
      .sort((a, b) => rank(a) - rank(b) || startOf(a.site.node) - startOf(b.site.node))
      .flatMap((routine) => (isExact ? [routine] : this.batchesAlone(routine, relevant)))
      .flatMap((routine) => this.playerOf(routine, relevant, false) ?? []);
    const isPlayed = ({ id }: Routine): boolean =>
      players.some(({ routine, isSpontaneous }) => routine.id === id && !isSpontaneous);
    this.players = [
      ...players,
      ...renewers.flatMap((routine) => (!isPlayed(routine) && this.playerOf(routine, relevant, true)) || []),
    ];
    this.effects = this.players.filter(
      ({ routine, isSpontaneous }) => isExact && routine.deps && (!isSpontaneous || routine.kind === 'element'),
    );
    this.observers = [...this.owners.values(), this.reader, ...this.effects];
    this.components = new Set(
      this.observers
        .flatMap(({ terms }) => terms.flatMap(leavesOf))
        .flatMap((leaf) => (leaf.kind === 'render' ? leaf.component : [])),
    );
  }

  /** Takes cells in their order, as long as they and their writers are few. */
  private track(cells: Cell[], routines: Map<string, Routine>): void {
    this.tracked.set(this.copy.cell.id, this.copy.cell);
    for (const cell of uniqueBy(cells, ({ id }) => id)) {
      if (
        this.tracked.size >= MAX_TRACKED ||
        this.tracked.has(cell.id) ||
        (cell.kind !== 'state' && cell.kind !== 'ref')
      )
        continue;
      if (cell.kind === 'state' && setterUses(cell.value as State).length > MAX_WRITERS) continue;
      const { writers } = writersOfCell(cell, 'own');
      if (routines.size + writers.length > MAX_WRITERS) continue;
      this.tracked.set(cell.id, cell);
      for (const routine of writers.flatMap((writer) => writer.routines())) cached(routines, routine.id, () => routine);
    }
  }

  /** The effects that may answer a change by renewing the copy. */
  private renewersOf(renewing: Term[]): Routine[] {
    const { reader, placement } = this.copy;
    const routines = this.followsRenders
      ? updatingEffectsIn(reader, placement)
      : uniqueBy(cellsIn(renewing), ({ id }) => id)
          .filter((cell) => cell.kind === 'state' && isSetInEffect(cell))
          .flatMap((cell) =>
            writersOfCell(cell, 'own')
              .writers.filter(({ kind }) => kind === 'effect')
              .flatMap((writer) => writer.routines()),
          );
    return uniqueBy(
      routines.filter(({ kind, deps }) => kind === 'effect' && deps),
      ({ id }) => id,
    );
  }

  private conditionsOf({ conditions, wrappers }: Mounting): Term[] {
    return [...conditions, ...wrappers.flatMap((wrapper) => this.presumptions?.showsChildren(wrapper) ?? [])];
  }

  private conditionsOfRoutine({ mounting, element }: Routine): Term[] {
    return [...this.conditionsOf(mounting), ...((element && this.presumptions?.isEnabled(element)) ?? [])];
  }

  /** Whether a term changes only with the tracked cells. */
  private isTracked(term: Term): boolean {
    return leavesOf(term).every((leaf) => {
      if (leaf.kind !== 'cell') return leaf.kind === 'unknown' && leaf.moment !== 'batch' && !leaf.novelty;
      return (
        this.tracked.has(leaf.cell.id) ||
        (leaf.cell.kind === 'state' && setterUses(leaf.cell.value as State).length === 0)
      );
    });
  }

  /** Each batch that makes the change, as a routine of its own that does only what is certain. */
  private batchesAlone(routine: Routine, relevant: (terms: Term[]) => Term[]): Routine[] {
    return batchesOf(this.pruned(routine.task), (update) => isChangeOf(update, this.copy)).map(
      ({ update, waits, certain, possible }) => {
        const conditions = relevant(update.conditions());
        const mayRenew = possible.some((action) => action.kind !== 'set' || action.cell.id !== update.cell.id);
        // An update that may come too can undo a certain one, as when a flag is toggled twice.
        const mayBeUndone = (action: Action): boolean =>
          !this.presumptions &&
          action.kind === 'set' &&
          action.cell.id !== update.cell.id &&
          possible.some((other) => other.kind === 'set' && other.cell.id === action.cell.id);
        const task: Task = [
          ...waits.slice(-1).map((wait) => ({ ...wait, conditions: () => [], repeats: false })),
          ...certain
            .filter((action) => !mayBeUndone(action))
            .map((action) => ({ ...action, conditions: () => conditions })),
          ...(mayRenew ? [{ ...update, kind: 'call' as const, mayUpdate: true }] : []),
        ];
        return { ...routine, task, isSure: routine.isSure && waits.every(({ arrival }) => arrival !== 'callback') };
      },
    );
  }

  private playerOf(routine: Routine, relevant: (terms: Term[]) => Term[], onlyRenews: boolean): Player | undefined {
    const task = this.isExact ? this.pruned(onlyRenews ? firstBatchOf(routine.task) : routine.task) : routine.task;
    if (!actionsIn(task).some(({ kind }) => kind === 'set')) return undefined;
    const { mounting, deps } = routine;
    const conditions = this.conditionsOfRoutine(routine);
    const terms = [...mounting.keys, ...(deps ?? [])];
    // A component that cannot be read may mount its children whenever it likes.
    const isHeld = this.presumptions
      ? !mounting.isFollowed && routine.kind !== 'element'
      : !mounting.isFollowed || mounting.wrappers.length > 0;
    const mayRunOnMount = this.mounting.conditions.length === 0 && this.mounting.isFollowed;
    const isSpontaneous =
      !onlyRenews &&
      (!this.isExact || !deps || isHeld || ![...conditions, ...terms].every((term) => this.isTracked(term)));
    const player = {
      routine,
      task,
      conditions: relevant(conditions),
      terms: relevant(terms),
      isSpontaneous,
      onlyRenews,
      isSurelyRerun:
        cellsIn(deps ?? []).some(({ kind, value }) => kind === 'state' && setterUses(value as State).length > 0) ||
        mayRunOnMount,
    };
    this.addContinuations(player, task, false);
    return player;
  }

  private addContinuations(player: Player, actions: Task, isUnderListener: boolean): void {
    let isOfListener = isUnderListener;
    for (const [place, action] of actions.entries()) {
      if (action.kind === 'start') this.addContinuations(player, action.task, isOfListener);
      if (action.kind !== 'wait') continue;
      const task = actions.slice(place + 1);
      const remembers = lazy(() => (this.isExact ? this.trackedStateIn([action, ...actionsIn(task)]) : []));
      this.batches.set(action, { player, task, isOfListener, remembers });
      isOfListener ||= action.repeats;
    }
  }

  private trackedStateIn(actions: Action[]): Cell[] {
    const terms = new Set(
      actions.flatMap((each) => [...each.conditions(), ...(each.kind === 'set' ? [each.value()] : [])]),
    );
    const cells = [...new Set([...terms].flatMap(leavesOf))].flatMap((leaf) =>
      leaf.kind === 'cell' && !leaf.isQueued && leaf.cell.kind !== 'ref' && this.tracked.has(leaf.cell.id)
        ? leaf.cell
        : [],
    );
    return uniqueBy(cells, ({ id }) => id);
  }

  private pruned(task: Task): Task {
    const kept = task.flatMap((action): Task => {
      if (action.kind === 'wait') return [action];
      if (action.kind === 'set' && this.watched.has(action.cell.id)) return [action];
      if (action.kind === 'set')
        return this.followsRenders && action.cell.kind !== 'ref'
          ? [{ ...action, value: lazy(() => withoutContent(action.value())) }]
          : [];
      if (action.kind === 'call')
        return (action.mayUpdate && (this.followsRenders || this.listsOutsideValue)) || this.ends(action)
          ? [action]
          : [];
      const inner = this.pruned(action.task);
      return inner.length > 0 ? [{ ...action, task: inner }] : [];
    });
    return kept.slice(0, kept.findLastIndex(({ kind }) => kind !== 'wait') + 1);
  }

  ends({ site }: Action): boolean {
    return (
      site.frame.file === this.copy.reader.file &&
      isCall(site.node) &&
      (this.copy.isEndedBy?.(site as Site<Call>) ?? false)
    );
  }
}

const knownEffects = new WeakMap<Placement, Map<Frame, Routine[]>>();

/** The effects that write something before their first wait. */
const updatingEffectsIn = (reader: Frame, placement: Placement): Routine[] =>
  cached(
    cached(knownEffects, placement, () => new Map<Frame, Routine[]>()),
    reader,
    () =>
      effectRoutinesIn(reader, placement).filter(({ task }) => firstBatchOf(task).some(({ kind }) => kind === 'set')),
  );

/** Going by where its setter is written, which spares following it. */
function isSetInEffect({ value }: Cell): boolean {
  const { file } = (value as State).frame;
  const isEffect = (unit: Unit | undefined): boolean =>
    unit !== undefined &&
    (EFFECT_HOOK_NAME.test(lastName(callReceiving(unit.node)?.callee ?? unit.node) ?? '') || isEffect(unit.parent));
  return setterUses(value as State).some((use) => isEffect(file.scopes.unitOf(use)));
}

export const updatesOf = ({ task }: Routine): Update[] => actionsIn(task).filter((action) => action.kind === 'set');

/** Whether an update gives a constant, or an action that may lead to one. */
function mayRepeat({ cell, value }: Update): boolean {
  const isReducer = cell.kind === 'state' && roleOf(cell.value as Site<Call>) === 'reducer';
  return isReducer || leavesOf(value()).length === 0;
}
