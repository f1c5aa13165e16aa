import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { featuresOf } from '../../core/features/jabs/poses.fixtures.ts';
import { readFeatureFileInfo } from '../../formats/jabs/features.ts';
import { readHdf5 } from '../../formats/hdf5/read.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { bytesOf, writeMice } from './files.fixtures.ts';
import { cachePoseFeatures } from './pose-features.node.ts';

const sourceOf = (path: string) => memorySource(path, bytesOf(path));

async function setUp() {
  const featureDir = tempDirectory();
  const poseFile = await writeMice(featureDir, 'cage', { animals: 1 });
  const path = join(featureDir, 'cage/0/features.h5');
  const run = (more = {}, job = {}) =>
    cachePoseFeatures({ poseFile, featureDir, windowSizes: [], units: 'cm', ...more }, job);
  return { featureDir, poseFile, path, run, info: () => readFeatureFileInfo(sourceOf(path)) };
}

describe('the feature cache', { timeout: 120_000 }, () => {
  it('gains window sizes, keeps those it has, and is left alone while current', async () => {
    const { poseFile, path, run, info } = await setUp();
    expect(await run({ windowSizes: [3] })).toMatchObject({ files: [path], written: 1 });
    await run({ windowSizes: [30, 3, 30] });
    expect((await info()).windowSizes).toEqual([3, 30]);
    expect((await run({ windowSizes: [30] })).written).toBe(0);
    const { pose } = await readPoseFile(sourceOf(poseFile));
    const name = 'point_speeds psd_max NOSE speed';
    for (const windowSize of [3, 30]) {
      const stored = await readHdf5(sourceOf(path), (root) =>
        root.requireDataset(`features/window_features_${windowSize}/${name}`).numbers(),
      );
      expect(stored).toEqual(featuresOf(pose, { windowSize }).get(name));
    }
  });

  it('is made again when forced or damaged, or for other units or poses', async () => {
    const { featureDir, path, run, info } = await setUp();
    await run();
    expect((await run({ force: true })).written).toBe(1);
    expect(await info()).toMatchObject({ version: 17, scale: Math.fround(0.08), windowSizes: [] });
    await writeMice(featureDir, 'cage', { animals: 1, seed: 2 });
    expect((await run()).written).toBe(1);
    writeFileSync(path, bytesOf(path).subarray(0, 3000));
    expect((await run()).written).toBe(1);
    await run({ units: 'pixels' });
    const { scale, poseHash } = await info();
    expect(scale).toBeUndefined();
    expect((await run({ usePoseHash: true })).files).toEqual([join(featureDir, `cage/${poseHash}/0/features.h5`)]);
  });

  it('stays as it was when the work is cancelled', async () => {
    const { path, run } = await setUp();
    await run();
    const before = bytesOf(path);
    const controller = new AbortController();
    const job = { signal: controller.signal, progress: () => controller.abort() };
    await expect(run({ windowSizes: [5] }, job)).rejects.toMatchObject({ name: 'AbortError' });
    expect(Buffer.compare(bytesOf(path), before)).toBe(0);
    expect(readdirSync(dirname(path))).toEqual(['features.h5']);
  });

  it('refuses another skeleton, naming the file', async () => {
    const { featureDir, run } = await setUp();
    const poseFile = join(featureDir, 'fly.csv');
    writeFileSync(poseFile, 'scorer,s,s,s\nbodyparts,head,head,head\ncoords,x,y,likelihood\n0,1,2,1\n');
    await expect(run({ poseFile })).rejects.toThrow(/fly\.csv: The jabs features need/);
  });
});
