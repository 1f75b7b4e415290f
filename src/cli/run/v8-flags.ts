import { load } from '../../lazy-modules.ts';

/**
 * A run is over before V8's optimizers pay their way, and they and the collector's helpers compete with the workers for
 * cores. Only flags that V8 reads anew for each decision may be set in a running process: one that changes how existing
 * code is stored or marked, as regexp tiering and concurrent marking do, crashes it.
 */
export function tuneForShortRuns(): void {
  // V8 complains on standard error about a flag that it does not know.
  const major = Number.parseInt(process.versions.node);
  if (major > 24) return;
  const thresholds =
    major === 20
      ? '--interrupt-budget=2000000'
      : '--invocation-count-for-turbofan=60000 --invocation-count-for-maglev=5000';
  load('node:v8').setFlagsFromString(`--no-turbo-inlining --no-parallel-scavenge ${thresholds}`);
}
