import { join } from 'node:path';
import { makeTempProject } from '../e2e/support/project.ts';
import { type SimulatedLab, writeSimulatedLabs } from '../src/demo/labs.ts';
import { KEYPOINT } from '../src/demo/skeleton.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { measureCli } from './measure-cli.ts';
import { heading, report } from './report.ts';

const LAB: SimulatedLab = {
  name: 'Lab',
  fps: 30,
  size: 800,
  animals: 4,
  parts: Object.fromEntries(Object.keys(KEYPOINT).map((name) => [name.toLowerCase(), name as keyof typeof KEYPOINT])),
  actions: ['approach', 'chase', 'sniff'],
};

heading('The 12 ordered pairs of 4 animals for an hour: 3 actions, 12 keypoints, default settings, from Parquet');
const scratch = makeTempProject(null);
try {
  const [model, out] = ['model.onnx', 'out'].map((name) => join(scratch.path, '..', name));
  await writeSimulatedLabs(nodeFolder(scratch.path), { labs: [LAB], seconds: 40, train: 5, testSeconds: 3600 });
  await measureCli(['train', scratch.path, model]);
  const pose = join(scratch.path, 'test_tracking', 'Lab', '105.parquet');
  const { seconds, cpuSeconds, megabytes } = await measureCli([
    'classify',
    '--classifier',
    model,
    '--input-pose',
    pose,
    '--out-dir',
    out,
  ]);
  report({
    name: 'boutline classify',
    value: seconds,
    unit: 's',
    atMost: 60,
    detail: `${cpuSeconds.toFixed(1)} s of CPU`,
  });
  report({ name: 'its peak memory', value: megabytes, unit: 'MB', atMost: 1000 });
} finally {
  scratch.remove();
}
