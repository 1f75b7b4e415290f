import { groupBy } from '../../../src/collections.ts';
import { calleeOrLabel, label, placeOf, quote, quoteCallee } from '../../../src/engine/labels.ts';
import type { Finding } from '../../../src/engine/rule.ts';
import { Judge } from '../../../src/engine/verdict.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import { batchLabels, nameOfCause } from '../../../src/reasons/wording.ts';
import { functionalUpdate } from '../repair-by-update.ts';
import type { StaleRead } from '../stale-reads.ts';
import { lateWritesOf } from './late-writes.ts';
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
