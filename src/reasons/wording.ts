import { calleeLabel, calleeOrLabel, label, placeOf, quote, quoteCallee } from '../engine/labels.ts';
import type { Label } from '../engine/rule.ts';
import { USER_ACTIONS } from '../libraries/conventions.ts';
import type { TriggerStep } from '../model/change/triggers.ts';
import type { Read } from '../model/react/reads.ts';
import type { Story } from '../model/time/stories/stories.ts';
import type { Arrival } from '../model/time/tasks/actions.ts';
import type { Site } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import { attributeOf, isCall, lastName, unwrap } from '../syntax/ast.ts';
import type { Consequence } from './stale-values.ts';
import type { Trigger } from './trigger-search.ts';

// How rules tell a trigger and a consequence.

const STEP_LABELS: Record<TriggerStep['role'], string> = {
  set: 'changed here',
  'handed-out': 'the setter is passed on here',
  hook: 'returns a new value in a later render',
  store: 'follows the store',
  passed: 'passed down here',
  provided: 'provided here',
};

export const sourceLabel = ({ source }: Trigger, text = `${source?.kind} declared here`): Label | undefined =>
  source && calleeOrLabel(source.site, text);

export function triggerLabels(trigger: Trigger): (Label | undefined)[] {
  if (trigger.steps.length === 0) return [sourceLabel(trigger, 'may change here')];
  const steps = trigger.steps.map((step) =>
    (step.role === 'passed' ? label : calleeOrLabel)(step, STEP_LABELS[step.role]),
  );
  return [...batchLabels(trigger.story), ...steps];
}

const ARRIVAL_LABELS: Record<Arrival, string> = {
  response: 'this response arrives',
  timer: 'this timer fires',
  listener: 'this listener is called',
  callback: 'this calls back later',
};

/** What leads to a story's write, from what the user does. */
export function batchLabels(story: Story | undefined): (Label | undefined)[] {
  if (!story) return [];
  const { cause, wait, isRepeat } = story;
  const { node, frame } = wait?.site ?? cause.site;
  const awaited =
    wait &&
    calleeOrLabel(
      { node: node.type === 'AwaitExpression' ? unwrap(node.argument) : node, frame },
      ARRIVAL_LABELS[wait.arrival],
    );
  // For a listener, the effect that added it is no news.
  return [
    cause.kind === 'effect' && wait?.arrival === 'listener'
      ? undefined
      : causeLabel(cause, isRepeat ? ' a second time' : ''),
    awaited,
  ];
}

function causeLabel({ kind, site: { node, frame } }: Story['cause'], again: string): Label | undefined {
  if (kind === 'effect' || kind === 'cleanup')
    return calleeOrLabel({ node, frame }, `this effect ${kind === 'effect' ? 'runs' : 'cleans up'}${again}`);
  if (kind !== 'handler' || node.type !== 'JSXAttribute') return undefined;
  const name = lastName(node.name) ?? '';
  const isTextField =
    ['input', 'textarea'].includes(lastName(node.parent.name) ?? '') &&
    name === 'onChange' &&
    !attributeOf(node.parent, 'type');
  const verb = isTextField ? 'typed' : USER_ACTIONS.find(([prop]) => prop.test(name))?.[1];
  return label({ node: node.name, frame }, `${verb ?? 'this event fires'}${verb ? ' here' : ''}${again}`);
}

/** The setter or hook at a place, as code. */
export const nameOfCause = ({ node, frame }: Site): string =>
  `\`${isCall(node) ? quoteCallee({ node, frame }) : quote({ node: node.type === 'Property' ? node.value : node, frame })}\``;

/** When a value is stale, as far as that is shown: "after `setCount` runs (line 9)". */
export function occasionOf({ kind, source, steps: [cause] }: Trigger, checked: SourceFile): string {
  if (cause) {
    const verb =
      cause.role === 'hook' || cause.role === 'store'
        ? 'returns a new value'
        : cause.node.type === 'JSXIdentifier'
          ? 'is followed'
          : 'runs';
    return `after ${nameOfCause(cause)} ${verb} (${placeOf(cause, checked)})`;
  }
  if (kind === 'held') return 'if a caller ever changes it while this is kept, which none does today';
  if (kind !== 'public' && kind !== 'unused') return 'if that value ever changes, though nothing in sight changes it';
  return source?.kind === 'context' ? 'if a provider changes it' : 'if a caller changes it';
}

const DESTINATION_VERBS: Record<Consequence['kind'], string> = {
  request: 'sends it to',
  state: 'stores it with',
  storage: 'stores it with',
  dispatch: 'passes it to',
  navigation: 'passes it to',
  callback: 'passes it to',
  unguarded: 'so fails to prevent a second call of',
};

/** ", and sends it to `fetch` (line 9)" */
export function consequenceText(destination: Consequence | undefined, read: Read, checked: SourceFile): string {
  if (!destination) return '';
  const verb =
    read.usage === 'call' && destination.kind !== 'unguarded'
      ? 'so an old value reaches'
      : DESTINATION_VERBS[destination.kind];
  return `, and ${verb} ${nameOfCause(destination)} (${placeOf(destination, checked)})`;
}

export const consequenceLabel = (destination: Consequence | undefined): Label | undefined =>
  destination && calleeLabel(destination, destination.kind === 'unguarded' ? 'can run twice' : 'gets the stale value');
