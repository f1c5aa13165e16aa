// Time-offset k-means beside scikit-learn's MiniBatchKMeans, one thread each. Both times include labeling every row.
// The peer is handed its 32-bit matrix ready-made, starts once and may stop early; ours builds its rows as it goes.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulatedFeatures } from '../src/core/clustering/features.fixtures.ts';
import { fitClusters, labelFrames } from '../src/core/clustering/kmeans.ts';
import { DEFAULT_CLUSTERING } from '../src/core/clustering/model.ts';
import { heading, percentile, report, skipped } from './report.ts';

interface Run {
  seconds: number;
  inertia: number;
}

const [FEATURES, FRAMES, SEEDS] = [34, 15_000, 5];
const names = Array.from({ length: FEATURES }, (_, i) => `feature_${i}`);
const recordingsOf = (count: number) => Array.from({ length: count }, (_, i) => simulatedFeatures(i, FEATURES, FRAMES));

async function fitOurs(recordings: Float32Array[][], seed: number): Promise<Run> {
  const began = process.cpuUsage();
  const sources = recordings.map((columns, i) => ({ handle: String(i), load: () => columns }));
  const model = await fitClusters(sources, names, { seed });
  const inertia = recordings.reduce((sum, columns) => sum + labelFrames(model, columns).inertia, 0);
  const { user, system } = process.cpuUsage(began);
  return { seconds: (user + system) / 1e6, inertia };
}

function fitPeer(recordings: Float32Array[][]) {
  const folder = mkdtempSync(join(tmpdir(), 'boutline-kmeans-'));
  try {
    const file = join(folder, 'values');
    writeFileSync(file, Buffer.concat(recordings.flat().map(({ buffer }) => new Uint8Array(buffer))));
    const sizes = [recordings.length, FEATURES, DEFAULT_CLUSTERING.offsets.length, DEFAULT_CLUSTERING.clusters, SEEDS];
    const args = [join(import.meta.dirname, 'kmeans.py'), file, ...sizes.map(String)];
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    for (const python of ['/usr/bin/python3', 'python3']) {
      const { status, stdout } = spawnSync(python, args, { encoding: 'utf8', env });
      if (status === 0) return JSON.parse(stdout) as { runs: Run[]; blas: string };
    }
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const middle = (runs: Run[], key: keyof Run) =>
  percentile(
    runs.map((run) => run[key]),
    0.5,
  );

heading('k-means, 25 clusters of 34 features × 31 offsets: 8 simulated ten-minute recordings, median of five seeds');
const few = recordingsOf(8);
const ours: Run[] = [];
for (let seed = 0; seed < SEEDS; seed++) ours.push(await fitOurs(few, seed));
report({ name: 'fit and label', value: middle(ours, 'seconds'), unit: 's' });
const peer = fitPeer(few);
if (peer) {
  const ratio = (key: keyof Run) => middle(ours, key) / middle(peer.runs, key);
  const detail = `scikit-learn ${middle(peer.runs, 'seconds').toFixed(2)} s, ${peer.blas}`;
  report({ name: 'time over MiniBatchKMeans', value: ratio('seconds'), unit: '×', atMost: 2, detail });
  report({ name: 'inertia over MiniBatchKMeans', value: ratio('inertia'), unit: '×', atMost: 1.05 });
} else skipped('beside MiniBatchKMeans', 'Python could not run scikit-learn');

heading('The same on 60 recordings, whose rows would take 3.8 GB');
report({ name: 'fit and label', value: (await fitOurs(recordingsOf(60), 0)).seconds, unit: 's' });
const megabytes = process.resourceUsage().maxRSS / 1024;
report({ name: 'peak memory, with all their features held', value: megabytes, unit: 'MB', atMost: 1000 });
