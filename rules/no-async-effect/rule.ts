import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, consequenceOfBadCleanup, label, placeOf, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { asyncEffectsOf, isScrolling } from '../../src/model/react/async-effects.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { BAD_CLEANUP_REASONS } from '../../src/reasons/bad-cleanups.ts';
import { isCall, isFunction, type Call } from '../../src/syntax/ast.ts';
import { asyncEffectRepair } from './repairs.ts';

export default defineRule({
  name: 'no-async-effect',
  description: 'Disallow effect callbacks that are async or return a promise',
  recommended: 'error',
  mentions: mentionsEffects,
  repairs: 'fixes',
  messages: {
    async: {
      problem: 'The callback of `{{hook}}` is async, so it returns a promise where a cleanup belongs: {{consequence}}.',
      remedy: 'Call an inner async function from a plain callback.',
    },
    scrolls: {
      problem:
        'The callback of `{{hook}}` returns the result of scrolling ({{place}}), which from Chrome 150 is a promise, where a cleanup belongs: {{consequence}}.',
      remedy: 'Scroll without returning the result.',
    },
    returnsPromise: {
      problem: 'The callback of `{{hook}}` returns a promise ({{place}}) where a cleanup belongs: {{consequence}}.',
      remedy: 'Start the work without returning its promise.',
    },
  },
  reasons: BAD_CLEANUP_REASONS,
  *check(file, judge) {
    for (const found of asyncEffectsOf(file)) {
      const { effect, callback, returned, cause } = found;
      const verdict = judge.verdictOn(effect.call, BAD_CLEANUP_REASONS, effect);
      if (!verdict) continue;

      const exit =
        returned && (!effect.isWrapped || isOwnCode(callback, effect))
          ? { node: returned, frame: callback.frame }
          : undefined;
      yield {
        verdict,
        messageId:
          isCall(cause.node) && isScrolling(cause as Site<Call>) ? 'scrolls' : exit ? 'returnsPromise' : 'async',
        data: {
          hook: quoteCallee(effect.call),
          place: placeOf(exit ?? cause, file),
          consequence: consequenceOfBadCleanup(effect),
        },
        at: calleeLabel(effect.call, 'expects a cleanup function or nothing'),
        related: [
          exit && label(exit, 'this promise is returned'),
          isFunction(cause.node) ? label(cause, 'always returns a promise') : undefined,
        ],
        repairs: () => [asyncEffectRepair(found)],
      };
    }
  },
});
