// The full jabs feature set for one of three generated mice in an arena with corners: 3,547 columns, in centimeters.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withFile } from '../src/storage/file-source.node.ts';
import { chunksOf } from '../src/core/features/feature-set.ts';
import { describeJabs, offerOf } from '../src/core/features/jabs/description.ts';
import { jabsFeatures } from '../src/core/features/jabs/jabs.ts';
import { CORNERS, wanderingMice } from '../src/core/features/jabs/poses.fixtures.ts';
import type { Pose } from '../src/core/pose/pose.ts';
import { readHdf5 } from '../src/formats/hdf5/read.ts';
import { loadRuntime } from '../src/formats/hdf5/runtime.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { readJabsPose } from '../src/formats/jabs/pose.ts';
import { writeCache } from '../src/project/jabs-features/cache.node.ts';
import { sharedPath } from '../src/shared-data.fixtures.ts';
import { heading, percentile, report, skipped } from './report.ts';

/** JABS 0.46.2 on one core at window size 5, in units of the calibration loop's time, without its start-up. */
const JABS = [
  { name: '1,800 frames', frames: 1800, units: 18, atLeast: 15 },
  { name: '18,000 frames', frames: 18_000, units: 164, atLeast: 15, megabytes: 790 },
  { name: '1,800 frames, with features.h5', frames: 1800, units: 23, writes: true },
];

const mice = (frames: number) => wanderingMice({ frames, staticObjects: [CORNERS] });

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Every column at every frame, a piece at a time, as classifying reads them. Returns the time that it took. */
function computeAll(pose: Pose, windowSize = 5): number {
  const start = cpuSeconds();
  const set = jabsFeatures(describeJabs([offerOf(pose)], { windowSize }));
  const table = set.table(pose, 30, { animal: 0 });
  for (const { frames } of chunksOf(new Int32Array(pose.frames).map((_, frame) => frame))) {
    const out = new Float32Array(frames.length);
    for (let column = 0; column < set.columns.length; column++) table.read(column, frames, out);
  }
  return cpuSeconds() - start;
}

/** Three runs in a new process. The first includes compiling the code, and gives the peak memory. */
async function measureFile(poseFile: string, path?: string): Promise<void> {
  await loadRuntime();
  if (path) await (await import('h5wasm/node')).ready;
  const runs = [];
  for (let run = 0; run < 3; run++) {
    const start = cpuSeconds();
    const { pose } = await withFile(poseFile, (source) => readHdf5(source, readJabsPose));
    const task = { poseFile, poseHash: '', identity: 0, windowSizes: [5], append: false };
    if (path) await writeCache({ ...task, path, description: describeJabs([offerOf(pose)]) }, {}, pose);
    else computeAll(pose);
    runs.push({ seconds: cpuSeconds() - start, megabytes: process.resourceUsage().maxRSS / 1024 });
  }
  console.log(
    JSON.stringify({
      first: runs[0],
      median: percentile(
        runs.map(({ seconds }) => seconds),
        0.5,
      ),
    }),
  );
}

/** This file as plain JavaScript, since the TypeScript loader has a thread and memory of its own. */
async function bundle(directory: string): Promise<string> {
  const { build } = await import('vite');
  const output = { entryFileNames: 'measure.mjs' };
  const options = { ssr: fileURLToPath(import.meta.url), outDir: directory, rolldownOptions: { output } };
  await build({ configFile: false, publicDir: false, logLevel: 'error', build: options });
  symlinkSync(fileURLToPath(new URL('../node_modules', import.meta.url)), join(directory, 'node_modules'), 'junction');
  return join(directory, output.entryFileNames);
}

const runNode = (...args: string[]) => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));

async function compareWithJabs(directory: string): Promise<void> {
  const calibration = sharedPath('jabs/calibrate.mjs');
  const unit: number | undefined = existsSync(calibration) ? runNode(calibration).cpuSeconds : undefined;
  const script = await bundle(directory);
  for (const { name, frames, units, atLeast, megabytes, writes } of JABS) {
    const poseFile = join(directory, 'mice_pose_est_v5.h5');
    writeFileSync(poseFile, await writeJabsPose(mice(frames)));
    const paths = writes ? [poseFile, join(directory, 'features.h5')] : [poseFile];
    const { first, median } = runNode(script, ...paths);
    const compare = (which: string, seconds: number, target?: number) => {
      const detail = `${seconds.toFixed(2)} s of CPU`;
      if (unit === undefined) skipped(`${name}, ${which}`, `no calibration script (${detail})`);
      else
        report({ name: `${name}, ${which}`, value: (units * unit) / seconds, unit: '× JABS', atLeast: target, detail });
    };
    compare('median of 3', median, atLeast);
    compare('first run', first.seconds);
    if (!megabytes) continue;
    const detail = `${Math.round(first.megabytes)} MB against ${megabytes}`;
    report({ name: `${name}, share of JABS's memory`, value: first.megabytes / megabytes, atMost: 0.25, detail });
  }
}

function measureGrowth(): void {
  const short = mice(10_800);
  computeAll(short);
  const seconds = computeAll(short);
  report({ name: '6 minutes', value: seconds, unit: 's' });
  report({ name: '6 minutes, window size 60 against 5', value: computeAll(short, 60) / seconds, unit: '×' });
  const long = computeAll(mice(1_080_000));
  const detail = `${long.toFixed(0)} s of CPU`;
  report({
    name: 'Time a frame, 10 hours against 6 minutes',
    value: long / 100 / seconds,
    unit: '×',
    atMost: 1.25,
    detail,
  });
}

const [poseFile, output] = process.argv.slice(2);
if (poseFile) await measureFile(poseFile, output);
else {
  heading("JABS's features");
  const directory = mkdtempSync(join(tmpdir(), 'boutline-features-'));
  try {
    await compareWithJabs(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
  measureGrowth();
}
