import type { ByteSource } from '../../core/bytes.ts';
import { usesExtra } from '../../core/features/jabs/description.ts';
import { measureOutlines, MEASURES, type SegmentedAnimal } from '../../core/features/jabs/outlines.ts';
import type { FeatureDescription } from '../../core/features/registry.ts';
import type { Job } from '../../core/job.ts';
import { type Correction, filePieces } from '../../core/labels/corrections.ts';
import { pacer } from '../../core/learn/learner.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { readJabsSegmentation } from '../../formats/jabs/pose-segmentation.ts';
import { naming } from './naming.ts';

const SLICE_FRAMES = 2048;

export interface SegmentationOptions {
  /** The identity swaps that have been made in the pose. */
  corrections?: readonly Correction[];
  /** The animals whose features will be computed; all unless given. */
  animals?: readonly number[];
  job?: Job;
}

export const usesSegmentation = (features: FeatureDescription): boolean =>
  features.name === 'jabs' && usesExtra(features, 'segmentation');

/**
 * The pose, ready for `features`. If those use segmentation, it is read from `source`, the pose's file, a slice at a
 * time, and reduced to a few numbers a frame. Otherwise the pose comes back as it is.
 */
export async function withSegmentation(
  pose: Pose,
  source: ByteSource,
  features: FeatureDescription,
  { corrections = [], animals: wanted = [...pose.animals.keys()], job = {} }: SegmentationOptions = {},
): Promise<Pose> {
  if (!usesSegmentation(features) || !pose.hasSegmentation) return pose;
  const { frames } = pose;
  const animals: SegmentedAnimal[] = [...pose.animals];
  const pace = pacer(job, 'Measuring outlines');
  for (const [done, animal] of wanted.entries()) {
    if (animals[animal].outlineMeasures) continue;
    const outlineMeasures = new Float64Array(MEASURES.length * frames).fill(NaN);
    for (let start = 0; start < frames; start += SLICE_FRAMES) {
      await pace((done + start / frames) / wanted.length);
      const slice = { start, end: Math.min(frames, start + SLICE_FRAMES) };
      for (const piece of filePieces(corrections, animalSubject(animal), slice)) {
        const byFrame = await readJabsSegmentation(source, Number(piece.subject), piece);
        byFrame.forEach((outlines, row) => {
          if (outlines.length === 0) return;
          const measures = naming(source.name, () => measureOutlines(outlines));
          measures.forEach((value, i) => (outlineMeasures[i * frames + piece.start + row] = value));
        });
      }
    }
    animals[animal] = { ...animals[animal], outlineMeasures };
  }
  return { ...pose, animals };
}
