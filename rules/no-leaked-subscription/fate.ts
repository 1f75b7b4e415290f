import { firstOf, lazy } from '../../src/collections.ts';
import { SELECTING_CALLS } from '../../src/libraries/containers.ts';
import { kindOf, rendererAround } from '../../src/model/react/components.ts';
import { effectsOf, isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { currentOf, setterUses, stateSetAt } from '../../src/model/react/state.ts';
import { CallIndex } from '../../src/model/resources/call-index.ts';
import { cleanupAt, releasesBy, type Cleanup } from '../../src/model/resources/cleanups.ts';
import { attemptAt, clearsEach, isReleaseName, pathFromHandle } from '../../src/model/resources/releases.ts';
import { startedBy, type Started } from '../../src/model/resources/started.ts';
import { runsOnlyWhileMounted } from '../../src/model/resources/unmounting.ts';
import { anyOf, type Answer } from '../../src/model/time/answers.ts';
import { conditionsOnStack, runsWhenever } from '../../src/model/time/conditions.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { allRuns, stackOf, timingOf, type Run, type Step } from '../../src/model/time/runs.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { classComponentsOf } from '../../src/model/values/classes.ts';
import { usesOf, usesOfName } from '../../src/model/values/flow.ts';
import { callsIn, callsWithin, isWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { perFrame } from '../../src/model/values/source-file.ts';
import { subscriptionAt, targetOfCall } from '../../src/model/values/subscriptions.ts';
import { UNKNOWN, calleeOf, isCallValue, prefixesOf, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  accessOn,
  callReceiving,
  closest,
  consumerOf,
  contains,
  endOf,
  invocationOf,
  isFunction,
  isOfType,
  lastName,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { exitsAfter, exitsOf } from '../../src/syntax/control-flow.ts';
import { canFollow, hindranceTo, isUnconditional } from './conditions.ts';
import type { Leak, LeakCause } from './leaks.ts';
import { runsOncePerMount } from './owned-targets.ts';
import { Ownership, nameOfState } from './ownership.ts';
import { mistimingOf, slotOf } from './timing.ts';

// Works out what becomes of one subscription of an effect. It takes the cleanup at each exit that can follow the
// subscribing call, and asks what the calls in that cleanup do to the subscription:
//
//   const id = setInterval(tick); if (paused) return; return () => clearInterval(id);
//
// One exit releases it and one does not, so the flaw is `early-exit`. The reasons then weigh the other facts here.

export type Flaw = Pick<Leak, 'cause' | 'evidence'>;

export class Fate {
  /** The cleanups that can follow it. */
  readonly cleanups: Cleanup[];
  readonly ownership: Ownership;
  /** Whether its handle or its release reaches code that may release it unseen. */
  readonly isHandedOn: boolean;
  /** The subscribing call, or the call in the effect's own function that leads to it. */
  private readonly entry: Step;
  /** Calls that release it outside of any cleanup. */
  private readonly setupReleases: Step<Call>[];
  private readonly offers: (Cleanup & { run: Run })[];
  /** The set-up, and all cleanups. */
  private readonly traced: Run[];

  constructor(
    readonly effect: Effect,
    readonly body: Frame,
    readonly started: Started,
  ) {
    this.entry = stackOf(started).at(-1) as Step;
    this.setupReleases = releasesBy(body, started);
    this.cleanups = exitsAfter(this.entry.node, body.unit)
      .filter((exit) => canFollow(exit, started, body))
      .map((exit) => cleanupAt(exit, body, started));
    this.offers = this.offeredReleases();
    const everyCleanup = exitsOf(body.unit).map((exit) => cleanupAt(exit, body, started));
    this.traced = [...[...everyCleanup, ...this.offers].flatMap((cleanup) => cleanup.runs), ...allRuns(body)];
    this.ownership = new Ownership(new Map(this.traced.map((run) => [run.frame.unit, run])), effect.owner);
    // What another file keeps for itself is out of this component's reach, unless the call hands something back.
    const handle = this.isForeign ? (this.ownCall ?? started) : started;
    this.isHandedOn =
      ((started.api.returns !== 'nothing' || this.isForeign) && this.ownership.escapes(handle)) ||
      this.offers.some(({ run }) => this.ownership.resultEscapes(run));
  }

  /** Whether a function of another file starts it. */
  get isForeign(): boolean {
    return this.started.frame.file !== this.effect.owner.file;
  }

  /** The call of the effect's owner that subscribes, or that leads there. */
  get ownCall(): Step<Call> | undefined {
    const { effect, body, started } = this;
    return (stackOf(started) as Step<Call>[]).find(
      (step) => isOwnCode(step, effect) || (step.frame.unit === body.unit && !effect.isWrapped),
    );
  }

  /** Whether a flag or a condition of the other file stands before it, or the one before is released first. */
  isStartedAtMostOnce(): boolean {
    const { file } = this.effect.owner;
    const isFlag = ({ node, frame }: Site): boolean =>
      frame.file !== file || valueOf(node, frame).kind === 'variable' || lastName(node) === 'current';
    return this.setupReleases.length > 0 || stackOf(this.started).flatMap(guardReadsAt).some(isFlag);
  }

  /** A cleanup that releases it. */
  get working(): Cleanup | undefined {
    return this.cleanups.find((cleanup) => cleanup.attempt === 'released');
  }

  /** A cleanup that tries to release it, and fails. */
  get failed(): Cleanup | undefined {
    return this.cleanups.find(
      (cleanup) => cleanup.attempt && cleanup.attempt !== 'released' && !this.isMeantForAnother(cleanup),
    );
  }

  /** What is wrong with the effect's own cleanup. Undefined if nothing is. */
  readonly flaw = lazy((): Flaw | undefined => {
    const { working } = this;
    if (!working) return this.cleanups.length > 0 ? this.flawWithoutRelease() : undefined;
    if (this.effect.hook.result === 'dropped') return { cause: 'release-dropped', evidence: working.site };
    const missed = this.cleanups.find((cleanup) => cleanup.attempt !== 'released');
    if (missed) return { cause: 'early-exit', evidence: missed.site };
    const { effect, body, started, setupReleases } = this;
    const choice = choiceBetween(started);
    if (choice) return { cause: 'not-chosen', evidence: choice };
    const mistiming = mistimingOf({ body, started, release: working.release, setupReleases }, effect);
    const hindrance = mistiming ? undefined : this.hindrance();
    return hindrance ? { cause: 'under-condition', evidence: hindrance.release } : mistiming;
  });

  readonly hindrance = lazy(() => firstOf(this.cleanups, (cleanup) => hindranceTo(this.started, cleanup)));

  /** "Does the cleanup release it?" Handing its parts to code that cannot be read only may. */
  get isReleased(): Answer {
    if (this.flaw()) return 'no';
    const { started } = this;
    const isPlain = (call: Step<Call>): boolean =>
      isReleaseName(call) ||
      clearsEach(call, started) ||
      [started.api.release, started.api.remover].includes(lastName(call.node.callee) ?? '') ||
      pathFromHandle(calleeOf(call), started) !== undefined;
    const isSure = ({ site, releases }: Cleanup): boolean => {
      const returned = site.node.type === 'ReturnStatement' ? site.node.argument : site.node;
      return (
        releases.some(isPlain) ||
        (returned !== null && pathFromHandle(valueOf(returned, site.frame), started) !== undefined)
      );
    };
    return this.cleanups.every(isSure) ? 'yes' : 'unknown';
  }

  /** The most telling flaw comes first. */
  private flawWithoutRelease(): Flaw {
    const {
      failed,
      immediateRelease,
      ownership,
      offers: [offer],
    } = this;
    if (ownership.storedInState) return { cause: 'kept-in-state', evidence: ownership.storedInState };
    if (failed) return { cause: failed.attempt as LeakCause, evidence: failed.release ?? failed.site };
    if (immediateRelease) return { cause: 'released-at-once', evidence: immediateRelease };
    const atTheEnd = this.releaseAtTheEndOnly();
    if (atTheEnd) return { cause: 'only-on-unmount', evidence: atTheEnd };
    const elsewhere = this.setupReleases[0] ?? this.releasesOutside()[0];
    if (this.isForeign && !offer) return { cause: 'never-stopped', evidence: this.started };
    if (elsewhere) return { cause: 'not-on-unmount', evidence: elsewhere };
    if (offer) return { cause: 'release-dropped', evidence: offer.site };
    const present = this.cleanups.find((cleanup) => cleanup.runs.length > 0);
    return { cause: present ? 'not-in-cleanup' : 'no-cleanup', evidence: present?.site };
  }

  private get immediateRelease(): Step<Call> | undefined {
    const { node, frame } = this.started;
    return this.setupReleases.find(
      (call) =>
        timingOf(call) === 'now' &&
        call.frame === frame &&
        startOf(call.node) >= startOf(node) &&
        runsWhenever(call.node, { node, frame }),
    );
  }

  /** Subscribing to a store just long enough to get its value is fine. A listener gets nothing in that time. */
  isOnlySampled(): boolean {
    const { started, immediateRelease: release } = this;
    if (!release || this.flaw()?.cause !== 'released-at-once') return false;
    const isNext = callsIn(started.frame).every(
      ({ node }) => endOf(node) <= endOf(started.node) || endOf(node) >= endOf(release.node),
    );
    return (
      !(started.api.noun === 'listener' && isNext) &&
      !exitsOf(this.body.unit).some(({ value }) => value && unwrap(value) === release.node)
    );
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
  releasesItself(): boolean {
    const isTimer = this.started.api.noun === 'interval' || this.started.api.noun === 'loop';
    return this.setupReleases.some((call) => (isTimer ? timingOf(call) === 'later' : timingOf(call) !== 'now'));
  }

  /** "Does another cleanup, or code that one may call, release it?" */
  isReleasedElsewhere(): Answer {
    return anyOf(
      this.releasesOutside()
        .filter(({ frame }) => !runsOnlyWhileMounted(frame.unit, this.effect.owner))
        .map((call) => (isUnconditional(call, this.started) ? 'yes' : 'unknown')),
    );
  }

  /** The release in another effect that cleans up only on unmount, while each run of this one adds another. */
  private releaseAtTheEndOnly(): Site<Call> | undefined {
    const { effect, started, setupReleases } = this;
    const { deps, owner } = effect;
    const isListed = (dep: Value): boolean => prefixesOf(started.target?.value ?? UNKNOWN).includes(dep);
    if (runsOncePerMount(effect) || setupReleases.length > 0 || deps.kind !== 'list' || deps.values.some(isListed))
      return undefined;
    const isInRef = started.api.noun !== 'loop' && isInPrivateRef(started);
    const isNewEachTime = isInRef || (started.listener && isFunction(unwrap(started.listener.node)));
    if (!isNewEachTime || conditionsOnStack(started).length > 0) return undefined;
    const once = effectsOf(owner.file).filter((other) => other.owner === owner && runsOncePerMount(other));
    const releases = isInRef
      ? callsWithin(owner).filter((call) => isReleaseName(call) && attemptAt(call, started) === 'released')
      : this.releasesOutside();
    return releases.every((call) => once.some((other) => contains(other.call.node, call.node)))
      ? releases[0]
      : undefined;
  }

  /** The calls in other effects and in handlers that remove the listener or shut its target down. */
  private releasesOutside(): Site<Call>[] {
    const { started, effect, traced } = this;
    const { listener } = started;
    const name = listener && unwrap(listener.node);
    const uses = name?.type === 'Identifier' ? usesOfName(name, started.frame.file) : [];
    const tracedUnits = new Set(traced.map(({ frame }) => frame.unit));
    const withListener = uses.flatMap((use) => {
      if (tracedUnits.has(started.frame.file.scopes.unitOf(use))) return [];
      const node = callReceiving(use);
      const frame = started.frame.at(use);
      // Another component's cleanup does not run when this one unmounts.
      const user = rendererAround(frame);
      const isInComponent = user
        ? kindOf(user) === 'component'
        : classComponentsOf(frame.file).some((other) => contains(other.node, use));
      const isInOther = isInComponent && !isWithin(frame.unit, effect.owner.unit);
      return node && !isInOther ? { node, frame } : [];
    });
    return [...withListener, ...looseReleasesIn(effect.owner)].filter(
      (call) => !tracedUnits.has(call.frame.unit) && isReleaseName(call) && attemptAt(call, started) === 'released',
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

  /** Whether code that sees the newer state may use a handle that is kept there. */
  isReadFromState(): boolean {
    const state = this.ownership.storedInState && stateSetAt(this.ownership.storedInState);
    if (!state) return false;
    const name = nameOfState(state);
    const { file } = state.frame;
    const { deps, owner } = this.effect;
    if (!name || deps.kind !== 'list' || deps.values.includes(currentOf(state))) return true;
    const isTraced = (use: Node): boolean =>
      this.traced.some(({ frame }) => frame.unit === file.scopes.unitOf(use)) ||
      isOnlyShown(use) ||
      (accessOn(use) !== undefined && runsOnlyWhileMounted(file.scopes.unitOf(use), owner));
    return (
      setterUses(state).some((use) => invocationOf(use)?.arguments.some(isFunction)) ||
      !usesOfName(name, file).every(isTraced)
    );
  }
}

/** `Platform.select({ ios: start(), android: start() })` starts both, and returns one. */
function choiceBetween({ node, frame }: Started): Site | undefined {
  const [use, ...others] = usesOf(node, frame.file);
  const choices =
    use && others.length === 0 && consumerOf(use).type === 'Property' ? consumerOf(use).parent : undefined;
  const call = choices?.type === 'ObjectExpression' && choices.properties.length > 1 && callReceiving(choices);
  return call && SELECTING_CALLS.has(calleeApi({ node: call, frame })) ? { node: call.callee, frame } : undefined;
}

/** In the children of an element, where nothing can be done with it. */
const isOnlyShown = (use: Node): boolean =>
  closest(use, (part) => isOfType(part, 'JSXElement', 'JSXAttribute', 'CallExpression'))?.type === 'JSXElement';

/** Whether the handle goes into a ref of the component that no other code gets. */
function isInPrivateRef(started: Started): boolean {
  const slot = slotOf(started);
  const ref = slot?.kind === 'member' ? slot.object : UNKNOWN;
  return isRefHook(ref) && usesOf(ref.node, ref.frame.file).every(accessOn);
}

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
