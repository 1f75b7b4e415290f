import { firstOf } from '../collections.ts';
import { PROMISE_METHODS } from '../libraries/language.ts';
import { LAYOUT_READS, LOG, NEUTRAL_CALL, PAINT_ONLY_STYLE, REQUEST, STYLE_WRITE } from '../libraries/layout.ts';
import {
  accessOn,
  consumerOf,
  endOf,
  invocationOf,
  isCall,
  keyOf,
  methodOf,
  receiverOf,
  targetOf,
  writeTo,
  type Call,
  type Node,
} from '../syntax/ast.ts';
import { areAlternatives, loopAround } from '../syntax/control-flow.ts';
import { apiOfValue } from './api.ts';
import { bodiesOf, effectsOf, isOwnCode, type Effect } from './effects.ts';
import { callsOf, immediateRuns, stackOf, timingOf, type Run, type Step } from './execution.ts';
import type { Frame, Site } from './frame.ts';
import { contentsOf } from './origins.ts';
import { perFile, type SourceFile } from './source-file.ts';
import { calleeOf, isFunctionValue, leavesFile } from './values.ts';

const layoutEffectsOf = (file: SourceFile): { effect: Effect; body: Frame }[] =>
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

/** A layout read that has to wait for the page to be laid out again. */
export interface ForcedLayout {
  read: Site;
  write: Site;
  /** The read that had the page laid out already; in a loop there is none but this same one. */
  earlier: Site | undefined;
}

export const forcedLayoutsOf = perFile((file): ForcedLayout[] =>
  layoutEffectsOf(file).flatMap(({ body }) => {
    const runs = immediateRuns(body).filter(({ frame }) => frame.file === file);
    const reads = runs.flatMap(layoutReadsIn).sort(byTime);
    const writes = runs.flatMap(styleWritesIn).sort(byTime);
    const follows = (later: Step, earlier: Step): boolean =>
      byTime(earlier, later) < 0 && !(later.frame === earlier.frame && areAlternatives(earlier.node, later.node));
    const found = firstOf(reads, (read): ForcedLayout | undefined => {
      const inLoop = writes.find((write) => loopsAround(read).some((loop) => loopsAround(write).includes(loop)));
      if (inLoop) return { read, write: inLoop, earlier: undefined };
      return firstOf(writes, (write) => {
        const earlier = follows(read, write) ? reads.find((other) => follows(write, other)) : undefined;
        return earlier && { read, write, earlier };
      });
    });
    return found ?? [];
  }),
);

/** Orders two steps of one trace: an expression is done at its end. */
function byTime(a: Step, b: Step): number {
  const [first = [], second = []] = [a, b].map((step) =>
    stackOf(step)
      .map(({ node }) => endOf(node))
      .reverse(),
  );
  return first.map((end, level) => end - (second[level] ?? end)).find(Boolean) ?? 0;
}

const loopsAround = (step: Step): unknown[] =>
  stackOf(step)
    .flatMap(({ node, run }) => [
      loopAround(node),
      run.trigger === 'iteration' && receiverOf(run.from?.node as Call) ? run : undefined,
    ])
    .filter(Boolean);

function layoutReadsIn(run: Run): Step[] {
  const { frame } = run;
  const { scopes } = frame.file;
  const reads: Node[] = [];
  for (const name of scopes.referencesIn(frame.unit.node)) {
    if (scopes.unitOf(name) !== frame.unit) continue;
    let node: Node | undefined = name;
    for (let last: Node = name; node; node = accessOn(last) ?? invocationOf(last)) {
      last = node;
      const isGlobalRead = node === name && name.name === 'getComputedStyle';
      if (isGlobalRead || (node.type === 'MemberExpression' && LAYOUT_READS.has(keyOf(node)) && !writeTo(node)))
        reads.push(node);
      const holder = consumerOf(node);
      if (holder.type === 'VariableDeclarator' && holder.id.type === 'ObjectPattern' && !isCall(node)) {
        if (
          holder.id.properties.some(
            (part) => part.type === 'Property' && /^(?:offset|client|scroll)(?:Width|Height)$/.test(keyOf(part) ?? ''),
          )
        )
          reads.push(node);
      }
    }
  }
  return reads.map((node) => ({ node, frame, run })).filter((step) => timingOf(step) === 'now');
}

function styleWritesIn(run: Run): Step[] {
  const { frame } = run;
  const invalidates = (node: Node): boolean => {
    const text = frame.file.textOf(node);
    return STYLE_WRITE.test(text) && !PAINT_ONLY_STYLE.test(text);
  };
  const { writes, calls } = frame.unit;
  const nodes = [
    ...writes.filter((write) => invalidates(targetOf(write))),
    ...calls.filter((call) => invalidates(call.callee)),
  ];
  return nodes.map((node) => ({ node, frame, run })).filter((step) => timingOf(step) === 'now');
}
