import { cached } from '../../src/collections.ts';
import { refRemedy, type Advice } from '../../src/edits/stale/advice.ts';
import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule, type Label } from '../../src/engine/rule.ts';
import { rankOf } from '../../src/engine/verdict.ts';
import type { DepsList } from '../../src/model/change/renewal.ts';
import { isOwnCode } from '../../src/model/react/effects.ts';
import { heldBy, isLogged } from '../../src/model/react/reads.ts';
import { consequenceOf } from '../../src/reasons/stale-values.ts';
import {
  consequenceLabel,
  consequenceText,
  occasionOf,
  sourceLabel,
  triggerLabels,
} from '../../src/reasons/wording.ts';
import { isCall, unwrap } from '../../src/syntax/ast.ts';
import { mentionsKeptHandlers, mentionsLateWrites } from './filter.ts';
import { lostUpdateFindings } from './lost-updates/findings.ts';
import { LOST_UPDATE_REASONS } from './lost-updates/rivals.ts';
import { problemsOf, type StaleProblem } from './problems.ts';
import { REASONS } from './reasons.ts';
import { adviceFor } from './repairs/advice.ts';
import { staleReadsOf, type StaleRead } from './stale-reads.ts';

/** Choosing a repair reads the whole component, so doing it for every finding of a huge file would be quadratic. */
const MAX_ADVISED = 50;

const CLEAR_NOUNS = new Set(['listener', 'interval', 'timeout', 'loop', 'observer', 'cleanup']);

/** Any other callback goes by the function that it is given to. */
function nounOf({ noun, node, frame }: StaleRead['kept']): string {
  if (CLEAR_NOUNS.has(noun)) return noun;
  return isCall(node) ? `callback given to \`${quoteCallee({ node, frame })}\`` : 'callback';
}

/** An array that is only the default of a hook's parameter is not the place to list anything: the call is. */
function omissionLabel({ array }: DepsList, name: string): Label | undefined {
  const call = array?.node.parent?.type === 'AssignmentPattern' ? array.frame.caller : undefined;
  if (call) return calleeLabel(call, `gets no dependency array with \`${name}\``);
  return array && label(array, `\`${name}\` is not in this dependency array`);
}

export default defineRule({
  name: 'no-stale-closure',
  description: 'Disallow listeners and other long-lived callbacks that read a value from an old render',
  recommended: 'error',
  mentions: (text) => mentionsEffects(text) || mentionsKeptHandlers(text) || mentionsLateWrites(text),
  repairs: 'suggestions',
  editsKeepUpdates: true,
  sharesProblemsWith: 'no-stale-memo',
  messages: {
    frozen: {
      problem: 'The {{noun}} ({{registered}}) {{calls}}uses a stale `{{name}}` {{occasion}}{{consequence}}.',
      remedy: '{{remedy}}',
    },
    memoised: {
      problem:
        'The {{noun}} ({{registered}}) {{calls}}uses a stale `{{name}}` {{occasion}}{{consequence}}. The `{{hook}}` that holds it ({{place}}) is not re-created.',
      remedy: '{{remedy}}',
    },
    'written-back': {
      problem: 'After a wait ({{wait}}), `{{setter}}` gets the `{{name}}` from before it, and so undoes {{rival}}.',
      remedy: '{{remedy}}',
    },
  },
  reasons: [...REASONS, ...LOST_UPDATE_REASONS],
  *check(file, judge) {
    const stale = staleReadsOf(file, judge);
    const levels = new Map(stale.map(({ read, verdict }) => [read.node, rankOf(verdict.level)]));
    const problems = problemsOf(stale, file);
    const advised = new Map<StaleProblem, Advice[]>();
    yield* lostUpdateFindings(file, judge, stale);
    for (const [index, found] of stale.entries()) {
      const { kept, read, renewal, verdict, worst, frozenAt } = found;
      // One bug, one finding: a hook of this file that freezes its argument is reported where it does so.
      if (frozenAt && (levels.get(frozenAt.node) ?? 0) >= Math.min(rankOf(verdict.level), rankOf('medium'))) continue;
      const trigger = worst.trigger();
      const destination = verdict.level === 'low' ? undefined : consequenceOf(worst);
      const isMemo = renewal.hook.node !== kept.effect?.call.node && renewal.hook.node !== kept.node;
      const name = quote({ node: heldBy(read), frame: read.frame });
      const [entry = read] = found.through.filter(
        (step) => step.frame.file === file && step.node !== unwrap(kept.callback.node),
      );
      const problem = problems.get(found) as StaleProblem;
      const advice = (): Advice[] => cached(advised, problem, adviceFor);
      const reading = `reads the stale \`${name}\``;
      const other =
        isLogged(read) && worst.read !== read && worst.read.frame.file === file && label(worst.read, reading);
      const at = label(read, other ? `logs the stale \`${name}\`` : reading);
      const registered = calleeOrLabel(
        kept,
        kept.effect || kept.isStartedByHandler ? 'registered here' : 'the callback is kept here',
      );
      const frozen = frozenAt && label(frozenAt, 'the hook keeps the old one here');
      const missed = omissionLabel(renewal.deps, name);
      yield {
        verdict,
        messageId: isMemo ? 'memoised' : 'frozen',
        data: {
          name,
          noun: frozenAt ? `callback that \`${quoteCallee(renewal.hook)}\` keeps` : nounOf(kept),
          registered: placeOf(kept.effect && !isOwnCode(kept, kept) ? kept.effect.call : kept, file),
          calls: entry.binding === read.binding ? '' : `calls \`${quote({ ...entry, node: heldBy(entry) })}\`, which `,
          hook: quoteCallee(renewal.hook),
          place: placeOf(renewal.hook, file),
          occasion: occasionOf(trigger, file),
          consequence: consequenceText(destination, read, file),
          // It costs more than the finding, and is not needed to check an edit.
          get remedy(): string {
            const best = index < MAX_ADVISED || advised.has(problem) ? advice()[0] : undefined;
            return best?.remedy ?? refRemedy([name]);
          },
        },
        at,
        related: [sourceLabel(trigger), registered, missed, frozen],
        trace: [
          [registered, frozen],
          triggerLabels(trigger),
          [missed ?? calleeLabel(renewal.hook, 'keeps the callback of the first render')],
          [other || at],
          [consequenceLabel(destination)],
        ],
        problem,
        aliases: found.reads.map(({ node }) => node),
        frozenAt: frozen && { ...frozen, standsForCallers: renewal.deps.isOfCaller === true },
        repairs: () => advice().map(({ repair }) => repair),
      };
    }
  },
});
