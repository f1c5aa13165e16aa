import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { formatCount } from '../src/core/words.ts';
import { measureCli } from './measure-cli.ts';

/** Runs `boutline map` on one DeepLabCut table with an empty cache, figures included. */
export async function measureFirstMap(table: Uint8Array, settings = '') {
  const root = mkdtempSync(path.join(tmpdir(), 'boutline-bench-'));
  try {
    mkdirSync(path.join(root, 'poses'));
    writeFileSync(path.join(root, 'poses/animal.csv'), table);
    writeFileSync(path.join(root, 'plan.yaml'), `project: poses\nfps: 30\n${settings}`);
    const run = await measureCli(['map', path.join(root, 'plan.yaml'), '--out-dir', path.join(root, 'out')]);
    const { mappedFrames, clusters } = run.json as { mappedFrames: number; clusters: number };
    const detail = `${formatCount(mappedFrames)} frames mapped, ${clusters} clusters, ${run.cpuSeconds.toFixed(0)} s of CPU`;
    return { ...run, detail };
  } finally {
    rmSync(root, { recursive: true });
  }
}
