import { calleeLabel, label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { ownProviderReadsOf } from './own-provider-reads.ts';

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
  *check(file) {
    for (const { read, tag } of ownProviderReadsOf(file)) {
      yield {
        messageId: 'outer',
        data: { hook: quote(read), tag: quote(tag), place: placeOf(tag, file) },
        at: calleeLabel(read, 'gets the outer value'),
        related: [label(tag, 'applies only to its children')],
      };
    }
  },
});
