import type { Tracks } from '../../core/labels/labels.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Predictions } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { Project } from '../project.ts';
import type { Timing } from '../timing.ts';

/** Who made some tracks. `id` is what `--source` takes, so it never changes: "model", or "annotator:NAME". */
export interface SourceInfo {
  id: string;
  name: string;
  /** People's labels need no review. */
  byPeople: boolean;
}

export interface SourceRecording extends Timing {
  id: string;
  /** Their names; at least one. */
  animals: readonly string[];
}

/** What one source says about one recording, under the corrected identities. */
export interface SourceTracks {
  tracks: Tracks;
  /** From 0 to 1, or NaN where the source has none. */
  confidence?(behavior: string, subject: Subject, bout: Interval): number;
  /** A model's answers frame by frame, before the bout filters. */
  predictions?: Predictions;
}

export interface SourceRequest {
  /** What follows the colon in the source's id. */
  argument: string;
  /** A source may skip the others; all of them when left out. */
  behaviors?: readonly string[];
  /** A source may leave probabilities and confidences NaN. */
  tracksOnly?: boolean;
}

/** A kind of source. Tables, review, agreement and export take any of them, and do not care which. */
export interface SourceKind {
  /** Those of this kind that the project has. */
  list(project: Project): Promise<SourceInfo[]>;
  /** The only behaviors that it can speak of, where that is not all of them. */
  behaviors?(project: Project): string[];
  read(project: Project, recording: SourceRecording, request: SourceRequest): Promise<SourceTracks>;
}
