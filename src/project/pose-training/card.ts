import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { emptyAnimal } from '../../core/pose/pose.ts';
import { inferEdges } from '../../core/pose/skeleton.ts';
import type { LabeledFrames } from '../../core/posenet/labeled.ts';
import { OUTPUT_SCALE, PIXEL_MEAN, PIXEL_SD, strideOf } from '../../core/posenet/layers.ts';
import type { Plan } from '../../core/posenet/plan.ts';
import { jabsEdges } from '../../formats/jabs/pose-skeleton.ts';
import { isJabsSkeleton } from '../../formats/pose-inference/found-poses.ts';

function edgesOf({ keypoints, frames }: LabeledFrames): [number, number][] {
  if (isJabsSkeleton(keypoints)) return jabsEdges();
  const instances = frames.flatMap((frame) => frame.instances);
  const shape = { frames: instances.length, dimensions: 2 as const, keypoints };
  const animal = emptyAnimal(shape, '');
  instances.forEach((points, frame) =>
    points.forEach((value, i) => (animal.coordinates[i * shape.frames + frame] = value)),
  );
  return inferEdges({ ...shape, edges: [], animals: [animal], landmarks: [] });
}

/** Grouping that suits the scale on which these networks learn their embeddings, and the animals' size. */
function groupingFor({ keypoints }: LabeledFrames, animalSize: number): NetworkCard['options'] {
  return {
    minEmbedSepBetweenInstances: 0.4,
    maxEmbedSepWithinInstances: 0.9,
    // With few keypoints, the nearest may be at the other end of the body.
    maxInstDistPx: Math.ceil(animalSize * (keypoints.length >= 8 ? 0.5 : 1.1)),
    maxPoseDistPx: Math.ceil(animalSize / 3),
  };
}

export function cardFor(labels: LabeledFrames, { main, finder, animalSize }: Plan): NetworkCard {
  return {
    task: labels.task,
    keypoints: labels.keypoints,
    edges: edgesOf(labels),
    mean: [PIXEL_MEAN, PIXEL_MEAN, PIXEL_MEAN],
    sd: [PIXEL_SD, PIXEL_SD, PIXEL_SD],
    outputScale: OUTPUT_SCALE,
    padTo: strideOf(main.layers),
    shrink: main.shrink,
    finder: finder && { shrink: finder.shrink, outputScale: OUTPUT_SCALE, crop: main.window * main.shrink },
    options: labels.task === 'multi' ? groupingFor(labels, animalSize) : undefined,
  };
}
