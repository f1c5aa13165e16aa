// Agreement of 3 simulated raters over 100 one-hour recordings at 30 fps, with a bout about every four seconds.
import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempProject } from '../e2e/support/project.ts';
import { runAgreement } from '../src/cli/agreement/agreement.ts';
import { DEFAULT_OPTIONS, measureAgreement } from '../src/core/agreement/agreement.ts';
import { simulatedStudy } from '../src/core/agreement/study.fixtures.ts';
import { tracksIn } from '../src/core/agreement/study.ts';
import { formatCount } from '../src/core/words.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { writeLabels } from '../src/project/learning/project.fixtures.ts';
import { repeatedPose } from '../src/project/results/study.fixtures.ts';
import { addAnnotator, annotatorFolder } from '../src/project/team/annotators.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { heading, report } from './report.ts';

const FRAMES = 108_000;
const { study } = simulatedStudy({ recordings: 100, frames: FRAMES });
const bouts = study.recordings.flatMap(tracksIn).reduce((sum, { track }) => sum + track.length, 0);

async function time(name: string, work: () => unknown, atMost?: number): Promise<void> {
  const start = performance.now();
  await work();
  report({ name, value: (performance.now() - start) / 1000, unit: 's', atMost });
}

heading(`Agreement: 3 raters, 100 hours, ${formatCount(bouts)} bouts`);
const plain = { ...DEFAULT_OPTIONS, resamples: 0 };
await time('Without the bootstrap', () => measureAgreement(study, plain), 2);
await time(
  'Without it, unlabeled frames as missing',
  () => measureAgreement(study, { ...plain, unlabeled: 'missing' }),
  2,
);
await time('With 1,000 resamples', () => measureAgreement(study, DEFAULT_OPTIONS));

const project = makeTempProject(null);
try {
  const folder = nodeFolder(project.path);
  await folder.write('.pose', await writeJabsPose(repeatedPose(FRAMES, 1)));
  for (const name of study.raters) await addAnnotator(folder, name);
  for (const { id, ratings } of study.recordings) {
    linkSync(join(project.path, '.pose'), join(project.path, `${id}_pose_est_v5.h5`));
    for (const [r, name] of study.raters.entries())
      await writeLabels(annotatorFolder(folder, name), id, FRAMES, { tracks: ratings[r]?.tracks });
  }
  const fromDisk = () => runAgreement([project.path], { bootstrap: 0 });
  await time('From a project, reading its poses for the first time', fromDisk);
  await time('From a project that was opened before', fromDisk, 2);
} finally {
  project.remove();
}
