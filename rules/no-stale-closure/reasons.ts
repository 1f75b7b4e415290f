import { groupBy } from '../../src/collections.ts';
import { guess, medium, plainForm, proof, type Reason } from '../../src/engine/verdict.ts';
import { CREATION_HANDLER, EVENT_PROPERTY } from '../../src/libraries/conventions.ts';
import { CONNECTIONS, ONE_SHOT_EVENTS } from '../../src/libraries/subscriptions.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { stepsFrom, type TriggerStep } from '../../src/model/change/triggers.ts';
import { writersOf } from '../../src/model/change/writers.ts';
import { isLogCall, isLogged, subjectOf, type Read } from '../../src/model/react/reads.ts';
import { startsFalsy, stateRead, stateSetAt } from '../../src/model/react/state.ts';
import { allRuns, callsOf, guardsOnStack } from '../../src/model/time/runs.ts';
import { callAlongside } from '../../src/model/time/together.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import { isShortLived, type KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { attemptAt, isReleaseName, pathFromHandle } from '../../src/model/resources/releases.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { startedBy } from '../../src/model/resources/started.ts';
import { calleeApi, roleOf } from '../../src/model/values/api.ts';
import { isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { argumentOf, isCallValue, isFunctionValue, memberOf, rootOf, valueOf } from '../../src/model/values/values.ts';
import { LEAD_REASONS } from '../../src/reasons/leads.ts';
import {
  ALWAYS_CURRENT,
  GUARDS_OWN_SETTER,
  HAS_CONSEQUENCE,
  HAS_TRIGGER,
  LISTED,
  NO_TRIGGER,
  ONLY_LOGGED,
  alwaysGiven,
  isOpenToCallers,
  searchReasons,
} from '../../src/reasons/stale-values.ts';
import { STEP_REASONS } from '../../src/reasons/steps.ts';
import { closest, contains, isCall, isHookName, keyOf, lastName, type Call } from '../../src/syntax/ast.ts';
import type { Candidate } from './stale-reads.ts';

export const stepReasonsFor = (read?: Read, kept?: KeptCallback): Reason<TriggerStep>[] => [
  proof('removed-when-set', 'Whenever the state is set, the subscription is ended too.', (step) => {
    const subscription =
      kept && step.role === 'set' && !step.lead.below && isCall(kept.node) && subscriptionAt(kept as Site<Call>);
    return (
      subscription && callAlongside(step, (call) => isReleaseName(call) && attemptAt(call, subscription) === 'released')
    );
  }),
  alwaysGiven(read),
  ...STEP_REASONS,
  guess(
    'store-behind-handler',
    'It comes from a store, with no writer in sight, and only a handler or a callback prop holds it.',
    (step) =>
      step.role === 'store' &&
      ((kept && !isListener(kept) && isFunctionValue(kept.callback.value)) ||
        stepsFrom(step).some(({ lead }) => lead.dataRead && lead.below)),
  ),
];

export const REASONS: Reason<Candidate>[] = [
  LISTED,
  proof(
    'own-target',
    'The value is the object that the callback listens to.',
    ({ read, kept }) => kept.target && overlap(subjectOf(read), kept.target),
  ),
  ALWAYS_CURRENT,
  proof(
    'cleanup-of-its-run',
    'A cleanup is meant to see the values of its own run, so that it undoes what that run did.',
    (stale) => stale.kept.noun === 'cleanup' && !isMissedByCleanup(stale),
  ),
  proof(
    'memo',
    'A memo that it calls holds the value, which no-stale-memo reports.',
    ({ kept, renewal }) => isShortLived(kept) && renewal && roleOf(renewal.hook) !== undefined,
  ),
  ONLY_LOGGED,
  GUARDS_OWN_SETTER,
  guess(
    'snapshot',
    'The callback runs once, or an event handler starts it, so it may be meant to keep the values of that moment.',
    ({ kept }) => kept.isStartedByHandler ?? runsOnce(kept),
  ),
  ...searchReasons([...LEAD_REASONS, ...stepReasonsFor()]),
  proof(
    'never-registered',
    'The callback is registered only behind state that starts out falsy and is never set.',
    ({ kept }) => isNeverRegistered(kept),
  ),
  proof(
    'registered-again',
    'Another effect, which follows the value, makes the same registration again.',
    isRegisteredAgain,
  ),
  plainForm(
    'own-state',
    "A listener or timer reads the component's own state, which is set somewhere and is not listed.",
    isPlainForm,
  ),
  HAS_CONSEQUENCE,
  HAS_TRIGGER,
  medium(
    'open-to-callers',
    'The value comes from callers that are outside the project, or yet to be written.',
    isOpenToCallers,
  ),
  NO_TRIGGER,
];

const isListener = ({ effect, noun, isStartedByHandler }: KeptCallback): unknown =>
  effect ? noun !== 'cleanup' && noun !== 'header' : isStartedByHandler;

const ownStateOf = ({ read, renewal }: Candidate): Source | undefined =>
  renewal &&
  sourceOf(
    read.value,
    read.usage,
    renewal,
    ({ kind, values }) => kind === 'state' && !values.some((value) => renewal.hasResultOf(value)),
  );

/** Tutorials show the fault with `console.log`, so a log counts where the callback does nothing else. */
function isPlainForm(stale: Candidate): unknown {
  const { kept, read } = stale;
  if (!isListener(kept) || !stateRead(memberOf(rootOf(read.value), '0')) || !ownStateOf(stale)) return false;
  if (kept.noun === 'timeout' ? !isLongTimeout(kept) || !contains(kept.node, read.node) : runsOnce(kept)) return false;
  const runs = functionsOf(kept.callback.value).flatMap((fn) => allRuns(bodyOf(fn)));
  const isLog = (call: Site<Call>): boolean =>
    isLogCall(call.node) || isLogged(call) || runs.some(({ from }) => from?.node === call.node);
  return !isLogged(read) || (callsOf(runs).every(isLog) && runs.every(({ frame }) => frame.unit.writes.length === 0));
}

/** A timeout of this many milliseconds leaves a person time to change something. */
const LONG_DELAY = 1000;

function isLongTimeout({ node, frame }: KeptCallback): boolean {
  const delay = argumentOf({ node: node as Call, frame }, 1);
  return delay.kind === 'constant' && Number(delay.constant) >= LONG_DELAY;
}

/** A timeout, an event such as an image's `load`, or `onCreate` among a hook's options. */
function runsOnce({ node, frame, noun, target, callback }: KeptCallback): boolean {
  if (noun === 'timeout') return true;
  const { parent } = callback.node;
  if (parent?.type === 'Property')
    return CREATION_HANDLER.test(keyOf(parent) ?? '') && isOptionsOfHook({ node, frame });
  const given = isCall(node) && argumentOf({ node, frame }, 0);
  const event =
    node.type === 'AssignmentExpression'
      ? EVENT_PROPERTY.exec(lastName(node.left) ?? '')?.[1]
      : given && given.kind === 'constant' && given.constant;
  const isLongLived =
    target &&
    (target.kind === 'global' ||
      contentsOf(target).some((made) => isCallValue(made) && CONNECTIONS.has(calleeApi(made))));
  return ONE_SHOT_EVENTS.has(String(event)) && !isLongLived;
}

const isOptionsOfHook = ({ node, frame }: Site): boolean =>
  usesOf(node, frame.file).some(
    (use) => !isDependency(use) && closest(use, (part) => isCall(part) && isHookName(lastName(part.callee))),
  );

function isNeverRegistered({ step }: KeptCallback): boolean {
  return (step ? guardsOnStack(step) : []).some(({ test, holds, frame }) => {
    const state = holds ? stateRead(valueOf(test, frame)) : undefined;
    return state !== undefined && startsFalsy(state) && writersOf(state, []).length === 0;
  });
}

function isRegisteredAgain({ read, kept }: Candidate): boolean {
  return (callbacksByPlace(kept.owner.file).get(kept.node) ?? []).some(
    (other) =>
      other.owner === kept.owner &&
      other.effect?.call.node !== kept.effect?.call.node &&
      other.renewals.every((renewal) => !sourceOf(read.value, read.usage, renewal)),
  );
}

const callbacksByPlace = perFile((file) => groupBy(keptCallbacksOf(file), ({ node }) => node));

/** State that the set-up does not read, and that is not a handle, which no-leaked-subscription tells. */
function isMissedByCleanup(stale: Candidate): boolean {
  const {
    kept: { step },
    read,
    through,
  } = stale;
  // A listener that the cleanup only removes is not run by it.
  const state = through.slice(0, -1).every(({ usage }) => usage === 'call') && ownStateOf(stale)?.site;
  if (!state || !step) return false;
  const body = step.run.frame;
  const setUp = allRuns(body).filter(({ timing }) => timing !== 'repeatedly');
  const { scopes } = read.frame.file;
  const isRead = scopes
    .referencesTo(read.binding)
    .some((name) => setUp.some(({ frame }) => frame.unit === scopes.unitOf(name)));
  const isHandle = callsOf(setUp).some(
    (call) =>
      stateSetAt(call) === state &&
      startedBy(body).some((started) => pathFromHandle(argumentOf(call, 0), started) !== undefined),
  );
  return !isRead && !isHandle;
}
