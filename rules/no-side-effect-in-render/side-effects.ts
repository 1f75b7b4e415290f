import { NAVIGATOR_UPDATES, SIDE_EFFECT_TARGETS, type SideEffect } from '../../src/libraries/side-effects.ts';
import { kindOf, rendererAround, renderersOf } from '../../src/model/react/components.ts';
import { navigatorPropApi, sideEffectOf } from '../../src/model/react/destinations.ts';
import { isReactFile } from '../../src/model/react/framework.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { isTestCode } from '../../src/model/react/test-code.ts';
import { isUnreachable } from '../../src/model/time/conditions.ts';
import { callsOf, immediateRuns, isUnder, timingOf, type Run, type Step } from '../../src/model/time/runs.ts';
import { apiOf, calleeApi, isHookCall, roleOf } from '../../src/model/values/api.ts';
import { framesWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { callReceiving, consumerOf, isOfType, lastName, targetOf, type Call, type Node } from '../../src/syntax/ast.ts';
import type { Unit } from '../../src/syntax/outline.ts';
import { giverOfSetter, hasUpdaterName, isUpdaterCall, stateUpdateAt } from './state-updates.ts';

/** A step that changes something outside the code that React expects to be pure. */
export interface Impurity {
  kind: SideEffect | 'navigator' | 'foreign-state' | 'own-state' | 'callback';
  step: Step;
  /** The call of the setter, if the step is in its updater rather than in render. */
  update?: Site<Call>;
  /** Where another component hands over the function that sets its state. */
  giver?: Site;
}

export const impuritiesOf = (file: SourceFile): Impurity[] =>
  (isReactFile(file) ? renderersOf(file) : [])
    .filter((owner) => !isTestCode(owner))
    .flatMap((owner) => [...inRender(owner), ...inUpdaters(owner)]);

/** Few components do anything while rendering but call hooks and compute. */
function hasStatements({ calls, writes, hookCalls, children }: Unit): boolean {
  const isMemo = ({ node }: Unit): boolean => lastName(callReceiving(node)?.callee ?? node) === 'useMemo';
  return (
    writes.length > 0 ||
    calls.some((call) => isStatementOfItsOwn(call) && !(hookCalls as Call[]).includes(call)) ||
    children.some((child) => isMemo(child) && hasStatements(child))
  );
}

function inRender(owner: Frame): Impurity[] {
  if (!hasStatements(owner.unit)) return [];
  const runs = immediateRuns(owner).filter(({ frame }) => frame.file === owner.file);
  const calls = callsOf(runs).filter((call) => timingOf(call) === 'now' && !isHookCall(call));
  const found = [
    ...outwardSteps(runs).filter(({ kind }) => kind !== 'storage'),
    ...calls.flatMap((call) => stateUpdateAt(call, calls, owner) ?? []),
  ];
  return found.filter(({ step }) => !isUnder(step, 'initializer') && !isUnreachable(step));
}

function inUpdaters(owner: Frame): Impurity[] {
  return framesWithin(owner).flatMap((frame): Impurity | [] => {
    const node = callReceiving(frame.unit.node);
    const update = node &&
      hasUpdaterName(node) &&
      frame.unit.calls.length + frame.unit.writes.length > 0 &&
      frame.outer && { node, frame: frame.outer };
    const state = update && stateSetAt(update);
    if (!update || !state || roleOf(state) !== 'state' || rendererAround(frame) !== owner) return [];
    const runs = immediateRuns(frame).filter((run) => run.frame.file === owner.file);
    const callbacks = callsOf(runs).flatMap((step): Impurity[] => {
      const giver = isStatementOfItsOwn(step.node) && isUpdaterCall(step) && giverOfSetter(step, owner);
      return giver ? [{ kind: 'callback', step, giver }] : [];
    });
    // Writing twice does no harm. The write is lost if the component unmounts first, which a hook cannot rule out.
    const outward = outwardSteps(runs).filter(({ kind }) => kind !== 'storage' || kindOf(owner) === 'hook');
    const [first] = [...callbacks, ...outward];
    return first ? { ...first, update } : [];
  });
}

function outwardSteps(runs: Run[]): Impurity[] {
  const calls = callsOf(runs).map((step) => ({
    step,
    kind: isStatementOfItsOwn(step.node) ? outwardKindAt(step) : undefined,
  }));
  const writes = runs.flatMap((run) =>
    run.frame.unit.writes.map((node) => ({
      step: { node, frame: run.frame, run },
      kind: SIDE_EFFECT_TARGETS.get(apiOf(valueOf(targetOf(node), run.frame))),
    })),
  );
  return [...calls, ...writes].flatMap(({ step, kind }) => (kind && timingOf(step) === 'now' ? { step, kind } : []));
}

const outwardKindAt = (call: Site<Call>): Impurity['kind'] | undefined =>
  sideEffectOf(call) ?? (NAVIGATOR_UPDATES.has(navigatorPropApi(call) ?? calleeApi(call)) ? 'navigator' : undefined);

/** Its result is dropped or returned. A call whose result is used, as a thunk's may be, is there to compute. */
function isStatementOfItsOwn(node: Node): boolean {
  const consumer = consumerOf(node);
  if (isOfType(consumer, 'LogicalExpression', 'ConditionalExpression', 'UnaryExpression'))
    return isStatementOfItsOwn(consumer);
  return isOfType(consumer, 'ExpressionStatement', 'ReturnStatement');
}
