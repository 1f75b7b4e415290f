import fs from 'node:fs';
import { addressSpaceLimit } from '../address-space.ts';
import { FileError, causeOf } from '../errors.ts';
import { decode, type Decoded } from '../syntax/encoding.ts';
import { isMinified } from '../syntax/generated.ts';
import type { Disk } from './disk.ts';

const MAX_FILE_BYTES = 4 * 1024 * 1024;

// Running out of address space aborts the process, so a file that could do so is refused. Dense code takes this much.
const ADDRESS_SPACE_OF_NODE = 1024 ** 3;
const ADDRESS_SPACE_PER_BYTE = 600;
const MIN_FILE_LIMIT = 256 * 1024;

/** A file that was read, but is too large or is no text. */
export class UnfitSource extends FileError {
  constructor(
    readonly text: string,
    message: string,
  ) {
    super(message);
  }
}

/** One buffer serves every read, and its size is the limit, so a file need not be measured first. */
let buffer: Buffer | undefined;

/** Undefined for a minified bundle. Throws a `FileError` for what cannot be read. */
export function readSource(path: string, disk?: Disk): Decoded | undefined {
  const standIn = disk?.standInFor(path);
  if (standIn) return decodeSource(path, Buffer.from(standIn));
  if (standIn === null) throw new FileError('The file cannot be read: no such file or folder');
  const known = disk?.shared?.get(path);
  if (known) return decodeSource(path, known);
  buffer ??= Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 2);
  let length: number;
  try {
    const descriptor = fs.openSync(path, 'r');
    try {
      length = fs.readSync(descriptor, buffer, 0, buffer.length, 0);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw new FileError(`The file cannot be read: ${causeOf(error)}`);
  }
  const bytes = buffer.subarray(0, length);
  disk?.shared?.set(path, bytes);
  return decodeSource(path, bytes);
}

export function decodeSource(path: string, bytes: Buffer): Decoded | undefined {
  const source = decode(bytes);
  if (isMinified(path, source.text)) return undefined;
  if (bytes.length > MAX_FILE_BYTES)
    throw new UnfitSource(source.text, `The file is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB`);
  const affordable = Math.max(MIN_FILE_LIMIT, (addressSpaceLimit() - ADDRESS_SPACE_OF_NODE) / ADDRESS_SPACE_PER_BYTE);
  if (bytes.length > affordable)
    throw new UnfitSource(
      source.text,
      `The file is larger than the ${Math.floor(affordable / 1024)} KB that can be analyzed under this address-space limit (ulimit -v)`,
    );
  if (source.text.charCodeAt(0) === 0 || source.text.charCodeAt(1) === 0) {
    throw new UnfitSource(source.text, 'The file is binary, or UTF-16 without a byte-order mark; save it as UTF-8');
  }
  return source;
}
