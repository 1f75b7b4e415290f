import { PROMISE_METHODS } from '../../src/libraries/language.ts';
import { LOG, NEUTRAL_CALL, PAGE_NAMES, REQUEST } from '../../src/libraries/layout.ts';
import { layoutEffectsOf, type Effect } from '../../src/model/react/effects.ts';
import { callsOf, immediateRuns, timingOf } from '../../src/model/time/runs.ts';
import { apiOfValue } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { calleeOf, isFunctionValue, leavesFile } from '../../src/model/values/values.ts';
import { methodOf, targetOf, type Call } from '../../src/syntax/ast.ts';
import { dottedName, someName } from '../../src/syntax/search.ts';

/** A layout effect that does nothing but start a request or write a log. */
export interface BlockingEffect {
  effect: Effect;
  work: Site<Call>;
  kind: 'request' | 'log';
}

export const blockingEffectsOf = perFile((file): BlockingEffect[] =>
  layoutEffectsOf(file).flatMap(({ effect, body }) => {
    const runs = immediateRuns(body);
    const calls = callsOf(runs).filter((call) => timingOf(call) === 'now');
    const kinds = calls.map(kindOfCall);
    const mayTouchLayout = runs.some(({ frame }) => {
      const writesOutside = frame.unit.writes.some((write) => targetOf(write).type !== 'Identifier');
      return writesOutside || someName(frame.unit.node, (name) => PAGE_NAMES.has(name));
    });
    const index = kinds.findIndex((kind) => kind === 'request' || kind === 'log');
    const work = calls[index];
    return work && !mayTouchLayout && !kinds.includes(undefined)
      ? { effect, work, kind: kinds[index] as BlockingEffect['kind'] }
      : [];
  }),
);

function kindOfCall(call: Site<Call>): BlockingEffect['kind'] | 'neutral' | undefined {
  const api = apiOfValue(calleeOf(call)) ?? dottedName(call.node.callee);
  if (PROMISE_METHODS.has(methodOf(call.node))) return 'neutral';
  if (REQUEST.test(api)) return 'request';
  if (LOG.test(api)) return 'log';
  const isTraced = !leavesFile(calleeOf(call)) && contentsOf(calleeOf(call)).every(isFunctionValue);
  return isTraced || NEUTRAL_CALL.test(api) ? 'neutral' : undefined;
}
