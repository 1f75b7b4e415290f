import { dirname } from 'node:path';
import { baselineText, readBaseline, type BaselineEntry, type BaselineFile } from '../../engine/baseline/file.ts';
import { Matcher, type Matchable } from '../../engine/baseline/matching.ts';
import { UsageError } from '../../errors.ts';
import { Disk, statOf } from '../../project/disk.ts';
import { writeOrFail } from '../files/write.ts';
import { UNUSED_DIRECTIVE, type FileResult, type Message } from '../results.ts';

/** What a run can speak for. */
export interface Coverage {
  results: FileResult[];
  isRuleOn(path: string, rule: string): boolean;
  /** Whether it has looked at all of a folder. */
  covers(folder: string): boolean;
  /** Checks some files again, at every confidence and with every option. */
  checkThoroughly(paths: string[]): Promise<FileResult[]>;
}

export type Item = Matchable & { message: Message };

/** How the findings of a run compare with a baseline. */
export interface Comparison {
  accepted: Set<Message>;
  /** Entries whose finding is shown to be gone. */
  fixed: BaselineEntry[];
  /** Entries of files that are gone, which a run over a part of the project cannot follow. */
  unsettled: BaselineEntry[];
  /** New findings that cannot be told from an accepted one in the same function. */
  doubtful: Message[];
}

export const itemsOf = (results: FileResult[]): Item[] =>
  results
    .flatMap(({ messages }) => messages)
    .filter(({ rule }) => rule !== UNUSED_DIRECTIVE)
    .map((message) => ({ path: message.at.filePath, rule: message.rule, identity: message.identity, message }));

const isComplete = ({ fatal, skipped, unread }: FileResult): boolean => !fatal && !skipped && !unread;

export class Baseline {
  private readonly stored: BaselineFile | undefined;
  private readonly matcher: Matcher<Item>;
  private added: Item[] = [];

  constructor(
    private readonly path: string,
    action: 'check' | 'update' | 'prune',
    disk: Disk,
  ) {
    // What is written must start from what is on the disk.
    const source = action === 'check' ? disk : new Disk();
    this.stored =
      source.isFile(path) || (statOf(path) && source.standInFor(path) !== null)
        ? readBaseline(path, source)
        : undefined;
    if (!this.stored && action !== 'update')
      throw new UsageError(
        statOf(path)
          ? `The baseline ${path} is not staged.`
          : `The baseline ${path} does not exist. Create it by adding --update-baseline.`,
      );
    if (this.stored?.isConflicted && action === 'check') {
      throw new UsageError(
        `The baseline ${path} cannot be used: it has merge conflict markers. Run with --prune-baseline to resolve them.`,
      );
    }
    this.matcher = new Matcher(this.stored?.entries ?? [], dirname(path), disk);
  }

  async compare({ results, isRuleOn, covers, checkThoroughly }: Coverage): Promise<Comparison> {
    const { matcher } = this;
    this.added = matcher.match(itemsOf(results));
    const accepted = new Set([...matcher.accepted.keys()].map(({ message }) => message));
    const doubtful = this.added.filter((item) => matcher.hasTwin(item)).map(({ message }) => message);

    // An entry with no finding may only be below this run's threshold, here or in the file that it has moved to.
    const gone = [...matcher.unmatched].filter((entry) => matcher.isGone(entry));
    const followsMoves = gone.length > 0 && covers(dirname(this.path)) && results.every(({ fatal }) => !fatal);
    const withEntries = new Set([...matcher.unmatched].map((entry) => matcher.pathOf(entry)));
    const suspects = results
      .filter(isComplete)
      .map(({ filePath }) => filePath)
      .filter((path) => withEntries.has(path) || (followsMoves && !matcher.isListed(path)));
    const rechecked = await checkThoroughly(suspects);
    const placeOf = ({ rule, message: { at } }: Item): string => `${rule} ${at.filePath}:${at.line}:${at.column}`;
    const shown = new Set(itemsOf(results).map(placeOf));
    matcher.match(itemsOf(rechecked).filter((item) => !shown.has(placeOf(item))));

    const settled = new Set(
      rechecked.filter((result) => isComplete(result) && !result.unresolved).map(({ filePath }) => filePath),
    );
    const left = [...matcher.unmatched].filter((entry) => isRuleOn(matcher.pathOf(entry), entry.rule));
    return {
      accepted,
      fixed: left.filter((entry) => (gone.includes(entry) ? followsMoves : settled.has(matcher.pathOf(entry)))),
      unsettled: followsMoves ? [] : left.filter((entry) => gone.includes(entry)),
      doubtful,
    };
  }

  /** Drops what is fixed, follows what has moved, and takes in some of what is new. Returns how many are left. */
  write({ fixed }: Comparison, adds: Message[]): number {
    const { matcher } = this;
    const entries = [
      ...[...matcher.unmatched].filter((entry) => !fixed.includes(entry)),
      ...[...matcher.accepted.keys(), ...this.added.filter(({ message }) => adds.includes(message))].map((item) =>
        matcher.entryFor(item),
      ),
    ];
    const text = baselineText(entries, this.stored);
    if (text !== this.stored?.text) writeOrFail(this.path, text);
    return entries.length;
  }
}
