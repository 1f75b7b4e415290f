import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { hasAddressSpaceLimit } from '../../address-space.ts';
import type { Learnt } from '../../engine/project.ts';
import { OUT_OF_STACK, causeOf } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { builtFile } from '../../package-info.ts';
import { SharedBytes, memoryFor, type SharedMemory } from '../../project/shared-bytes.ts';
import { failure, type FileResult } from '../results.ts';
import type { Checker, Job } from './checker.ts';
import { tuneForShortRuns } from './v8-flags.ts';

/** A worker takes as long to start and warm up as this many files take to check. */
const FILES_PER_THREAD = 120;
/** Each thread parses shared hooks for itself, so more of them cost memory and gain little. */
const MAX_THREADS = 4;
/** From here on one more start-up hardly counts, and workers alone are safer: one that dies costs only its file. */
const LARGE_RUN = 3000;

/** What all threads are given. */
export interface Shift {
  job: Job;
  files: string[];
  /** One slot for each file, zero until a thread takes it, and then one for each thread: the file that it is on. */
  board: Int32Array;
  threads: number;
  thread: number;
  memory: SharedMemory | undefined;
}

export type WorkerReport = { results: [index: number, FileResult][] } | { learnt: Learnt };

/** Takes files until none is left. Threads start far apart, so that each meets the same imports again and again. */
export function* takeFiles({ files, board, threads, thread }: Shift): Generator<number> {
  const first = Math.floor((files.length * thread) / threads);
  for (let step = 0; step < files.length; step++) {
    // Every second thread walks backwards, to meet its neighbour rather than run on its heels.
    const index =
      thread % 2 === 0
        ? (first + step) % files.length
        : (Math.floor((files.length * (thread + 1)) / threads) - 1 - step + files.length) % files.length;
    if (Atomics.compareExchange(board, index, 0, 1) !== 0) continue;
    Atomics.store(board, files.length + thread, index + 1);
    yield index;
  }
  Atomics.store(board, files.length + thread, 0);
}

export interface Checked {
  results: FileResult[];
  /** From each thread. A worker that died leaves none, so nothing of such a run may be cached. */
  learnt: Learnt[] | undefined;
}

/** Hears how many files have been taken, and one that is being checked. */
type OnProgress = (taken: number, path: string) => void;

/** Checks files in this thread, in workers, or in both. */
export class Pool {
  private readonly idle: Worker[] = [];
  private preparedFor = 0;

  constructor(private readonly workerFile = builtFile('worker.cjs')) {}

  /** Starts the workers that this many files will need, so that they load while more files are being found. */
  prepareFor(fileCount: number): void {
    if (fileCount < this.preparedFor + FILES_PER_THREAD) return;
    this.preparedFor = fileCount;
    while (this.idle.length < crewFor(fileCount).workers) this.idle.push(this.start());
  }

  async check(files: string[], checker: Checker, onProgress?: OnProgress): Promise<Checked> {
    if (files.length > FILES_PER_THREAD / 2) tuneForShortRuns();
    const checked = await this.share(files, checker, crewFor(files.length), onProgress);
    // A worker has a far larger stack, and a file's verdict must not depend on which thread met it.
    const deep = files.filter((_, index) => checked.results[index]?.fatal?.message === OUT_OF_STACK);
    if (deep.length === 0 || hasAddressSpaceLimit()) return checked;
    const { results, learnt } = await this.share(deep, checker, { workers: 1, withMain: false });
    return {
      results: checked.results.map((result) => results[deep.indexOf(result.filePath)] ?? result),
      learnt: checked.learnt && learnt && [...checked.learnt, ...learnt],
    };
  }

  private async share(
    files: string[],
    checker: Checker,
    { workers, withMain }: Crew,
    onProgress?: OnProgress,
  ): Promise<Checked> {
    const threads = workers + Number(withMain);
    const board = new Int32Array(new SharedArrayBuffer(4 * (files.length + threads)));
    // The cache stamps a file just before reading it, which an earlier read would defeat.
    const memory = checker.job.isForCache || hasAddressSpaceLimit() ? undefined : memoryFor(files.length);
    const shift = { job: checker.job, files, board, threads, memory };
    const { disk } = checker.project.facts;
    disk.shared = memory && new SharedBytes(files, memory);
    const results = new Array<FileResult | undefined>(files.length);
    const showProgress = (): void => {
      if (!onProgress) return;
      const path = files[(board.subarray(files.length).find(Boolean) ?? 0) - 1];
      if (path)
        onProgress(
          board.subarray(0, files.length).reduce((sum, taken) => sum + taken, 0),
          path,
        );
    };
    const shifts = Array.from({ length: workers }, (_, index) =>
      work(this.idle.shift() ?? this.start(), { ...shift, thread: index + Number(withMain) }, results),
    );
    for (const index of withMain ? takeFiles({ ...shift, thread: 0 }) : []) {
      // This thread cannot write while it checks, and any file may turn out to be the slow one.
      showProgress();
      results[index] = checker.check(files[index] as string);
    }
    const progress = setInterval(showProgress, 200);
    const reported = await Promise.all(shifts);
    clearInterval(progress);
    disk.shared = undefined;
    return {
      // What a dead worker had finished but not yet sent is done again here.
      results: files.map((path, index) => results[index] ?? checker.check(path)),
      learnt: reported.every((part) => part !== undefined) ? [checker.project.learnt, ...reported] : undefined,
    };
  }

  private start(): Worker {
    tuneForShortRuns();
    const worker = new (load('node:worker_threads').Worker)(this.workerFile, { resourceLimits: RESOURCE_LIMITS });
    worker.unref();
    return worker;
  }
}

/** A large stack spares scanning most files for depth; it is only address space until it is used. */
const RESOURCE_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 16 };

interface Crew {
  workers: number;
  /** Whether this thread takes files too. */
  withMain: boolean;
}

function crewFor(fileCount: number): Crew {
  const wanted = Number(process.env.HOOK_PITFALLS_THREADS);
  const isForced = Number.isInteger(wanted) && wanted > 0;
  const threads = isForced
    ? Math.min(wanted, MAX_THREADS * 4, fileCount)
    : Math.min(availableParallelism(), MAX_THREADS, Math.floor(fileCount / FILES_PER_THREAD));
  if (threads <= 1 || (!isForced && hasAddressSpaceLimit())) return { workers: 0, withMain: true };
  const withMain = !isForced && fileCount < LARGE_RUN;
  return { workers: threads - Number(withMain), withMain };
}

function work(worker: Worker, shift: Shift, results: (FileResult | undefined)[]): Promise<Learnt | undefined> {
  return new Promise((settle) => {
    let cause = 'it exited';
    worker.on('message', (report: WorkerReport) => {
      if ('results' in report) for (const [index, result] of report.results) results[index] = result;
      else {
        worker.unref();
        settle(report.learnt);
      }
    });
    worker.on('error', (error) => (cause = causeOf(error)));
    worker.on('exit', () => {
      const index = Atomics.load(shift.board, shift.files.length + shift.thread) - 1;
      const path = shift.files[index];
      if (path) results[index] ??= failure(path, `The worker that was checking this file died: ${cause}`);
      settle(undefined);
    });
    worker.postMessage(shift);
  });
}
