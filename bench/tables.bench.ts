import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempProject } from '../e2e/support/project.ts';
import { formatClock } from '../src/core/bouts/experiment.ts';
import { writeHdf5 } from '../src/formats/hdf5/write.ts';
import { predictionBytes } from '../src/project/postprocess/predictions.fixtures.ts';
import { measureCli } from './measure-cli.ts';
import { heading, report } from './report.ts';

const [HOUR, ANIMALS] = [108_000, 4];

/** A bout about every five seconds, with gaps and flicker for the filter to remove. */
function states(animal: number): Int8Array {
  const row = new Int8Array(HOUR);
  for (let start = 0, i = animal; start < HOUR; i++) {
    const length = 1 + ((i * i * 7919) % (i % 2 === 0 ? 211 : 61));
    row.fill(i % 23 === 0 ? -1 : i % 2, start, (start += length));
  }
  return row;
}

/** Tables read only the embeddings of a pose file that has predictions. */
const poseBytes = () =>
  writeHdf5((root) => {
    const values = Array.from({ length: ANIMALS * 16 }, (_, i) => Math.sin(i * i));
    root.group('poseest').dataset('instance_id_center', { type: 'float64', values, shape: [ANIMALS, 16] });
  });

heading('boutline postprocess generate-tables, for one-hour recordings of 4 animals, linked as one experiment');
const scratch = makeTempProject(null);
try {
  const [pose, predictions] = ['pose.bin', 'predictions.bin'].map((name) => join(scratch.path, name));
  writeFileSync(pose, await poseBytes());
  writeFileSync(predictions, await predictionBytes({ Grooming: Array.from({ length: ANIMALS }, (_, i) => states(i)) }));
  const generate = async (recordings: number) => {
    const folder = join(scratch.path, String(recordings));
    mkdirSync(folder);
    for (let hour = 0; hour < recordings; hour++) {
      const name = `cage_${formatClock(1.7e9 + 3600 * hour)
        .replace(' ', '_')
        .replaceAll(':', '-')}`;
      copyFileSync(pose, join(folder, `${name}_pose_est_v4.h5`));
      copyFileSync(predictions, join(folder, `${name}_behavior.h5`));
    }
    const flags = ['--project-folder', folder, '--behavior', 'Grooming', '--out-prefix', join(folder, 'out')];
    const run = await measureCli(['postprocess', 'generate-tables', ...flags]);
    const rows = readFileSync(run.json.files[0], 'latin1').split('\n').length - 4;
    return { ...run, detail: `${rows} rows, ${run.cpuSeconds.toFixed(1)} s of CPU, ${run.megabytes.toFixed(0)} MB` };
  };
  const hundred = await generate(100);
  report({ name: '100 recordings', value: hundred.seconds, unit: 's', atMost: 10, detail: hundred.detail });
  const more = await generate(400);
  const ratio = more.cpuSeconds / hundred.cpuSeconds;
  report({ name: '400 against 100, by CPU time', value: ratio, unit: '×', atMost: 4.8, detail: more.detail });
} finally {
  scratch.remove();
}
