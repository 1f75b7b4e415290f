import { about, guess, high, low, medium, notFollowed, proof, type Reason } from '../engine/verdict.ts';
import { isAlwaysCurrent } from '../model/change/captures.ts';
import { keepsItsIdentity } from '../model/change/identity.ts';
import type { Renewal } from '../model/change/renewal.ts';
import type { TriggerStep } from '../model/change/triggers.ts';
import { destinationOf, outwardKindOf, type Destination } from '../model/react/destinations.ts';
import { isLogCall, isLogged, type Read } from '../model/react/reads.ts';
import { stateRead, stateSetAt } from '../model/react/state.ts';
import { fact } from '../model/time/answers.ts';
import { isOnlyTested } from '../model/values/flow.ts';
import { callsIn, callsInside, type Site } from '../model/values/frame.ts';
import { memberOf, rootOf } from '../model/values/values.ts';
import { closest, contains, isCall, isStatement, unwrap, type Call, type Node, type TSESTree } from '../syntax/ast.ts';
import { guardsOf } from '../syntax/control-flow.ts';
import { someNode } from '../syntax/search.ts';
import { isTranslator } from './leads.ts';
import { isThroughContext } from './steps.ts';
import { NEVER_WHILE_KEPT, isCertain, type SearchReasons, type Trigger } from './trigger-search.ts';

// The reasons that no-stale-closure and no-stale-memo share.

/** A read in a callback or memo that may outlive its render. */
export interface StaleCandidate {
  read: Read;
  /** The hook whose deps miss the value. Undefined if the deps follow it. */
  renewal: Renewal | undefined;
  /** Looks for the trigger on the first call. */
  trigger: () => Trigger;
}

export const LISTED = proof<StaleCandidate>(
  'listed',
  'The callback is re-created whenever the value changes: the dependency array follows it, or there is none.',
  ({ renewal }) => fact(!renewal),
);

export const ALWAYS_CURRENT = proof<StaleCandidate>(
  'always-current',
  'An old copy gives the same answer: the object is updated in place, the code only asks whether it exists, or it overwrites every field.',
  ({ read }) => fact(isAlwaysCurrent(read)),
);

export const ONLY_LOGGED = guess<StaleCandidate>(
  'only-logged',
  'The value only goes into a log line, or decides whether one is written.',
  ({ read }) => isLogged(read) || guardsOnlyLogs(read),
);

/** `if (isVerbose) console.log(…)` and `isVerbose && console.log(…)` */
function guardsOnlyLogs({ node }: Read): boolean {
  const isLog = (part: Node | null): boolean => {
    if (part?.type === 'BlockStatement') return part.body.every(isLog);
    const call = part && unwrap(part.type === 'ExpressionStatement' ? part.expression : part);
    return !call || (isCall(call) && isLogCall(call));
  };
  const statement = closest(node, isStatement);
  if (statement?.type === 'IfStatement') return isLog(statement.consequent) && isLog(statement.alternate);
  const guard = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  return guard?.type === 'LogicalExpression' && isLog(guard.right);
}

export const GUARDS_OWN_SETTER = guess<StaleCandidate>(
  'guards-own-setter',
  'The stale state only decides whether to set that same state, so at worst it is set once more.',
  ({ read }) => guardsOwnSetter(read),
);

/** `if (!isOpen) setOpen(true)` */
export function guardsOwnSetter({ node, frame, value }: Pick<Read, 'node' | 'frame' | 'value'>): boolean {
  const state = stateRead(memberOf(rootOf(value), '0'));
  const branch =
    state && closest(node, (part) => part.type === 'IfStatement' && !part.alternate && contains(part.test, node));
  const calls = branch ? callsInside((branch as TSESTree.IfStatement).consequent, frame.at(node)) : [];
  const setters = calls.filter((call) => stateSetAt(call) === state);
  return (
    calls.length > 0 &&
    calls.every((call) => setters.some((setter) => contains(setter.node, call.node))) &&
    !someNode(branch as Node, ({ type }) => type === 'ReturnStatement')
  );
}

/** The outcomes of a search, for a rule that searches with these reasons. */
export const searchReasons = ({ leads, listings, causes, occasions }: SearchReasons): Reason<StaleCandidate>[] =>
  about(
    ({ trigger }: StaleCandidate) => trigger(),
    [
      ...[...leads, ...listings, ...causes, ...occasions, NEVER_WHILE_KEPT].map((doubt) => ({
        ...doubt,
        test: (trigger: Trigger) => trigger.doubt?.id === doubt.id,
      })),
      proof('never-changes', 'Nothing can give it another value while the callback is kept.', ({ kind }) =>
        fact(kind === 'steady'),
      ),
      notFollowed(
        'unknown-value',
        'It comes from a hook or a caller that cannot be read.',
        ({ kind }) => kind === 'unknown',
      ),
    ],
  );

/** The call that gets the stale value, or that a stale flag fails to prevent. */
export type Consequence = Site<Call> & { kind: Destination['kind'] | 'unguarded' };

/** For a function, it is that of the value which the function holds. */
export function consequenceOf({ read, trigger }: StaleCandidate): Consequence | undefined {
  const { steps, source } = trigger();
  if (steps.length === 0) return undefined;
  const held = [source, ...steps.map(({ lead }) => lead).toReversed()].map((lead) => lead?.dataRead);
  const isFromParent = !isThroughContext(steps[0] as TriggerStep);
  const data = read.usage !== 'call' ? read : isFromParent ? held.find(Boolean) : undefined;
  return data && outletOf(data);
}

export const outletOf = (read: Read): Consequence | undefined => destinationOf(read) ?? unguardedBy(read);

/** `if (isSaving) return; setSaving(true); await save();` never returns early, and so saves twice. */
function unguardedBy({ node, frame: outer, value }: Read): Consequence | undefined {
  const state = stateRead(value);
  const frame = outer.at(node);
  const isGuarded = (call: Site<Call>): boolean =>
    guardsOf(call.node, frame.unit).some(({ test, holds }) => test === node && !holds);
  const guarded = state && isOnlyTested(node) ? callsIn(frame).filter(isGuarded) : [];
  const request =
    guarded.some((call) => stateSetAt(call) === state) && guarded.find((call) => outwardKindOf(call) === 'request');
  return request ? { ...request, kind: 'unguarded' } : undefined;
}

export const HAPPENS = high<StaleCandidate>(
  'happens',
  'An update is seen to run while the callback is kept, to change the part that is read, and to leave the callback in place. The user starts it, or it comes from outside and the callback is never re-created.',
  (candidate) => isCertain(candidate.trigger()) && mostlyHurts(candidate),
);

/**
 * What the user does goes unnoticed, or a callback that is never re-created misses news. A text in the old language does
 * little harm, nor does an old copy of an object with methods, what an effect works out at once, or what takes the same action twice.
 */
function mostlyHurts(candidate: StaleCandidate): boolean {
  const { trigger, renewal, read } = candidate;
  const { story, steps } = trigger();
  if (!story || story.isRepeat || read.usage === 'handle' || steps.some(({ lead }) => isTranslator(lead))) return false;
  if (unguardedBy(read)) return true;
  const isNews = story.cause.kind !== 'effect' || story.wait !== undefined;
  return (
    story.cause.kind === 'handler' || (isNews && (renewal?.deps.values.every((dep) => keepsItsIdentity(dep)) ?? false))
  );
}

export const HAS_TRIGGER = medium<StaleCandidate>(
  'trigger',
  'Something changes the value while the component stays mounted.',
  ({ trigger }) => trigger().kind === 'shown',
);

export const isOpenToCallers = ({ trigger }: StaleCandidate): boolean =>
  trigger().kind === 'public' || trigger().kind === 'unused';

export const HELD_STILL = low<StaleCandidate>(
  'held-still',
  'The callers and providers that the project has today do not change the value while the callback is kept. Another one could.',
  ({ trigger }) => trigger().kind === 'held',
);

export const NO_TRIGGER = low<StaleCandidate>('no-trigger', 'Nothing in sight changes the value.');
