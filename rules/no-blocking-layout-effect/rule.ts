import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, placeOf, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { medium } from '../../src/engine/verdict.ts';
import { blockingEffectsOf } from './blocking-effects.ts';
import { passiveEffectRepair } from './repairs.ts';

const REASONS = [medium('blocks-paint', 'A layout effect only fetches or logs.')];

export default defineRule({
  name: 'no-blocking-layout-effect',
  description: 'Disallow layout effects that only fetch or log',
  recommended: 'off',
  mentions: mentionsEffects,
  repairs: 'suggestions',
  messages: {
    blocking: {
      problem:
        '`{{hook}}` holds up painting, but this one only {{does}} (`{{work}}`, {{place}}) and does no layout work.',
      remedy: 'Use `useEffect`.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const { effect, work, kind } of blockingEffectsOf(file)) {
      const verdict = judge.verdictOn(effect.call, REASONS, undefined);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: 'blocking',
        data: {
          hook: quoteCallee(effect.call),
          does: kind === 'request' ? 'starts a request' : 'logs',
          work: quoteCallee(work),
          place: placeOf(work, file),
        },
        at: calleeLabel(effect.call, 'runs before the screen is painted'),
        related: [calleeLabel(work, 'this can wait')],
        repairs: () => [passiveEffectRepair(effect)],
      };
    }
  },
});
