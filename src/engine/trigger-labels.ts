import type { Trigger, TriggerStep } from '../model/change/triggers.ts';
import type { Site } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import { isCall } from '../syntax/ast.ts';
import { calleeOrLabel, label, placeOf, quote, quoteCallee } from './labels.ts';
import type { Label } from './rule.ts';

// How rules tell a trigger.

const STEP_LABELS: Record<TriggerStep['role'], string> = {
  set: 'changed here',
  'handed-out': 'the setter is handed out here',
  hook: 'gives a new value in a later render',
  store: 'follows the store',
  passed: 'passed down here',
  provided: 'provided here',
};

export function triggerLabels(trigger: Trigger | undefined): Label[] {
  return (trigger?.steps ?? []).map((step) =>
    (step.role === 'passed' ? label : calleeOrLabel)(step, STEP_LABELS[step.role]),
  );
}

/** `setCount` (line 9), for the cause of a trigger. */
export function causeIn({ node, frame }: Site, checked: SourceFile): string {
  const name = isCall(node)
    ? quoteCallee({ node, frame })
    : quote({ node: node.type === 'Property' ? node.value : node, frame });
  return `\`${name}\` (${placeOf({ node, frame }, checked)})`;
}

/** When a value changes, as far as that is shown: "when `setCount` (line 9) changes it". */
export function occasionOf(trigger: Trigger | undefined, checked: SourceFile): string {
  const [cause] = trigger?.steps ?? [];
  if (!trigger) return 'if that ever changes, though nothing is shown to change it';
  if (!cause) return trigger.source.kind === 'context' ? 'if a provider changes it' : 'if a caller changes it';
  return `when ${causeIn(cause, checked)} ${cause.role === 'hook' || cause.role === 'store' ? 'gives a new one' : 'changes it'}`;
}
