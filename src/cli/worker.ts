import { parentPort, workerData } from 'node:worker_threads';
import { Checker } from './checker.ts';
import { takeFiles, type Shift, type WorkerReport } from './pool.ts';
import type { FileResult } from './results.ts';

const BATCH_SIZE = 256;

const shift = workerData as Shift;
const checker = new Checker(shift.job);
const send = (report: WorkerReport): void => parentPort?.postMessage(report);

let results: [number, FileResult][] = [];
for (const index of takeFiles(shift)) {
  results.push([index, checker.check(shift.files[index] as string)]);
  if (results.length < BATCH_SIZE) continue;
  send({ results });
  results = [];
}
send({ results });
send({ provenance: checker.project.provenance });
