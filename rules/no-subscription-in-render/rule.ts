import { calleeLabel, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { mentionsSubscriptions } from '../../src/engine/text-filters.ts';
import { REASONS, renderSubscriptionsOf } from './render-subscriptions.ts';

export default defineRule({
  name: 'no-subscription-in-render',
  description: 'Disallow starting listeners, subscriptions and intervals while rendering',
  recommended: 'error',
  mentions: mentionsSubscriptions,
  messages: {
    inRender: {
      problem: '`{{api}}` runs during render, so every render starts another {{noun}}, and none of them is cleaned up.',
      remedy: 'Start it in an effect, and return a cleanup.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const running of renderSubscriptionsOf(file)) {
      const { started } = running;
      const { from } = started.run;
      const verdict = judge.verdictOn(started, REASONS, running);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: 'inRender',
        data: { api: quoteCallee(started), noun: started.api.noun },
        at: calleeLabel(started, 'runs on every render'),
        related: [from && calleeLabel(from, 'called during render here')],
      };
    }
  },
});
