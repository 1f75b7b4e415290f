import { calleeLabel, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { matches } from '../../src/engine/text-filters.ts';
import { REMOVED_CALLS } from '../../src/libraries/removed-apis.ts';
import { removedApiCallAt } from '../../src/model/resources/removed-apis.ts';
import { callsNamed } from '../../src/model/values/frame.ts';
import { argumentOf } from '../../src/model/values/values.ts';
import { REASONS } from './reasons.ts';
import { removedApiRepair } from './repairs.ts';

export default defineRule({
  name: 'no-removed-listener-api',
  description: 'Disallow ways of removing a listener that the installed version no longer supports',
  recommended: 'error',
  mentions: matches(
    /(?<!window\.|document\.)remove(?:(?:Event|Change)?Listener|(?:Notification|PushToken)?Subscription)/,
  ),
  repairs: 'fixes',
  messages: {
    throws: {
      problem: '`{{api}}` does not exist in {{package}} {{version}}, so this call throws and the listener stays.',
      remedy: '{{remedy}}',
    },
    ineffective: {
      problem: '`{{api}}` silently removes nothing in {{package}} {{version}}, so the listener stays.',
      remedy: '{{remedy}}',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const removal of callsNamed(REMOVED_CALLS, file.top).flatMap((call) => removedApiCallAt(call) ?? [])) {
      const { api, fault, version, since } = removal;
      const verdict = judge.verdictOn(removal, REASONS, removal);
      if (!verdict) continue;

      const event = argumentOf(removal, 0);
      yield {
        verdict,
        messageId: fault,
        data: {
          api: quoteCallee(removal),
          package: api.package,
          version: version ?? `${since} and later`,
          remedy: api.package.endsWith('netinfo')
            ? 'Call the function that subscribing returned.'
            : 'Keep the subscription that was returned, and call its `remove()`.',
        },
        at: calleeLabel(removal, fault === 'throws' ? 'this method is gone' : 'this removes nothing'),
        related: [],
        detail: event.kind === 'constant' ? String(event.constant) : undefined,
        repairs: () => [removedApiRepair(removal)],
      };
    }
  },
});
