import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, calleeOrLabel, consequenceOfBadCleanup, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { BAD_CLEANUP_REASONS } from '../../src/reasons/bad-cleanups.ts';
import { invalidCleanupsOf } from './invalid-cleanups.ts';
import { invalidCleanupRepair } from './repairs.ts';

export default defineRule({
  name: 'no-invalid-cleanup',
  description: 'Disallow effects that return something other than a cleanup function',
  recommended: 'warn',
  mentions: mentionsEffects,
  repairs: 'suggestions',
  messages: {
    notAFunction: {
      problem: 'The callback of `{{hook}}` returns {{kind}} where a cleanup belongs: {{consequence}}.',
      remedy: 'Return a function, or nothing.',
    },
  },
  reasons: BAD_CLEANUP_REASONS,
  *check(file, judge) {
    for (const found of invalidCleanupsOf(file)) {
      const { effect, returned, kind } = found;
      const verdict = judge.verdictOn(returned, BAD_CLEANUP_REASONS, effect);
      if (!verdict) continue;

      const at = calleeOrLabel(returned, `returns ${kind}`);
      const hook = calleeLabel(effect.call, 'calls the result as its cleanup');
      yield {
        verdict,
        messageId: 'notAFunction',
        data: { hook: quoteCallee(effect.call), kind, consequence: consequenceOfBadCleanup(effect) },
        at,
        related: [hook],
        trace: [[at], [hook]],
        repairs: () => [invalidCleanupRepair(found)],
      };
    }
  },
});
