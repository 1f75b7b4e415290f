import { dirname } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { AcceptedFindings } from '../../engine/baseline/accepted.ts';
import type { Project } from '../../engine/project.ts';
import { FileError, UsageError, causeOf, unlessFileError } from '../../errors.ts';
import { readConfig } from '../../project/config-files.ts';
import type { ConfigFile } from '../../project/config.ts';
import { realPathOf } from '../../project/disk.ts';
import { readSource } from '../../project/read-source.ts';
import { Exclusions } from '../files/exclusions.ts';
import type { Options } from '../options.ts';
import { failure, type FileResult } from '../results.ts';
import { Checker } from '../run/checker.ts';
import { jobOf } from '../run/collect.ts';
import type { Found } from '../run/messages.ts';
import { DiskWatch } from './disk-watch.ts';

/** Without word from the editor, new files and manifests are looked for this often. Edits to known files are seen at once. */
const LOOK_AGAIN_MS = 10_000;

/** In an idle editor, that search takes at most this share of the time. */
const SEARCH_SHARE = 0.01;

/** The project as an editor has it: the files on the disk, with the open buffers in the place of some. */
export class Workspace {
  private readonly buffers = new Map<string, Uint8Array>();
  private readonly accepted: AcceptedFindings;
  private readonly watch = new DiskWatch();
  /** The buffers that have been edited since the last full look at the project. */
  private readonly edited = new Set<string>();
  private readonly warned = new Set<string>();
  private checker: Checker;
  /** The file that `--config` names, or why it cannot be used. */
  private namedConfig: { config?: ConfigFile; problem?: string } = {};
  private hasNewNamedConfig = false;
  private lookedAt = -Infinity;
  private nextSearchAt = performance.now() + LOOK_AGAIN_MS;
  private exclusions: Exclusions | undefined;

  /** `options.config` is an absolute path. */
  constructor(
    private readonly options: Options,
    public root: string,
    private readonly warn: (problem: string) => void,
  ) {
    this.checker = this.newChecker();
    this.accepted = new AcceptedFindings(warn);
  }

  get project(): Project {
    return this.checker.project;
  }

  /** No text means that the buffer is closed. */
  setText(path: string, text: string | undefined): void {
    const real = realPathOf(path);
    if (text === undefined || !this.buffers.has(real)) this.lookedAt = -Infinity;
    if (text === undefined) this.buffers.delete(real);
    else this.buffers.set(real, Buffer.from(text));
    this.edited.add(path);
  }

  /** Empty for a file that cannot be read. */
  textOf(path: string): string {
    return unlessFileError(() => readSource(path, this.project.facts.disk))?.text ?? '';
  }

  /** Call when the editor reports a change, and then check the open files. */
  noticeDisk(): void {
    this.lookedAt = -Infinity;
    // Polling must not find the same change again.
    this.haveKnownFilesChanged();
  }

  /** Whether the open files need a check because of a change that the editor has not reported. */
  pollDisk(): boolean {
    const hasChanged = this.haveKnownFilesChanged() || this.hasProjectChanged();
    if (hasChanged) this.lookedAt = -Infinity;
    return hasChanged;
  }

  /** What is new in a file. It does not throw: a bad config gives a warning, and a failure of the file. */
  check(path: string): FileResult {
    try {
      if (this.refreshFor(path).skipsNamed(path)) return { filePath: path, messages: [] };
      const result = this.checker.check(path);
      const { project } = this;
      this.watch.noteAnalysis(project, result.lookUps);
      const baseline = project.facts.configs.at(dirname(path))?.baseline;
      if (baseline) this.watch.noteFile(baseline, project.facts);
      return { ...result, messages: this.accepted.newAmong(result.messages, path, project, (message) => message) };
    } catch (error) {
      this.warnOnce(causeOf(error));
      // The next check reads the config again.
      this.lookedAt = -Infinity;
      return failure(path, causeOf(error));
    }
  }

  /** The findings with their trees, which are not kept between requests. */
  findingsIn(path: string): Found[] {
    try {
      this.refreshFor(path);
      return this.checker.analyze(path, this.textOf(path)).found;
    } catch (error) {
      // The file's diagnostic tells of these.
      if (error instanceof FileError || error instanceof UsageError) return [];
      throw error;
    }
  }

  /** Reading it is cheap, and finds a change in whichever files it extends by now. */
  private readNamedConfig(): void {
    if (this.options.config === undefined) return;
    const before = JSON.stringify(this.namedConfig);
    try {
      this.namedConfig = { config: readConfig(this.options.config, RULES) };
    } catch (error) {
      this.namedConfig = { problem: causeOf(error) };
    }
    if (JSON.stringify(this.namedConfig) === before) return;
    this.checker = this.newChecker();
    this.hasNewNamedConfig = true;
    this.lookedAt = -Infinity;
    this.warned.clear();
    if (this.namedConfig.problem) this.warnOnce(this.namedConfig.problem);
  }

  private newChecker(): Checker {
    const job = jobOf(this.options, this.namedConfig.config, this.buffers);
    return new Checker({ ...job, isForCache: true });
  }

  private warnOnce(problem: string): void {
    if (!this.warned.has(problem)) this.warn(problem);
    this.warned.add(problem);
  }

  private haveKnownFilesChanged(): boolean {
    this.readNamedConfig();
    const { hasNewNamedConfig } = this;
    this.hasNewNamedConfig = false;
    const haveConfigsChanged = this.watch.haveConfigsChanged();
    if (haveConfigsChanged) this.warned.clear();
    return this.watch.haveFilesChanged() || haveConfigsChanged || hasNewNamedConfig;
  }

  private hasProjectChanged(): boolean {
    const started = performance.now();
    if (started < this.nextSearchAt || this.buffers.size === 0) return false;
    this.lookAtProject();
    const hasChanged = this.watch.haveAnswersChanged(this.project.facts);
    this.nextSearchAt = started + Math.max(LOOK_AGAIN_MS, (performance.now() - started) / SEARCH_SHARE);
    return hasChanged;
  }

  /** Only an edit to another file can give this one a new caller. */
  private refreshFor(path: string): Exclusions {
    this.readNamedConfig();
    if (this.namedConfig.problem) throw new UsageError(this.namedConfig.problem);
    const isFull =
      performance.now() - this.lookedAt > LOOK_AGAIN_MS || [...this.edited].some((other) => other !== path);
    if (isFull) this.lookAtProject();
    else this.project.refresh(false);
    if (this.options.config === undefined) this.watch.noteConfigAt(dirname(path), this.project.facts);
    return (this.exclusions ??= new Exclusions(this.root, this.project.facts, this.options.ignore));
  }

  private lookAtProject(): void {
    this.project.refresh(true);
    this.lookedAt = performance.now();
    this.edited.clear();
    this.exclusions = undefined;
  }
}
