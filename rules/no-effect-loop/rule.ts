import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { high, low, medium, type Reason } from '../../src/engine/verdict.ts';
import { rendererAround } from '../../src/model/react/components.ts';
import { Frame, type Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { pathOf, type Value } from '../../src/model/values/values.ts';
import { remedyOtherThanMemo } from '../../src/reasons/fresh-values.ts';
import { childLoopsOf } from './child-loops.ts';
import { effectLoopsOf, omissionOf } from './effect-loops.ts';
import { mentionsLoops } from './filter.ts';
import { isMadeBySelector } from './new-values.ts';

const ENDLESS = 'so the component renders without end.';

const REASONS: Reason<{ defaulted: Value | undefined; omission: ReturnType<typeof omissionOf> }>[] = [
  high(
    'loops',
    'The update makes its own effect run again, without end.',
    ({ defaulted, omission }) => !defaulted || typeof omission === 'object',
  ),
  medium(
    'open-to-callers',
    'It loops if a caller outside the project, or one yet to be written, leaves a prop out.',
    ({ omission }) => omission,
  ),
  low('no-trigger', 'It would loop if a prop were left out, but every use gives it.'),
];

export default defineRule({
  name: 'no-effect-loop',
  description: 'Disallow effects whose state update makes them run again for ever',
  recommended: 'error',
  mentions: mentionsLoops,
  messages: {
    'no-deps': {
      problem: `\`{{setter}}\` sets a new value in an effect that runs after every render, ${ENDLESS}`,
      remedy: 'Give the effect a dependency array, or compute the value during render.',
    },
    'own-state': {
      problem: `\`{{setter}}\` sets a new value in an effect that depends on it through \`{{dependency}}\` ({{place}}){{condition}}, ${ENDLESS}`,
      remedy: 'Pass an updater function and remove the dependency, or guard the update.',
    },
    'fresh-dep': {
      problem: `\`{{setter}}\` sets a new value in {{effect}} whose dependency \`{{dependency}}\` ({{place}}) is new on every render{{condition}}, ${ENDLESS}`,
      remedy: '{{remedy}}',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const { effect, update, state, cause, dependency, defaulted, passed, isOnFailure } of [
      ...effectLoopsOf(file),
      ...childLoopsOf(file),
    ]) {
      const omission = defaulted && omissionOf(defaulted);
      const verdict = judge.verdictOn(update, REASONS, { defaulted, omission });
      if (!verdict) continue;

      const at = calleeLabel(update, 'causes another render');
      const again = dependency
        ? label(dependency, 'so this changes, and the effect runs again')
        : calleeLabel(effect.call, 'runs after every render');
      yield {
        verdict,
        messageId: cause,
        data: {
          setter: quoteCallee(update),
          dependency: quote(dependency ?? update),
          place: placeOf(dependency ?? update, file),
          condition: defaulted
            ? conditionOf(defaulted, omission, file)
            : isOnFailure
              ? ', each time that the request fails'
              : '',
          remedy: remedyForFresh(dependency, effect.owner, passed),
          effect: effect.owner.file === file ? 'an effect' : `an effect (${placeOf(effect.call, file)})`,
        },
        at,
        related: [calleeLabel(state, 'state declared here'), again],
        trace: [
          [typeof omission === 'object' ? label(omission, 'leaves the prop out') : undefined],
          [passed && calleeOrLabel(passed, 'used here')],
          [calleeLabel(effect.call, 'the effect runs')],
          [at],
          [again],
        ],
      };
    }
  },
});

/** `passed` is the use that hands the dependency over, as a prop or an argument. */
function remedyForFresh(made: Site | undefined, owner: Frame, passed: Site | undefined): string {
  if (made && isMadeBySelector(made))
    return 'Select only what the store holds, and compute the rest from that in `useMemo`.';
  const other = made && remedyOtherThanMemo(made);
  if (other) return other;
  return made && (passed || rendererAround(made.frame)?.unit !== owner.unit)
    ? 'Memoize that value where it is made, or move it out of the component.'
    : 'Memoize that dependency, or move it out of the component.';
}

function conditionOf(prop: Value, omission: ReturnType<typeof omissionOf>, file: SourceFile): string {
  const name = String(pathOf(prop.kind === 'defaulted' ? prop.given : prop).keys.at(-1) ?? 'it');
  return typeof omission === 'object'
    ? ` where \`${name}\` is left out (${placeOf(omission, file)})`
    : ` if a caller leaves out \`${name}\``;
}
