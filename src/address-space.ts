import fs from 'node:fs';

let isLimited: boolean | undefined;

/** Whether the process runs under `ulimit -v`. */
export function hasAddressSpaceLimit(): boolean {
  try {
    isLimited ??=
      process.platform === 'linux' && /^Max address space\s+\d/m.test(fs.readFileSync('/proc/self/limits', 'utf8'));
  } catch {
    isLimited = false;
  }
  return isLimited;
}
