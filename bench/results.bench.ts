// The tables of the Results screen for one-hour recordings of 4 animals with 3 predicted behaviors.
import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { makeTempProject, type TempProject } from '../e2e/support/project.ts';
import { serveApp } from '../e2e/support/server.ts';
import { writeResults } from '../src/cli/results/write-results.ts';
import { formatCount } from '../src/core/words.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import {
  listStudyBehaviors,
  repeatedPose,
  savePredictions,
  simulatedPredictions,
  studyId,
} from '../src/project/results/study.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { heading, report } from './report.ts';
import { showWelcome } from './workbench/screen.ts';

const pose = repeatedPose(108_000, 4);
const model = makeTempProject(null);
await nodeFolder(model.path).write('pose.h5', await writeJabsPose(pose));
await savePredictions(
  nodeFolder(model.path),
  'one',
  pose,
  simulatedPredictions(pose, 1, () => 0.3),
);

/** The files are hard links, which cost no space and are still read one by one. */
async function study(recordings: number): Promise<TempProject> {
  const project = makeTempProject(null);
  await listStudyBehaviors(nodeFolder(project.path));
  await nodeFolder(project.path).write('jabs/predictions/.keep', new Uint8Array());
  for (let i = 0; i < recordings; i++) {
    const id = studyId(1 + (i % 2), i >> 1);
    linkSync(join(model.path, 'pose.h5'), join(project.path, `${id}_pose_est_v5.h5`));
    linkSync(join(model.path, 'jabs/predictions/one.h5'), join(project.path, `jabs/predictions/${id}.h5`));
  }
  return project;
}

async function seconds(recordings: number): Promise<number> {
  const project = await study(recordings);
  try {
    const started = performance.now();
    const { problems } = await writeResults([project.path], { outDir: join(project.path, 'out'), formats: ['csv'] });
    if (problems.length > 0) throw new Error(problems[0]);
    return (performance.now() - started) / 1000;
  } finally {
    project.remove();
  }
}

/** From the key until the first page shows its numbers: in a new project, and at the next visit. */
async function secondsInApp(recordings: number): Promise<number[]> {
  const project = await study(recordings);
  const server = await serveApp();
  const { page, errors, close } = await launchBrowser();
  try {
    await showWelcome(page, server.url);
    await dropFolder(page, project.path);
    const times = [];
    for (let visit = 0; visit < 2; visit++) {
      await page.locator('#stage[data-frame="0"]').waitFor();
      const started = performance.now();
      await page.keyboard.press('Alt+4');
      await page.getByRole('progressbar', { name: 'Reading recordings' }).waitFor();
      await page.locator('.results-body[aria-busy="false"]').waitFor({ timeout: 120_000 });
      times.push((performance.now() - started) / 1000);
      const problems = [...errors, ...(await page.getByRole('alert').allInnerTexts()).filter(Boolean)];
      if (problems.length > 0) throw new Error(String(problems[0]));
      await page.keyboard.press('Alt+1');
    }
    return times;
  } finally {
    await close();
    await server.close();
    project.remove();
  }
}

heading('Results: every table as CSV, with nothing cached');
try {
  await seconds(2);
  const [few, many] = [await seconds(25), await seconds(100)];
  const detail = `${formatCount(100 * 4 * 3 * pose.frames)} predicted frames`;
  report({ name: '25 recordings of an hour', value: few, unit: 's' });
  report({ name: '100 recordings of an hour', value: many, unit: 's', atMost: 10, detail });
  report({ name: 'Time per recording, 100 against 25', value: many / 4 / few, unit: '×', atMost: 1.25 });

  heading('Results in the app: 100 recordings of an hour');
  const [first, again] = await secondsInApp(100);
  report({ name: 'The first time', value: first, unit: 's', atMost: 10 });
  report({ name: 'The next visit', value: again, unit: 's', atMost: 10 });
} finally {
  model.remove();
}
