import { calleeLabel, label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { medium, type Reason } from '../../src/engine/verdict.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { ownProviderReadsOf } from './own-provider-reads.ts';

const REASONS: Reason<Site>[] = [medium('outer-value', 'The component reads a context that it provides itself.')];

export default defineRule({
  name: 'no-own-provider-read',
  description: 'Disallow reading a context in the component that provides it',
  recommended: 'off',
  mentions: (text) => /\buse(?:[A-Z]|\b)/.test(text) && /Provider|Context/.test(text),
  messages: {
    outer: {
      problem:
        '`{{hook}}` runs outside the `{{tag}}` that this component renders ({{place}}), so it gets the outer or default value, not the one provided here.',
      remedy: 'Use the provided value directly, or move the read into a child component.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const { read, tag } of ownProviderReadsOf(file)) {
      const verdict = judge.verdictOn(read, REASONS, read);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: 'outer',
        data: { hook: quote(read), tag: quote(tag), place: placeOf(tag, file) },
        at: calleeLabel(read, 'gets the outer value'),
        related: [label(tag, 'applies only to its children')],
      };
    }
  },
});
