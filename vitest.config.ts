import { defineConfig } from 'vitest/config';

const slow = process.env.BOUTLINE_SLOW === '1';

export default defineConfig({
  test: {
    include: [slow ? '{src,workers}/**/*.slow.test.ts' : '{src,workers}/**/*.test.ts'],
    exclude: slow ? [] : ['**/*.slow.test.ts'],
    // No test measures time; the limit only ends a hang.
    testTimeout: slow ? 900_000 : 120_000,
    hookTimeout: 300_000,
  },
});
