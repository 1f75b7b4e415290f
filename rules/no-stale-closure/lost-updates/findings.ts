import { groupBy } from '../../../src/collections.ts';
import { calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../../src/engine/labels.ts';
import type { Finding } from '../../../src/engine/rule.ts';
import { Judge } from '../../../src/engine/verdict.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { usesOf } from '../../../src/model/values/flow.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import { argumentOf, type Expression } from '../../../src/model/values/values.ts';
import { batchLabels, nameOfCause } from '../../../src/reasons/wording.ts';
import { accessOn, consumerOf, contains, invocationOf, writeTo, type Node } from '../../../src/syntax/ast.ts';
import { functionalUpdate } from '../repairs/by-update.ts';
import type { StaleRead } from '../stale-reads.ts';
import { lateWritesOf, type LateWrite } from './late-writes.ts';
import { LOST_UPDATE_REASONS, lostUpdatesOf } from './rivals.ts';

/** `stale` are the reads that are told already, as those of a kept callback. */
export function* lostUpdateFindings(
  file: SourceFile,
  judge: Judge,
  stale: StaleRead[],
): Iterable<Finding<'written-back'>> {
  const told = new Set(
    stale.flatMap(({ reads, verdict }) => (verdict.level === 'low' ? [] : reads.map(({ node }) => node))),
  );
  for (const writes of groupBy(lateWritesOf(file), ({ read }) => read.node).values()) {
    const candidates = writes.filter(({ read }) => !told.has(read.node)).flatMap((late) => lostUpdatesOf(late, judge));
    const best = judge.bestOf(LOST_UPDATE_REASONS, candidates, ({ read }) => read);
    if (!best) continue;
    const { read, write, wait, rival, occasion, owner } = best.candidate;
    const name = quote(read);
    const at = label(read, `writes the old \`${name}\` back`);
    const waits = calleeOrLabel(wait, 'waits here');
    const undone = rival && calleeOrLabel(rival, 'changed here');
    const inTurn = [...batchLabels(occasion()?.story), undone];
    const reads = readsIn({ node: write.node, frame: read.frame }).filter(({ binding }) => binding === read.binding);
    yield {
      verdict: best.verdict,
      messageId: 'written-back',
      data: {
        name,
        remedy: remedyFor(best.candidate, name),
        setter: quoteCallee(write),
        wait: placeOf(wait, file),
        rival: !rival
          ? 'any update that comes meanwhile'
          : rival.node === write.node
            ? 'what it has set for the earlier items'
            : `what ${nameOfCause(rival)} has set (${placeOf(rival, file)})`,
      },
      at,
      related: [waits, undone],
      trace: occasion() ? [[waits], inTurn, [at]] : [inTurn, [waits], [at]],
      repairs: () => [reads.length > 0 ? functionalUpdate({ read, reads, kept: { owner } }) : undefined],
    };
  }
}

/** An updater can only stand in for a spread that is made for the setter alone. */
function remedyFor({ read, write }: LateWrite, name: string): string {
  const [given] = write.node.arguments;
  if (!given || contains(given, read.node))
    return `Pass an updater function to the setter, instead of reading \`${name}\`.`;
  const literal = argumentOf(write, 0) as Expression;
  const copy = quote({ node: given, frame: write.frame });
  const isFilling = (use: Node): boolean => {
    const access = accessOn(use);
    const call = access && invocationOf(access);
    return call ? consumerOf(call).type === 'ExpressionStatement' : Boolean(access && writeTo(access));
  };
  return usesOf(literal.node, literal.frame.file).every((use) => contains(given, use) || isFilling(use))
    ? `Pass an updater function to the setter, and build \`${copy}\` inside it, from the state that it is given.`
    : `Keep the latest \`${name}\` in a ref, and build \`${copy}\` from that after the wait. An updater would not do, as other code uses \`${copy}\` too.`;
}
