// npm run soak [-- --minutes N --seed S]
// Random actions in the built app, on a copy of the sample. It fails on any error, on a rise in memory, and if the
// labels on disk differ from those on screen. A seed repeats the choices, though not the timing.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Sample } from '../bench/workbench/memory.ts';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { makeTempProject } from '../e2e/support/project.ts';
import { serveApp } from '../e2e/support/server.ts';
import { CONTENT_POLICY } from '../src/core/content-policy.ts';
import { messageOf } from '../src/core/errors.ts';
import { seededRandom } from '../src/core/random.ts';
import { compareWithDisk, proveComparison } from './soak/compare.ts';
import { type Action, LABELING } from './soak/labeling.ts';
import { hasTaskWorker, judgeMemory, restingMemory } from './soak/memory.ts';
import { behaviorButtons, openRecording, recordingNames } from './soak/screen.ts';
import { PATIENCE_MS, User } from './soak/user.ts';
import { RELOADING, SMALL_MAP_PLAN, VISITS } from './soak/visits.ts';
import { watchForErrors } from './soak/watch.ts';

const ACTIONS_PER_ROUND = 60;
const LINES_ON_FAILURE = 30;

const { values } = parseArgs({ options: { minutes: { type: 'string' }, seed: { type: 'string' } } });
const minutes = Number(values.minutes ?? 30);
const seed = Number(values.seed ?? Date.now() % 1e6);
if (!(minutes > 0) || !Number.isInteger(seed)) {
  console.error('--minutes takes a number above 0, and --seed a whole number.');
  process.exit(2);
}

const project = makeTempProject();
mkdirSync(join(project.path, 'boutline', 'maps'), { recursive: true });
writeFileSync(join(project.path, 'boutline', 'maps', 'map.yaml'), SMALL_MAP_PLAN);
const server = await serveApp({ headers: { 'Content-Security-Policy': CONTENT_POLICY } });
const { page, context, close } = await launchBrowser();
page.setDefaultTimeout(PATIENCE_MS);
page.on('dialog', (question) => void question.accept());

let started = performance.now();
const minute = () => (performance.now() - started) / 60_000;
const log: string[] = [];
const tally = new Map<string, number>();
const sinceReload = new Set<string>();
page.on('load', () => sinceReload.clear());
const user = new User(page, seededRandom(seed), (detail) => (log[log.length - 1] += ` · ${detail}`));
const begin = (what: string) => log.push(`${minute().toFixed(2)}  ${what}`);

async function act(name: string, action: Action): Promise<void> {
  begin(name);
  tally.set(name, (tally.get(name) ?? 0) + 1);
  await action.run(user);
  sinceReload.add(name);
}

function actAtRandom(actions: Record<string, Action>): Promise<void> {
  const all = Object.entries(actions);
  let left = user.random() * all.reduce((sum, [, { weight }]) => sum + weight, 0);
  return act(...(all.find(([, { weight }]) => (left -= weight) < 0) ?? all[0]));
}

async function playRound(round: number): Promise<void> {
  // How many actions a round ends with depends on the clock, so each has random numbers of its own.
  user.random = seededRandom(seed + 7919 * round);
  // A reload would hide a leak, so there is none in the part where memory is judged.
  const actions = { ...LABELING, ...VISITS, ...(minute() < minutes / 3 && RELOADING) };
  // After the last reload everything is visited once, so that a first visit does not look like a leak.
  const unvisited = Object.entries(VISITS).filter(([name]) => minute() > minutes / 3 && !sinceReload.has(name));
  for (const [name, action] of unvisited) if (minute() < minutes) await act(name, action);
  for (let left = ACTIONS_PER_ROUND; left > 0 && minute() < minutes; left--) await actAtRandom(actions);
  const restBy = minute() + PATIENCE_MS / 60_000;
  // The last round of a short run is cut off, since its memory is not judged.
  while (hasTaskWorker(page) && minute() < restBy && (minute() < minutes || round > 3)) await actAtRandom(LABELING);
  await user.jobsDone();
}

/**
 * Leaves the app the same each time. The player holds up to 80 MB of pictures, depending on where it has been, and the
 * rows kept for training are those of the chosen behavior.
 */
async function park(): Promise<void> {
  await behaviorButtons(page).first().dispatchEvent('click');
  const [first, second] = await recordingNames(page);
  for (const name of [first, second, first]) {
    await openRecording(user, name);
    await user.goToFrame(0);
  }
}

async function soak(): Promise<void> {
  begin('open the project');
  await page.goto(server.url);
  await page.getByRole('button', { name: /^Try the sample/ }).waitFor();
  await dropFolder(page, project.path);
  await user.pictureShown();
  await user.press('Alt+x');
  await proveComparison(user, project.path);
  console.log('A label that differs by one frame between the disk and the screen is noticed.');
  started = performance.now();
  const samples: Sample[] = [];
  for (let round = 1; minute() < minutes; round++) {
    await playRound(round);
    begin('compare the disk with the screen');
    const ranges = await compareWithDisk(user, project.path);
    await park();
    const { megabytes, detail } = await restingMemory(page);
    samples.push({ minute: minute(), megabytes });
    console.log(`${minute().toFixed(1)} min: ${ranges} labeled ranges agree; ${megabytes.toFixed(0)} MB (${detail})`);
  }
  console.log([...tally].map(([name, count]) => `${name} ${count}`).join(', '));
  console.log(judgeMemory(samples, minutes));
}

console.log(`Soaking for ${minutes} minutes, with --seed ${seed}.`);
try {
  await new Promise((done, fail) => {
    watchForErrors(context, (problem) => fail(new Error(problem)))
      .then(soak)
      .then(done, fail);
  });
  console.log(`Passed: ${[...tally.values()].reduce((sum, count) => sum + count, 0)} actions, and no error.`);
  await close();
  project.remove();
} catch (error) {
  const kept = join(project.path, '..');
  console.error(`The last actions:\n${log.slice(-LINES_ON_FAILURE).join('\n')}\n\nFailed: ${messageOf(error)}`);
  console.error(`The project, the whole log and a screenshot are in ${kept}.`);
  writeFileSync(join(kept, 'actions.txt'), log.join('\n'));
  await page.screenshot({ path: join(kept, 'screen.png'), timeout: 20_000 }).catch(() => undefined);
  await close();
  process.exitCode = 1;
}
await server.close();
