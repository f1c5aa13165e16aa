import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { poseFileSuffix } from '../../formats/pose-inference/found-poses.ts';
import { withoutExtension } from '../paths.ts';

/** The pose file that a network makes of a video, beside it. `stem` keeps "cage.avi" apart from "cage.mp4". */
export const poseFileOf = (video: string, card: NetworkCard, stem = withoutExtension(video)): string =>
  stem + poseFileSuffix(card);
