import { guess, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { FACTORY_NAME } from '../../src/libraries/conventions.ts';
import { capturesOf } from '../../src/model/change/captures.ts';
import { freshnessOf, keepsItsIdentity } from '../../src/model/change/identity.ts';
import { sourceOf } from '../../src/model/change/sources.ts';
import { stepsFrom, type Lead, type TriggerStep } from '../../src/model/change/triggers.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { initialUseOf } from '../../src/model/react/initial-values.ts';
import { heldBy, type Read } from '../../src/model/react/reads.ts';
import { suspectCallbacksOf } from '../../src/model/resources/keepers.ts';
import { isShortLived } from '../../src/model/resources/kept-callbacks.ts';
import { anyOf, fact, surelyNot, type Answer } from '../../src/model/time/answers.ts';
import { allRuns, runsInRender, timingOf } from '../../src/model/time/runs.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { calleeApi, calleeName, isHookCall, roleOf } from '../../src/model/values/api.ts';
import { isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, heldByHook, originsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isCallValue, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { LEAD_REASONS, LISTING_REASONS, isTranslator } from '../../src/reasons/leads.ts';
import {
  ALWAYS_CURRENT,
  GUARDS_OWN_SETTER,
  HAPPENS,
  HAS_TRIGGER,
  HELD_STILL,
  LISTED,
  NO_TRIGGER,
  ONLY_LOGGED,
  consequenceOf,
  isOpenToCallers,
  searchReasons,
} from '../../src/reasons/stale-values.ts';
import { OCCASION_REASONS, isThroughContext } from '../../src/reasons/steps.ts';
import { isCertain, type SearchReasons } from '../../src/reasons/trigger-search.ts';
import { callReceiving, closest, contains, invocationOf, type Call, type Node } from '../../src/syntax/ast.ts';
import type { Omission } from './stale-memos.ts';

/** Text that a memo has translated is stale in any version of the library. */
const leadReasonsFor = (read?: Read, hook?: Site<Call>): Reason<Lead>[] =>
  LEAD_REASONS.filter(({ id }) => id !== 'old-copy-works' || !read || !hook || !runsWhenMade(read, hook));

const LISTINGS: Reason<Lead>[] = [
  ...LISTING_REASONS,
  guess(
    'sibling-listed',
    'Another field of the same state or hook result is listed, and such fields mostly change together.',
    ({ below, listed, values }) =>
      !below &&
      values
        .map(rootOf)
        .some((root) => isCallValue(root) && isHookCall(root) && listed.values.some((dep) => rootOf(dep) === root)),
  ),
];

export const searchReasonsFor = (read?: Read, hook?: Site<Call>): SearchReasons => ({
  leads: leadReasonsFor(read, hook),
  listings: LISTINGS,
  causes: causeReasonsFor(hook),
  occasions: OCCASION_REASONS,
});

const causeReasonsFor = (hook?: Site<Call>): Reason<TriggerStep>[] => [
  guess(
    'changes-elsewhere',
    'It changes in a store, a query, a hook or provider of another file, or a distant parent, mostly while the screen is away.',
    (step) =>
      step.role === 'store' ||
      (step.lead.kind === 'store value' && step.frame.file !== hook?.frame.file) ||
      (step.role === 'hook' && !isTranslator(step.lead) && !calleeApi(step as Site<Call>)?.startsWith('react:')) ||
      (isDistant(step) && !(hook && keepsElements(hook) && isThroughContext(step) && step.role === 'set')),
  ),
];

/** State that is passed down through more components than this is distant. */
const MAX_PASSES = 2;

/** A memoized element stays on the screen, with all its handlers, while a provider changes. */
const keepsElements = (hook: Site<Call>): boolean =>
  roleOf(hook) === 'memo' &&
  heldByHook(hook)
    .flatMap(originsOf)
    .some((made) => allocationOf(made) === 'element');

function isDistant(step: TriggerStep): boolean {
  const steps = stepsFrom(step);
  const isInOtherFile = step.frame.file !== steps.at(-1)?.lead.site.frame.entry.file;
  return (
    steps.length > MAX_PASSES + 1 ||
    (step.lead.kind === 'state' && isInOtherFile && (steps.length === 1 || isThroughContext(step)))
  );
}

export const REASONS: Reason<Omission>[] = [
  LISTED,
  ALWAYS_CURRENT,
  proof('inner-memo', 'A memo inside this one misses the value too, and is reported instead.', ({ read, inner }) =>
    fact(inner.some((renewal) => sourceOf(read.value, read.usage, renewal))),
  ),
  ONLY_LOGGED,
  GUARDS_OWN_SETTER,
  ...searchReasons(searchReasonsFor()),
  guess(
    'dependency-often-new',
    'On some branch a dependency is new on every render, which re-creates the memo.',
    ({ renewal, owner }) => renewal?.deps.values.some((dep) => freshnessOf(dep, owner)),
  ),
  guess('first-value', 'The memo seems meant to keep the first value: as it is, or in an instance.', isSnapshot),
  guess(
    'text-for-later',
    'The value only translates a text when the callback runs, so at worst a message is in the old language.',
    ({ trigger, read, hook }) =>
      trigger().steps.some(({ lead }) => isTranslator(lead)) && !runsWhenMade(read, hook) && !isDrawn(read),
  ),
  proof(
    'used-while-new',
    'The memo is only an initial value, or is called only by effects that run when it is re-created.',
    (omission) => surelyNot(isUsedLater(omission)),
  ),
  guess(
    'used-soon',
    'The memo goes to a prop that is named like an initial value, or is used shortly after it is re-created.',
    (omission) => isUsedLater(omission) === 'unknown',
  ),
  proof('listener', 'A listener reads the value through this memo, which no-stale-closure reports.', (omission) =>
    fact(isReadByListener(omission)),
  ),
  { ...HAPPENS, test: (omission) => !waitsForFocus(omission) && HAPPENS.test(omission) },
  guess(
    'callback-goes-nowhere',
    "The value is a callback prop, and the changing value in the caller's function is not seen to go anywhere.",
    (omission) =>
      isCallbackProp(omission) &&
      omission.trigger().kind === 'shown' &&
      !isCertain(omission.trigger()) &&
      !consequenceOf(omission),
  ),
  HAS_TRIGGER,
  medium(
    'callback-prop',
    'It is a callback prop whose callers are out of sight, and callers nearly always write those inline, over their own state.',
    (omission) => isCallbackProp(omission) && isOpenToCallers(omission),
  ),
  HELD_STILL,
  NO_TRIGGER,
];

const isCallbackProp = ({ read, trigger }: Omission): boolean =>
  read.usage === 'call' && heldBy(read) === read.node && trigger().source?.kind === 'prop';

const isDrawn = ({ node }: Read): unknown => closest(node, ({ type }) => type === 'JSXElement');

function runsWhenMade({ node, frame }: Read, hook: Site<Call>): boolean {
  const factories = roleOf(hook) === 'memo' ? functionsOf(argumentOf(hook, 0)) : [];
  return factories.some((factory) => runsInRender(frame.file.scopes.unitOf(node), bodyOf(factory)));
}

function isSnapshot({ entry, hook, renewal }: Omission): unknown {
  if (!runsWhenMade(entry, hook)) return false;
  const isKept = (made: Value): boolean =>
    isCallValue(made)
      ? made.node.type === 'NewExpression' || FACTORY_NAME.test(calleeName(made) ?? '')
      : renewal?.deps.values.length === 0 && made.kind !== 'expression';
  return heldByHook(hook).every(isKept);
}

function isUsedLater({ hook, renewal, owner }: Omission): Answer {
  if (roleOf(hook) === 'handle') return 'yes';
  const memo = valueOf(hook.node, owner);
  const prompt = effectsOf(owner.file).filter(
    ({ owner: other, deps, hook: kind }) =>
      other === owner &&
      kind.deps === 'argument' &&
      deps.kind === 'list' &&
      deps.values.every((dep) => dep === memo || renewal?.deps.values.includes(dep) || keepsItsIdentity(dep)),
  );
  const runs = prompt
    .flatMap(bodiesOf)
    .flatMap(allRuns)
    .filter(
      ({ timing, frame }) => timing !== 'repeatedly' && prompt.some(({ call }) => contains(call.node, frame.unit.node)),
    );
  return anyOf(
    usesOf(hook.node, owner.file).map((node): Answer => {
      const initial = initialUseOf({ node, frame: owner.at(node) });
      // A function that a ref starts with is called later.
      const isKeptToCall = roleOf(hook) === 'callback' && !invocationOf(node) && hookRoleAround(node, owner) === 'ref';
      if (isDependency(node) || (initial === 'hook' && !isKeptToCall)) return 'no';
      const run =
        (roleOf(hook) === 'memo' || invocationOf(node)) &&
        runs.find(({ frame }) => frame.unit === owner.file.scopes.unitOf(node));
      // An effect may store a memo's value for later.
      if (run) return invocationOf(node) && timingOf({ node, frame: run.frame, run }) === 'now' ? 'no' : 'unknown';
      return initial ? 'unknown' : 'yes';
    }),
  );
}

function hookRoleAround(node: Node, frame: Frame): ReturnType<typeof roleOf> {
  const call = callReceiving(node);
  return call && roleOf({ node: call, frame });
}

const isReadByListener = ({ read, hook }: Omission): boolean =>
  listenersReadsOf(hook.frame.file).some(
    (capture) => capture.read.node === read.node && capture.renewals.some((renewal) => renewal.hook.node === hook.node),
  );

const listenersReadsOf = perFile((file) =>
  suspectCallbacksOf(file)
    .filter((kept) => !isShortLived(kept))
    .flatMap((kept) => capturesOf(kept)),
);

/** A focus effect runs its old callback only if the screen is left and shown again, which no batch tells. */
const waitsForFocus = ({ hook, owner }: Omission): boolean =>
  effectsOf(owner.file).some(
    (effect) => effect.hook.deps === 'callback' && effect.callback === valueOf(hook.node, owner),
  );
