import { create } from 'zustand';
import { type Labels, NO_LABELS, type Tracks } from '../../core/labels/labels.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Predictions } from '../../core/tracks/prediction.ts';
import type { RecordingFacts } from '../../formats/boutline/facts.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import type { Timing } from '../../project/timing.ts';
import type { AddedLane } from '../timeline/added-lanes.ts';
import type { VideoFrames } from '../video/video-frames.ts';

export interface OpenRecording extends Timing {
  files: RecordingFiles;
  facts: RecordingFacts;
  video?: VideoFrames;
  /** Under the pose file's own identities. */
  filePose?: Pose;
  /** A pose's point lies at point × scale + shift in the video. */
  scale: readonly [number, number];
  shift: readonly [number, number];
}

/** One number per frame, shown as a lane of the timeline. Missing is NaN. */
export interface Signal {
  id: string;
  name: string;
  values: Float32Array;
}

/** Keypoints to point out on an animal, each with a weight from -1 (against the behavior) to 1 (for it). */
export interface Highlight {
  animal: number;
  parts: readonly { keypoints: readonly string[]; weight: number }[];
}

/** The recording on screen. `pose`, `tracks`, `gaps` and `predictions` are under the corrected identities. */
interface RecordingState {
  id?: string;
  /** Unset while it loads. */
  recording?: OpenRecording;
  labels: Labels;
  /** Why its labels cannot be read; it cannot be labeled meanwhile. */
  labelProblem?: string;
  pose?: Pose;
  tracks: Tracks;
  /** Per animal, the frames in which it is missing. */
  gaps: readonly (readonly Interval[])[];
  /** At least one, so that a video without poses can be labeled too. */
  animals: readonly string[];
  predictions: Predictions;
  /** Lanes that other features add; dropped when the recording changes. */
  signals: readonly Signal[];
  /** By the feature that added them. */
  addedLanes: ReadonlyMap<string, readonly AddedLane[]>;
  highlight?: Highlight;
  /** Goes up when the outlines of the frame on screen have been read, so that it is drawn again. */
  outlineArrivals: number;
}

export const useRecording = create<RecordingState>(() => ({
  labels: NO_LABELS,
  tracks: NO_LABELS.tracks,
  gaps: [],
  animals: [],
  predictions: new Map(),
  signals: [],
  addedLanes: new Map(),
  outlineArrivals: 0,
}));
