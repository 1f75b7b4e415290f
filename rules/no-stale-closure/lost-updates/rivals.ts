import { firstOf, lazy } from '../../../src/collections.ts';
import { Judge, guess, high, medium, type Reason } from '../../../src/engine/verdict.ts';
import { DIALOG_NAME, EDITING_PROP } from '../../../src/libraries/conventions.ts';
import { PROMISE_METHODS } from '../../../src/libraries/language.ts';
import { keepsItsIdentity } from '../../../src/model/change/identity.ts';
import { writersOf } from '../../../src/model/change/writers.ts';
import { bodiesOf, effectsOf, type Effect } from '../../../src/model/react/effects.ts';
import { currentOf, stateSetAt, type State } from '../../../src/model/react/state.ts';
import { conditionsAt, followFrom } from '../../../src/model/time/conditions.ts';
import { guardReadsAt } from '../../../src/model/time/flags.ts';
import { allRuns, callsOf, isUnder, stackOf, timingOf, type Step } from '../../../src/model/time/runs.ts';
import type { Copy } from '../../../src/model/time/stories/copies.ts';
import { computed, negation, termOfCell, type Term } from '../../../src/model/time/terms/terms.ts';
import { Placement } from '../../../src/model/time/tree/placement.ts';
import { isDependency } from '../../../src/model/values/flow.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { bodyOf, heldByHook, returnedBy } from '../../../src/model/values/origins.ts';
import { argumentOf, isFunctionValue, parameterValue, valueOf, type Value } from '../../../src/model/values/values.ts';
import { occasionOfCopy, placementsFor, type Occasion } from '../../../src/reasons/occasions.ts';
import {
  endOf,
  isCall,
  lastName,
  methodOf,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../../src/syntax/ast.ts';
import { loopAround } from '../../../src/syntax/control-flow.ts';
import { fieldsOf, spreadOf, type LateWrite } from './late-writes.ts';

// "Can another update come during the wait, and set something that the late write does not?"

export interface LostUpdate extends LateWrite {
  /** The update that is undone. */
  rival: Site | undefined;
  /** What the model of time says of it. Undefined where the same run makes that update itself. */
  occasion: () => Occasion | undefined;
}

export const LOST_UPDATE_REASONS: Reason<LostUpdate>[] = [
  guess(
    'no-rival-update',
    'No other update is seen to set another part of the state during the wait.',
    ({ rival, occasion }) => !rival || (occasion() && (!occasion()?.story || occasion()?.isUnlikely)),
  ),
  guess(
    'late-write-behind-flag',
    'A variable or a ref stands before the write, and may call it off when the state has changed.',
    isCalledOff,
  ),
  guess(
    'waits-for-dialog',
    'The wait is for a dialog, which mostly keeps the user from doing anything else.',
    ({ wait, occasion }) => occasion() && isDialog(wait),
  ),
  guess(
    'rival-is-loading',
    'The other update comes from an effect, which is mostly done by the time that an event or a change starts the wait.',
    isRivalLoading,
  ),
  high(
    'input-lost',
    'The user is seen to edit the state during the wait, and the old copy undoes that.',
    ({ occasion }) => {
      const story = occasion()?.story;
      const event = story?.cause.site.node;
      return (
        story?.runs === 'yes' &&
        !story.wait &&
        event?.type === 'JSXAttribute' &&
        EDITING_PROP.test(lastName(event.name) ?? '')
      );
    },
  ),
  medium('update-lost', 'Something changes the state during the wait, and the old copy undoes that.'),
];

/** One candidate for each update that the late write may undo, or one without any. */
export function lostUpdatesOf(late: LateWrite, judge: Judge): LostUpdate[] {
  const { state, entry, write } = late;
  const calls = callsOf(allRuns(entry));
  const earlier = calls.filter((call) => stateSetAt(call) === state && precedes(call, write) && setsMore(call, late));
  const others = writersOf(state).filter(
    (writer) => !isDependency(writer.node) && !calls.some(({ node }) => node === writer.node) && setsMore(writer, late),
  );
  const found = [
    ...[...earlier, ...(repeats(write) && setsMore(write, late) ? [write] : [])].map((rival) => ({
      ...late,
      rival,
      occasion: () => undefined,
    })),
    ...others
      .slice(0, MAX_RIVALS)
      .map((rival) => ({ ...late, rival, occasion: lazy(() => occasionOf(rival, late, judge)) })),
  ];
  return found.length > 0 ? found : [{ ...late, rival: undefined, occasion: () => undefined }];
}

const MAX_RIVALS = 6;

/** Whether one run makes both calls, in this order. */
function precedes(call: Step<Call>, write: Step<Call>): boolean {
  if (call.node === write.node || isUnder(call, 'listener', 'timer')) return false;
  const shared = firstOf(stackOf(call), (step) => {
    const other = stackOf(write).find(({ frame }) => frame === step.frame);
    return other && { step, other };
  });
  if (!shared || endOf(shared.step.node) > startOf(shared.other.node)) return false;
  const { step, other } = shared;
  return followFrom(conditionsAt(step), conditionsAt(other)) === 'yes' && (step === call || timingOf(call) === 'now');
}

const repeats = (write: Step): boolean =>
  stackOf(write).some(({ node, run }) => loopAround(node) !== undefined || run.cue === 'iteration');

/** Whether an update may set a part that the late write then takes from its old copy. */
function setsMore({ node, frame }: Site, { state, fields }: LateWrite): boolean {
  if (!isCall(node)) return true;
  const given = argumentOf({ node, frame }, 0);
  const body = isFunctionValue(given) ? bodyOf(given) : undefined;
  return (body ? returnedBy(body) : [given]).some(
    (next) =>
      !spreadOf(next, body ? parameterValue(body, 0) : currentOf(state)) ||
      fieldsOf(next).some((field) => field === undefined || !fields.includes(field)),
  );
}

function occasionOf(rival: Site, late: LateWrite, judge: Judge): Occasion {
  const { owner, state } = late;
  const placement = placementsFor(judge).under(owner);
  const cell = placement.cellOf('state', state);
  const copy: Copy = {
    cell,
    changedAt: rival.node,
    value: computed('read', [termOfCell(cell)], true),
    renewedBy: [],
    reader: owner,
    placement,
    conditions: [],
  };
  return occasionOfCopy(copy, { gates: whileWaiting(late, placement) }, false);
}

/** A flag that the run sets once it is done, as `setSaving(false)`, mostly says the opposite until then. */
function whileWaiting({ entry }: LateWrite, { terms }: Placement): Term[] {
  const last = new Map<State, Value>();
  for (const call of callsOf(allRuns(entry))) {
    const state = timingOf(call) === 'later' && stateSetAt(call);
    if (state) last.set(state, argumentOf(call, 0));
  }
  const calls = callsOf(allRuns(entry));
  return [...last].flatMap(([state, end]) => {
    if (end.kind !== 'constant') return [];
    const starts = calls.filter((call) => stateSetAt(call) === state).map((call) => argumentOf(call, 0));
    const isOpposite = (start: Value): boolean => start.kind !== 'constant' || !start.constant !== !end.constant;
    const flag = terms.of(currentOf(state));
    return [...starts, ...heldByHook(state)].some(isOpposite) ? (end.constant ? negation(flag) : flag) : [];
  });
}

const effectOf = ({ owner, entry }: LateWrite): Effect | undefined =>
  effectsOf(owner.file).find((effect) => bodiesOf(effect).includes(entry));

function isRivalLoading(lost: LostUpdate): boolean {
  const { owner, rival, occasion } = lost;
  const own = effectOf(lost);
  const isOnMount = own?.deps.kind === 'list' && own.deps.values.every((dep) => keepsItsIdentity(dep));
  if (isOnMount || !occasion() || occasion()?.story?.cause.kind === 'handler') return false;
  return effectsOf(owner.file)
    .filter((effect) => effect.owner === owner)
    .flatMap(bodiesOf)
    .some((body) => callsOf(allRuns(body)).some((call) => call.node === rival?.node && !isUnder(call, 'listener')));
}

/** `await confirm(…)` and `Airship.show(…).then(…)` */
function isDialog({ node, frame }: Site): boolean {
  if (!isCall(node)) return false;
  const promise = PROMISE_METHODS.has(methodOf(node)) && unwrap(receiverOf(node) as Node);
  return promise ? isDialog({ node: promise, frame }) : DIALOG_NAME.test(lastName(node.callee) ?? '');
}

function isCalledOff(lost: LostUpdate): boolean {
  const { write, read } = lost;
  const effect = effectOf(lost);
  const isRerun = effect !== undefined && (effect.deps.kind !== 'list' || effect.deps.values.includes(read.value));
  const isFlag = ({ node, frame }: Site): boolean =>
    valueOf(node, frame).kind === 'variable' || lastName(node) === 'current' || lastName(node) === 'aborted';
  return isRerun && stackOf(write).flatMap(guardReadsAt).some(isFlag);
}
