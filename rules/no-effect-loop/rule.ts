import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { effectLoopsOf } from './effect-loops.ts';

const ENDLESS = 'so the component renders without end.';

export default defineRule({
  name: 'no-effect-loop',
  description: 'Disallow effects whose state update makes them run again for ever',
  recommended: 'error',
  mentions: mentionsEffects,
  messages: {
    'no-deps': {
      problem: `\`{{setter}}\` sets a new value in an effect that runs after every render, ${ENDLESS}`,
      remedy: 'Give the effect a dependency array, or compute the value during render.',
    },
    'own-state': {
      problem: `\`{{setter}}\` sets a new value in an effect that depends on it through \`{{dependency}}\` ({{place}}), ${ENDLESS}`,
      remedy: 'Use a functional update and drop the dependency, or guard the update.',
    },
    'fresh-dep': {
      problem: `\`{{setter}}\` sets a new value in an effect whose dependency \`{{dependency}}\` ({{place}}) is new on every render, ${ENDLESS}`,
      remedy: 'Memoise that dependency, or move it out of the component.',
    },
  },
  *check(file) {
    for (const { effect, update, state, trigger, dependency } of effectLoopsOf(file)) {
      yield {
        messageId: trigger,
        data: {
          setter: quoteCallee(update),
          dependency: quote(dependency ?? update),
          place: placeOf(dependency ?? update, file),
        },
        at: calleeLabel(update, 'causes another render'),
        related: [
          calleeLabel(state, 'state declared here'),
          dependency
            ? label(dependency, 'so this changes, and the effect runs again')
            : calleeLabel(effect.call, 'runs after every render'),
        ],
      };
    }
  },
});
