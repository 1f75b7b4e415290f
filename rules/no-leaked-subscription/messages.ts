import type { Wording } from '../../src/engine/rule.ts';
import type { SubscriptionApi } from '../../src/libraries/subscriptions.ts';
import type { LeakCause } from './leaks.ts';

const STAYS = 'so the {{noun}} is left running.{{harm}}';

const MATCH = 'Remove it with the same target, event, function and capture flag that added it.';

const RETURN_CLEANUP = 'Return a cleanup that {{release}}.';

const ONE_HANDLER = 'Keep the handler in one variable and pass it to both calls.';

export const LEAK_MESSAGES = {
  'no-cleanup': {
    problem: 'The {{noun}} from `{{api}}` is never {{removed}}: it is left running{{another}}.{{harm}}',
    remedy: RETURN_CLEANUP,
  },
  'not-in-cleanup': {
    problem: 'The cleanup ({{place}}) does not {{remove}} the {{noun}} from `{{api}}`, so it is left running.{{harm}}',
    remedy: 'Make sure that the cleanup {{release}}.',
  },
  'early-exit': {
    problem: `The effect can return ({{place}}) without a cleanup for \`{{api}}\`, ${STAYS}`,
    remedy: 'Return a cleanup that {{release}} on that path too.',
  },
  'other-listener': {
    problem: `The cleanup ({{place}}) removes a different function from the one given to \`{{api}}\`, ${STAYS}`,
    remedy: ONE_HANDLER,
  },
  'other-event': {
    problem: `The cleanup ({{place}}) names a different event from the one given to \`{{api}}\`, ${STAYS}`,
    remedy: MATCH,
  },
  'other-target': {
    problem: `The cleanup ({{place}}) acts on a different object from the one that \`{{api}}\` listens to, ${STAYS}`,
    remedy: MATCH,
  },
  'other-capture': {
    problem: `The cleanup ({{place}}) has a different capture flag from the one given to \`{{api}}\`, ${STAYS}`,
    remedy: MATCH,
  },
  'wrong-release': {
    problem: `What the cleanup calls ({{place}}) does not undo \`{{api}}\`, ${STAYS}`,
    remedy: RETURN_CLEANUP,
  },
  'returned-object': {
    problem:
      'The result of `{{api}}` is not a function, so returning it cleans nothing up, and React throws when it tries to call it.',
    remedy: RETURN_CLEANUP,
  },
  'release-dropped': {
    problem: `The cleanup for \`{{api}}\` is returned by a function ({{place}}) whose result never reaches React, ${STAYS}`,
    remedy: 'Store that cleanup in a variable, and call it from a cleanup that the effect itself returns.',
  },
  'released-at-once': {
    problem: 'The {{noun}} from `{{api}}` is {{removed}} as soon as it is set up ({{place}}), so it never runs.',
    remedy: 'Return a cleanup function that makes that call, instead of making it at once.',
  },
  overwritten: {
    problem:
      'The result of `{{api}}` is overwritten ({{place}}) while its {{noun}} still runs, so nothing can {{remove}} that one.{{harm}}',
    remedy: 'Clean up the old {{noun}} before starting a new one.',
  },
  'kept-in-state': {
    problem: `The result of \`{{api}}\` goes into state ({{place}}), but the cleanup sees that state as it was before, ${STAYS}`,
    remedy: 'Keep the result in a variable of the effect.',
  },
  'ref-cleared': {
    problem:
      'The cleanup reads `{{evidence}}` ({{place}}), which React has set to null by then, so `{{api}}` is not undone.{{harm}}',
    remedy: 'Copy the element to a variable in the effect and use that in the cleanup.',
  },
  'arrives-late': {
    problem:
      'The {{noun}} from `{{api}}` starts only after a wait ({{wait}}). If the cleanup ({{place}}) runs before then, the {{noun}} is never {{removed}}.{{harm}}',
    remedy:
      'Set an `ignore` flag in the cleanup. After the wait, if the flag is set, do not start the {{noun}}, or {{remove}} it at once.',
  },
  'no-listener': {
    problem: `The cleanup ({{place}}) does not pass the listener that it means to remove, ${STAYS}`,
    remedy: ONE_HANDLER,
  },
  'added-again': {
    problem: `The cleanup ({{place}}) calls \`{{api}}\` again instead of undoing it, ${STAYS}`,
    remedy: 'Make sure that the cleanup {{release}}.',
  },
  'not-on-unmount': {
    problem:
      'The {{noun}} from `{{api}}` is {{removed}} only by code that does not run on unmount ({{place}}), so it can be left running.{{harm}}',
    remedy: 'Also {{remove}} it in the cleanup of an effect.',
  },
  'only-on-unmount': {
    problem:
      'The {{noun}} from `{{api}}` is {{removed}} only on unmount ({{place}}), so each run of the effect adds another until then.{{harm}}',
    remedy: RETURN_CLEANUP,
  },
  'under-condition': {
    problem: `The cleanup undoes \`{{api}}\` ({{place}}) only under a condition that need not hold when it was called, ${STAYS}`,
    remedy: 'Make sure that the cleanup {{release}} whenever the effect has started it.',
  },
  'not-chosen': {
    problem: `\`{{api}}\` is called on every platform, but \`{{evidence}}\` ({{place}}) returns only one of the results, ${STAYS}`,
    remedy: 'Select the event or a function for the platform first, and subscribe once.',
  },
  'never-stopped': {
    problem:
      'The {{noun}} that `{{api}}` starts ({{place}}) is never {{removed}} by this effect: it is left running{{another}}.{{harm}}',
    remedy: 'Return a cleanup that undoes `{{api}}`, or call it once outside the component.',
  },
  'class-keeps': {
    problem:
      'The {{noun}} from `{{api}}` is not {{removed}} in `componentWillUnmount`: it is left running{{another}}.{{harm}}',
    remedy: 'Make sure that `componentWillUnmount` {{release}}.',
  },
  'handler-keeps': {
    problem:
      'The handler of `{{evidence}}` ({{place}}) starts this {{noun}}, and it is not {{removed}} on unmount.{{harm}}',
    remedy:
      'Keep the result of `{{api}}` in a ref or a field, and {{remove}} the {{noun}} when the component unmounts.',
  },
  'added-by-each-event': {
    problem: 'Each `{{evidence}}` ({{place}}) adds another listener with `{{api}}`, and nothing removes them.{{harm}}',
    remedy: 'Add the listener once, in an effect, and remove it in the cleanup.',
  },
  'ref-callback-keeps': {
    problem:
      'The `ref` callback ({{place}}) starts this {{noun}}, and nothing {{remove}}s it when the element is detached: it is left running{{another}}.{{harm}}',
    remedy: '{{refRemedy}}',
  },
  'ref-cleanup-ignored': {
    problem: `Before version 19, React ignores the cleanup that a \`ref\` callback returns ({{place}}), ${STAYS}`,
    remedy: '{{refRemedy}}',
  },
  'id-dropped': {
    problem:
      'The cleanup ({{place}}) clears `{{evidence}}`, but the id from `{{api}}` is never put there, so the timeout still fires.',
    remedy: 'Assign the result of `{{api}}` to `{{evidence}}`.',
  },
  'handle-forgotten': {
    problem:
      'The result of `{{api}}` is kept in `{{variable}}`, which each render declares anew. After {{update}}, `{{release}}` ({{place}}) finds it empty, so the {{noun}} is left running.',
    remedy: 'Keep the result in a ref.',
  },
} satisfies Record<LeakCause | 'id-dropped' | 'handle-forgotten', Wording>;

export const LEAK_EVIDENCE: Record<LeakCause, string> = {
  'no-cleanup': '',
  'not-in-cleanup': 'this cleanup leaves it running',
  'early-exit': 'returns without a cleanup for it',
  'other-listener': 'removes a different function',
  'other-event': 'removes a different event',
  'other-target': 'removes it from a different object',
  'other-capture': 'has a different capture flag',
  'wrong-release': 'this does not undo it',
  'returned-object': 'not a function',
  'release-dropped': 'React never gets this cleanup',
  'released-at-once': 'runs during setup',
  overwritten: 'the earlier result is lost here',
  'kept-in-state': 'only later renders see this',
  'ref-cleared': 'null after unmount',
  'arrives-late': 'may run before it has started',
  'no-listener': 'removes nothing',
  'added-again': 'adds it once more',
  'not-on-unmount': 'does not run on unmount',
  'only-on-unmount': 'runs only on unmount',
  'under-condition': 'runs only under a condition',
  'not-chosen': 'returns only one result',
  'never-stopped': 'subscribes here',
  'ref-callback-keeps': 'attached here',
  'ref-cleanup-ignored': 'React never calls this',
  'class-keeps': 'this leaves it running',
  'handler-keeps': 'starts it',
  'added-by-each-event': 'adds one more each time',
};

const STOP = { remove: 'stop', removed: 'stopped' };
const DESTROY = { remove: 'destroy', removed: 'destroyed' };
const VERBS: Partial<Record<SubscriptionApi['noun'], typeof STOP>> = {
  interval: STOP,
  loop: STOP,
  watcher: STOP,
  chart: DESTROY,
  map: DESTROY,
  connection: { remove: 'close', removed: 'closed' },
  observer: { remove: 'disconnect', removed: 'disconnected' },
};

/** What a subscription is called, and what one does to end it. */
export const wordsFor = ({ noun }: SubscriptionApi): Record<string, string> => ({
  noun,
  ...(VERBS[noun] ?? { remove: 'remove', removed: 'removed' }),
});
