import { firstOf } from '../../src/collections.ts';
import { LAYOUT_READS, PAINT_ONLY_STYLE, STYLE_WRITE } from '../../src/libraries/layout.ts';
import { layoutEffectsOf } from '../../src/model/react/effects.ts';
import { immediateRuns, stackOf, timingOf, type Run, type Step } from '../../src/model/time/runs.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import {
  accessOn,
  consumerOf,
  endOf,
  invocationOf,
  keyOf,
  receiverOf,
  targetOf,
  writeTo,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { areAlternatives, loopAround } from '../../src/syntax/control-flow.ts';
import { dottedName } from '../../src/syntax/search.ts';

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
      run.cue === 'iteration' && receiverOf(run.from?.node as Call) ? run : undefined,
    ])
    .filter(Boolean);

function layoutReadsIn(run: Run): Step[] {
  const { frame } = run;
  const { scopes } = frame.file;
  const names = scopes.referencesIn(frame.unit.node).filter((name) => scopes.unitOf(name) === frame.unit);
  const steps = names
    .flatMap(chainFrom)
    .filter(readsLayout)
    .map((node) => ({ node, frame, run }));
  return steps.filter((step) => timingOf(step) === 'now');
}

/** `a`, `a.b`, `a.b()` and so on, for as long as the chain goes. */
function chainFrom(node: Node): Node[] {
  const next = accessOn(node) ?? invocationOf(node);
  return next ? [node, ...chainFrom(next)] : [node];
}

function readsLayout(node: Node): boolean {
  if (node.type === 'MemberExpression' && LAYOUT_READS.has(keyOf(node))) return !writeTo(node);
  if (node.type === 'Identifier' && node.name === 'getComputedStyle') return true;
  const holder = consumerOf(node);
  const taken = holder.type === 'VariableDeclarator' && holder.id.type === 'ObjectPattern' ? holder.id.properties : [];
  return taken.some((part) => part.type === 'Property' && LAYOUT_READS.has(keyOf(part)));
}

function styleWritesIn(run: Run): Step[] {
  const { frame } = run;
  const invalidates = (node: Node): boolean => {
    const name = dottedName(node);
    return STYLE_WRITE.test(name) && !PAINT_ONLY_STYLE.test(name);
  };
  const { writes, calls } = frame.unit;
  const nodes = [
    ...writes.filter((write) => invalidates(targetOf(write))),
    ...calls.filter((call) => invalidates(call.callee)),
  ];
  return nodes.map((node) => ({ node, frame, run })).filter((step) => timingOf(step) === 'now');
}
