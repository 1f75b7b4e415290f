import { availableParallelism } from 'node:os';
import { causeOf } from '../errors.ts';
import { load } from '../lazy-modules.ts';
import { builtFile } from '../package-info.ts';
import type { Provenance } from '../project/facts.ts';
import { hasAddressSpaceLimit } from '../syntax/parse.ts';
import type { Checker, Job } from './checker.ts';
import { failure, type FileResult } from './results.ts';

/** A worker takes as long to start and warm up as this many files take to check. */
const FILES_PER_THREAD = 400;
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

export interface PoolOptions {
  threads?: number;
  workerFile?: string;
  onProgress?: (done: number) => void;
}

export interface Checked {
  results: FileResult[];
  /** From each thread. A worker that died leaves none, so nothing of such a run may be cached. */
  provenance: Map<string, Provenance>[] | undefined;
}

export async function checkFiles(
  files: string[],
  job: Job,
  checker: Checker,
  options: PoolOptions = {},
): Promise<Checked> {
  const threads = options.threads ?? defaultThreads(files.length);
  const board = new Int32Array(new SharedArrayBuffer(4 * (files.length + threads)));
  const results = new Array<FileResult | undefined>(files.length);
  const shiftOf = (thread: number): Shift => ({ job, files, board, threads, thread });
  const workers = Array.from({ length: threads - 1 }, (_, index) =>
    runWorker(shiftOf(index + 1), results, options.workerFile),
  );

  let done = 0;
  for (const index of takeFiles(shiftOf(0))) {
    results[index] = checker.check(files[index] as string);
    if (++done % 32 === 0) options.onProgress?.(board.subarray(0, files.length).reduce((sum, taken) => sum + taken, 0));
  }
  const reported = await Promise.all(workers);
  return {
    // What a dead worker had finished but not yet sent is done again here.
    results: files.map((path, index) => results[index] ?? checker.check(path)),
    provenance: reported.every((part) => part !== undefined) ? [checker.project.provenance, ...reported] : undefined,
  };
}

function defaultThreads(fileCount: number): number {
  const wanted = Number(process.env.HOOK_PITFALLS_THREADS);
  if (Number.isInteger(wanted) && wanted > 0) return Math.min(wanted, 64);
  if (fileCount < 2 * FILES_PER_THREAD || hasAddressSpaceLimit()) return 1;
  return Math.min(availableParallelism(), MAX_THREADS, Math.floor(fileCount / FILES_PER_THREAD));
}

function runWorker(
  shift: Shift,
  results: (FileResult | undefined)[],
  file = builtFile('worker.cjs'),
): Promise<Map<string, Provenance> | undefined> {
  return new Promise((settle) => {
    const resourceLimits = { stackSizeMb: 8, maxYoungGenerationSizeMb: 96 };
    const worker = new (load('node:worker_threads').Worker)(file, { workerData: shift, resourceLimits });
    let cause = 'it exited';
    worker.on('message', (report: WorkerReport) => {
      if ('results' in report) for (const [index, result] of report.results) results[index] = result;
      else settle(report.provenance);
    });
    worker.on('error', (error) => (cause = causeOf(error)));
    worker.on('exit', () => {
      const index = Atomics.load(shift.board, shift.files.length + shift.thread) - 1;
      const path = shift.files[index];
      if (path) results[index] ??= failure(path, `The worker that was checking this file died: ${cause}`);
      settle(undefined);
    });
  });
}
