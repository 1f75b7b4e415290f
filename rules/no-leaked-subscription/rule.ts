import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { inComponents, mentionsClassComponents, mentionsSubscriptions } from '../../src/engine/text-filters.ts';
import { effectFinding, forgottenFinding, timeoutFinding, unmanagedFinding } from './findings.ts';
import { leaksOf } from './leaks.ts';
import { LEAK_MESSAGES } from './messages.ts';
import { FORGOTTEN_REASONS, forgottenHandlesOf } from './outside-effects/forgotten-handles.ts';
import { UNMANAGED_REASONS } from './outside-effects/reasons.ts';
import { unmanagedOf, type Unmanaged } from './outside-effects/unmanaged.ts';
import { EFFECT_REASONS, UNRELEASED } from './reasons.ts';
import { classRepair } from './repairs/classes.ts';
import { unkeptTimeoutsOf } from './unkept-timeouts.ts';

const mentionsClearedVariable = inComponents(
  (text) => /clearTimeout|cancelAnimationFrame/.test(text) && /\b(?:let|var)\b/.test(text),
);

export default defineRule({
  name: 'no-leaked-subscription',
  description: 'Require components to remove the listeners, subscriptions and intervals that they start',
  recommended: 'error',
  mentions: (text, settings) =>
    mentionsEffects(text) ||
    mentionsClassComponents(text) ||
    mentionsSubscriptions(text, settings) ||
    mentionsClearedVariable(text, settings),
  repairs: 'fixes',
  editsKeepUpdates: true,
  messages: LEAK_MESSAGES,
  reasons: [...EFFECT_REASONS, ...UNMANAGED_REASONS, ...FORGOTTEN_REASONS],
  *check(file, judge) {
    for (const leak of leaksOf(file, judge)) yield effectFinding(leak, file);
    // Of two findings at one place that rank alike, the first is kept.
    for (const found of forgottenHandlesOf(file)) {
      const verdict = judge.verdictOn(found.started, FORGOTTEN_REASONS, found);
      if (verdict) yield forgottenFinding(found, verdict, file);
    }
    const reported: Unmanaged[] = [];
    for (const found of unmanagedOf(file, judge)) {
      const verdict = judge.verdictOn(found.started, UNMANAGED_REASONS, found);
      if (!verdict) continue;
      reported.push(found);
      yield { ...unmanagedFinding(found, verdict, file), repairs: () => [classRepair(found, reported)] };
    }
    for (const found of unkeptTimeoutsOf(file)) {
      const verdict = judge.verdictOn(found.timeout, [UNRELEASED], found);
      if (verdict) yield timeoutFinding(found, verdict, file);
    }
  },
});
