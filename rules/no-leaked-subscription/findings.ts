import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import type { Finding, Label, Problem } from '../../src/engine/rule.ts';
import type { Ranking } from '../../src/engine/verdict.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { waitBefore } from '../../src/model/time/runs.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { SourceFile } from '../../src/model/values/source-file.ts';
import type { Subscription } from '../../src/model/values/subscriptions.ts';
import { batchLabels, nameOfCause } from '../../src/reasons/wording.ts';
import type { Call, Node } from '../../src/syntax/ast.ts';
import type { Flaw } from './fate.ts';
import type { Harm } from './harm.ts';
import type { Leak, LeakCause } from './leaks.ts';
import { LEAK_EVIDENCE, wordsFor } from './messages.ts';
import type { ForgottenHandle } from './outside-effects/forgotten-handles.ts';
import { callsRefCleanups } from './outside-effects/ref-callbacks.ts';
import type { Unmanaged } from './outside-effects/unmanaged.ts';
import { runsOncePerMount } from './owned-targets.ts';
import { HURTS } from './reasons.ts';
import { releaseAdvice } from './repairs/advice.ts';
import { leakRepair } from './repairs/choice.ts';
import type { UnkeptTimeout } from './unkept-timeouts.ts';

// Puts each kind of leak into words, labels and a trace.

const eventOf = ({ event }: Subscription): string | undefined =>
  event?.value.kind === 'constant' ? String(event.value.constant) : undefined;

/** " It is started again after `setUser` runs (line 9), and each leftover listener still calls `sync` (line 4)." */
function harmText(harm: Harm | undefined, { api }: Started, file: SourceFile): string {
  if (!harm) return '';
  const { trigger, work } = harm;
  const again = {
    mount: 'when the component mounts again',
    event: `on each ${nameOfCause(trigger)}`,
    dependency: `when ${nameOfCause(trigger)} changes a dependency`,
  }[trigger.role];
  return ` Another ${api.noun} is added ${again} (${placeOf(trigger, file)}), and each one still calls ${nameOfCause(work)} (${placeOf(work, file)}).`;
}

const TRIGGER_LABELS = {
  mount: 'from here the component can be mounted again',
  event: 'can happen again',
  dependency: 'makes the effect run again',
};

function waitLabel(cause: LeakCause, started: Started): Label | undefined {
  const wait = cause === 'arrives-late' ? waitBefore(started) : undefined;
  return wait && calleeOrLabel(wait, 'waits here');
}

const harmTrace = (
  harm: Harm | undefined,
  at: Label,
  flaw: Label | undefined,
  wait: Label | undefined,
): Finding['trace'] =>
  harm && [
    [wait],
    [at],
    [flaw],
    batchLabels(harm.story),
    [calleeOrLabel(harm.trigger, TRIGGER_LABELS[harm.trigger.role])],
    [calleeOrLabel(harm.work, 'each leftover one still calls this')],
  ];

/** `call` is the one that is reported, and `occasion` is what starts the subscription again. */
function wordsAbout(
  started: Started,
  call: Site<Call>,
  harm: Harm | undefined,
  occasion: string,
  file: SourceFile,
): Finding['data'] {
  return {
    api: quoteCallee(call),
    ...wordsFor(started.api),
    wait: placeOf(waitBefore(started) ?? started, file),
    another: harm ? '' : `, and each ${occasion} adds another`,
    harm: harmText(harm, started, file),
    release: releaseAdvice(started, call),
  };
}

export function effectFinding(leak: Leak, file: SourceFile): Finding<LeakCause> {
  const { started, call, cause, evidence, effect, verdict, harm } = leak;
  const at = calleeLabel(call, 'started here');
  const flaw = evidence
    ? label(evidence, LEAK_EVIDENCE[cause])
    : calleeLabel(effect.call, 'this effect has no cleanup');
  const occasion = effect.hook.deps === 'callback' ? 'focus' : runsOncePerMount(effect) ? 'mount' : 'run of the effect';
  return {
    verdict,
    messageId: cause,
    data: {
      ...wordsAbout(started, call, harm, occasion, file),
      place: placeOf(evidence ?? effect.call, file),
      evidence: evidence ? quote(evidence) : '',
    },
    at,
    related: [
      flaw,
      waitLabel(cause, started),
      call.node === started.node || evidence === started ? undefined : calleeLabel(started, 'subscribes here'),
    ],
    trace: harmTrace(harm, at, flaw, waitLabel(cause, started)),
    detail: eventOf(started),
    problem: problemOfLeak(leak),
    repairs: () => [leakRepair(leak)],
  };
}

/** These are faults of the effect as a whole, so one cleanup or one flag mends them for all that it starts. */
const FAULTS_OF_EFFECT = new Set<LeakCause>([
  'no-cleanup',
  'not-in-cleanup',
  'early-exit',
  'release-dropped',
  'arrives-late',
  'never-stopped',
]);

function problemOfLeak({ effect: { call, deps, owner }, cause, call: start }: Leak): Problem {
  const array = deps.kind === 'list' && deps.array?.frame === owner ? deps.array.node : undefined;
  if (!FAULTS_OF_EFFECT.has(cause)) return { cause: start.node, commentAt: array };
  // A missing flag and a missing release are two problems of one effect.
  return { cause: cause === 'arrives-late' ? (call.node.arguments[0] ?? call.node) : call.node, commentAt: array };
}

export function unmanagedFinding(found: Unmanaged, verdict: Ranking, file: SourceFile): Finding<LeakCause> {
  const { started } = found;
  const { cause, evidence } = found.flaw as Flaw;
  const harm = verdict.id === HURTS.id ? found.harm() : undefined;
  const at = calleeLabel(started, 'started here');
  const flaw = evidence && label(evidence, LEAK_EVIDENCE[cause]);
  return {
    verdict,
    messageId: cause,
    data: {
      ...wordsAbout(started, started, harm, found.ref?.isReplaced ? 'new callback' : 'mount', file),
      refRemedy: callsRefCleanups(file)
        ? `Return a cleanup from the callback that ${releaseAdvice(started, started)}.`
        : 'Keep what it starts in a ref, and undo that when React calls the callback with `null`.',
      place: placeOf(evidence ?? started, file),
      evidence: evidence ? quote(evidence) : '',
    },
    at,
    related: [flaw, waitLabel(cause, started)],
    trace: harmTrace(harm, at, flaw, waitLabel(cause, started)),
    problem: cause === 'class-keeps' ? { cause: found.component.site.node } : undefined,
    detail: eventOf(started),
  };
}

export function timeoutFinding(
  { timeout, clearing }: UnkeptTimeout,
  verdict: Ranking,
  file: SourceFile,
): Finding<'id-dropped'> {
  return {
    verdict,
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

export function forgottenFinding(
  { started, variable, release, update }: ForgottenHandle,
  verdict: Ranking,
  file: SourceFile,
): Finding<'handle-forgotten'> {
  const at = calleeLabel(started, 'started here');
  const declared = label(variable, 'empty again in each render');
  const missed = calleeLabel(release, 'has the variable of another render');
  return {
    verdict,
    messageId: 'handle-forgotten',
    data: {
      api: quoteCallee(started),
      noun: started.api.noun,
      variable: quote(variable),
      update: update ? `${nameOfCause(update)} runs (${placeOf(update, file)})` : 'any further render',
      release: quoteCallee(release),
      place: placeOf(release, file),
    },
    at,
    related: [declared, missed],
    trace: [[at], [update && calleeLabel(update, 'renders again')], [declared], [missed]],
    detail: eventOf(started),
  };
}
