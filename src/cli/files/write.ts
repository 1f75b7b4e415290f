import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UsageError, causeOf } from '../../errors.ts';
import { statOf } from '../../project/disk.ts';
import { encode } from '../../syntax/encoding.ts';
import type { FileResult } from '../results.ts';

/** Replaces a file in one step, keeping its mode, its owner and any symbolic link to it. */
export function writeAtomically(path: string, content: string | Buffer): void {
  const existing = statOf(path);
  // A device or a pipe, such as /dev/stdout, cannot be replaced.
  if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
  const target = existing ? fs.realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  else fs.mkdirSync(dirname(target), { recursive: true });
  try {
    fs.writeFileSync(draft, content, { flush: true });
    if (existing) {
      if (process.getuid?.() === 0) fs.chownSync(draft, existing.uid, existing.gid);
      fs.chmodSync(draft, existing.mode);
    }
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Writes a fixed file, unless someone else has changed it since it was read. Returns what went wrong, if anything. */
export function writeFix(path: string, { original, text }: NonNullable<FileResult['fixed']>): string | undefined {
  try {
    if (!fs.readFileSync(path).equals(encode(original)))
      return 'The file changed while it was being checked, so it was not fixed';
    writeAtomically(path, encode({ text, encoding: original.encoding }));
    return undefined;
  } catch (error) {
    return `The fixes could not be written: ${causeOf(error)}`;
  }
}

export function writeOrFail(path: string, content: string | Buffer): void {
  try {
    writeAtomically(path, content);
  } catch (error) {
    throw new UsageError(`${path} cannot be written: ${causeOf(error)}.`);
  }
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Holds back Ctrl-C until some writing is over, so that no temporary file is left. */
export async function withoutInterruption<Result>(write: () => Result): Promise<Result> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOP_SIGNALS) process.on(signal, hold);
  try {
    return write();
  } finally {
    // Signals are delivered between two turns of the event loop.
    for (let turn = 0; turn < 2; turn++) await new Promise((next) => setImmediate(next));
    for (const signal of STOP_SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
