import type { Pose } from '../core/pose/pose.ts';

export interface PoseFile {
  /** Such as "jabs-pose", "deeplabcut-csv" or "sleap-slp". */
  format: string;
  pose: Pose;
  /** Only where the file states one. */
  fps?: number;
  /** Where a table with a row for every frame starts. Earlier frames were never tracked. */
  firstFrame?: number;
  /** The size of the picture that was tracked, where the file states one. */
  imageSize?: { width: number; height: number };
  /**
   * Set when the file has instances without a track: the animal that each of them was given, in file order (-1 for
   * none). Passing it back in `PoseReadOptions` gives the same identities, whatever the linker of the day would do.
   */
  links?: Int32Array;
  /** Set when the file holds the poses of several videos: their file names, for `PoseReadOptions.video`. */
  videos?: string[];
  /** What the user should know about how the file was read, in whole sentences. */
  notices: string[];
}

export interface PoseReadOptions {
  links?: Int32Array;
  /** Which video to read from a file that holds several: its name, with or without folders and extension. */
  video?: string;
}
