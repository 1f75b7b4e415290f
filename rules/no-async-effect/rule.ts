import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, consequenceOfBadCleanup, label, placeOf, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { asyncEffectsOf } from '../../src/model/react/async-effects.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import { isFunction } from '../../src/syntax/ast.ts';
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
    returnsPromise: {
      problem: 'The callback of `{{hook}}` returns a promise ({{place}}) where a cleanup belongs: {{consequence}}.',
      remedy: 'Start the work without returning its promise.',
    },
  },
  *check(file) {
    for (const found of asyncEffectsOf(file)) {
      const { effect, callback, returned, cause } = found;
      const exit =
        returned && (!effect.isWrapped || isOwnCode(callback, effect))
          ? { node: returned, frame: callback.frame }
          : undefined;
      yield {
        messageId: exit ? 'returnsPromise' : 'async',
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
