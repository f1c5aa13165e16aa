// The learners beside XGBoost and scikit-learn on the same simulated tables, one thread each, binning included.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BOOSTING, fit, FOREST, type LearnerSettings, prepare, TABM } from '../src/core/learn/fit.ts';
import { averagePredictors, margins, type Predictor, usedColumns } from '../src/core/learn/predictor.ts';
import { accuracy, range, simulatedTable, sourceOf } from '../src/core/learn/trees/table.fixtures.ts';
import { heading, report, skipped } from './report.ts';

type Table = ReturnType<typeof simulatedTable>;
const HELD_OUT = 4000;

async function timed<T>(work: () => T | Promise<T>): Promise<[result: T, cpuSeconds: number]> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}

async function fitOurs({ values, labels }: Table, rows: number, settings: LearnerSettings) {
  const [{ predictor, bins }, seconds] = await timed(async () => {
    const prepared = prepare(sourceOf(values.map((column) => column.subarray(0, rows))), settings.kind);
    const predictor = await fit(prepared, { labels: labels.subarray(0, rows) }, settings, 1);
    return { predictor, bins: prepared.kind === 'binned' ? prepared.bins : 0 };
  });
  const heldOut = margins(predictor, sourceOf(values.map((column) => column.subarray(rows))));
  return { bins, seconds, accuracy: accuracy(heldOut, labels, range(rows, labels.length)) };
}

function fitPeer({ values, labels }: Table, rows: number, settings: object) {
  const folder = mkdtempSync(join(tmpdir(), 'boutline-learners-'));
  try {
    writeFileSync(join(folder, 'labels'), labels);
    writeFileSync(join(folder, 'values'), Buffer.concat(values.map(({ buffer }) => new Uint8Array(buffer))));
    const args = [join(import.meta.dirname, 'learners.py'), folder, String(rows), JSON.stringify(settings)];
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    for (const python of ['/usr/bin/python3', 'python3']) {
      const { status, stdout } = spawnSync(python, args, { encoding: 'utf8', env });
      if (status === 0) return JSON.parse(stdout) as { seconds: number; accuracy: number };
    }
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare(table: Table, rows: number, settings: LearnerSettings, peerName: string, atLeast: number) {
  const ours = await fitOurs(table, rows, settings);
  const name = `${settings.kind}, ${settings.kind === 'forest' ? settings.trees : BOOSTING.rounds} trees`;
  const atMost = settings.kind === 'boosting' && rows <= 2000 ? 0.3 : undefined;
  report({ name: `${name}: fit`, value: ours.seconds, unit: 's', atMost, detail: `${ours.bins} bins` });
  const peer = fitPeer(table, rows, { ...settings, bins: ours.bins });
  if (!peer) return skipped(`${name}: beside ${peerName}`, `Python could not run ${peerName}`);
  const detail = `${peerName} ${peer.seconds.toFixed(2)} s`;
  report({ name: `${name}: speed over ${peerName}`, value: peer.seconds / ours.seconds, unit: '×', atLeast, detail });
  report({
    name: `${name}: held-out accuracy`,
    value: ours.accuracy,
    atLeast: Number((peer.accuracy - 0.01).toFixed(3)),
    detail: `${peerName} ${peer.accuracy.toFixed(3)}`,
  });
}

// Lets the engine compile the loops, as in a worker that has trained before.
for (const settings of [BOOSTING, FOREST]) await fitOurs(simulatedTable(1100, 200), 1000, settings);

for (const [rows, trees] of [
  [2000, 100],
  [30_000, 20],
]) {
  heading(`Fitting ${rows} rows × 1000 columns`);
  const table = simulatedTable(rows + HELD_OUT, 1000);
  await compare(table, rows, BOOSTING, 'XGBoost', 1);
  await compare(table, rows, { ...FOREST, trees }, 'scikit-learn', 5);
}

heading('Predicting 108000 rows');
{
  const { source, labels, values } = simulatedTable(10_000, 1000);
  const prepared = prepare(source, 'boosting');
  const folds: Predictor[] = [];
  for (const seed of [1, 2, 3, 4]) folds.push(await fit(prepared, { labels }, BOOSTING, seed));
  const predictor = averagePredictors(folds);
  const hour = new Float32Array(110_000);
  const column = (index: number) => {
    for (let first = 0; first < hour.length; first += source.rows) hour.set(values[index], first);
    return hour.subarray(0, 108_000);
  };
  const [, seconds] = await timed(() => margins(predictor, { rows: 108_000, columns: 1000, column }));
  const detail = `${usedColumns(predictor).length} columns in use`;
  report({ name: '800 trees of depth 5', value: seconds, unit: 's', atMost: 1, detail });
}

heading('TabM on 20000 rows × 200 columns');
{
  const table = simulatedTable(20_000 + HELD_OUT, 200);
  const network = await fitOurs(table, 20_000, TABM);
  const detail = `boosting ${(await fitOurs(table, 20_000, BOOSTING)).accuracy.toFixed(3)}`;
  report({ name: 'fit', value: network.seconds, unit: 's', atMost: 60 });
  report({ name: 'held-out accuracy', value: network.accuracy, detail });
}
