import type { Tracks } from '../../core/labels/labels.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { DroppedRow, LabelFile } from '../../formats/label-file.ts';
import type { Gaps } from '../../formats/labels/in-frames.ts';
import type { MergePlan } from '../merge/plan.ts';

// What can be chosen for an import, and what it would then do. All of it is plain data.

/** `id` tells apart files of one name. */
export type ReadFile = { id: string; path: string } & ({ labels: LabelFile } | { problem: string });

/** `raters` gives each annotator that the files name their own labels. */
export type Destination = { kind: 'labels' | 'raters' | 'predictions' } | { kind: 'annotator'; name: string };

export interface Alignment {
  /** Frame N of the labels becomes frame N + offset. */
  offset?: number;
  /** What stays as it is where the file's rate is not the recording's. */
  keep?: 'times' | 'frames';
}

export interface PartChoice extends Alignment {
  /** Null skips these labels. */
  recording?: string | null;
}

/** In the maps, null skips a name. */
export interface ImportOptions extends Alignment {
  /** The rate of recordings whose files state none. */
  fps?: number;
  /** What frames without a bout mean. Left out, they mean what the file says. */
  gaps?: Gaps;
  /** Left out, it is the project's labels, unless several annotators labeled one recording. */
  to?: Destination;
  behaviors?: ReadonlyMap<string, string | null>;
  /** The animal's number for a subject's name. */
  animals?: ReadonlyMap<string, number | null>;
  /** The recording for a name in the files. */
  recordings?: ReadonlyMap<string, string | null>;
  /** The recording of every file that is about only one. */
  recording?: string;
  /** By a part's key. They count before the rest. */
  parts?: ReadonlyMap<string, PartChoice>;
  /** Nothing but the open labels may change: no behavior is added, and no prediction. */
  labelsOnly?: boolean;
}

export interface FileReport {
  id: string;
  path: string;
  /** Why nothing of it is imported. */
  problem?: string;
  format?: string;
  absence?: LabelFile['absence'];
  notices: string[];
  dropped: DroppedRow[];
}

/** How a part lies on its recording. */
export interface Fit {
  frames: number;
  fps: number;
  offset: number;
  /** The video's frame is the recording's plus this. */
  videoOffset: number;
  bouts: number;
  /** How long the labels are, in the recording's frames, where that does not fit. */
  length?: { frames: number; isStated: boolean };
  /** The file's rate, where it is not the recording's. */
  rate?: { fps: number; keep: 'times' | 'frames' };
  dropped: { reason: string; bouts: number }[];
  remarks: string[];
  /** Each behavior's bouts as shares of the recording, coarsely, for a small picture. */
  sketch: { behavior: string; bouts: Interval[] }[];
}

/** One annotator's labels of one recording, in one file. */
export interface PartReport {
  key: string;
  /** The file's id. */
  file: string;
  /** What the file calls the recording. */
  name: string;
  /** Its other name, such as a BORIS observation's. */
  alias?: string;
  annotator?: string;
  /** In the file. */
  bouts: number;
  recording?: string;
  isSkipped: boolean;
  /** A recording whose name is only like it. */
  suggestion?: string;
  fit?: Fit;
  problem?: string;
}

export interface BehaviorChoice {
  name: string;
  bouts: number;
  /** Null where it is skipped. */
  to: string | null;
  isNew: boolean;
  problem?: string;
}

export interface AnimalChoice {
  name: string;
  /** The animal that it is in each recording, each once. Null is none. */
  to: (number | null)[];
  isGuess: boolean;
}

export interface PlannedPredictions {
  id: string;
  /** Under the corrected identities. */
  tracks: Tracks;
}

export interface ImportPlan extends MergePlan {
  predictions: PlannedPredictions[];
  to: Destination;
  files: FileReport[];
  parts: PartReport[];
  behaviorChoices: BehaviorChoice[];
  animalChoices: AnimalChoice[];
  /** The names of the animals of the matched recording that has the most. */
  animals: readonly string[];
  /** The annotators that the files name. */
  raters: string[];
  /** What holds for the import as a whole. `remarks` has these too, with those on each file and part. */
  cautions: string[];
}

export const addsNothing = ({ behaviors, recordings, predictions }: ImportPlan): boolean =>
  behaviors.length + recordings.length + predictions.length === 0;
