import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule, type Wording } from '../../src/engine/rule.ts';
import { asyncEffectsOf } from '../../src/model/react/async-effects.ts';
import type { Node } from '../../src/syntax/ast.ts';
import { leaksOf, type Leak, type LeakCause } from './leaks.ts';
import { runsOncePerMount } from './owned-targets.ts';
import { leakRepair } from './repairs.ts';

const STAYS = 'so the {{noun}} is left running';
const MATCH = 'Release it with the same target, event, function and capture flag that added it.';
const RETURN_CLEANUP = 'Return a cleanup that {{release}}.';

const messages = {
  'no-cleanup': {
    problem: 'The {{noun}} from `{{api}}` is never released: it is left running, and each {{occasion}} adds another.',
    remedy: RETURN_CLEANUP,
  },
  'not-in-cleanup': {
    problem: `The cleanup ({{place}}) does not release \`{{api}}\`, ${STAYS}.`,
    remedy: 'Make sure that the cleanup {{release}}.',
  },
  'early-exit': {
    problem: `The effect can end ({{place}}) without releasing \`{{api}}\`, ${STAYS}.`,
    remedy: 'Return a cleanup that {{release}} on that path too.',
  },
  'other-listener': {
    problem: `The cleanup ({{place}}) removes another function than the one given to \`{{api}}\`, ${STAYS}.`,
    remedy: 'Keep the handler in one variable and pass it to both calls.',
  },
  'other-event': {
    problem: `The cleanup ({{place}}) names another event than \`{{api}}\` does, ${STAYS}.`,
    remedy: MATCH,
  },
  'other-target': {
    problem: `The cleanup ({{place}}) acts on another object than \`{{api}}\` does, ${STAYS}.`,
    remedy: MATCH,
  },
  'other-capture': {
    problem: `The cleanup ({{place}}) has another capture flag than \`{{api}}\`, ${STAYS}.`,
    remedy: MATCH,
  },
  'wrong-release': {
    problem: `What the cleanup calls ({{place}}) does not release the result of \`{{api}}\`, ${STAYS}.`,
    remedy: RETURN_CLEANUP,
  },
  'returned-object': {
    problem:
      'The result of `{{api}}` is not a function, so returning it releases nothing, and React throws when it tries to call it.',
    remedy: RETURN_CLEANUP,
  },
  'release-dropped': {
    problem: `The release for \`{{api}}\` is returned ({{place}}) to code that never calls it, ${STAYS}.`,
    remedy: "Keep it, and call it from the effect's own cleanup.",
  },
  'released-at-once': {
    problem: '`{{api}}` is released as soon as it is set up ({{place}}), so the {{noun}} never runs.',
    remedy: 'Return a function that releases it instead of calling the release.',
  },
  overwritten: {
    problem: `The handle from \`{{api}}\` is overwritten ({{place}}) before it is released, ${STAYS}.`,
    remedy: 'Release the old one first, or keep each handle.',
  },
  'kept-in-state': {
    problem: `The handle from \`{{api}}\` goes into state ({{place}}), but the cleanup sees that state as it was before, ${STAYS}.`,
    remedy: 'Keep the handle in a variable of the effect.',
  },
  'ref-cleared': {
    problem:
      'The cleanup reads `{{evidence}}` ({{place}}), which React has set to null by then, so `{{api}}` is not undone.',
    remedy: 'Copy the element to a variable in the effect and use that in the cleanup.',
  },
  'arrives-late': {
    problem:
      '`{{api}}` takes effect only after a wait; if the cleanup ({{place}}) runs first, nothing releases the {{noun}}.',
    remedy: 'Set a flag in the cleanup, and release at once if it is set after the wait.',
  },
} satisfies Record<LeakCause, Wording>;

const EVIDENCE: Record<LeakCause, string> = {
  'no-cleanup': '',
  'not-in-cleanup': 'this cleanup leaves it running',
  'early-exit': 'leaves without releasing it',
  'other-listener': 'removes a different function',
  'other-event': 'removes a different event',
  'other-target': 'removes it from a different object',
  'other-capture': 'has a different capture flag',
  'wrong-release': 'this does not release it',
  'returned-object': 'not a function',
  'release-dropped': 'nobody calls this',
  'released-at-once': 'runs during setup',
  overwritten: 'the earlier handle is lost here',
  'kept-in-state': 'only later renders see this',
  'ref-cleared': 'null after unmount',
  'arrives-late': 'may run too early',
};

export default defineRule({
  name: 'no-leaked-subscription',
  description: 'Require effects to release the listeners, subscriptions and intervals that they start',
  recommended: 'error',
  mentions: mentionsEffects,
  repairs: 'fixes',
  messages,
  *check(file) {
    const asyncCallbacks = new Set<Node>(asyncEffectsOf(file).map(({ callback }) => callback.node));
    for (const leak of leaksOf(file)) {
      const { started, call, cause, evidence, effect, body } = leak;
      // The cleanup of an async effect is lost too, but no-async-effect says why.
      if (asyncCallbacks.has(body.unit.node) && cause !== 'no-cleanup') continue;
      const event = started.event?.value;
      yield {
        messageId: cause,
        data: {
          api: quoteCallee(call),
          noun: started.api.noun,
          occasion:
            effect.hook.deps === 'callback' ? 'focus' : runsOncePerMount(effect) ? 'mount' : 'run of the effect',
          release: releaseAdvice(leak),
          place: placeOf(evidence ?? effect.call, file),
          evidence: evidence ? quote(evidence) : '',
        },
        at: calleeLabel(call, 'started here'),
        related: [
          evidence ? label(evidence, EVIDENCE[cause]) : calleeLabel(effect.call, 'this effect has no cleanup'),
          call.node === started.node ? undefined : calleeLabel(started, 'subscribes here'),
        ],
        detail: event?.kind === 'constant' ? String(event.constant) : undefined,
        repairs: () => [leakRepair(leak)],
      };
    }
  },
});

function releaseAdvice({ started: { api, node }, call }: Leak): string {
  if (call.node !== node || api.returns === 'function') return 'releases what it returns';
  if (api.returns === 'object') return `calls \`${api.handlePath ?? ''}.${api.release}()\` on the result`;
  if (api.returns === 'id') return `passes the result to \`${api.release}\``;
  return api.remover && (api.returns === 'nothing' || api.hasEvent) ? `calls \`${api.remover}\`` : 'releases it';
}
