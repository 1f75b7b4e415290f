import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { compareText, groupBy } from '../../collections.ts';
import { UsageError, causeOf } from '../../errors.ts';
import { relativePath } from '../../paths.ts';
import { fieldOf, parseJsonc, statOf } from '../../project/disk.ts';
import { decode } from '../../syntax/encoding.ts';
import { writeOrFail } from '../files/write.ts';
import type { FileResult, Message } from '../results.ts';

const FORMAT_VERSION = 1;

/** One accepted finding. Two copies of a fault are two equal entries. */
export interface BaselineEntry {
  /** Relative to the baseline file. */
  file: string;
  rule: string;
  in: string;
  code: string;
}

/** Which entries a run can speak for. */
export interface Coverage {
  results: FileResult[];
  isRuleOn(path: string, rule: string): boolean;
  /** Whether a file would have been looked for, had it still existed. */
  isInScope(path: string): boolean;
}

const serialise = ({ file, rule, in: scope, code }: BaselineEntry): string =>
  JSON.stringify({ file, rule, in: scope, code });

const isEntry = (entry: unknown): entry is BaselineEntry =>
  ['file', 'rule', 'in', 'code'].every((field) => typeof fieldOf(entry, field) === 'string');

export class Baseline {
  private readonly entries: BaselineEntry[];

  /** Throws for a file that is corrupt or from a newer release, so that it is never overwritten. */
  constructor(
    private readonly path: string,
    mayBeMissing: boolean,
  ) {
    if (statOf(path)) this.entries = this.read();
    else if (mayBeMissing) this.entries = [];
    else throw new UsageError(`The baseline ${path} does not exist. Create it by adding --update-baseline.`);
  }

  /** The results without the accepted findings, and the entries that no longer match one. */
  apply(coverage: Coverage): { results: FileResult[]; accepted: number; mended: BaselineEntry[] } {
    const unmatched = groupBy(this.entries.filter(this.coveredBy(coverage)), serialise);
    let accepted = 0;
    const results = coverage.results.map((result) => {
      const messages = result.messages.filter((message) => !unmatched.get(serialise(this.entryFor(message)))?.pop());
      accepted += result.messages.length - messages.length;
      return { ...result, messages };
    });
    return { results, accepted, mended: [...unmatched.values()].flat() };
  }

  /** Records the findings of this run, and keeps the entries that it cannot speak for. Returns how many there are. */
  update(coverage: Coverage): number {
    const isCovered = this.coveredBy(coverage);
    const current = coverage.results.flatMap(({ messages }) => messages.map((message) => this.entryFor(message)));
    const lines = [...this.entries.filter((entry) => !isCovered(entry)), ...current].map(serialise).sort(compareText);
    writeOrFail(
      this.path,
      `{\n  "version": ${FORMAT_VERSION},\n  "findings": [${lines.map((line) => `\n    ${line}`).join(',')}\n  ]\n}\n`,
    );
    return lines.length;
  }

  private coveredBy({ results, isRuleOn, isInScope }: Coverage): (entry: BaselineEntry) => boolean {
    const checked = new Set(results.filter(({ fatal }) => !fatal).map(({ filePath }) => filePath));
    return ({ file, rule }) => {
      const path = resolve(dirname(this.path), file);
      return checked.has(path) ? isRuleOn(path, rule) : isInScope(path) && !statOf(path);
    };
  }

  private entryFor({ rule, at, identity }: Message): BaselineEntry {
    return { file: relativePath(dirname(this.path), at.filePath), rule, in: identity.scope, code: identity.code };
  }

  private read(): BaselineEntry[] {
    const corrupt = (cause: string): UsageError =>
      new UsageError(
        `The baseline ${this.path} cannot be used: ${cause}. Mend it, or delete it and run with --update-baseline.`,
      );
    let stored: unknown;
    try {
      const { text } = decode(fs.readFileSync(this.path));
      if (/^<{7}/m.test(text)) throw new Error('it has merge conflict markers');
      stored = parseJsonc(text);
    } catch (error) {
      throw corrupt(causeOf(error));
    }
    const version = fieldOf(stored, 'version');
    if (typeof version === 'number' && version > FORMAT_VERSION) {
      throw new UsageError(
        `The baseline ${this.path} has format version ${version}, which needs a newer hook-pitfalls. Upgrade to read it.`,
      );
    }
    const findings = fieldOf(stored, 'findings');
    if (version !== FORMAT_VERSION || !Array.isArray(findings)) throw corrupt('it lacks "version" or "findings"');
    if (!findings.every(isEntry))
      throw corrupt(`entry ${findings.findIndex((entry) => !isEntry(entry)) + 1} is incomplete`);
    return findings;
  }
}
