import { PROMISE_METHODS } from '../../libraries/language.ts';
import { LOG, NEUTRAL_CALL, REQUEST } from '../../libraries/layout.ts';
import { methodOf, targetOf, type Call } from '../../syntax/ast.ts';
import { apiOfValue } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { contentsOf } from '../values/origins.ts';
import { perFile, type SourceFile } from '../values/source-file.ts';
import { calleeOf, isFunctionValue, leavesFile } from '../values/values.ts';
import { bodiesOf, effectsOf, isOwnCode, type Effect } from './effects.ts';
import { callsOf, immediateRuns, timingOf } from './execution.ts';

export const layoutEffectsOf = (file: SourceFile): { effect: Effect; body: Frame }[] =>
  effectsOf(file)
    .filter(({ hook }) => hook.layout)
    .flatMap((effect) => bodiesOf(effect).map((body) => ({ effect, body })))
    .filter(
      ({ effect, body }) =>
        body.file === file && (!effect.isWrapped || isOwnCode({ node: body.unit.node, frame: body }, effect)),
    );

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
      return writesOutside || /\b(?:current|window|document)\b/.test(frame.file.textOf(frame.unit.node));
    });
    const index = kinds.findIndex((kind) => kind === 'request' || kind === 'log');
    const work = calls[index];
    return work && !mayTouchLayout && !kinds.includes(undefined)
      ? { effect, work, kind: kinds[index] as BlockingEffect['kind'] }
      : [];
  }),
);

function kindOfCall(call: Site<Call>): BlockingEffect['kind'] | 'neutral' | undefined {
  const api = apiOfValue(calleeOf(call)) ?? call.frame.file.textOf(call.node.callee);
  if (PROMISE_METHODS.has(methodOf(call.node))) return 'neutral';
  if (REQUEST.test(api)) return 'request';
  if (LOG.test(api)) return 'log';
  const isTraced = !leavesFile(calleeOf(call)) && contentsOf(calleeOf(call)).every(isFunctionValue);
  return isTraced || NEUTRAL_CALL.test(api) ? 'neutral' : undefined;
}
