import { calleeLabel, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { inComponents } from '../../src/engine/text-filters.ts';
import { SUBSCRIBING_WORD } from '../../src/libraries/subscriptions.ts';
import { isTestFile } from '../../src/model/react/components.ts';
import { renderSubscriptionsOf } from './render-subscriptions.ts';

export default defineRule({
  name: 'no-subscription-in-render',
  description: 'Disallow starting listeners, subscriptions and intervals while rendering',
  recommended: 'error',
  mentions: inComponents(
    (text, _path, settings) => SUBSCRIBING_WORD.test(text) || settings.subscriptions !== undefined,
  ),
  messages: {
    inRender: {
      problem: '`{{api}}` runs during render, so every render starts another {{noun}}, and none of them is released.',
      remedy: 'Start it in an effect, and release it in the cleanup.',
    },
  },
  *check(file) {
    if (isTestFile(file.path)) return;
    for (const acquisition of renderSubscriptionsOf(file)) {
      const { from } = acquisition.run;
      yield {
        messageId: 'inRender',
        data: { api: quoteCallee(acquisition), noun: acquisition.api.noun },
        at: calleeLabel(acquisition, 'runs on every render'),
        related: [from && calleeLabel(from, 'called during render here')],
      };
    }
  },
});
