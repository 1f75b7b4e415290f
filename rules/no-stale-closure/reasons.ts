import { groupBy } from '../../src/collections.ts';
import { guess, medium, notFollowed, plainForm, proof, type Reason } from '../../src/engine/verdict.ts';
import { CREATION_HANDLER, EVENT_PROPERTY } from '../../src/libraries/conventions.ts';
import { CONNECTIONS, ONE_SHOT_EVENTS } from '../../src/libraries/subscriptions.ts';
import { sourceOf, type Source } from '../../src/model/change/sources.ts';
import { stepsFrom } from '../../src/model/change/triggers.ts';
import { effectsOf } from '../../src/model/react/effects.ts';
import { isLogCall, isLogged, subjectOf } from '../../src/model/react/reads.ts';
import { stateRead, stateSetAt } from '../../src/model/react/state.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import { isShortLived, type KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { pathFromHandle } from '../../src/model/resources/releases.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { startedBy } from '../../src/model/resources/started.ts';
import { fact, surely, surelyNot, type Answer } from '../../src/model/time/answers.ts';
import { canHold, conditionsOnStack } from '../../src/model/time/conditions.ts';
import { allRuns, callsOf } from '../../src/model/time/runs.ts';
import { Placement } from '../../src/model/time/tree/placement.ts';
import { calleeApi, roleOf } from '../../src/model/values/api.ts';
import { isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { bodyOf, contentsOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isCallValue, isFunctionValue, memberOf, rootOf } from '../../src/model/values/values.ts';
import { LEAD_REASONS, LISTING_REASONS } from '../../src/reasons/leads.ts';
import {
  ALWAYS_CURRENT,
  GUARDS_OWN_SETTER,
  HAPPENS,
  HAS_TRIGGER,
  HELD_STILL,
  LISTED,
  NO_TRIGGER,
  ONLY_LOGGED,
  guardsOwnSetter,
  isOpenToCallers,
  searchReasons,
} from '../../src/reasons/stale-values.ts';
import { OCCASION_REASONS } from '../../src/reasons/steps.ts';
import type { SearchReasons } from '../../src/reasons/trigger-search.ts';
import { closest, contains, isCall, isHookName, keyOf, lastName, type Call, type Node } from '../../src/syntax/ast.ts';
import type { Candidate } from './stale-reads.ts';

export const searchReasonsFor = (kept?: KeptCallback): SearchReasons => ({
  leads: LEAD_REASONS,
  listings: LISTING_REASONS,
  occasions: OCCASION_REASONS,
  causes: [
    guess(
      'store-behind-handler',
      'It comes from a store, with no writer in sight, and only a handler or a callback prop holds it.',
      (step) =>
        step.role === 'store' &&
        ((kept && !isListener(kept) && isFunctionValue(kept.callback.value)) ||
          stepsFrom(step).some(({ lead }) => lead.dataRead && lead.below)),
    ),
  ],
});

export const REASONS: Reason<Candidate>[] = [
  notFollowed(
    'unknown-dependencies',
    'The dependency array cannot be read.',
    ({ kept, renewal }) => !renewal && kept.effect?.deps.kind === 'unknown',
  ),
  LISTED,
  notFollowed(
    'dependencies-of-callers',
    'It is an argument of a hook whose callers give the dependency array, so it is checked at each of their calls.',
    isLeftToCallers,
  ),
  ALWAYS_CURRENT,
  proof(
    'cleanup-of-its-run',
    'The cleanup needs the value of its own run, to undo what that run did with it.',
    (stale) => surely(stale.kept.noun === 'cleanup' ? undoesItsRun(stale) : 'no'),
  ),
  proof('memo', 'A memo that it calls holds the value, which no-stale-memo reports.', ({ kept, renewal }) =>
    fact(isShortLived(kept) && renewal !== undefined && roleOf(renewal.hook) !== undefined),
  ),
  ONLY_LOGGED,
  GUARDS_OWN_SETTER,
  guess(
    'own-target',
    'The value is the object that the callback listens to, which is mostly the one that it means.',
    ({ read, kept }) => kept.target && overlap(subjectOf(read), kept.target),
  ),
  guess(
    'cleanup-snapshot',
    'A cleanup mostly means the value of its own run, unless that is own state which the setup does not read.',
    (stale) => stale.kept.noun === 'cleanup' && (!ownStateOf(stale) || undoesItsRun(stale) === 'unknown'),
  ),
  guess(
    'snapshot',
    'The callback runs once, or an event handler starts it, so it may be meant to keep the values of that moment.',
    ({ kept }) => kept.isStartedByHandler ?? runsOnce(kept),
  ),
  ...searchReasons(searchReasonsFor()),
  proof(
    'never-registered',
    'The callback is registered only behind state that starts out falsy and is never set.',
    ({ kept: { step, owner } }) =>
      surelyNot(step ? canHold(conditionsOnStack(step, new Placement(owner).terms)) : 'yes'),
  ),
  guess(
    'registered-again',
    'Another effect, which follows the value, makes the same registration again, and mostly replaces this one.',
    isRegisteredAgain,
  ),
  plainForm(
    'own-state',
    "A listener or timer reads the component's own state, which is set somewhere and is not listed.",
    isPlainForm,
  ),
  HAPPENS,
  HAS_TRIGGER,
  medium(
    'open-to-callers',
    'The value comes from callers that are outside the project, or yet to be written.',
    isOpenToCallers,
  ),
  HELD_STILL,
  NO_TRIGGER,
];

/** With no caller in sight, or one whose call is not looked into, the hook is the only place to tell. */
function isLeftToCallers({ renewal, kept: { owner }, trigger }: Candidate): boolean {
  if (
    !renewal?.deps.isOfCaller ||
    renewal.hook.frame !== owner ||
    renewal.deps.array?.node.parent.type !== 'AssignmentPattern'
  )
    return false;
  const { use } = trigger().steps.at(-1) ?? {};
  return use !== undefined && effectsOf(use.frame.file).some(({ call }) => call.node === use.node);
}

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
  const isOfTutorials = isListener(kept) || (kept.noun === 'handler' && isLogged(read));
  if (!isOfTutorials || !stateRead(memberOf(rootOf(read.value), '0')) || !ownStateOf(stale)) return false;
  if (kept.noun === 'timeout' ? !isLongTimeout(kept) || !contains(kept.node, read.node) : runsOnce(kept)) return false;
  if (isRegisteredAgain(stale)) return false;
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

function isRegisteredAgain({ read, kept }: Candidate): boolean {
  return (callbacksByPlace(kept.owner.file).get(kept.node) ?? []).some(
    (other) =>
      other.owner === kept.owner &&
      other.effect?.call.node !== kept.effect?.call.node &&
      other.renewals.every((renewal) => !sourceOf(read.value, read.usage, renewal)),
  );
}

const callbacksByPlace = perFile((file) => groupBy(keptCallbacksOf(file), ({ node }) => node));

/** The set-up uses the value too, or it is a handle, which no-leaked-subscription tells. */
function undoesItsRun(stale: Candidate): Answer {
  const {
    kept: { step },
    read,
    through,
  } = stale;
  if (!step) return 'unknown';
  if (through.slice(0, -1).some(({ usage }) => usage !== 'call')) return 'unknown';
  const body = step.run.frame;
  const setUp = allRuns(body).filter(({ timing }) => timing !== 'repeatedly');
  const { scopes } = read.frame.file;
  const uses = scopes
    .referencesTo(read.binding)
    .filter(
      (node) => setUp.some(({ frame }) => frame.unit === scopes.unitOf(node)) && !isLogged({ node, frame: body }),
    );
  const state = ownStateOf(stale)?.site;
  const isHandle = callsOf(setUp).some(
    (call) =>
      state &&
      stateSetAt(call) === state &&
      startedBy(body).some((started) => pathFromHandle(argumentOf(call, 0), started) !== undefined),
  );
  if (isHandle || uses.some((node) => !isInTest(node) || isInTest(read.node))) return 'yes';
  // A test that only decides whether to set that same state starts nothing that the cleanup could undo.
  return uses.some((node) => !guardsOwnSetter({ node, frame: body, value: read.value })) ? 'unknown' : 'no';
}

function isInTest(node: Node): unknown {
  return closest(
    node,
    (part) => (part.type === 'IfStatement' || part.type === 'ConditionalExpression') && contains(part.test, node),
  );
}
