import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { hasAddressSpaceLimit } from '../../address-space.ts';
import { causeOf } from '../../errors.ts';
import { load } from '../../lazy-modules.ts';
import { builtFile } from '../../package-info.ts';
import type { Provenance } from '../../project/facts.ts';
import { failure, type FileResult } from '../results.ts';
import { Checker, type Job } from './checker.ts';

/** A worker takes as long to start and warm up as this many files take to check. */
const FILES_PER_THREAD = 200;
/** Each thread parses shared hooks for itself, so more of them cost memory and gain little. */
const MAX_THREADS = 4;

/** What all threads are given. */
export interface Shift {
  job: Job;
  files: string[];
  /** One slot for each file, zero until a thread takes it, and then one for each thread: the file that it is on. */
  board: Int32Array;
  threads: number;
  thread: number;
}

export type WorkerReport = { results: [index: number, FileResult][] } | { provenance: Map<string, Provenance> };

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
  provenance: Map<string, Provenance>[] | undefined;
}

/** Checks files in this thread if they are few, and in workers otherwise. */
export class Pool {
  private readonly idle: Worker[] = [];
  private preparedFor = 0;

  constructor(private readonly workerFile = builtFile('worker.cjs')) {}

  /** Starts the workers that this many files will need, so that they load while more files are being found. */
  prepareFor(fileCount: number): void {
    if (fileCount < this.preparedFor + FILES_PER_THREAD) return;
    this.preparedFor = fileCount;
    this.startUpTo(threadsFor(fileCount));
  }

  private startUpTo(threads: number): void {
    while (threads > 1 && this.idle.length < threads) this.idle.push(this.start());
  }

  async check(files: string[], job: Job, onProgress: (done: number) => void = () => undefined): Promise<Checked> {
    const threads = threadsFor(files.length);
    const checker = new Checker(job);
    if (threads === 1) {
      if (files.length > FILES_PER_THREAD / 4) tuneForShortRuns();
      const results = files.map((path, index) => {
        if (index % 32 === 31) onProgress(index);
        return checker.check(path);
      });
      return { results, provenance: [checker.project.provenance] };
    }

    this.startUpTo(threads);
    const board = new Int32Array(new SharedArrayBuffer(4 * (files.length + threads)));
    const results = new Array<FileResult | undefined>(files.length);
    const progress = setInterval(
      () => onProgress(board.subarray(0, files.length).reduce((sum, taken) => sum + taken, 0)),
      200,
    );
    const shifts = this.idle
      .splice(0, threads)
      .map((worker, thread) => work(worker, { job, files, board, threads, thread }, results));
    const reported = await Promise.all(shifts);
    clearInterval(progress);
    return {
      // What a dead worker had finished but not yet sent is done again here.
      results: files.map((path, index) => results[index] ?? checker.check(path)),
      provenance: reported.every((part) => part !== undefined) ? reported : undefined,
    };
  }

  private start(): Worker {
    if (this.idle.length === 0) tuneForShortRuns();
    const worker = new (load('node:worker_threads').Worker)(this.workerFile, { resourceLimits: RESOURCE_LIMITS });
    worker.unref();
    return worker;
  }
}

/** A large stack spares scanning most files for depth; it is only address space until it is used. */
const RESOURCE_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 16 };

/**
 * A run is over before V8's optimiser pays its way, and it competes with the workers for cores. Only its thresholds
 * may be set in a running process: a flag that changes how existing code is stored, as regexp tiering does, crashes it.
 */
function tuneForShortRuns(): void {
  // V8 complains on standard error about a flag that it does not know.
  const major = Number.parseInt(process.versions.node);
  if (major > 24) return;
  const threshold = major === 20 ? '--interrupt-budget=2000000' : '--invocation-count-for-turbofan=60000';
  load('node:v8').setFlagsFromString(`--no-turbo-inlining ${threshold}`);
}

function threadsFor(fileCount: number): number {
  const wanted = Number(process.env.HOOK_PITFALLS_THREADS);
  if (Number.isInteger(wanted) && wanted > 0) return Math.min(wanted, MAX_THREADS * 4, Math.max(1, fileCount));
  if (fileCount < 2 * FILES_PER_THREAD || hasAddressSpaceLimit()) return 1;
  return Math.min(availableParallelism(), MAX_THREADS, Math.floor(fileCount / FILES_PER_THREAD));
}

function work(
  worker: Worker,
  shift: Shift,
  results: (FileResult | undefined)[],
): Promise<Map<string, Provenance> | undefined> {
  return new Promise((settle) => {
    let cause = 'it exited';
    worker.on('message', (report: WorkerReport) => {
      if ('results' in report) for (const [index, result] of report.results) results[index] = result;
      else {
        worker.unref();
        settle(report.provenance);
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
