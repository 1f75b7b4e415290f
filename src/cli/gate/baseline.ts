import { basename, dirname, resolve } from 'node:path';
import { groupBy } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { relativePath } from '../../paths.ts';
import { statOf } from '../../project/disk.ts';
import { writeOrFail } from '../files/write.ts';
import { UNUSED_DIRECTIVE, type FileResult, type Message } from '../results.ts';
import { baselineText, readBaseline, type BaselineEntry, type BaselineFile } from './baseline-file.ts';

/** Which entries a run can speak for. */
export interface Coverage {
  results: FileResult[];
  isRuleOn(path: string, rule: string): boolean;
  /** Whether a file would have been looked for, had it still existed. */
  isInScope(path: string): boolean;
}

/** How the findings of a run compare with a baseline. */
export interface Comparison {
  /** The findings that it lists, each with its entry. */
  accepted: Map<Message, BaselineEntry>;
  added: Message[];
  /** Entries that the run speaks for, and that no finding matches. */
  mended: BaselineEntry[];
  /** New findings that cannot be told from an accepted one in the same function. */
  doubtful: Message[];
}

const kindOfEntry = ({ file, rule, in: scope, code }: BaselineEntry): string =>
  JSON.stringify([file, rule, scope, code]);

export class Baseline {
  private readonly stored: BaselineFile | undefined;

  constructor(
    private readonly path: string,
    action: 'check' | 'update' | 'prune',
  ) {
    this.stored = statOf(path) && readBaseline(path);
    if (!this.stored && action !== 'update')
      throw new UsageError(`The baseline ${path} does not exist. Create it by adding --update-baseline.`);
    if (this.stored?.isConflicted && action === 'check') {
      throw new UsageError(
        `The baseline ${path} cannot be used: it has merge conflict markers. Run with --prune-baseline to resolve them.`,
      );
    }
  }

  compare({ results, isRuleOn, isInScope }: Coverage): Comparison {
    const entries = this.stored?.entries ?? [];
    const checked = new Set(results.filter(({ fatal }) => !fatal).map(({ filePath }) => filePath));
    const files = new Set(entries.map(({ file }) => file));
    const gone = new Set([...files].filter((file) => !checked.has(this.pathOf(file)) && !statOf(this.pathOf(file))));
    const accepted = new Map<Message, BaselineEntry>();
    const unmatched = new Set(entries);
    let added = results.flatMap(({ messages }) => messages).filter(({ rule }) => rule !== UNUSED_DIRECTIVE);

    const matchBy = (keyOf: (entry: BaselineEntry, isStored: boolean) => string | undefined): Message[] => {
      const waiting = groupBy(unmatched, (entry) => keyOf(entry, true));
      waiting.delete(undefined);
      const matched = added.filter((message) => {
        const entry = waiting.get(keyOf(this.entryFor(message), false))?.shift();
        if (entry) accepted.set(message, entry);
        return entry && unmatched.delete(entry);
      });
      added = added.filter((message) => !accepted.has(message));
      return matched;
    };
    // A file has moved if it is gone, and its findings are in one that the baseline does not know.
    const moved = (keyOf: (entry: BaselineEntry) => string | undefined): Message[] =>
      matchBy((entry, isStored) =>
        (isStored ? gone.has(entry.file) : !files.has(entry.file)) && keyOf(entry)
          ? JSON.stringify([entry.rule, entry.code, keyOf(entry)])
          : undefined,
      );

    const exact = matchBy((entry) => kindOfEntry(entry) + entry.near);
    const loose = matchBy(kindOfEntry);
    moved((entry) => entry.near && `${entry.in} ${entry.near}`);
    moved((entry) => entry.in || basename(entry.file));

    const twinOf = (message: Message, withNear: boolean): string =>
      kindOfEntry(this.entryFor(message)) + (withNear ? message.identity.near : '');
    const twins = new Set([
      ...exact.map((message) => twinOf(message, true)),
      ...loose.map((message) => twinOf(message, false)),
    ]);
    const mended = [...unmatched].filter(({ file, rule }) =>
      checked.has(this.pathOf(file))
        ? isRuleOn(this.pathOf(file), rule)
        : gone.has(file) && isInScope(this.pathOf(file)),
    );
    return {
      accepted,
      added,
      mended,
      doubtful: added.filter((message) => twins.has(twinOf(message, true)) || twins.has(twinOf(message, false))),
    };
  }

  /** Drops what is mended, follows what has moved, and with `adds` takes in what is new. Returns how many are left. */
  write({ accepted, added, mended }: Comparison, adds: boolean): number {
    const replaced = new Set([...accepted.values(), ...mended]);
    const entries = [
      ...(this.stored?.entries ?? []).filter((entry) => !replaced.has(entry)),
      ...[...accepted.keys(), ...(adds ? added : [])].map((message) => this.entryFor(message)),
    ];
    const text = baselineText(entries, this.stored);
    if (text !== this.stored?.text) writeOrFail(this.path, text);
    return entries.length;
  }

  private pathOf(file: string): string {
    return resolve(dirname(this.path), file);
  }

  private entryFor({ rule, at, identity: { scope, code, near } }: Message): BaselineEntry {
    return { file: relativePath(dirname(this.path), at.filePath), rule, in: scope, code, near };
  }
}
