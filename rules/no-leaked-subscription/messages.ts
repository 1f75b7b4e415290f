import type { Wording } from '../../src/engine/rule.ts';
import type { LeakCause } from './leaks.ts';

const STAYS = 'so the {{noun}} is left running.{{harm}}';

const MATCH = 'Release it with the same target, event, function and capture flag that added it.';

const RETURN_CLEANUP = 'Return a cleanup that {{release}}.';

export const LEAK_MESSAGES = {
  'no-cleanup': {
    problem: 'The {{noun}} from `{{api}}` is never released: it is left running{{another}}.{{harm}}',
    remedy: RETURN_CLEANUP,
  },
  'not-in-cleanup': {
    problem: `The cleanup ({{place}}) does not release \`{{api}}\`, ${STAYS}`,
    remedy: 'Make sure that the cleanup {{release}}.',
  },
  'early-exit': {
    problem: `The effect can end ({{place}}) without releasing \`{{api}}\`, ${STAYS}`,
    remedy: 'Return a cleanup that {{release}} on that path too.',
  },
  'other-listener': {
    problem: `The cleanup ({{place}}) removes another function than the one given to \`{{api}}\`, ${STAYS}`,
    remedy: 'Keep the handler in one variable and pass it to both calls.',
  },
  'other-event': {
    problem: `The cleanup ({{place}}) names another event than \`{{api}}\` does, ${STAYS}`,
    remedy: MATCH,
  },
  'other-target': {
    problem: `The cleanup ({{place}}) acts on another object than \`{{api}}\` does, ${STAYS}`,
    remedy: MATCH,
  },
  'other-capture': {
    problem: `The cleanup ({{place}}) has another capture flag than \`{{api}}\`, ${STAYS}`,
    remedy: MATCH,
  },
  'wrong-release': {
    problem: `What the cleanup calls ({{place}}) does not release the result of \`{{api}}\`, ${STAYS}`,
    remedy: RETURN_CLEANUP,
  },
  'returned-object': {
    problem:
      'The result of `{{api}}` is not a function, so returning it releases nothing, and React throws when it tries to call it.',
    remedy: RETURN_CLEANUP,
  },
  'release-dropped': {
    problem: `The release for \`{{api}}\` is returned ({{place}}) to code that never calls it, ${STAYS}`,
    remedy: "Keep it, and call it from the effect's own cleanup.",
  },
  'released-at-once': {
    problem: '`{{api}}` is released as soon as it is set up ({{place}}), so the {{noun}} never runs.',
    remedy: 'Return a function that releases it instead of calling the release.',
  },
  overwritten: {
    problem: `The handle from \`{{api}}\` is overwritten ({{place}}) before it is released, ${STAYS}`,
    remedy: 'Release the old one first, or keep each handle.',
  },
  'kept-in-state': {
    problem: `The handle from \`{{api}}\` goes into state ({{place}}), but the cleanup sees that state as it was before, ${STAYS}`,
    remedy: 'Keep the handle in a variable of the effect.',
  },
  'ref-cleared': {
    problem:
      'The cleanup reads `{{evidence}}` ({{place}}), which React has set to null by then, so `{{api}}` is not undone.{{harm}}',
    remedy: 'Copy the element to a variable in the effect and use that in the cleanup.',
  },
  'arrives-late': {
    problem:
      '`{{api}}` takes effect only after a wait; if the cleanup ({{place}}) runs first, nothing releases the {{noun}}.{{harm}}',
    remedy: 'Set a flag in the cleanup, and release at once if it is set after the wait.',
  },
  'no-listener': {
    problem: `The cleanup ({{place}}) does not say which listener to remove, and this remover needs it, ${STAYS}`,
    remedy: 'Keep the handler in one variable and pass it to both calls.',
  },
  'added-again': {
    problem:
      'The cleanup ({{place}}) calls `{{api}}` again instead of undoing it, so the {{noun}} is left running.{{harm}}',
    remedy: 'Make sure that the cleanup {{release}}.',
  },
  'not-on-unmount': {
    problem: `Unmounting never reaches the release of \`{{api}}\` ({{place}}), ${STAYS}`,
    remedy: 'Release it in the cleanup of an effect too.',
  },
  'class-keeps': {
    problem:
      'The {{noun}} from `{{api}}` is not released in `componentWillUnmount`: it is left running{{another}}.{{harm}}',
    remedy: 'Make sure that `componentWillUnmount` {{release}}.',
  },
  'handler-keeps': {
    problem: 'The handler of `{{evidence}}` ({{place}}) starts this {{noun}}, and unmounting never stops it.{{harm}}',
    remedy: 'Keep it in a ref or a field, and stop it when the component unmounts.',
  },
  'added-by-each-event': {
    problem: 'Each `{{evidence}}` ({{place}}) adds another listener with `{{api}}`, and nothing removes them.{{harm}}',
    remedy: 'Add the listener once, in an effect, and remove it in the cleanup.',
  },
  'id-dropped': {
    problem:
      'The cleanup ({{place}}) clears `{{evidence}}`, but the id from `{{api}}` is never put there, so the timeout still fires.',
    remedy: 'Assign the result of `{{api}}` to `{{evidence}}`.',
  },
} satisfies Record<LeakCause | 'id-dropped', Wording>;

export const LEAK_EVIDENCE: Record<LeakCause, string> = {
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
  'no-listener': 'removes nothing',
  'added-again': 'adds it once more',
  'not-on-unmount': 'does not run on unmount',
  'class-keeps': 'this leaves it running',
  'handler-keeps': 'starts it',
  'added-by-each-event': 'adds one more each time',
};
