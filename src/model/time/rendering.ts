import { CLASS_UPDATES, FORCE_RENDERS } from '../../libraries/hooks.ts';
import { ARRAY_MUTATORS, DATA_METHODS } from '../../libraries/language.ts';
import { methodOf, type Call, type FunctionNode } from '../../syntax/ast.ts';
import { Unit } from '../../syntax/outline.ts';
import { apiOf, isHookCall, roleOf } from '../values/api.ts';
import { Frame, callsWithin, type Site } from '../values/frame.ts';
import { bodyOf, functionsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { argumentOf, calleeOf, isCallValue, isNode, pathOf, rootOf } from '../values/values.ts';
import { kindOf } from '../react/components.ts';
import { bodiesOf, effectsOf } from '../react/effects.ts';
import { stateSetAt } from '../react/state.ts';
import { allRuns, callsOf, isUnder } from './runs.ts';
import { callAlongside, localCallersOf, startOfRun } from './together.ts';

// "Does a render follow?" The answer comes from the calls around a change that React does not notice by itself:
//
//   ref.current = 1; setTotal(sum);         certain: state gets a computed value whenever the write runs
//   ref.current = 1; props.onChange();      likely: so does something that may set state, or set it to a constant
//   ref.current = 1; if (ok) setTotal(sum); possible: only on some branch, or in some caller

export type RenderChance = 'certain' | 'likely' | 'possible' | undefined;

/** `counts` leaves out calls that the asker knows to change nothing. */
export function renderAfter(site: Site, counts: (call: Site<Call>) => unknown = () => true): RenderChance {
  if (callAlongside(site, (call) => counts(call) && rendersAgain(call))) return 'certain';
  const mayCount = (call: Site<Call>): unknown => call.node !== site.node && counts(call) && mayRender(call);
  if (callAlongside(site, mayCount)) return 'likely';
  return callsAround(site.frame, new Set()).some(mayCount) ? 'possible' : undefined;
}

/** Whether an effect may set the component's state once it has mounted. */
export const rendersAfterMount = perFrame((owner): boolean =>
  effectsOf(owner.file)
    .filter((effect) => effect.owner === owner)
    .flatMap(bodiesOf)
    .some((body) => callsOf(allRuns(body)).some((call) => stateSetAt(call) && !isUnder(call, 'listener'))),
);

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

function rendersAgain(call: Site<Call>): boolean {
  const callee = calleeOf(call);
  if (callee.kind === 'member' && isNode(callee.object, 'ClassBody')) return CLASS_UPDATES.has(methodOf(call.node));
  if (stateSetAt(call)) return call.node.arguments.length === 0 || argumentOf(call, 0).kind !== 'constant';
  const root = rootOf(callee);
  if (!isCallValue(root) || !isHookCall(root) || roleOf(root)) return false;
  const setsState = (fn: Site<FunctionNode>): unknown => callAlongside(startOfRun(bodyOf(fn)), stateSetAt);
  return FORCE_RENDERS.has(apiOf(callee)) || functionsOf(callee).some(setsState);
}

/** It sets state, or calls what a parent or a hook has handed over. */
function mayRender(call: Site<Call>): boolean {
  const { root, keys } = pathOf(calleeOf(call));
  const method = methodOf(call.node);
  if (DATA_METHODS.has(method) || ARRAY_MUTATORS.has(method) || keys.includes('current')) return false;
  if (isNode(root, 'ClassBody')) return keys[0] === 'props' || rendersAgain(call);
  if (root.kind === 'parameter') return kindOf(root.frame) !== undefined;
  return root.kind === 'defaulted' || (isCallValue(root) && isHookCall(root) && roleOf(root) !== 'callback');
}
