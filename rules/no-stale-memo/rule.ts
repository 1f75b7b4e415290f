import { lazy } from '../../src/collections.ts';
import { adviceForMemo, lackingMemoAt, type LackingMemo } from '../../src/edits/stale/memos.ts';
import { calleeLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { inComponents, matches } from '../../src/engine/text-filters.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { consequenceOf } from '../../src/reasons/stale-values.ts';
import {
  consequenceLabel,
  consequenceText,
  occasionOf,
  sourceLabel,
  triggerLabels,
} from '../../src/reasons/wording.ts';
import { REASONS } from './reasons.ts';
import { staleMemosOf } from './stale-memos.ts';

export default defineRule({
  name: 'no-stale-memo',
  description: 'Disallow memos, callbacks and imperative handles that are used with an out-of-date value',
  recommended: 'warn',
  mentions: inComponents(matches(/use(?:Memo|Callback|ImperativeHandle)\b/)),
  repairs: 'suggestions',
  editsKeepUpdates: true,
  sharesProblemsWith: 'no-stale-closure',
  messages: {
    stale: {
      problem: 'This `{{hook}}` ({{place}}) {{calls}}uses a stale `{{name}}` {{occasion}}{{consequence}}.',
      remedy: '{{remedy}}',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const memo of staleMemosOf(file, judge)) {
      const { worst, verdict } = memo;
      const { hook, deps } = memo.renewal;
      const { entry, read } = worst;
      const trigger = worst.trigger();
      const destination = verdict.level === 'low' ? undefined : consequenceOf(worst);
      const [name, held] = [read, entry].map((one) => quote({ node: heldBy(one), frame: one.frame })) as [
        string,
        string,
      ];
      const at = label(entry, `${entry.node === read.node ? 'reads' : 'holds'} the stale \`${name}\``);
      const missed = deps.array && label(deps.array, `\`${held}\` is not in this dependency array`);
      const advice = lazy(() => adviceForMemo(lackingMemoAt(hook) as LackingMemo, entry));
      yield {
        verdict,
        messageId: 'stale',
        data: {
          hook: quoteCallee(hook),
          place: placeOf(hook, file),
          calls: entry.node === read.node ? '' : `calls \`${held}\`, which `,
          name,
          occasion: occasionOf(trigger, file),
          consequence: consequenceText(destination, read, file),
          // It costs more than the finding, and is not needed to check an edit.
          get remedy(): string {
            return advice().remedy;
          },
        },
        at,
        related: [sourceLabel(trigger), missed],
        trace: [
          [calleeLabel(hook, 'created here')],
          triggerLabels(trigger),
          [missed],
          [at],
          [consequenceLabel(destination)],
        ],
        problem: { cause: hook.node, commentAt: deps.array?.frame.file === file ? deps.array.node : undefined },
        aliases: memo.omissions.filter((omission) => omission.renewal).map((omission) => omission.entry.node),
        repairs: () => [advice().repair],
      };
    }
  },
});
