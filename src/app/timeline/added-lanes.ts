import { useEffect } from 'react';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { useRecording } from '../state/recording.ts';

interface Named {
  /** Unique among its owner's lanes. */
  id: string;
  name: string;
  /** A second line, in small print. */
  detail?: string;
  /** Beneath a behavior's lanes, or else last among a subject's, and folded with them. Left out, at the very top. */
  under?: { subject: Subject; behavior?: string };
}

export interface TrackLane extends Named {
  track: Track;
  /** "#rrggbb" */
  color: string;
}

export interface CurveLane extends Named {
  values: Float32Array;
  /** The values at the lane's bottom and top. */
  range: readonly [number, number];
  /** Drawn as dashed lines. */
  thresholds?: readonly number[];
}

/** Levels from 0 to 1 over some frames, as `[row * columns + column]`, the top row first. Missing is NaN. */
export interface Heat extends Interval {
  columns: number;
  levels: Float32Array;
}

export interface HeatLane extends Named {
  /** Each is drawn over those before it, so a detailed part can lie on a coarse whole. */
  heat: readonly Heat[];
}

/** A lane that a feature adds to the timeline, to be looked at but not edited. */
export type AddedLane = TrackLane | CurveLane | HeatLane;

/** Replaces the lanes of one feature. They are dropped when the recording changes. */
export function setLanes(owner: string, lanes: readonly AddedLane[]): void {
  const addedLanes = new Map(useRecording.getState().addedLanes);
  if (lanes.length > 0) addedLanes.set(owner, lanes);
  else if (!addedLanes.delete(owner)) return;
  useRecording.setState({ addedLanes });
}

/** Shows lanes for as long as a component is there. Memoize `lanes`. */
export function useLanes(owner: string, lanes: readonly AddedLane[]): void {
  useEffect(() => setLanes(owner, lanes), [owner, lanes]);
  useEffect(() => () => setLanes(owner, []), [owner]);
}
