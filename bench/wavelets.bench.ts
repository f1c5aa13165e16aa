// Morlet power beside PyWavelets, one thread each and in 64 bits, each side's best of three. The peer takes all features
// in one call, by its quicker method, and pads only as far as its widest wavelet reaches.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { activitySignals, findActivity } from '../src/core/mapping/activity.ts';
import { automaticSettings } from '../src/core/mapping/automatic.ts';
import { cleanPose } from '../src/core/mapping/clean.ts';
import { dormancySignal, findDormancy } from '../src/core/mapping/dormancy.ts';
import { movementSignal, snapshotFeatures } from '../src/core/mapping/features.ts';
import { representationRows } from '../src/core/mapping/representation.ts';
import { DEFAULT_SPECTRA } from '../src/core/mapping/settings.ts';
import { summedPower } from '../src/core/mapping/spectra.ts';
import { scalesOf } from '../src/core/mapping/wavelets.ts';
import { simulateFly } from '../src/demo/fly.ts';
import { heading, report, skipped } from './report.ts';

const [FPS, FRAMES, FEATURES, COMPARED_EVERY] = [30, 108_000, 12, 97];
const { wavelets } = DEFAULT_SPECTRA;

async function timed<T>(work: () => T | Promise<T>): Promise<[result: T, seconds: number]> {
  const began = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(began);
  return [result, (user + system) / 1e6];
}

async function stage<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  const [result, value] = await timed(work);
  report({ name, value, unit: 's' });
  return result;
}

function runPeer(columns: Float32Array[]) {
  const folder = mkdtempSync(join(tmpdir(), 'boutline-wavelets-'));
  try {
    const file = join(folder, 'values');
    writeFileSync(file, Buffer.concat(columns.map(({ buffer }) => new Uint8Array(buffer))));
    const numbers = [columns.length, COMPARED_EVERY, scalesOf(wavelets, FPS)].map((value) => JSON.stringify(value));
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    for (const python of ['/usr/bin/python3', 'python3']) {
      const args = [join(import.meta.dirname, 'wavelets.py'), file, ...numbers];
      const { status, stdout } = spawnSync(python, args, { encoding: 'utf8', env });
      if (status === 0) return JSON.parse(stdout) as { seconds: number; direct: number; power: number[] };
    }
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

heading('From pose to rows with automatic settings: an hour of a simulated fly');
const { pose } = simulateFly({ seed: 1, frames: FRAMES });
const settings = await stage('choose settings', () => automaticSettings(pose, FPS));
const clean = await stage('clean up', () => cleanPose(pose, pose.animals[0], FPS, settings.cleaning));
const features = await stage('features', () => snapshotFeatures(clean, FPS, settings.features));
const dormancy = await stage('dormancy', () => {
  const signal = dormancySignal(movementSignal(clean, FPS, settings.features), clean.known, FPS, settings.dormancy);
  return findDormancy(signal, clean.known, FPS, settings.dormancy);
});
const activity = await stage('micro-activity', async () =>
  findActivity(await activitySignals(features, FPS, settings), dormancy, FPS, settings.activity),
);
const active = [...activity.keys()].filter((frame) => activity[frame] === 1);
await stage('rows of the active frames', () => representationRows(features, clean.known, FPS, settings, active));

heading(`Wavelet power of ${FEATURES} of its features, in 20 channels from 0.1 to 10 Hz`);
const columns = features.columns.slice(0, FEATURES);
const runs: [Float32Array[], number][] = [];
while (runs.length < 3) runs.push(await timed(() => summedPower({ ...features, columns }, FPS, wavelets, 'sum')));
const seconds = Math.min(...runs.map(([, own]) => own));
report({ name: 'summed power', value: seconds, unit: 's' });
const peer = runPeer(columns);
if (peer) {
  const detail = `PyWavelets ${peer.seconds.toFixed(2)} s; ${peer.direct.toFixed(1)} s by its default method`;
  report({ name: 'speed over PyWavelets', value: peer.seconds / seconds, unit: '×', atLeast: 2, detail });
  const ours = runs[0][0].flatMap((power) => [...power.filter((_, frame) => frame % COMPARED_EVERY === 0)]);
  const gap = Math.max(...ours.map((value, i) => Math.abs(value / peer.power[i] - 1)));
  report({ name: 'largest relative difference', value: gap, atMost: 1e-6 });
} else skipped('beside PyWavelets', 'Python could not run it');
