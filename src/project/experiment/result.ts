import type { Series, SeriesKind, Vertex } from '../../core/arena/series.ts';
import type { FlowPoint } from '../../core/flow/embedding.ts';
import type { FlowComparison } from '../../core/flow/permutation.ts';
import type { FlowRecording } from '../../core/flow/transitions.ts';
import type { Comparison, Observation } from '../../core/stats/compare.ts';
import type { Group } from '../../core/stats/groups.ts';
import type { Table } from '../../core/table.ts';
import type { Plan, SummaryPlan } from '../../formats/plan/schema.ts';

// All plain data, so that a worker can send it.

export interface Outline {
  name: string;
  vertices: Vertex[];
}

/** Where an animal went, in the plan's unit. */
export interface Whereabouts {
  /** Thinned to a few thousand frames. */
  paths: { point: string; x: Float32Array; y: Float32Array }[];
  /** Along the paths, if the plan colors them. */
  color?: { name: string; values: Float32Array; labels?: string[]; unit?: string };
  outlines: Outline[];
  /** The points that the boundaries and the scale rest on. */
  landmarks: { name: string; at: Vertex }[];
  /** Seconds per cell, row by row, over the boundaries' extent (or else the path's). */
  occupancy: { columns: number; rows: number; width: number; height: number; seconds: Float32Array };
}

/** One animal of one recording: the unit of every table and test. */
export interface AnimalResult {
  /** The recording's id, and after it the animal's name where there are several. */
  handle: string;
  recording: string;
  animal: number;
  tags: Record<string, string>;
  group: string;
  fps: number;
  /** The frames that were analyzed. */
  start: number;
  end: number;
  /** The plan's unit per unit of the pose file. */
  scale: number;
  /** The share of frames in which the plan's point is missing after cleaning. */
  missing: number;
  whereabouts: Whereabouts;
}

export interface AnimalObservation extends Observation {
  recording: string;
  animal: number;
}

export interface SummaryResult {
  name: string;
  definition: SummaryPlan;
  unit?: string;
  /** The states or bins, in order. Empty for a single number. */
  components: string[];
  componentLabel?: string;
  /** For each animal of each recording. */
  values: AnimalObservation[];
  /** What is tested and drawn: `values`, averaged where the plan says that several are of one animal. */
  observations: AnimalObservation[];
  comparisons: Comparison[];
}

export interface FlowResult {
  of: string;
  states: string[];
  recordings: FlowRecording[];
  comparisons: FlowComparison[];
  /** Empty with fewer than three recordings. */
  points: FlowPoint[];
}

export interface SeriesInfo {
  name: string;
  kind: SeriesKind;
  unit?: string;
  labels?: string[];
}

export interface PlanResult {
  /** With its defaults and presets written out. */
  plan: Plan;
  /** Of lengths: the plan's unit, or "px" with no scale. */
  unit: string;
  animals: AnimalResult[];
  groups: Group[];
  series: SeriesInfo[];
  summaries: SummaryResult[];
  /** `centroids` is the file that `clustering.centroids` takes. */
  clusters?: { name: string; centroids: Uint8Array; diagnostics: Table };
  flow?: FlowResult;
  /** Recordings that were left out, each with its cause. */
  problems: string[];
  notices: string[];
}

/** One animal under a plan, for the player. Places are in the pose file's coordinates; arrays start at frame 0. */
export interface PlanPreview {
  plan: Plan;
  unit: string;
  frames: number;
  fps: number;
  /** All that a plan may name. */
  points: string[];
  /** Of the point that was asked for, or else the plan's. */
  point: string;
  raw: { x: Float32Array; y: Float32Array };
  cleaned: { x: Float32Array; y: Float32Array };
  outlines: Outline[];
  /** Zones, states and features, in the plan's unit. Clusters are among them once the plan has been run. */
  series: (Series & { name: string })[];
  problems: string[];
}
