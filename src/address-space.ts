import fs from 'node:fs';

let limit: number | undefined;

/** In bytes, under `ulimit -v`. Infinity otherwise. */
export function addressSpaceLimit(): number {
  try {
    limit ??= Number(
      (process.platform === 'linux' &&
        /^Max address space\s+(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'utf8'))?.[1]) ||
        Infinity,
    );
  } catch {
    limit = Infinity;
  }
  return limit;
}

export const hasAddressSpaceLimit = (): boolean => addressSpaceLimit() < Infinity;
