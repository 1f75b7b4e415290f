import { isAscii, isUtf8 } from 'node:buffer';
import { FileError } from '../errors.ts';

export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1';

export interface Decoded {
  /** Without a byte-order mark, so that offsets and columns agree with ESLint's. */
  text: string;
  encoding: Encoding;
}

export function decode(bytes: Buffer): Decoded {
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), encoding: 'utf8' };
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    if (bytes.length % 2 !== 0) throw new FileError('The file is marked as UTF-16 but ends in half a character');
    const body = Buffer.from(bytes.subarray(2));
    if (mark === 0xfffe) return { text: body.toString('utf16le'), encoding: 'utf16le' };
    return { text: body.swap16().toString('utf16le'), encoding: 'utf16be' };
  }
  // Latin-1 maps every byte to one character and back, so an edit keeps the bytes of any single-byte code page.
  if (!isUtf8(bytes)) return { text: bytes.toString('latin1'), encoding: 'latin1' };
  if (mark === 0xefbb && bytes[2] === 0xbf) return { text: bytes.toString('utf8', 3), encoding: 'utf8-bom' };
  return { text: bytes.toString('utf8'), encoding: 'utf8' };
}

export function encode({ text, encoding }: Decoded): Buffer {
  if (encoding === 'utf8' || encoding === 'latin1') return Buffer.from(text, encoding);
  if (encoding === 'utf8-bom') return Buffer.from(`\uFEFF${text}`);
  const bytes = Buffer.from(`\uFEFF${text}`, 'utf16le');
  return encoding === 'utf16be' ? bytes.swap16() : bytes;
}
