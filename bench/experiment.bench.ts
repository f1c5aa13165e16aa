import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fieldFiles } from '../src/project/experiment/field.fixtures.ts';
import { measureCli } from './measure-cli.ts';
import { heading, report } from './report.ts';

const [RECORDINGS, FRAMES, DISTINCT] = [60, 18_000, 4];

const PLAN = `project: tracking
fps: 30
tags: tags.csv
groups: {by: treatment}
preprocess: {likelihood: 0.9, interpolate: 5, smooth: {window: 3, method: mean}, rescale: {from: tl, to: br, meters: 0.64}}
`;

const root = mkdtempSync(path.join(tmpdir(), 'boutline-bench-'));
try {
  const tables = [...fieldFiles(DISTINCT, FRAMES).values()].slice(0, DISTINCT).map((text) => Buffer.from(text));
  mkdirSync(path.join(root, 'tracking'));
  for (let i = 0; i < RECORDINGS; i++)
    writeFileSync(path.join(root, `tracking/OFT_${i + 1}.csv`), tables[i % DISTINCT]);
  writeFileSync(path.join(root, 'tags.csv'), fieldFiles(RECORDINGS, 1).get('tags.csv') ?? '');
  writeFileSync(path.join(root, 'plan.yaml'), PLAN);

  heading('An open-field experiment');
  const run = await measureCli([
    'analyze',
    path.join(root, 'plan.yaml'),
    '--out-dir',
    path.join(root, 'out'),
    '--no-figures',
  ]);
  const detail = `${Math.round((RECORDINGS * tables[0].length) / 1e6)} MB of CSV, ${run.cpuSeconds.toFixed(1)} s of CPU`;
  report({ name: '60 ten-minute recordings, CSV to statistics', value: run.seconds, unit: 's', atMost: 15, detail });
  report({ name: 'Peak memory', value: run.megabytes, unit: 'MB' });
} finally {
  rmSync(root, { recursive: true });
}
