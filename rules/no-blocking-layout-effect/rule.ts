import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, placeOf, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { blockingEffectsOf } from './blocking-effects.ts';
import { passiveEffectRepair } from './repairs.ts';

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
  *check(file) {
    for (const { effect, work, kind } of blockingEffectsOf(file)) {
      yield {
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
