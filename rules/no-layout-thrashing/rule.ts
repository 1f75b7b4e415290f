import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { medium } from '../../src/engine/verdict.ts';
import { forcedLayoutsOf } from './forced-layouts.ts';

const REASONS = [medium('forces-layout', 'A layout read follows a style write.')];

export default defineRule({
  name: 'no-layout-thrashing',
  description: 'Disallow alternating layout reads and style writes in a layout effect',
  recommended: 'off',
  mentions: mentionsEffects,
  messages: {
    again: {
      problem:
        '`{{read}}` is read after a style write ({{place}}) that follows an earlier read, so the browser lays the page out twice before it can paint.',
      remedy: 'Do all the reads first, then all the writes.',
    },
    loop: {
      problem:
        '`{{read}}` is read in a loop that also writes styles ({{place}}), so the browser lays the page out again on every pass.',
      remedy: 'Read in one loop, then write in another.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const { read, write, earlier } of forcedLayoutsOf(file)) {
      const verdict = judge.verdictOn(read, REASONS, undefined);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: earlier ? 'again' : 'loop',
        data: { read: quote(read), place: placeOf(write, file) },
        at: label(read, 'forces another layout'),
        related: [earlier && label(earlier, 'forces the first'), label(write, 'invalidates it')],
      };
    }
  },
});
