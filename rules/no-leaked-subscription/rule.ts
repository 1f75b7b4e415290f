import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import { calleeLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule, type Finding } from '../../src/engine/rule.ts';
import { mentionsClassComponents } from '../../src/engine/text-filters.ts';
import { asyncEffectsOf } from '../../src/model/react/async-effects.ts';
import type { Mismatch } from '../../src/model/resources/releases.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import type { Node } from '../../src/syntax/ast.ts';
import { classLeaksOf, type ClassLeak } from './class-leaks.ts';
import { leaksOf, type Leak } from './leaks.ts';
import { LEAK_EVIDENCE, LEAK_MESSAGES } from './messages.ts';
import { runsOncePerMount } from './owned-targets.ts';
import { leakRepair } from './repairs.ts';
import { unkeptTimeoutsOf, type UnkeptTimeout } from './unkept-timeouts.ts';

export default defineRule({
  name: 'no-leaked-subscription',
  description: 'Require effects to release the listeners, subscriptions and intervals that they start',
  recommended: 'error',
  mentions: (text) => mentionsEffects(text) || mentionsClassComponents(text),
  repairs: 'fixes',
  messages: LEAK_MESSAGES,
  *check(file) {
    const asyncCallbacks = new Set<Node>(asyncEffectsOf(file).map(({ callback }) => callback.node));
    for (const leak of leaksOf(file)) {
      const { started, call, cause, evidence, effect, body } = leak;
      // The cleanup of an async effect is lost too, but no-async-effect says why.
      if (asyncCallbacks.has(body.unit.node) && cause !== 'no-cleanup') continue;
      const event = started.event?.value;
      yield {
        messageId: cause,
        data: {
          api: quoteCallee(call),
          noun: started.api.noun,
          occasion:
            effect.hook.deps === 'callback' ? 'focus' : runsOncePerMount(effect) ? 'mount' : 'run of the effect',
          release: releaseAdvice(leak),
          place: placeOf(evidence ?? effect.call, file),
          evidence: evidence ? quote(evidence) : '',
        },
        at: calleeLabel(call, 'started here'),
        related: [
          evidence ? label(evidence, LEAK_EVIDENCE[cause]) : calleeLabel(effect.call, 'this effect has no cleanup'),
          call.node === started.node ? undefined : calleeLabel(started, 'subscribes here'),
        ],
        detail: event?.kind === 'constant' ? String(event.constant) : undefined,
        repairs: () => [leakRepair(leak)],
      };
    }
    yield* classLeaksOf(file).map((leak) => classFinding(leak, file));
    yield* unkeptTimeoutsOf(file).map((found) => timeoutFinding(found, file));
  },
});

function classFinding(
  { started, mounting, unmounting, failure }: ClassLeak,
  file: SourceFile,
): Finding<Mismatch | 'class-keeps'> {
  const event = started.event?.value;
  return {
    messageId: failure?.mismatch ?? 'class-keeps',
    data: {
      api: quoteCallee(started),
      noun: started.api.noun,
      release: releaseAdvice({ started, call: started }),
      place: placeOf(failure?.call ?? mounting, file),
    },
    at: calleeLabel(started, 'started here'),
    related: [
      failure
        ? label(failure.call, LEAK_EVIDENCE[failure.mismatch])
        : unmounting && label(unmounting, 'this leaves it running'),
    ],
    detail: event?.kind === 'constant' ? String(event.constant) : undefined,
  };
}

function releaseAdvice({ started: { api, node }, call }: Pick<Leak, 'started' | 'call'>): string {
  if (call.node !== node || api.returns === 'function') return 'releases what it returns';
  if (api.returns === 'object') return `calls \`${api.handlePath ?? ''}.${api.release}()\` on the result`;
  if (api.returns === 'id') return `passes the result to \`${api.release}\``;
  return api.remover && (api.returns === 'nothing' || api.hasEvent) ? `calls \`${api.remover}\`` : 'releases it';
}

function timeoutFinding({ timeout, clearing }: UnkeptTimeout, file: SourceFile): Finding<'id-dropped'> {
  return {
    messageId: 'id-dropped',
    data: {
      api: quoteCallee(timeout),
      place: placeOf(clearing, file),
      evidence: quote({ ...clearing, node: clearing.node.arguments[0] as Node }),
    },
    at: calleeLabel(timeout, 'its id is dropped'),
    related: [label(clearing, 'clears nothing')],
  };
}
