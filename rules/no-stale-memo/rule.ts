import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { matches } from '../../src/engine/text-filters.ts';
import { occasionOf, triggerLabels } from '../../src/engine/trigger-labels.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { listOmissions } from './repairs.ts';
import { staleMemosOf, type Omission } from './stale-memos.ts';

export default defineRule({
  name: 'no-stale-memo',
  description: 'Disallow memos, callbacks and imperative handles that are used with an out-of-date value',
  recommended: 'warn',
  mentions: matches(/use(?:Memo|Callback|ImperativeHandle)\b/),
  options: { checkLatent: false },
  repairs: 'suggestions',
  messages: {
    stale: {
      problem: 'This `{{hook}}` ({{place}}) goes on using an old `{{name}}`: it is not made again {{occasion}}.',
      remedy: 'Add `{{entry}}` to its dependencies, memoised if need be.',
    },
  },
  *check(file, { checkLatent = false }) {
    for (const memo of staleMemosOf(file, checkLatent)) {
      const { hook, deps } = memo.renewal;
      const [{ entry, read, source, trigger, isLatent }] = memo.omissions as [Omission];
      const [name, held] = [read, entry].map((one) => quote({ node: heldBy(one), frame: one.frame })) as [
        string,
        string,
      ];
      const at = label(entry, entry.node === read.node ? `reads the old \`${name}\`` : `holds the old \`${name}\``);
      const declared = calleeOrLabel(source.site, `${source.kind} declared here`);
      const missed = deps.array && label(deps.array, `does not list \`${held}\``);
      yield {
        messageId: 'stale',
        data: {
          hook: quoteCallee(hook),
          place: placeOf(hook, file),
          name,
          entry: held,
          occasion: occasionOf(trigger, file),
        },
        at,
        related: [declared, missed],
        trace: [
          [calleeLabel(hook, 'made here')],
          trigger?.steps.length ? triggerLabels(trigger) : [{ ...declared, text: 'may change here' }],
          [missed],
          [at],
        ],
        isLatent,
        repairs: () => [listOmissions(memo)],
      };
    }
  },
});
