import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { occasionOf, triggerLabels } from '../../src/engine/trigger-labels.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { mentionsKeptHandlers } from './filter.ts';
import { staleClosureRepairs } from './repairs.ts';
import { selfUpdatesOf, staleReadsOf, type StaleRead } from './stale-reads.ts';

export default defineRule({
  name: 'no-stale-closure',
  description: 'Disallow listeners and other long-lived callbacks that read a value from an old render',
  recommended: 'error',
  mentions: (text) => mentionsEffects(text) || mentionsKeptHandlers(text),
  options: { checkLatent: false },
  repairs: 'suggestions',
  messages: {
    frozen: {
      problem:
        'This {{noun}} keeps the `{{name}}` of the render that registered it ({{place}}), so it reads an old value {{occasion}}.',
      remedy: '{{remedy}}',
    },
    memoised: {
      problem:
        'This {{noun}} keeps an old `{{name}}`: the `{{hook}}` that holds it ({{place}}) is not renewed {{occasion}}.',
      remedy: '{{remedy}}',
    },
  },
  *check(file) {
    const stale = staleReadsOf(file);
    const reported = new Map(stale.map(({ read, trigger }) => [read.node, trigger]));
    for (const found of stale) {
      const { kept, read, renewal, source, trigger, frozenAt } = found;
      // One bug, one finding: a hook of this file that freezes its argument is reported where it does so.
      if (frozenAt && reported.has(frozenAt.node) && (reported.get(frozenAt.node) || !trigger)) continue;
      const isMemo = renewal.hook.node !== kept.effect?.call.node && renewal.hook.node !== kept.node;
      const isKept = !kept.effect && !kept.isStartedByHandler;
      const name = quote({ node: heldBy(read), frame: read.frame });
      const registeredAt = kept.effect && !isOwnCode(kept, kept) ? kept.effect.call : kept;
      const at = label(read, `reads the old \`${name}\``);
      const registered = calleeOrLabel(kept, isKept ? 'kept here' : 'registered here');
      const missed = renewal.deps.array && label(renewal.deps.array, `does not list \`${name}\``);
      const declared = calleeOrLabel(source.site, `${source.kind} declared here`);
      yield {
        messageId: isMemo || isKept ? 'memoised' : 'frozen',
        data: {
          name,
          noun: NOUNS[kept.noun] ?? kept.noun,
          hook: quoteCallee(renewal.hook),
          place: placeOf(isMemo ? renewal.hook : registeredAt, file),
          occasion: occasionOf(trigger, file),
          remedy: remedyFor(found, name),
        },
        at,
        related: [declared, registered, missed],
        trace: [
          [registered],
          trigger?.steps.length ? triggerLabels(trigger) : [{ ...declared, text: 'may change here' }],
          [missed ?? calleeLabel(renewal.hook, 'never takes a newer callback')],
          [at],
        ],
        about: kept.callback.node,
        isLatent: !trigger,
        twin: frozenAt && label(frozenAt, 'frozen here'),
        repairs: () => staleClosureRepairs(found),
      };
    }
  },
});

const NOUNS: Partial<Record<string, string>> = { subscription: 'subscriber', watcher: 'listener' };

function remedyFor(stale: StaleRead, name: string): string {
  const { kept, renewal, frozenAt } = stale;
  if (frozenAt)
    return `Make \`${quoteCallee(renewal.hook)}\` keep its callback in a ref, or read \`${name}\` from a ref here.`;
  if (selfUpdatesOf(stale)) return 'Pass the setter a function of the previous value instead.';
  const orList = renewal.deps.array && !kept.effect?.isWrapped ? ', or add it to the dependencies' : '';
  return `Read \`${name}\` from a ref that is kept up to date${orList}.`;
}
