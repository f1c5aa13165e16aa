import type { FoundPose } from '../../core/heatmaps/found-pose.ts';
import type { Picture } from '../../core/heatmaps/network.ts';
import { shrink } from '../../core/pictures/reshape.ts';
import type { Device } from '../../formats/onnx/heatmap-session.ts';

export interface Preview {
  frame: number;
  /** The frame, made smaller. */
  picture: Picture;
  /** Of the frame, in whose pixels the poses are. */
  width: number;
  height: number;
  poses: FoundPose[];
  device: Device;
}

export interface PoseProgress {
  done: number;
  total: number;
  /** How many frames an earlier run had done. */
  resumedFrom: number;
  /** Both are unknown at first. */
  framesPerSecond?: number;
  secondsLeft?: number;
  device: Device;
}

export type PoseEvent = ({ kind: 'progress' } & PoseProgress) | ({ kind: 'preview' } & Preview);

const PREVIEW_SIDE = 960;

export function previewOf(frame: number, picture: Picture, poses: FoundPose[], device: Device): Preview {
  const { width, height } = picture;
  const factor = Math.ceil(Math.max(width, height) / PREVIEW_SIDE);
  return { frame, picture: shrink(picture, factor), width, height, poses, device };
}
