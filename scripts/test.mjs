// npm test, and with --slow, npm run test:slow. A failure does not stop the later steps, so one run shows everything.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildParts } from './support/build-parts.mjs';
import { installChromium } from './support/chromium.mjs';
import { installDependencies } from './support/dependencies.mjs';
import { runTool } from './support/run.mjs';
import { installOptionalTools } from './support/system-packages.mjs';

const slow = process.argv.includes('--slow');
const workers = Math.min(availableParallelism(), 4);
const reports = mkdtempSync(join(tmpdir(), 'boutline-reports-'));
process.on('exit', () => rmSync(reports, { recursive: true, force: true }));
process.env.BOUTLINE_SLOW = slow ? '1' : '';

const total = { passed: 0, failed: 0, skipped: 0 };
const summary = [];

/** `action` gives `ok` and its tests' counts. A step that fails with no failed test counts as one failure. */
async function step(name, action) {
  console.log(`> ${name}`);
  const start = performance.now();
  const { ok, passed = 0, failed = 0, skipped = 0 } = await action();
  total.passed += passed;
  total.failed += ok ? failed : Math.max(failed, 1);
  total.skipped += skipped;
  summary.push(`${ok ? 'ok    ' : 'FAILED'} ${name} (${Math.round((performance.now() - start) / 1000)} s)`);
  return ok;
}

const check = (name, action) => step(name, async () => ({ ok: await action() }));
const readReport = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : null);

async function unitTests() {
  const path = join(reports, 'vitest.json');
  const args = ['run', `--maxWorkers=${workers}`, '--reporter=default', '--reporter=json', `--outputFile.json=${path}`];
  const ok = await runTool('vitest', slow ? [...args, '--passWithNoTests'] : args);
  const report = readReport(path);
  if (!report) return { ok: false };
  const { numTotalTests, numPassedTests: passed, numFailedTests: failed } = report;
  return { ok, passed, failed, skipped: numTotalTests - passed - failed };
}

async function journeys() {
  const path = join(reports, 'playwright.json');
  const args = ['test', `--workers=${workers}`, '--reporter=list,json', ...(slow ? ['--pass-with-no-tests'] : [])];
  const ok = await runTool('@playwright/test', args, {
    command: 'playwright',
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: path },
  });
  const stats = readReport(path)?.stats;
  if (!stats) return { ok: false };
  return { ok, passed: stats.expected, failed: stats.unexpected + stats.flaky, skipped: stats.skipped };
}

await installDependencies();
await installChromium();
await installOptionalTools(['ffmpeg', 'python3-h5py', ...(slow ? ['firefox-esr', 'slurm'] : [])]);

const hold = true;
const staticChecks = [
  ['lint', () => runTool('eslint', ['.', '--max-warnings', '0'], { hold })],
  ['types', () => runTool('@typescript/native', [], { hold, command: 'tsc' })],
  ['formatting', () => runTool('prettier', ['--check', '.'], { hold })],
];
const [built] = await Promise.all([
  check('build', () => buildParts(undefined, { hold })),
  ...(slow ? [] : staticChecks).map(([name, action]) => check(name, action)),
]);
await step('unit tests', unitTests);
if (built) await step('browser journeys', journeys);

console.log(`\n${summary.join('\n')}\n\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 ? 1 : 0;
