import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { makeTempProject } from '../e2e/support/project.ts';
import { serveApp } from '../e2e/support/server.ts';
import { simulatedProject } from '../src/project/learning/project.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { measureCli } from './measure-cli.ts';
import { heading, percentile, report } from './report.ts';

const ROUNDS = 5;

async function inProject<T>(shape: Parameters<typeof simulatedProject>[1], use: (path: string) => Promise<T>) {
  const { path, remove } = makeTempProject(null);
  try {
    await simulatedProject(nodeFolder(path), shape);
    return await use(path);
  } finally {
    remove();
  }
}

/** The app marks the moments that are timed here on the browser's performance timeline. */
async function timeOf(page: Page, mark: string): Promise<number> {
  const found = await page.waitForFunction(
    (name) => performance.getEntriesByName(name).at(0)?.startTime,
    `boutline:${mark}`,
    {
      polling: 250,
      timeout: 300_000,
    },
  );
  return Number(await found.jsonValue()) / 1000;
}

/** Labels a few more frames and trains at once, as a user would, so that no round repeats the one before. */
async function labelAndTrain(page: Page) {
  await page.evaluate(() => performance.clearMarks());
  for (const key of ['ArrowUp', 'c', 'ArrowUp', 'c', 'g']) await page.keyboard.press(key);
  const [pressed, first, scores] = [
    await timeOf(page, 'train'),
    await timeOf(page, 'first-predictions'),
    await timeOf(page, 'scores'),
  ];
  await page.getByRole('button', { name: 'Cancel' }).waitFor({ state: 'hidden', timeout: 300_000 });
  return { first: first - pressed, scores: scores - pressed };
}

async function inApp(path: string): Promise<void> {
  const server = await serveApp();
  const { page, close } = await launchBrowser();
  try {
    await page.goto(server.url);
    await page.getByRole('button', { name: /^Try the sample/ }).waitFor();
    await dropFolder(page, path);
    await timeOf(page, 'warm');
    const frame = page.getByRole('spinbutton', { name: 'Frame' });
    await frame.fill('1000');
    await frame.press('Enter');
    await frame.blur();
    const rounds = [];
    for (let round = 0; round <= ROUNDS; round++) rounds.push(await labelAndTrain(page));
    const [cold, ...later] = rounds;
    for (const [key, name, atMost] of [
      ['first', 'predictions in view', 1],
      ['scores', 'cross-validated scores', 4],
    ] as const) {
      const value = percentile(
        later.map((round) => round[key]),
        0.5,
      );
      report({ name: `Train to ${name}, median of ${ROUNDS}`, value, unit: 's', atMost });
      report({ name: '  the first time', value: cold[key], unit: 's', atMost });
    }
  } finally {
    await close();
    await server.close();
  }
}

const inCli = (frames: number) =>
  inProject({ recordings: 10, frames }, (path) => measureCli(['train', path, join(path, 'model.onnx')]));

heading('Training in the app, on 2,000 labeled frames of four recordings');
await inProject({ recordings: 4, frames: 9000, labeled: 250 }, inApp);

heading('boutline train, on ten recordings of two animals');
const [small, large] = [await inCli(3000), await inCli(30_000)];
for (const [name, { seconds, cpuSeconds, megabytes }] of [
  ['60,000', small],
  ['600,000', large],
] as const) {
  const detail = `${cpuSeconds.toFixed(1)} s of CPU, ${megabytes.toFixed(0)} MB at most`;
  report({ name: `${name} labeled frames`, value: seconds, unit: 's', detail });
}
report({
  name: 'ten times the frames, by CPU time',
  value: large.cpuSeconds / small.cpuSeconds,
  unit: '×',
  atMost: 12,
});
report({
  name: 'ten times the frames, by peak memory',
  value: large.megabytes / small.megabytes,
  unit: '×',
  atMost: 2,
});
