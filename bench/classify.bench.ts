import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempProject } from '../e2e/support/project.ts';
import { simulate } from '../src/demo/simulate.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { simulatedProject } from '../src/project/learning/project.fixtures.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { measureCli } from './measure-cli.ts';
import { heading, report, skipped } from './report.ts';

const HOUR = 108_000;
/** JABS 0.46.2 takes this many runs of the calibration loop to compute one animal's features for 18,000 frames. */
const JABS_UNITS = 164;

heading('boutline classify, from the pose file to the predictions file');
const scratch = makeTempProject(null);
try {
  const model = join(scratch.path, '..', 'model.onnx');
  await simulatedProject(nodeFolder(scratch.path), { recordings: 4, frames: 1800, behaviors: { Grooming: 'animal' } });
  await measureCli(['train', scratch.path, model]);
  const classify = async (frames: number, animals: number) => {
    const file = join(scratch.path, '..', `${frames}-${animals}_pose_est_v5.h5`);
    writeFileSync(file, await writeJabsPose(simulate({ seed: 5, frames, animals }).pose));
    return measureCli(['classify', '--classifier', model, '--input-pose', file, '--out-dir', scratch.path]);
  };

  const hour = await classify(HOUR, 1);
  const detail = `${hour.cpuSeconds.toFixed(1)} s of CPU`;
  report({ name: 'one animal for an hour', value: hour.seconds, unit: 's', detail });
  report({ name: 'its peak memory', value: hour.megabytes, unit: 'MB', atMost: 500 });
  const group = await classify(HOUR, 3);
  const groupDetail = `${group.cpuSeconds.toFixed(1)} s of CPU, ${group.megabytes.toFixed(0)} MB`;
  report({ name: 'three animals for an hour', value: group.seconds, unit: 's', detail: groupDetail });

  if (hasSharedData) {
    const printed = execFileSync(process.execPath, [sharedPath('jabs', 'calibrate.mjs')], { encoding: 'utf8' });
    const jabs = ((JABS_UNITS * HOUR) / 18_000) * JSON.parse(printed).cpuSeconds;
    const against = (name: string, cpuSeconds: number) =>
      report({ name, value: jabs / cpuSeconds, unit: '×', atLeast: 20, detail: `JABS: about ${jabs.toFixed(0)} s` });
    against("one animal, against JABS's features alone, by CPU time", hour.cpuSeconds);
    against('the same for each of three animals', group.cpuSeconds / 3);
  } else {
    skipped('against JABS', 'its calibration script is not here');
  }

  const long = await classify(10 * HOUR, 1);
  const longDetail = `${long.seconds.toFixed(1)} s, ${long.megabytes.toFixed(0)} MB`;
  const ratio = long.cpuSeconds / hour.cpuSeconds;
  report({ name: 'ten hours against one, by CPU time', value: ratio, unit: '×', atMost: 12, detail: longDetail });
} finally {
  scratch.remove();
}
