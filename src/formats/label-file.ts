import type { Behavior } from '../core/labels/behavior.ts';
import type { Note } from '../core/labels/labels.ts';
import type { Subject } from '../core/tracks/subject.ts';
import type { Span } from '../core/tracks/track.ts';
import type { ColumnMapping } from './tables/mapping.ts';

export { readLabelFile } from './labels/read.ts';

/** A point event in seconds ends where it starts. */
export interface FileSpan extends Span {
  behavior: string;
  subject: Subject;
  /** As in label JSON. Left out for a person's label. */
  source?: string;
  confidence?: number;
}

/** One annotator's labels of one recording, as the file lists them: nothing is merged. */
export interface FileLabels {
  /** Left out where only the file's own name says which recording it is. */
  name?: string;
  /** The video's file name, without its folders. */
  video?: string;
  /** Several videos that were played in a row, with time running on. */
  playlist?: { video: string; seconds: number }[];
  videoOffset?: number;
  annotator?: string;
  /** What the file calls animals 0, 1 and so on. Where it gives only names, the numbers are their order. */
  animals?: string[];
  /** Of `start`, `end` and `length`. Both count from 0, and `end` is exclusive. */
  unit: 'frames' | 'seconds';
  /** Left out where the file states none. */
  fps?: number;
  /** Whether a time belongs to the frame that it falls in, instead of the nearest boundary. */
  roundsDown?: boolean;
  /** How long the file takes the recording to be. */
  length?: number;
  spans: FileSpan[];
  notes: Note[];
}

export interface DroppedRow {
  /** "line 12" */
  where: string;
  /** "it has no stop" */
  reason: string;
}

/** Plain data, so that a worker can send it. */
export interface LabelFile {
  format: string;
  behaviors: (Partial<Behavior> & { name: string })[];
  recordings: FileLabels[];
  /**
   * What it says about frames without a bout: `none` lists only bouts; `zeros` has a 0 for them, which may only mean
   * that nobody looked; `marked` tells absent from unlabeled.
   */
  absence: 'none' | 'zeros' | 'marked';
  dropped: DroppedRow[];
  /** What was passed over or assumed, in whole sentences. */
  notices: string[];
  /** How the columns were read, for a table of no particular tool. */
  mapping?: ColumnMapping;
}

export interface LabelReadOptions {
  /** For the few files that cannot be read without a rate, and state none. */
  fps?: number;
  /** Reads a table by these columns, whatever wrote it. What is left out is guessed. */
  mapping?: Partial<ColumnMapping>;
  /** The one sheet of a workbook to read. */
  sheet?: string;
  /** Anvil's tracks to read, instead of the first. */
  tracks?: string[];
  /** Makes BORIS's modifiers part of the name: "sniff (head)". */
  modifiers?: boolean;
}
