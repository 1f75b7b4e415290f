import { calleeLabel, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { matches } from '../../src/engine/text-filters.ts';
import { medium } from '../../src/engine/verdict.ts';
import type { HookRole } from '../../src/libraries/hooks.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { lazyInitialStateRepair } from './repairs.ts';
import { wastedWorkOf } from './wasted-work.ts';

const REASONS = [medium('wasted', 'Work for an initial value is done in every render.')];

export default defineRule({
  name: 'no-recreated-initial-value',
  description: 'Disallow computing an initial value for `useState` or `useRef` on every render',
  recommended: 'off',
  mentions: matches(/\buse(?:\w*State|Ref|Reducer)\b/),
  repairs: 'suggestions',
  messages: {
    wasted: {
      problem: '`{{work}}` runs on every render, but `{{hook}}` keeps only the first result and discards the rest.',
      remedy: '{{remedy}}',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const wasted of wastedWorkOf(file)) {
      const { hook, work } = wasted;
      const verdict = judge.verdictOn(work, REASONS, undefined);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: 'wasted',
        data: {
          work: `${work.node.type === 'NewExpression' ? 'new ' : ''}${quoteCallee(work)}()`,
          hook: quoteCallee(hook),
          remedy: REMEDIES[roleOf(hook) ?? 'state'] ?? '',
        },
        at: calleeLabel(work, 'runs on every render'),
        related: [calleeLabel(hook, 'uses it only once')],
        repairs: () => [lazyInitialStateRepair(wasted)],
      };
    }
  },
});

const REMEDIES: Partial<Record<HookRole, string>> = {
  state: 'Pass a function that computes it.',
  reducer: 'Compute it in an initializer function, the third argument.',
  ref: 'Create it once with `useState(() => …)`, or fill the ref when it is empty.',
};
