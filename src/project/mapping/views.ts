import type { BoutRef } from '../../core/bouts/bout.ts';
import type { Table } from '../../core/table.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Track } from '../../core/tracks/track.ts';
import type { EthogramRow } from '../../plots/ethogram.ts';

// What the Discover screen asks of its tasks, and what it gets.

export interface MapPlanText {
  /** YAML: the saved plan, or else the default one. */
  text: string;
  saved: boolean;
  /** Why the saved plan cannot be run, with the line. */
  mistake?: string;
}

export interface MapCluster {
  /** From 0. It is shown, and named in sources, by `name`. */
  id: number;
  name: string;
  frames: number;
  /** The middle of its points. */
  x: number;
  y: number;
  /** The labeled behaviors that it stands for, the likeliest first. The weights sum to 1. */
  behaviors: { name: string; weight: number }[];
}

export interface MapRecording {
  id: string;
  fps: number;
  frames: number;
}

export interface MapRun {
  /** Changes whenever the map does. */
  stamp: string;
  /** A joint map has one view; the other modes have one for each recording or pair. */
  views: string[];
  mappedFrames: number;
  clusters: number;
  /** Recordings that were left out, and why. */
  problems: string[];
  notices: string[];
}

export interface ViewQuery {
  /** An index into `views`; 0 when left out. */
  view?: number;
}

export interface PointsQuery extends ViewQuery {
  /** At most so many points, evenly spread over the mapped frames; 200,000 when left out. */
  limit?: number;
}

export interface MapPoints extends Omit<MapRun, 'clusters'> {
  x: Float32Array;
  y: Float32Array;
  /** -1 outside every cluster. */
  cluster: Int32Array;
  /** An index into `recordings`. */
  recording: Int32Array;
  animal: Int32Array;
  frame: Int32Array;
  recordings: MapRecording[];
  clusters: MapCluster[];
  /** The plan, or a recording, has changed since the map was made. */
  outdated: boolean;
}

export interface AnimalQuery {
  recording: string;
  animal: number;
}

/** One value for each frame of the recording: NaN, or cluster -1, where the frame is not on the map. */
export interface MapPath {
  x: Float32Array;
  y: Float32Array;
  cluster: Int32Array;
}

/** Any source ("manual", "filtered", "map:votes"), or one of the recordings' tags. */
export type ColorQuery = PointsQuery & ({ source: string } | { tag: string });

export interface MapColors {
  names: string[];
  /** For each of the points that the same query loads, an index into `names`, or -1. */
  values: Int32Array;
  problems: string[];
}

export type RegionQuery = ViewQuery & ({ cluster: number } | { polygon: readonly (readonly [number, number])[] });

export interface FoundBout extends BoutRef {
  /** From 0 to 1: how much of the bout lies in the region, or how alike it is. */
  score: number;
}

export interface FoundBouts {
  /** The best first. */
  bouts: FoundBout[];
  recordings: MapRecording[];
  problems: string[];
}

export interface SimilarQuery {
  bout: BoutRef;
  /** 60 when left out. */
  limit?: number;
}

export interface SpectrogramQuery extends AnimalQuery, Interval {
  /** Frames are averaged down to at most so many columns; 2,000 when left out. */
  columns?: number;
  /** One of `features`; their sum when left out. */
  feature?: string;
}

export interface Spectrogram extends Interval {
  columns: number;
  /** In Hz, the highest first. */
  frequencies: number[];
  /** `[channel * columns + column]`, from 0 to 1, on one logarithmic scale for the whole recording. */
  levels: Float32Array;
  features: string[];
}

export interface StillQuery {
  recording: string;
  /** When left out, the parts in which every animal is still. */
  animal?: number;
}

export interface StillParts {
  parts: Interval[];
  frames: number;
}

export interface Proposal {
  behavior: string;
  bouts: readonly (BoutRef & { score?: number })[];
  /** How they were found. */
  origin: 'cluster' | 'region' | 'similar';
}

export interface Proposed {
  /** What Review takes. */
  source: string;

  bouts: number;
}

/** Where the plan has dormancy off, `dormant` is the still parts and `active` is empty. */
export interface MapStates {
  dormant: Track;
  active: Track;
}

/** `reportFigures` draws it. */
export interface MapReport {
  /** The labels that were voted on. */
  names: string[];
  /** Clusters, their behaviors, and the evaluation if there was one. */
  tables: Table[];
  /** Of the evaluation: frames by [label][prediction], in the order of `names`. */
  confusion?: number[][];
  ethogram: (EthogramRow & AnimalQuery)[];
}

export interface MapFile {
  path: string;
  content: Blob;
}
