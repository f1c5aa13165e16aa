// Loads an hour of simulated poses of four mice. Each load runs in a process of its own, so that its memory shows.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { emptyAnimal, type Pose, type PoseShape } from '../src/core/pose/pose.ts';
import { randomNormal, seededRandom } from '../src/core/random.ts';
import { loadRuntime } from '../src/formats/hdf5/runtime.ts';
import { JABS_KEYPOINTS } from '../src/formats/jabs/pose-skeleton.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { readPoseFile } from '../src/formats/registry.ts';
import { openFileSource } from '../src/storage/file-source.node.ts';
import { heading, report, skipped } from './report.ts';

const FRAMES = 60 * 60 * 30;
const MICE = 4;
const MB = 2 ** 20;

interface Load {
  seconds: number;
  cpuSeconds: number;
}

function simulate(): Pose {
  const random = seededRandom(1);
  const shape: PoseShape = { frames: FRAMES, dimensions: 2, keypoints: [...JABS_KEYPOINTS] };
  const animals = Array.from({ length: MICE }, (_, mouse) => {
    const animal = emptyAnimal(shape, String(mouse));
    for (let at = 0; at < animal.coordinates.length; at++)
      animal.coordinates[at] = 400 + 300 * Math.sin(at / 200 + mouse) + randomNormal(random);
    return { ...animal, confidence: new Float32Array(animal.coordinates.length / 2).map(() => 0.5 + random() / 2) };
  });
  return { ...shape, edges: [], animals, landmarks: [] };
}

/** With all 17 digits of every number, as DeepLabCut writes them. */
function writeCsv(file: string, { keypoints, animals }: Pose): void {
  const columns = animals.flatMap((animal) =>
    keypoints.flatMap((keypoint) =>
      ['x', 'y', 'likelihood'].map((coordinate) => ['DLC', `mouse${animal.name}`, keypoint, coordinate]),
    ),
  );
  const descriptor = openSync(file, 'w');
  ['scorer', 'individuals', 'bodyparts', 'coords'].forEach((level, i) =>
    writeSync(descriptor, `${level},${columns.map((names) => names[i]).join(',')}\n`),
  );
  for (let frame = 0; frame < FRAMES; frame++) {
    const cells = animals.flatMap(({ coordinates, confidence }) =>
      keypoints.flatMap((_, k) => [
        coordinates[2 * k * FRAMES + frame],
        coordinates[(2 * k + 1) * FRAMES + frame],
        confidence![k * FRAMES + frame],
      ]),
    );
    writeSync(descriptor, `${frame},${cells.join(',')}\n`);
  }
  closeSync(descriptor);
}

async function measure(file: string) {
  // The library loads once for a whole project, so it is left out of the time for one file.
  if (file.endsWith('.h5')) await loadRuntime();
  const source = await openFileSource(file);
  const [memory, cpu, start] = [process.memoryUsage.rss(), process.cpuUsage(), performance.now()];
  const { pose } = await readPoseFile(source);
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpu);
  source.close();
  if (pose.frames !== FRAMES || pose.animals.length !== MICE) throw new Error(`${file} was misread.`);
  const arrays = pose.animals.reduce(
    (sum, animal) => sum + animal.coordinates.byteLength + animal.confidence!.byteLength + FRAMES,
    0,
  );
  return { seconds, cpuSeconds: (user + system) / 1e6, arrays, peak: process.resourceUsage().maxRSS * 1024 - memory };
}

// Through a shell that stays, since a process started directly inherits this one's peak memory on Linux.
function load(file: string): Awaited<ReturnType<typeof measure>> {
  const command = [process.execPath, ...process.execArgv, fileURLToPath(import.meta.url), '--load', file];
  const [program, ...rest] = process.platform === 'linux' ? ['sh', '-c', '"$@"; true', 'sh', ...command] : command;
  return JSON.parse(execFileSync(program, rest, { encoding: 'utf8' }));
}

const PANDAS = `
import json, sys, time, pandas
start, cpu = time.perf_counter(), time.process_time()
pandas.read_csv(sys.argv[1], header=[0, 1, 2, 3], index_col=0)
print(json.dumps(dict(seconds=time.perf_counter() - start, cpuSeconds=time.process_time() - cpu)))`;

function loadWithPandas(file: string): Load | undefined {
  for (const python of ['/usr/bin/python3', 'python3']) {
    const { status, stdout } = spawnSync(python, ['-c', PANDAS, file], { encoding: 'utf8' });
    if (status === 0) return JSON.parse(stdout);
  }
}

const times = ({ seconds, cpuSeconds }: Load) => `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s of CPU)`;

async function compare(folder: string): Promise<void> {
  const [csv, h5] = ['hour.csv', 'hour_pose_est_v5.h5'].map((name) => path.join(folder, name));
  const pose = simulate();
  writeCsv(csv, pose);
  writeFileSync(h5, await writeJabsPose(pose));

  heading(`Reading poses: one hour, ${MICE} animals, ${pose.keypoints.length} keypoints`);
  const [ours, pandas] = [load(csv), loadWithPandas(csv)];
  report({
    name: 'DeepLabCut CSV',
    value: ours.seconds,
    unit: 's',
    detail: `${Math.round(statSync(csv).size / MB)} MB`,
  });
  const ratio = 'DeepLabCut CSV, time over pandas.read_csv';
  if (pandas)
    report({
      name: ratio,
      value: ours.seconds / pandas.seconds,
      unit: '×',
      atMost: 1,
      detail: `${times(ours)} against ${times(pandas)}`,
    });
  else skipped(ratio, 'pandas is not installed');
  report({
    name: 'DeepLabCut CSV, peak memory over its arrays',
    value: ours.peak / ours.arrays,
    unit: '×',
    atMost: 3,
    detail: `arrays of ${Math.round(ours.arrays / MB)} MB`,
  });
  const jabs = load(h5);
  report({ name: 'JABS pose file, gzipped', value: jabs.seconds, unit: 's', atMost: 1, detail: times(jabs) });
}

if (process.argv[2] === '--load') console.log(JSON.stringify(await measure(process.argv[3])));
else {
  const folder = mkdtempSync(path.join(tmpdir(), 'boutline-bench-'));
  try {
    await compare(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
