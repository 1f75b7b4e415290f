import { cached } from '../../../collections.ts';
import { isAtLeast } from '../../../project/versions.ts';
import { startOf } from '../../../syntax/ast.ts';
import type { Unit } from '../../../syntax/outline.ts';
import type { Site } from '../../values/frame.ts';
import type { SourceFile } from '../../values/source-file.ts';
import type { Answer } from '../answers.ts';
import { actionsIn, type Action, type Task, type Update, type Wait } from '../tasks/actions.ts';
import { holdsBoolean, initialValueOf } from '../tasks/updates.ts';
import { Evaluation, knownConstant, type Known, type Reader } from '../terms/evaluation.ts';
import { idOf, leavesOf, newId, type Cell, type Term } from '../terms/terms.ts';
import { isChangeOf, mayChange, readingOf } from './copies.ts';
import type { Observer, Player, Scene } from './scene.ts';
import { shapeOf, type Waiting, type World } from './worlds.ts';

// Plays one event as React would: its batch, the render that follows, the effects that this render makes run, and so
// on until all is quiet. Then it asks whether the copy is out of date.

/** A handler or effect that starts, a wait that ends, or with neither the first render. */
export interface Happening {
  player?: Player;
  wait?: Wait;
}

/** One batch as it runs. */
interface Running extends Happening {
  player: Player;
  isSure: boolean;
  remembered: Waiting['remembered'];
  /** What its conditions have read of refs. */
  refs: Map<Term, Known>;
}

/** The update that changes the cell in question. */
export interface Change extends Running {
  update: Update;
}

/** Effects that set state are followed for this many renders. */
const MAX_RENDERS = 5;

export class Turn {
  /** The last change since the copy was taken, and any change that found the reader mounted. */
  change: Change | undefined;
  changeWhileMounted: Change | undefined;
  /** The state that changed, and the releases that ran. */
  readonly effects = new Set<string>();
  /** Whether the copy stays only if some state is set to what it holds already, which the code does not show. */
  assumesSameValue = false;
  /** Whether it stays only if a listed part of the changed cell is the same, which the code does not show. */
  assumesSamePart = false;
  /** Whether code ran that may set state out of sight. */
  mayUpdateUnseen = false;
  changedFields: string[] = [];
  /** Whether one of them is now something surely new. */
  hasNewField = false;
  /** The cell's value in the copy. */
  copied: Known | undefined;
  readonly evaluation: Evaluation;
  private readonly values: Map<string, Known>;
  private readonly waiting: Map<Wait, Waiting>;
  private readonly past: Set<Player>;
  private readonly queued = new Map<string, { cell: Cell; value: Known; change: Change }>();
  private readonly views = new Map<Observer, Known[] | undefined>();
  private readonly renders = new Map<Unit, Known>();
  private changed: Cell[] = [];
  private readonly due: Player[] = [];
  private isFirst = false;
  private isEnded: boolean;

  constructor(
    private readonly scene: Scene,
    world: World,
    choose: () => boolean,
  ) {
    this.evaluation = new Evaluation(choose);
    this.values = new Map(world.values);
    this.waiting = new Map(world.waiting);
    this.past = new Set(world.past);
    this.isEnded = world.isEnded;
  }

  /** Whether effects were still due after the last render that is followed. */
  get isUnfinished(): boolean {
    return this.due.length > 0;
  }

  /** Returns whether the event can happen on this way. */
  play({ player, wait }: Happening): boolean {
    this.isFirst = !player;
    if (!player) this.render();
    else {
      // A cleanup runs when its conditions held before, and may hold no longer.
      if (!wait && player.routine.kind !== 'cleanup' && !this.evaluation.holds(player.conditions, this.read))
        return false;
      for (const observer of this.scene.observers) this.views.set(observer, this.viewOf(observer));
      this.copied = this.views.get(this.scene.reader) && this.valueOf(this.scene.copy.cell);
      if (!this.scene.isExact && !this.copied) return false;
      if (wait) {
        if (!this.resume(player, wait)) return false;
      } else this.start(player, player.routine.isSure && (!player.routine.deps || player.isSurelyRerun));
      this.commit();
    }
    for (let count = 0; count < MAX_RENDERS && this.due.length > 0; count++) {
      const due = this.due.splice(0);
      for (const effect of due) if (!effect.onlyRenews) this.start(effect, effect.routine.isSure);
      this.commit();
      for (const effect of due) {
        if (!effect.onlyRenews || !this.change) continue;
        this.start(effect, false);
        this.commit();
      }
    }
    return true;
  }

  /** "Does the copy now give something else than a new one would?" */
  isOutOfDate(): Answer {
    const { copied, evaluation, scene } = this;
    const { cell } = scene.copy;
    if (!copied || !this.change || this.isEnded) return 'no';
    const inCopy: Reader = (leaf, isSpread) =>
      leaf.kind === 'cell' && leaf.cell.id === cell.id ? copied : this.read(leaf, isSpread);
    const differs = (term: Term): Answer =>
      evaluation.differ(evaluation.of(term, inCopy), evaluation.of(term, this.read));
    const reading = readingOf(scene.copy);
    const parts = reading.parts.filter((part) => differs(part) !== 'no');
    const answer = parts.length > 0 && evaluation.holds(scene.conditions, this.read) ? differs(reading.value) : 'no';
    this.changedFields = parts.map((part) => (part.kind === 'member' ? part.key : ''));
    this.hasNewField = parts
      .map((part) => evaluation.of(part, this.read))
      .some((known) => known.kind === 'constant' || (known.kind === 'symbol' && known.novelty === 'new'));
    // Nothing shows that what comes from outside is ever empty.
    const takesEmptyValue = [copied, this.valueOf(cell)].some(
      (known) =>
        known.kind === 'symbol' && !known.isBoolean && evaluation.truthSoFar(evaluation.settled(known)) === false,
    );
    return answer === 'yes' && takesEmptyValue && this.scene.isExact ? 'unknown' : answer;
  }

  /** Whether the copy has outlived an update. */
  outlived(update: Update): boolean {
    return this.change?.update === update && !this.isEnded;
  }

  get world(): World {
    const values = [...this.scene.tracked].map(([id, cell]): [string, Known] => [
      id,
      shapeOf(this.valueOf(cell), id, this.evaluation),
    ]);
    return { values: new Map(values), waiting: this.waiting, isEnded: this.isEnded, past: this.past };
  }

  private valueOf(cell: Cell): Known {
    const known = this.values.get(cell.id);
    if (known) return known;
    const initial = this.isFirst && cell.kind === 'state' && initialValueOf(cell);
    const unknown: Known = { kind: 'symbol', id: cell.id, isBoolean: holdsBoolean(cell) };
    if (!initial) return unknown;
    this.values.set(cell.id, unknown); // ends cycles
    return this.values.set(cell.id, this.evaluation.of(this.scene.slice(initial), this.read)).get(cell.id) as Known;
  }

  private readonly read: Reader = (leaf) => {
    if (leaf.kind === 'render') return this.renders.get(leaf.component) ?? knownConstant(0);
    return (leaf.isQueued && this.queued.get(leaf.cell.id)?.value) || this.valueOf(leaf.cell);
  };

  private areSame(a: Known, b: Known, term?: Term): boolean {
    const isPart = term !== undefined && this.scene.listedParts.has(term);
    return this.evaluation.areSame(a, b, () =>
      isPart ? (this.assumesSamePart = true) : (this.assumesSameValue = true),
    );
  }

  private start(player: Player, isSure: boolean): void {
    if (this.scene.presumptions)
      this.callOff(player, (wait) => wait.repeats || !this.scene.batches.get(wait)?.isOfListener);
    this.past.add(player);
    this.evaluation.run++;
    this.perform(player.task, { player, isSure, remembered: new Map(), refs: new Map() });
  }

  private callOff(player: Player, test: (wait: Wait) => boolean): void {
    for (const wait of this.waiting.keys())
      if (this.scene.batches.get(wait)?.player === player && test(wait)) this.waiting.delete(wait);
  }

  private resume(player: Player, wait: Wait): boolean {
    const { isMany, isSure, remembered } = this.waiting.get(wait) as Waiting;
    if (!this.scene.isExact) this.waiting.clear();
    if (!wait.repeats && !(isMany && this.evaluation.assume('another run waits'))) this.waiting.delete(wait);
    this.evaluation.run++;
    const running = {
      player,
      wait,
      isSure: isSure && wait.arrival !== 'callback',
      remembered,
      refs: new Map<Term, Known>(),
    };
    // The conditions on the way to the wait held when it began, whatever has changed since.
    const before: Reader = (leaf) =>
      leaf.kind === 'cell' && leaf.cell.kind === 'ref'
        ? cached(running.refs, leaf, () => this.unknownBefore(idOf(leaf)))
        : this.readIn(running, wait, leaf, true);
    const held = wait
      .conditions()
      .filter((term) => !leavesOf(term).some((leaf) => leaf.kind === 'unknown' && leaf.isOfControlFlow));
    if (!this.evaluation.holds(held.map(this.scene.slice), before)) return false;
    this.perform(this.scene.batches.get(wait)?.task ?? [], running);
    return true;
  }

  private unknownBefore(id: string): Known {
    return { kind: 'symbol', id: `${id} before ${this.evaluation.run}`, novelty: 'free' };
  }

  /** What state is to the code of an action, which may belong to an earlier render. */
  private readIn(
    { wait, remembered, player }: Running,
    { current }: Action,
    leaf: Parameters<Reader>[0],
    isCondition: boolean,
  ): Known {
    if (leaf.kind === 'render' || leaf.isQueued || leaf.cell.kind === 'ref') return this.read(leaf, false);
    const { id } = leaf.cell;
    if (current && !current.has(id)) return remembered.get(id) ?? this.unknownBefore(id);
    if (!wait) return this.read(leaf, false);
    // Unless it sets the state itself, a callback mostly finds it as it left it.
    const isAsItWas =
      this.scene.presumptions &&
      !remembered.has(id) &&
      !isCondition &&
      !actionsIn(player.task).some(
        (action) =>
          action.kind === 'set' && action.cell.id === id && startOf(action.site.node) < startOf(wait.site.node),
      );
    const isListed = wait.arrival === 'listener' && current && this.scene.presumptions;
    return isAsItWas || isListed ? this.read(leaf, false) : (remembered.get(id) ?? this.unknownBefore(id));
  }

  private perform(task: Task, running: Running): void {
    const { evaluation, scene } = this;
    for (const action of task) {
      // A ref that a condition has read may be written by the code under it.
      const inCondition: Reader = (leaf) =>
        leaf.kind === 'cell' && leaf.cell.kind === 'ref'
          ? cached(running.refs, leaf, () => this.read(leaf, false))
          : this.readIn(running, action, leaf, true);
      const inValue: Reader = (leaf, isSpread) =>
        isSpread && scene.presumptions ? this.read(leaf, true) : this.readIn(running, action, leaf, false);
      if (action.kind === 'start') this.perform(action.task, running);
      else if (action.kind === 'call' && !scene.ends(action)) this.mayUpdateUnseen = true;
      else if (!evaluation.holds(action.conditions().map(scene.slice), inCondition)) continue;
      else if (action.kind === 'wait') return this.wait(action, running, inCondition);
      else if (action.kind === 'set') this.set(action, evaluation.of(scene.slice(action.value()), inValue), running);
      else {
        this.isEnded = true;
        this.effects.add('released');
      }
    }
  }

  private wait(wait: Wait, { isSure }: Running, read: Reader): void {
    const isMany = !this.scene.presumptions && this.waiting.has(wait);
    const cells = isMany ? [] : (this.scene.batches.get(wait)?.remembers() ?? []);
    const remembered = cells.map((cell): [string, Known] => [
      cell.id,
      shapeOf(read({ kind: 'cell', cell }, false), `${cell.id} then`, this.evaluation),
    ]);
    this.waiting.set(wait, { isMany, isSure, remembered: new Map(remembered) });
  }

  private set(update: Update, given: Known, running: Running): void {
    const { cell } = update;
    const value =
      given.kind === 'symbol' && holdsBoolean(cell) ? knownConstant(this.evaluation.isTruthy(given)) : given;
    // Each callback of a promise is a microtask of its own, and React may render between two.
    const isNextLink = update.link && [...this.queued.values()].some((each) => each.change.update.link !== update.link);
    if (isNextLink && this.evaluation.assume('renders between callbacks')) this.commit();
    const change = { ...running, update };
    if (cell.kind === 'ref') return this.apply(cell, value, change);
    // Of two updates in one batch, the story cites the one that writes what is read.
    const earlier = this.queued.get(cell.id)?.change;
    const isBeside = earlier && isChangeOf(update, this.scene.copy) && !mayChange(update, this.scene.copy);
    this.queued.set(cell.id, { cell, value, change: isBeside ? earlier : change });
    if (running.wait && !batchesAfterWaits(update.site.frame.file)) this.commit();
  }

  private apply(cell: Cell, value: Known, change: Change): void {
    this.values.set(cell.id, value);
    if (cell.id !== this.scene.copy.cell.id) return;
    this.change = isChangeOf(change.update, this.scene.copy) ? change : undefined;
    if (this.copied) this.changeWhileMounted = change;
  }

  /** React passes over an update that leaves state as it is, and renders once for all the others. */
  private commit(): void {
    const { scene } = this;
    const reader = scene.copy.placement.componentAround(scene.copy.reader);
    this.changed = [];
    for (const { cell, value, change } of this.queued.values()) {
      if (!scene.watched.has(cell.id) && this.changed.some((other) => ownerOf(other) === reader)) continue;
      if (this.areSame(this.valueOf(cell), value)) continue;
      this.changed.push(cell);
      this.effects.add(cell.id);
      this.apply(cell, value, change);
    }
    this.queued.clear();
    if (this.changed.length > 0) this.render();
  }

  private render(): void {
    const { scene } = this;
    for (const component of scene.components)
      if (this.rendersAgain(component)) this.renders.set(component, knownConstant(newId()));
    for (const [cell, owner] of [...scene.owners].sort(([, a], [, b]) => a.conditions.length - b.conditions.length)) {
      const initial = this.update(owner) === 'anew' && initialValueOf(cell);
      if (initial) this.values.set(cell.id, this.evaluation.of(scene.slice(initial), this.read));
    }
    const reader = this.update(scene.reader);
    if (reader !== 'same') {
      this.copied = reader === 'anew' ? this.valueOf(scene.copy.cell) : undefined;
      this.change = undefined;
      this.isEnded = false;
    }
    for (const player of scene.effects) {
      const wasMounted = this.views.get(player) !== undefined;
      const outcome = this.update(player);
      const runs = player.routine.kind === 'cleanup' ? wasMounted && outcome !== 'same' : outcome === 'anew';
      if (runs) this.due.push(player);
      if (outcome === 'absent' && scene.presumptions) this.callOff(player, ({ repeats }) => repeats);
    }
  }

  private rendersAgain(component: Unit): boolean {
    if (this.changed.some((cell) => ownerOf(cell) === component)) return true;
    const isBelow = (cell: Cell): boolean =>
      cell.kind === 'state' &&
      cell.placement.renderersAbove((cell.value as Site).frame).some(({ unit }) => unit === component);
    if (this.changed.every(isBelow)) return false;
    // State of a parent, a provider or a store renders it unless a memo or a selector is in the way.
    const isSpared = this.evaluation.assume(`spares ${idOf(component)}`);
    this.assumesSameValue ||= isSpared;
    return !isSpared;
  }

  private viewOf({ conditions, terms }: Observer): Known[] | undefined {
    return this.evaluation.holds(conditions, this.read)
      ? terms.map((term) => this.evaluation.of(term, this.read))
      : undefined;
  }

  private update(observer: Observer): 'absent' | 'same' | 'anew' {
    const [before, now] = [this.views.get(observer), this.viewOf(observer)];
    this.views.set(observer, now);
    if (!now) return 'absent';
    return before?.every((value, index) => this.areSame(value, now[index] as Known, observer.terms[index]))
      ? 'same'
      : 'anew';
  }
}

const ownerOf = ({ kind, value, placement }: Cell): Unit | undefined =>
  kind === 'state' ? placement.componentAround((value as Site).frame) : undefined;

/** Before version 18, React renders at once for each update that comes after a wait. */
const batchesAfterWaits = (file: SourceFile): boolean => isAtLeast(file.environment.versionOf('react'), '18.0.0');
