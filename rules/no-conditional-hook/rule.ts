import { calleeLabel, label, placeOf, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { matches } from '../../src/engine/text-filters.ts';
import { medium } from '../../src/engine/verdict.ts';
import { misplacedHooksOf, type Misplacement } from './hook-placement.ts';

const ORDER = 'so the number of hooks can change between renders, and React throws or mixes up their state.';
const TOP_LEVEL = 'Call it unconditionally at the top level, or move it into a child component.';

const REASONS = [medium('misplaced', 'The hook is not called exactly once in every render.')];

export default defineRule({
  name: 'no-conditional-hook',
  description: 'Require hooks to be called exactly once in every render of a component or hook',
  recommended: 'off',
  mentions: matches(/\buse(?:[A-Z0-9]|\b)/),
  messages: {
    branch: { problem: `\`{{hook}}\` is called under a condition ({{place}}), ${ORDER}`, remedy: TOP_LEVEL },
    loop: { problem: `\`{{hook}}\` is called in a loop ({{place}}), ${ORDER}`, remedy: TOP_LEVEL },
    'after-return': {
      problem: `\`{{hook}}\` is called after an early return ({{place}}), ${ORDER}`,
      remedy: 'Move it above the return.',
    },
    callback: {
      problem:
        '`{{hook}}` is called in a nested function ({{place}}) that does not run exactly once in each render, so React throws or mixes up state.',
      remedy: TOP_LEVEL,
    },
    outside: {
      problem:
        '`{{hook}}` is called outside a function component or hook, where React throws unless a component happens to be rendering.',
      remedy: 'Call it from a function component, or from a function whose name starts with `use`.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const { call, cause, evidence } of misplacedHooksOf(file)) {
      const verdict = judge.verdictOn(call, REASONS, undefined);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: cause,
        data: { hook: quoteCallee(call), place: placeOf(evidence ?? call, file) },
        at: calleeLabel(call, 'not called once in every render'),
        related: [evidence && label(evidence, EVIDENCE_OF[cause])],
      };
    }
  },
});

const EVIDENCE_OF: Record<Misplacement, string> = {
  branch: 'depends on this',
  loop: 'repeats according to this',
  'after-return': 'may leave before it',
  callback: 'inside this function',
  outside: 'not a function component or a hook',
};
