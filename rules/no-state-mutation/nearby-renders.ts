import { CLASS_UPDATES } from '../../src/libraries/hooks.ts';
import { ARRAY_MUTATORS, DATA_METHODS } from '../../src/libraries/language.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { localCallersOf } from '../../src/model/time/callers.ts';
import { allRuns, callsOf } from '../../src/model/time/runs.ts';
import { isHookCall, roleOf } from '../../src/model/values/api.ts';
import { callsWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { calleeOf, isCallValue, isNode, pathOf } from '../../src/model/values/values.ts';
import { methodOf, type Call } from '../../src/syntax/ast.ts';
import type { Unit } from '../../src/syntax/outline.ts';

/** Whether code near a change in place may render the component. `counts` leaves out calls that change nothing. */
export const mayRenderAfter = (site: Site, counts: (call: Site<Call>) => unknown = () => true): boolean =>
  callsAround(site.frame, new Set()).some((call) => call.node !== site.node && counts(call) && mayRender(call));

/** The calls of a function, of the handler or effect that it is written in, and of its callers. */
function callsAround(frame: Frame, seen: Set<Unit>): Site<Call>[] {
  if (seen.has(frame.unit)) return [];
  seen.add(frame.unit);
  const isNested = frame.outer?.unit.parent && !kindOf(frame) && !kindOf(frame.outer);
  const others = [
    ...(isNested && frame.outer ? [frame.outer] : []),
    ...(localCallersOf(frame) ?? []).map((call) => call.frame),
  ];
  return [
    ...callsOf(allRuns(frame)),
    ...(kindOf(frame) ? [] : callsWithin(frame)),
    ...others.flatMap((other) => callsAround(other, seen)),
  ];
}

/** It sets state, or calls what a parent or a hook has handed over. */
function mayRender(call: Site<Call>): boolean {
  const { root, keys } = pathOf(calleeOf(call));
  const method = methodOf(call.node);
  if (DATA_METHODS.has(method) || ARRAY_MUTATORS.has(method) || keys.includes('current')) return false;
  if (isNode(root, 'ClassBody')) return keys[0] === 'props' || CLASS_UPDATES.has(method);
  if (root.kind === 'parameter') return kindOf(root.frame) !== undefined;
  return root.kind === 'defaulted' || (isCallValue(root) && isHookCall(root) && roleOf(root) !== 'callback');
}
