import { AcceptedFindings } from '../../engine/baseline/accepted.ts';
import type { Project } from '../../engine/project.ts';
import { causeOf, unlessFileError } from '../../errors.ts';
import type { ConfigFile } from '../../project/config.ts';
import { realPathOf } from '../../project/disk.ts';
import { readSource } from '../../project/read-source.ts';
import { Exclusions } from '../files/exclusions.ts';
import type { Options } from '../options.ts';
import { failure, type FileResult } from '../results.ts';
import { Checker } from '../run/checker.ts';
import { jobOf } from '../run/collect.ts';
import type { Found } from '../run/messages.ts';

/** Without word from the editor, new files and manifests are looked for this often. Edits to known files are seen at once. */
const LOOK_AGAIN_MS = 10_000;

/** The project as an editor has it: the files on the disk, with the open buffers in the place of some. */
export class Workspace {
  private readonly buffers = new Map<string, Uint8Array>();
  private readonly checker: Checker;
  private readonly accepted: AcceptedFindings;
  /** The buffers that have been edited since the last full look at the project. */
  private readonly edited = new Set<string>();
  private lookedAt = -Infinity;
  private exclusions: Exclusions | undefined;

  constructor(
    private readonly options: Options,
    config: ConfigFile | undefined,
    public root: string,
    private readonly warn: (problem: string) => void,
  ) {
    this.checker = new Checker({ ...jobOf(options, config, this.buffers), repairs: undefined, isForCache: true });
    this.accepted = new AcceptedFindings(warn);
  }

  get project(): Project {
    return this.checker.project;
  }

  /** No text means that the buffer is closed. */
  setText(path: string, text: string | undefined): void {
    const real = realPathOf(path);
    if (text === undefined || !this.buffers.has(real)) this.noticeDisk();
    if (text === undefined) this.buffers.delete(real);
    else this.buffers.set(real, Buffer.from(text));
    this.edited.add(path);
  }

  noticeDisk(): void {
    this.lookedAt = -Infinity;
  }

  /** What is new in a file. It does not throw: a bad config gives a warning, and a failure of the file. */
  check(path: string): FileResult {
    try {
      if (this.refreshFor(path).skipsNamed(path)) return { filePath: path, messages: [] };
      const result = this.checker.check(path);
      return { ...result, messages: this.accepted.newAmong(result.messages, path, this.project, (message) => message) };
    } catch (error) {
      this.warn(causeOf(error));
      // The next check reads the config again.
      this.noticeDisk();
      return failure(path, causeOf(error));
    }
  }

  /** The findings with their trees, which are not kept between requests. */
  findingsIn(path: string): Found[] {
    this.refreshFor(path);
    return (
      unlessFileError(() => this.checker.analyze(path, readSource(path, this.project.facts.disk)?.text ?? '').found) ??
      []
    );
  }

  /** Only an edit to another file can give this one a new caller. */
  private refreshFor(path: string): Exclusions {
    const now = performance.now();
    const isFull = now - this.lookedAt > LOOK_AGAIN_MS || [...this.edited].some((other) => other !== path);
    this.project.refresh(isFull);
    if (this.exclusions && !isFull) return this.exclusions;
    this.lookedAt = now;
    this.edited.clear();
    return (this.exclusions = new Exclusions(this.root, this.project.facts, this.options.ignore));
  }
}
