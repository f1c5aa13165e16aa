import { InputError } from '../errors.ts';

/** How peaks become animals and tracks. The names are those of the command line's flags. */
export interface MultiOptions {
  minPoseHeatmapVal: number;
  minEmbedSepBetweenInstances: number;
  maxEmbedSepWithinInstances: number;
  maxInstDistPx: number;
  maxPoseDistPx: number;
  minJointCount: number;
  maxInstanceCount?: number;
  poseSmoothing: boolean;
}

/** The settings with which the Kumar lab runs its own multi-mouse network. */
export const RELEASED_OPTIONS: Partial<MultiOptions> = {
  minPoseHeatmapVal: 1,
  minEmbedSepBetweenInstances: 0.2,
  maxEmbedSepWithinInstances: 0.3,
  maxInstDistPx: 75,
  poseSmoothing: true,
};

/** Fills in the defaults. An animal needs half its keypoints: 6 of JABS's 12. */
export function multiOptions(keypoints: number, chosen: Partial<MultiOptions> = {}): MultiOptions {
  const options = {
    minPoseHeatmapVal: chosen.minPoseHeatmapVal ?? 0.4,
    minEmbedSepBetweenInstances: chosen.minEmbedSepBetweenInstances ?? 0.1,
    maxEmbedSepWithinInstances: chosen.maxEmbedSepWithinInstances ?? 0.2,
    maxInstDistPx: chosen.maxInstDistPx ?? 150,
    maxPoseDistPx: chosen.maxPoseDistPx ?? 40,
    minJointCount: chosen.minJointCount ?? Math.ceil(keypoints / 2),
    maxInstanceCount: chosen.maxInstanceCount,
    poseSmoothing: chosen.poseSmoothing ?? false,
  };
  if (options.minJointCount > keypoints) {
    throw new InputError(
      `No animal can have ${options.minJointCount} points, since the network finds ${keypoints}. Lower the minimum joint count.`,
    );
  }
  return options;
}
