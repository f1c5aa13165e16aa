import { basename, join } from 'node:path';
import { withFile } from '../../storage/file-source.node.ts';
import { describeJabs, offerOf, partsOf } from '../../core/features/jabs/description.ts';
import { checkJabsPose } from '../../core/features/jabs/jabs.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { ModelInfo } from '../../core/learn/model.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { poseStem } from '../pairing.ts';
import { cachePath, type CacheRequest, planCaches, writeCache } from './cache.node.ts';
import { naming } from './naming.ts';

export interface PoseFeatureOptions extends Pick<CacheRequest, 'poseFile' | 'windowSizes' | 'force'> {
  featureDir: string;
  /** Centimeters are used only if the file has a scale. */
  units: 'cm' | 'pixels';
  /** Keep the files of each version of the pose file apart, in a folder named for its hash. */
  usePoseHash?: boolean;
}

/** Brings the `features.h5` of every animal in a pose file up to date. */
export async function cachePoseFeatures(options: PoseFeatureOptions, job: Job = {}) {
  const { poseFile, windowSizes, force } = options;
  const [{ pose, notices }, hash] = await withFile(poseFile, async (source) => {
    return [await readPoseFile(source), await poseHash(source)] as const;
  });
  const offer = offerOf(pose);
  const description = describeJabs([offer], { units: offer.hasScale ? options.units : 'pixels' });
  naming(poseFile, () => checkJabsPose(description, pose));
  const request: CacheRequest = {
    poseFile,
    poseHash: hash,
    animals: pose.animals.length,
    cmPerPixel: pose.cmPerPixel,
    description,
    directory: join(options.featureDir, poseStem(basename(poseFile)), options.usePoseHash ? hash : ''),
    windowSizes,
    force,
  };
  const tasks = await planCaches(request);
  for (const [i, task] of tasks.entries())
    await writeCache(task, partOf(job, i / tasks.length, (i + 1) / tasks.length), pose);
  const unscaled = description.units === options.units ? [] : ['It has no scale, so distances are in pixels.'];
  return {
    files: pose.animals.map((_, identity) => cachePath(request, identity)),
    written: tasks.length,
    units: description.units,
    warnings: [...notices, ...unscaled].map((notice) => `${poseFile}: ${notice}`),
  };
}

/** The cache that JABS leaves when it classifies: in the model's units, and at its window sizes. */
export async function cacheForModel(
  { features, units }: ModelInfo,
  options: Pick<PoseFeatureOptions, 'poseFile' | 'featureDir' | 'usePoseHash'> & { skipWindowCache?: boolean },
  job: Job,
): Promise<{ files: string[]; written: number; notices?: string[] }> {
  if (features.name !== 'jabs') {
    const notice = 'The model does not use the jabs features, so none are cached. boutline features writes them.';
    return { files: [], written: 0, notices: [notice] };
  }
  const windowSizes = options.skipWindowCache ? [] : partsOf(features).map(({ windowSize }) => windowSize);
  return cachePoseFeatures({ ...options, windowSizes, units: units === 'cm' ? 'cm' : 'pixels' }, job);
}
