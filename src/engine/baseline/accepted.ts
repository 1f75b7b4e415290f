import { dirname } from 'node:path';
import { causeOf } from '../../errors.ts';
import type { Project } from '../project.ts';
import { readBaseline, type BaselineEntry } from './file.ts';
import { Matcher, type Matchable } from './matching.ts';

/** The baselines that config files name, for hosts that check one file at a time and live long. */
export class AcceptedFindings {
  private readonly read = new Map<string, { stamp: string; entries: BaselineEntry[] }>();

  /** A baseline that cannot be used hides nothing, and `warn` hears of it once. */
  constructor(private readonly warn: (problem: string) => void) {}

  /** Of the findings of one file, those that its baseline does not list. */
  newAmong<Found>(
    found: Found[],
    path: string,
    { facts }: Project,
    describe: (one: Found) => Omit<Matchable, 'path'>,
  ): Found[] {
    const baseline = found.length > 0 && facts.configs.at(dirname(path))?.baseline;
    if (!baseline) return found;
    const stamp = facts.disk.stampAt(baseline);
    let known = this.read.get(baseline);
    if (known?.stamp !== stamp) {
      this.read.set(baseline, (known = { stamp, entries: [] }));
      try {
        known.entries = readBaseline(baseline, facts.disk).entries;
      } catch (error) {
        this.warn(causeOf(error));
      }
    }
    const items = found.map((one) => ({ ...describe(one), path, one }));
    return new Matcher<(typeof items)[number]>(known.entries, dirname(baseline), facts.disk)
      .match(items)
      .map(({ one }) => one);
  }
}
