import { join } from 'node:path';
import { defineConfig } from '@playwright/test';

const slow = process.env.BOUTLINE_SLOW === '1';
// A run empties its output folder, so each has its own. Its workers read this file again, and inherit the name.
const runName = (process.env.BOUTLINE_RUN_NAME ??= `run-${process.pid}`);

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  ...(slow ? { grep: /\.slow\.spec\.ts|@slow/ } : { testIgnore: '*.slow.spec.ts', grepInvert: /@slow/ }),
  outputDir: join('test-results', runName),
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // No test measures time; the limits only end a hang.
  timeout: slow ? 1_800_000 : 240_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1366, height: 768 }, actionTimeout: 30_000, screenshot: 'only-on-failure' },
});
