import { LISTENER_SET } from '../../src/libraries/subscriptions.ts';
import { bodiesOf, effectsOf, isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import {
  allRuns,
  callsOf,
  guardsOnStack,
  stackOf,
  timingOf,
  type Run,
  type Step,
} from '../../src/model/react/execution.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { currentOf, setterUses, stateSetAt } from '../../src/model/react/state.ts';
import { CallIndex } from '../../src/model/resources/call-index.ts';
import { cleanupAt, type Cleanup } from '../../src/model/resources/cleanups.ts';
import { endsByItself } from '../../src/model/resources/lifetimes.ts';
import { attemptAt, isReleaseName, pathFromHandle, type Mismatch } from '../../src/model/resources/releases.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { startedBy, type Started } from '../../src/model/resources/started.ts';
import { runsOnlyWhileMounted } from '../../src/model/resources/unmounting.ts';
import { usesOfName } from '../../src/model/values/flow.ts';
import { callsIn, callsWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { perFile, perFrame } from '../../src/model/values/source-file.ts';
import { subscriptionAt, targetOfCall } from '../../src/model/values/subscriptions.ts';
import { isCallValue, rootOf, valueOf } from '../../src/model/values/values.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  endOf,
  invocationOf,
  isFunction,
  receiverOf,
  startOf,
  unwrap,
  type Call,
} from '../../src/syntax/ast.ts';
import { areAlternatives, exitsAfter, exitsOf, guardsOf, type Exit } from '../../src/syntax/control-flow.ts';
import { diesWithItsTarget, runsOncePerMount } from './owned-targets.ts';
import { Ownership } from './ownership.ts';
import { mistimingOf } from './timing.ts';

export type LeakCause =
  | Mismatch
  | 'no-cleanup'
  | 'not-in-cleanup'
  | 'early-exit'
  | 'returned-object'
  | 'release-dropped'
  | 'released-at-once'
  | 'overwritten'
  | 'kept-in-state'
  | 'ref-cleared'
  | 'arrives-late'
  | 'not-on-unmount';

export interface Leak {
  effect: Effect;
  /** The effect's function. */
  body: Frame;
  started: Started;
  /** The call to report: the one that subscribes, or the call of the helper that does. */
  call: Step<Call>;
  cause: LeakCause;
  /** The code that shows the cause. */
  evidence: Site | undefined;
}

export type Verdict = Pick<Leak, 'cause' | 'evidence'>;

export const leaksOf = perFile((file): Leak[] =>
  effectsOf(file).flatMap((effect) =>
    bodiesOf(effect).flatMap((body) =>
      startedBy(body).flatMap((started) => {
        const stack = stackOf(started) as Step<Call>[];
        const own = stack.find(
          (step) => isOwnCode(step, effect) || (step.frame.unit === body.unit && !effect.isWrapped),
        );
        if (!own || own.frame.file !== file || endsByItself(started, body)) return [];
        const verdict = new Inquiry(effect, body, started).verdict();
        if (!verdict) return [];
        // A helper that hands back the release is right; its caller is not. Other files' faults are not told here.
        const isCallersFault =
          verdict.cause === 'release-dropped' ||
          verdict.cause === 'returned-object' ||
          verdict.cause === 'early-exit' ||
          (verdict.cause === 'not-on-unmount' && started.frame.file !== file);
        if (!isCallersFault && (started.frame.file !== file || started.api === LISTENER_SET)) return [];
        return { effect, body, started, call: isCallersFault ? own : started, ...verdict };
      }),
    ),
  ),
);

/** Works out what becomes of one subscription. */
class Inquiry {
  private readonly setup: Run[];
  /** The subscribing call, or the call in the effect's own function that leads to it. */
  private readonly entry: Step;
  /** Calls that release it outside of any cleanup. */
  private readonly setupReleases: Step<Call>[];

  constructor(
    private readonly effect: Effect,
    private readonly body: Frame,
    private readonly started: Started,
  ) {
    this.setup = allRuns(body);
    this.entry = stackOf(started).at(-1) as Step;
    this.setupReleases = releasesInSetUp(body)
      .near(started)
      .filter((call) => attemptAt(call, started) === 'released');
  }

  verdict(): Verdict | undefined {
    const { started, body, effect } = this;
    const exits = exitsAfter(this.entry.node, body.unit).filter((exit) => this.canFollow(exit));
    const cleanups = exits.map((exit) => cleanupAt(exit, body, started));
    const working = cleanups.find((cleanup) => cleanup.attempt === 'released');
    const offers = this.offeredReleases();

    const everyCleanup = exitsOf(body.unit).map((exit) => cleanupAt(exit, body, started));
    const runs = [...[...everyCleanup, ...offers].flatMap((cleanup) => cleanup.runs), ...this.setup];
    const ownership = new Ownership(new Map(runs.map((run) => [run.frame.unit, run])), effect.owner);
    const hasHandle = started.api.returns !== 'nothing';
    if (hasHandle && ownership.escapes(started)) return undefined;
    if (offers.some(({ run }) => ownership.resultEscapes(run))) return undefined;

    if (working && effect.hook.result === 'dropped') return { cause: 'release-dropped', evidence: working.site };
    if (working) {
      const missed = cleanups.find((cleanup) => cleanup.attempt !== 'released');
      if (missed) return this.isReleasedElsewhere(runs) ? undefined : { cause: 'early-exit', evidence: missed.site };
      return mistimingOf({
        effect,
        body,
        started,
        release: working.release,
        setupReleases: this.setupReleases,
      });
    }
    const failed = cleanups.find((cleanup) => cleanup.attempt !== undefined && !this.isMeantForAnother(cleanup));
    // Shutting the target down at the end does not excuse a cleanup that fails between two runs.
    const isExcused = this.isReleasedElsewhere(runs) && !(failed && !runsOncePerMount(effect));
    if (exits.length === 0 || ownership.isReadFromRef || this.releasesItself() || isExcused) return undefined;
    if (ownership.storedInState) return this.keptInState(ownership.storedInState, runs);
    if (failed) return { cause: failed.attempt as LeakCause, evidence: failed.release ?? failed.site };
    const immediate = this.setupReleases.find(
      (call) =>
        timingOf(call) === 'now' &&
        call.frame === started.frame &&
        startOf(call.node) >= startOf(started.node) &&
        guardsOf(call.node, call.frame.unit).length <= guardsOf(started.node, call.frame.unit).length &&
        !areAlternatives(call.node, started.node),
    );
    // Subscribing to a store just long enough to get its value is fine. A listener gets nothing in that time.
    if (immediate) {
      const isNext = callsIn(started.frame).every(
        ({ node }) => endOf(node) <= endOf(started.node) || endOf(node) >= endOf(immediate.node),
      );
      const isSlip =
        (started.api.noun === 'listener' && isNext) ||
        exits.some(({ value }) => value && unwrap(value) === immediate.node);
      return isSlip ? { cause: 'released-at-once', evidence: immediate } : undefined;
    }
    const elsewhere = this.setupReleases[0] ?? this.releasesOutside(runs)[0];
    if (offers[0] && !elsewhere) return { cause: 'release-dropped', evidence: offers[0].site };
    if (diesWithItsTarget(started, effect)) return undefined;
    if (elsewhere) return { cause: 'not-on-unmount', evidence: elsewhere };
    const present = cleanups.find((cleanup) => cleanup.runs.length > 0);
    return { cause: present ? 'not-in-cleanup' : 'no-cleanup', evidence: present?.site };
  }

  /** Rules out exits whose condition may mean that nothing was acquired, as in `if (!subscription) return`. */
  private canFollow(exit: Exit): boolean {
    const { body, started, entry } = this;
    const own = guardsOf(entry.node, body.unit);
    const ownReads = guardsOnStack(started).flatMap(({ test, frame }) => readsIn({ node: test, frame }));
    const isFallThrough = exit.node.type === 'BlockStatement';
    const tests = isFallThrough
      ? body.unit.returns.flatMap((other) => guardsOf(other, body.unit))
      : guardsOf(exit.node, body.unit);
    return tests.every(({ test }) => {
      if (own.some((guard) => guard.test === test)) return true;
      return readsIn({ node: test, frame: body }).every(
        ({ value }) =>
          pathFromHandle(value, started) === undefined &&
          !ownReads.some((read) => read.value === value) &&
          !(started.target && overlap(value, started.target.value)) &&
          !(value.kind === 'variable' || rootOf(value) === valueOf(entry.node, body)),
      );
    });
  }

  /** Releases that a helper or callback on the way to the subscription returns. */
  private offeredReleases(): (Cleanup & { run: Run })[] {
    return stackOf(this.started)
      .slice(0, -1)
      .flatMap(({ run, frame }) =>
        exitsOf(frame.unit).flatMap((exit) => {
          const cleanup = cleanupAt(exit, frame, this.started, true);
          return cleanup.attempt === 'released' || cleanup.attempt === 'returned-object' ? { ...cleanup, run } : [];
        }),
      );
  }

  /** A listener that removes itself, or is removed by a timer or another listener, has an end of its own. */
  private releasesItself(): boolean {
    const isTimer = this.started.api.noun === 'interval' || this.started.api.noun === 'loop';
    return this.setupReleases.some((call) => (isTimer ? timingOf(call) === 'later' : timingOf(call) !== 'now'));
  }

  /** Whether another cleanup, or code that one may call, releases it. */
  private isReleasedElsewhere(traced: Run[]): boolean {
    return this.releasesOutside(traced).some(({ frame }) => !runsOnlyWhileMounted(frame.unit, this.effect.owner));
  }

  /** The calls in other effects and in handlers that remove the listener or shut its target down. */
  private releasesOutside(traced: Run[]): Site<Call>[] {
    const { started, effect } = this;
    const { listener } = started;
    const name = listener && unwrap(listener.node);
    const uses = name?.type === 'Identifier' ? usesOfName(name, started.frame.file) : [];
    const withListener = uses.flatMap((use) => {
      const node = callReceiving(use);
      return node ? { node, frame: started.frame.at(node) } : [];
    });
    return [...withListener, ...looseReleasesIn(effect.owner)].filter(
      (call) =>
        isReleaseName(call) &&
        !traced.some(({ frame }) => frame.unit === call.frame.unit) &&
        attemptAt(call, started) === 'released',
    );
  }

  /** With two listeners and one removal, the other listener is simply not removed. */
  private isMeantForAnother({ release }: Cleanup): boolean {
    return (
      release !== undefined &&
      startedIn(this.body)
        .near(release)
        .some((other) => attemptAt(release, other) === 'released')
    );
  }

  private keptInState(setter: Site<Call>, traced: Run[]): Verdict | undefined {
    const state = stateSetAt(setter);
    const holder = state && consumerOf(state.node);
    const name = holder?.type === 'VariableDeclarator' && holder.id.type === 'ArrayPattern' && holder.id.elements[0];
    if (!state || !name) return undefined;
    const { file } = state.frame;
    const { deps } = this.effect;
    if (deps.kind !== 'list' || deps.values.includes(currentOf(state))) return undefined;
    const isTraced = (use: Site['node']): boolean =>
      traced.some(({ frame }) => frame.unit === file.scopes.unitOf(use)) ||
      (accessOn(use) !== undefined && runsOnlyWhileMounted(file.scopes.unitOf(use), this.effect.owner));
    const hasUpdater = setterUses(state).some((use) => invocationOf(use)?.arguments.some(isFunction));
    return !hasUpdater && usesOfName(name, file).every(isTraced)
      ? { cause: 'kept-in-state', evidence: setter }
      : undefined;
  }
}

const releasesInSetUp = perFrame((body) => new CallIndex(callsOf(allRuns(body)).filter(isReleaseName)));
const startedIn = perFrame((body) => new CallIndex(startedBy(body)));

/** Releases that name no listener, such as `socket.close()`, or that name it by something other than a variable. */
const looseReleasesIn = perFrame((owner) =>
  callsWithin(owner).filter(
    (call) =>
      receiverOf(call.node) &&
      isReleaseName(call) &&
      call.node.arguments[1]?.type !== 'Identifier' &&
      !isHandleMethod(call),
  ),
);

const isHandleMethod = (call: Site<Call>): boolean => {
  const receiver = targetOfCall(call)?.value;
  return (
    receiver !== undefined &&
    isCallValue(receiver) &&
    !subscriptionAt(receiver)?.api.isInstance &&
    subscriptionAt(receiver) !== undefined
  );
};
