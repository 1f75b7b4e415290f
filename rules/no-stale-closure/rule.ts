import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { occasionOf, triggerLabels } from '../../src/engine/trigger-labels.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import { heldBy } from '../../src/model/react/reads.ts';
import { mentionsKeptHandlers } from './filter.ts';
import { adviceFor, type Advice } from './repairs.ts';
import { staleReadsOf } from './stale-reads.ts';

/** Choosing a repair reads the whole component, so doing it for every finding of a huge file would be quadratic. */
const MAX_ADVISED = 50;

const generalRemedy = (name: string): string =>
  `List \`${name}\` in the dependencies, or keep the whole callback in a ref that is up to date.`;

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
    for (const [index, found] of stale.entries()) {
      const { kept, read, renewal, source, trigger, frozenAt } = found;
      // One bug, one finding: a hook of this file that freezes its argument is reported where it does so.
      if (frozenAt && reported.has(frozenAt.node) && (reported.get(frozenAt.node) || !trigger)) continue;
      const isMemo = renewal.hook.node !== kept.effect?.call.node && renewal.hook.node !== kept.node;
      const isKept = !kept.effect && !kept.isStartedByHandler;
      const name = quote({ node: heldBy(read), frame: read.frame });
      const registeredAt = kept.effect && !isOwnCode(kept, kept) ? kept.effect.call : kept;
      let known: Advice[] | undefined;
      const advice = (): Advice[] => (known ??= adviceFor(found, name));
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
          // Only what is reported needs it, and it costs more than the finding.
          get remedy(): string {
            return (index < MAX_ADVISED ? advice()[0]?.remedy : undefined) ?? generalRemedy(name);
          },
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
        repairs: () => advice().map(({ repair }) => repair),
      };
    }
  },
});

const NOUNS: Partial<Record<string, string>> = { subscription: 'subscriber', watcher: 'listener' };
