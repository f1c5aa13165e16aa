import { defineConfig } from 'vitest/config';

const slow = process.env.BOUTLINE_SLOW === '1';
const all = slow ? '*.slow.test.ts' : '*.test.ts';
const skipped = slow ? [] : ['**/*.slow.test.ts'];
// These replace modules or change the app's stores. The rest share their workers, so the source loads once.
const isolated = slow ? [] : ['src/app/**/*.test.ts', 'src/**/*.mocked.test.ts'];

export default defineConfig({
  test: {
    // No test measures time; the limit only ends a hang.
    testTimeout: slow ? 900_000 : 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: [`{src,workers,compatibility}/**/${all}`],
          exclude: [...skipped, ...isolated],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'isolated', include: isolated, exclude: skipped } },
    ],
  },
});
