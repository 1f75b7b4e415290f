import fc from 'fast-check';

/** A function that picks one of `count` things, by going round `length` seeded numbers. */
export function chooser(seed, length = 1009) {
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 20)), { seed, numRuns: length });
  let next = 0;
  return (count) => numbers[next++ % numbers.length] % count;
}
