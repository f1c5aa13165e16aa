// Labeling pairs in the built app: an hour of 4 animals, with 10,000 bouts and predictions for all 12 ordered pairs.
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { NO_LABELS, toTracks } from '../src/core/labels/labels.ts';
import { subjectsOf } from '../src/core/learn/subjects.ts';
import { setFullyLabeled } from '../src/core/pairs/fully-labeled.ts';
import { writePairPredictions } from '../src/formats/boutline/predictions.ts';
import { hour } from '../src/media/hour.fixtures.ts';
import { writeLabels } from '../src/project/learning/project.fixtures.ts';
import { addPairBehaviors, PAIR_BEHAVIORS } from '../src/project/pairs/pairs.fixtures.ts';
import { pairsPath } from '../src/project/predictions/paths.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { heading } from './report.ts';
import { hoursProject } from './workbench/projects.ts';
import { showWelcome } from './workbench/screen.ts';
import { measureTimeline } from './workbench/timeline.ts';
import { addTimers } from './workbench/timers.ts';

const pairs = subjectsOf(4, 'pair');
const boutsEach = Math.ceil(10_000 / pairs.length / PAIR_BEHAVIORS.length);
const spacing = Math.floor(hour.frames / boutsEach);

const tracks = PAIR_BEHAVIORS.flatMap(({ name: behavior }) =>
  pairs.map((subject, pair) => {
    const starts = Array.from({ length: boutsEach }, (_, i) => i * spacing + 20 * pair);
    return { behavior, subject, track: starts.map((start) => ({ start, end: start + 15, present: true })) };
  }),
);
const predicted = new Map(
  pairs.map((subject, pair) => {
    const probability = Float32Array.from({ length: hour.frames }, (_, frame) => Math.sin(frame / 80 + pair) ** 16);
    return [subject, { probability, states: Int8Array.from(probability, (value) => Number(value > 0.5)) }];
  }),
);

const project = await hoursProject(['keys.mp4']);
const folder = nodeFolder(project.path);
await addPairBehaviors(folder);
await folder.remove('jabs/annotations/hour-1.json');
await writeLabels(
  folder,
  'hour-1',
  hour.frames,
  setFullyLabeled({ ...NO_LABELS, tracks: toTracks(tracks) }, tracks, hour.frames),
);
await folder.write(
  pairsPath('hour-1'),
  await writePairPredictions(new Map(PAIR_BEHAVIORS.map(({ name }) => [name, predicted]))),
);

const server = await serveApp();
const { page, errors, close } = await launchBrowser();
try {
  heading('Pairs: an hour, fully labeled');
  await addTimers(page);
  await showWelcome(page, server.url);
  await dropFolder(page, project.path);
  await page.getByText('predicted', { exact: true }).first().waitFor();
  await page.getByRole('button', { name: 'Sniffing', exact: true }).click();
  await measureTimeline(page, 'directed, 20 seconds in view');
  await page.getByRole('button', { name: 'Contact', exact: true }).click();
  await page.keyboard.press('\\');
  await measureTimeline(page, 'symmetric, the hour in view');
  if (errors.length > 0) throw errors[0];
} finally {
  await close();
  await server.close();
  project.remove();
}
