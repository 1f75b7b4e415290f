import { calleeLabel, label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { inComponents, matches } from '../../src/engine/text-filters.ts';
import { high } from '../../src/engine/verdict.ts';
import { baseOf } from '../../src/syntax/ast.ts';
import { outlivedRefsOf } from './outlived-refs.ts';
import { useRefRepair } from './repairs.ts';

const REASONS = [high('reads-null', 'A callback from an earlier render reads the ref, and gets null.')];

export default defineRule({
  name: 'no-create-ref',
  description: 'Disallow `createRef` in a function component when a callback from another render reads it',
  recommended: 'error',
  mentions: inComponents(matches(/createRef/)),
  repairs: 'suggestions',
  messages: {
    outlived: {
      problem:
        '`createRef` makes a new ref on every render and React empties the old one, so `{{read}}` ({{place}}), read by a callback from an earlier render, is null.',
      remedy: 'Use `useRef`.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const found of outlivedRefsOf(file)) {
      const { created, attachment, read } = found;
      const verdict = judge.verdictOn(created, REASONS, undefined);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: 'outlived',
        data: { read: `${quote({ ...read, node: baseOf(read.node) })}.current`, place: placeOf(read, file) },
        at: calleeLabel(created, 'a new ref on every render'),
        related: [label(attachment, 'only the newest is attached'), label(read, 'this reads an older one')],
        repairs: () => [useRefRepair(found)],
      };
    }
  },
});
