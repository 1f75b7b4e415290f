import { hasAddressSpaceLimit } from '../../address-space.ts';
import { load } from '../../lazy-modules.ts';

/** Without it WebAssembly, and so the Flow parser, reserves 10 GB of address space. It works only at start-up. */
const SMALL_WASM = '--disable-wasm-trap-handler';

export const needsRelaunch = (): boolean =>
  hasAddressSpaceLimit() &&
  !process.execArgv.includes(SMALL_WASM) &&
  process.allowedNodeEnvironmentFlags.has(SMALL_WASM);

/** Runs the same command again in a process that fits the limit, and returns its exit code. */
export function relaunch(): number {
  const command = [...process.execArgv, SMALL_WASM, ...process.argv.slice(1)];
  const { status, signal, error } = load('node:child_process').spawnSync(process.execPath, command, {
    stdio: 'inherit',
    // glibc otherwise reserves an arena for each thread, and the parser's allocator a gigabyte.
    env: { ...process.env, MALLOC_ARENA_MAX: '1', MIMALLOC_ARENA_RESERVE: '32MiB' },
  });
  if (status === null) throw error ?? new Error(`The check was stopped by ${signal}`);
  return status;
}
