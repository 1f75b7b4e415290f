import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // By default one core is left idle.
    maxWorkers: '100%',
    chaiConfig: { truncateThreshold: 400 },
    projects: [
      {
        test: {
          name: 'unit',
          include: ['rules/*/*.test.ts', 'tests/*.test.ts', 'tests/{runtime,generated}/*.test.ts'],
          testTimeout: 120_000,
          // Loading the parsers once for each file would take longer than the tests do.
          isolate: false,
        },
      },
      {
        test: {
          name: 'e2e',
          include: ['tests/e2e/*.test.ts'],
          globalSetup: 'tests/e2e/pack.ts',
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
});
