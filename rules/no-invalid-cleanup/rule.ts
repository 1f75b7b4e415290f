import { mentionsEffects } from '../../src/engine/effect-filter.ts';
import {
  calleeLabel,
  calleeOrLabel,
  consequenceOfBadCleanup,
  label,
  placeOf,
  quote,
  quoteCallee,
} from '../../src/engine/labels.ts';
import { defineRule, type Finding } from '../../src/engine/rule.ts';
import type { Judge } from '../../src/engine/verdict.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { BAD_CLEANUP_REASONS } from '../../src/reasons/bad-cleanups.ts';
import { targetOf } from '../../src/syntax/ast.ts';
import { detachedReadsOf } from './detached-refs.ts';
import { invalidCleanupsOf } from './invalid-cleanups.ts';
import { DETACHED_REASONS, GUARD_REASONS } from './reasons.ts';
import { invalidCleanupRepair } from './repairs.ts';
import { rerunOf, type Rerun } from './reruns.ts';
import { stuckGuardsOf } from './stuck-guards.ts';

const RERUNS: Record<Rerun['cause'], { occasion: string; label: string }> = {
  dependency: { occasion: 'when a dependency changes', label: 'changes a dependency' },
  render: { occasion: 'after the next render', label: 'runs after every render' },
  activity: { occasion: 'when its `Activity` is shown again', label: 'cleans effects up while it is hidden' },
  'strict-mode': { occasion: 'at once under Strict Mode', label: 'runs each effect twice in development' },
};

export default defineRule({
  name: 'no-invalid-cleanup',
  description:
    'Disallow effect cleanups that are not functions, that throw, or that keep the effect from starting again',
  recommended: 'warn',
  mentions: mentionsEffects,
  repairs: 'suggestions',
  messages: {
    notAFunction: {
      problem: 'The callback of `{{hook}}` returns {{kind}} where a cleanup belongs: {{consequence}}.',
      remedy: 'Return a function, or nothing.',
    },
    detachedRef: {
      problem:
        'The cleanup uses `{{member}}`, but React sets `{{ref}}` to null before it runs this cleanup on unmount, so it throws.',
      remedy: 'Copy the element to a variable in the effect and use that in the cleanup.',
    },
    stuckGuard: {
      problem:
        'The cleanup undoes the work of the effect but leaves `{{guard}}` set ({{place}}), so nothing restarts that work {{occasion}}.',
      remedy: 'Remove the guard, or reset `{{guard}}` in a cleanup that every run returns.',
    },
  },
  reasons: [...BAD_CLEANUP_REASONS, ...DETACHED_REASONS, ...GUARD_REASONS],
  *check(file, judge) {
    yield* returnedValues(file, judge);
    yield* detachedRefs(file, judge);
    yield* stuckGuards(file, judge);
  },
});

function* returnedValues(file: SourceFile, judge: Judge): Iterable<Finding<'notAFunction'>> {
  for (const found of invalidCleanupsOf(file)) {
    const { effect, returned, kind } = found;
    const verdict = judge.verdictOn(returned, BAD_CLEANUP_REASONS, effect);
    if (!verdict) continue;

    const at = calleeOrLabel(returned, `returns ${kind}`);
    const hook = calleeLabel(effect.call, 'calls the result as its cleanup');
    yield {
      verdict,
      messageId: 'notAFunction',
      data: { hook: quoteCallee(effect.call), kind, consequence: consequenceOfBadCleanup(effect) },
      at,
      related: [hook],
      trace: [[at], [hook]],
      repairs: () => [invalidCleanupRepair(found)],
    };
  }
}

function* detachedRefs(file: SourceFile, judge: Judge): Iterable<Finding<'detachedRef'>> {
  for (const found of detachedReadsOf(file)) {
    const { read, member, attachment } = found;
    const verdict = judge.verdictOn(member, DETACHED_REASONS, found);
    if (!verdict) continue;

    const at = label(member, 'throws on unmount');
    const attached = label(attachment, 'React sets this ref to null when it removes the element');
    yield {
      verdict,
      messageId: 'detachedRef',
      data: { member: quote(member), ref: quote(read) },
      at,
      related: [attached],
      trace: [[attached], [at]],
    };
  }
}

function* stuckGuards(file: SourceFile, judge: Judge): Iterable<Finding<'stuckGuard'>> {
  for (const guard of stuckGuardsOf(file)) {
    const { start, end, write } = guard;
    if (end.frame.file !== file) continue;
    const rerun = rerunOf(guard, judge);
    const verdict = judge.verdictOn(end, GUARD_REASONS, rerun);
    if (!verdict) continue;

    const flag = { node: targetOf(write.node), frame: write.frame };
    const set = label(flag, 'set by the first run, and never reset');
    const again = rerun && calleeOrLabel(rerun, RERUNS[rerun.cause].label);
    const at = calleeOrLabel(end, 'undoes the work');
    const skipped = calleeLabel(start, 'the next run does not get here');
    yield {
      verdict,
      messageId: 'stuckGuard',
      data: {
        guard: quote(flag),
        place: placeOf(flag, file),
        occasion: rerun
          ? `when the effect runs again, which it does ${RERUNS[rerun.cause].occasion} (${placeOf(rerun, file)})`
          : 'if the effect runs again, as it would under Strict Mode',
      },
      at,
      related: [set, again, skipped],
      trace: [[set], [again], [at], [skipped]],
    };
  }
}
