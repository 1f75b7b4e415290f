import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { high, medium, type Reason } from '../../src/engine/verdict.ts';
import { rendererAround } from '../../src/model/react/components.ts';
import { stackOf, type Step } from '../../src/model/time/runs.ts';
import { creationOf, type Site } from '../../src/model/values/frame.ts';
import { behindFlag } from '../../src/reasons/flags.ts';
import { isCall, targetOf, type Call, type Write } from '../../src/syntax/ast.ts';
import { mentionsSideEffects } from './filter.ts';
import { moveIntoEffect } from './repairs.ts';
import { impuritiesOf, type Impurity } from './side-effects.ts';

const USE_EFFECT = 'Do it in an effect or an event handler.';

const DOINGS: Record<Impurity['kind'], string> = {
  navigation: 'navigates',
  navigator: "sets the navigator's state",
  dispatch: 'dispatches to the store',
  storage: 'writes to storage',
  callback: "sets another component's state",
  'foreign-state': "sets another component's state",
  'own-state': 'sets its own state',
};

const REASONS: Reason<Impurity>[] = [
  ...behindFlag(({ step }: { step: Step }) => step),
  high('loops', 'Render sets its own state without end, so React throws.', ({ kind }) => kind === 'own-state'),
  medium('impure', 'Code that React expects to be pure changes something outside the component.'),
];

export default defineRule({
  name: 'no-side-effect-in-render',
  description: 'Disallow navigating, dispatching and setting outside state while rendering or in a state updater',
  recommended: 'warn',
  mentions: mentionsSideEffects,
  repairs: 'suggestions',
  messages: {
    inRender: {
      problem:
        '`{{code}}` {{does}} during render, so it happens again in every such render, even one that React throws away.',
      remedy: USE_EFFECT,
    },
    foreignState: {
      problem:
        "`{{code}}` sets another component's state (given at {{place}}) while this one renders, which React reports as an error.",
      remedy: USE_EFFECT,
    },
    ownState: {
      problem:
        '`{{code}}` sets state during render, under no condition that this can change, so React renders again until it throws.',
      remedy: 'Compute the value during render, or set it in an effect.',
    },
    inUpdater: {
      problem:
        '`{{code}}` {{does}} inside the updater of `{{setter}}` ({{place}}), which React may run during render, twice, or not at all.',
      remedy: 'Keep the updater pure, and do this beside the call or in an effect.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const impurity of impuritiesOf(file)) {
      const { kind, step, update, giver } = impurity;
      const verdict = judge.verdictOn(step, REASONS, impurity);
      if (!verdict) continue;

      const site = isCall(step.node) ? step : { ...step, node: targetOf(step.node as Write) };
      const at = calleeOrLabel(site, DOINGS[kind]);
      const calls = stackOf(step)
        .slice(1)
        .toReversed()
        .map((call) => calleeOrLabel(call, 'runs it'));
      const before = [
        giver && label(giver, 'sets state, and is given here'),
        update && calleeLabel(update, 'React runs this updater when it renders'),
        ...calls,
      ];
      yield {
        verdict,
        messageId: update
          ? 'inUpdater'
          : kind === 'foreign-state'
            ? 'foreignState'
            : kind === 'own-state'
              ? 'ownState'
              : 'inRender',
        data: {
          code: isCall(site.node) ? quoteCallee(site as Site<Call>) : quote(site),
          does: DOINGS[kind],
          setter: update ? quoteCallee(update) : '',
          place: placeOf(update ?? giver ?? step, file),
        },
        at,
        related: before,
        trace: [
          [label(creationOf(rendererAround(step.frame.entry) ?? step.frame) ?? step, 'renders')],
          ...before.map((one) => [one]),
          [at],
        ],
        repairs: () => [moveIntoEffect(impurity)],
      };
    }
  },
});
