import { parentPort, resourceLimits } from 'node:worker_threads';
import { SharedBytes } from '../../project/shared-bytes.ts';
import { setStackSize } from '../../syntax/depth-guard.ts';
import { parse } from '../../syntax/parse.ts';
import type { FileResult } from '../results.ts';
import { Checker } from './checker.ts';
import { takeFiles, type Shift, type WorkerReport } from './pool.ts';

const BATCH_SIZE = 256;

const send = (report: WorkerReport): void => parentPort?.postMessage(report);

setStackSize(resourceLimits.stackSizeMb ?? 1);
// Loads the parser while the main thread is still looking for files.
parse('warm-up.ts', '');

parentPort?.once('message', (shift: Shift) => {
  const checker = new Checker(shift.job);
  checker.project.facts.disk.shared = shift.memory && new SharedBytes(shift.files, shift.memory);
  let results: [number, FileResult][] = [];
  for (const index of takeFiles(shift)) {
    results.push([index, checker.check(shift.files[index] as string)]);
    if (results.length < BATCH_SIZE) continue;
    send({ results });
    results = [];
  }
  send({ results });
  send({ learnt: checker.project.learnt });
});
