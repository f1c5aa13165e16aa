import { InputError } from '../core/errors.ts';
import { type Correction, correctTracks } from '../core/labels/corrections.ts';
import type { Tracks } from '../core/labels/labels.ts';
import { correctPose } from '../core/pose/correct.ts';
import type { Pose } from '../core/pose/pose.ts';
import { readFacts } from './facts.ts';
import { readLabels } from './labels/recovery.ts';
import { readPose } from './poses.ts';
import { findRecording, type Project } from './project.ts';
import { poseSetupOf, withSetup } from './setup/pose-setup.ts';
import { type Timing, timingOf } from './timing.ts';

/** A recording as everything downstream sees it: pose and labels under the corrected identities, as it was set up. */
export interface Recording extends Timing {
  id: string;
  pose: Pose;
  /** The pose file's format, and the first frame that it has a row for. */
  format: string;
  firstFrame: number;
  tracks: Tracks;
  corrections: readonly Correction[];
}

export async function loadRecording(project: Project, id: string, givenFps?: number): Promise<Recording> {
  const files = findRecording(project, id);
  if (!files.pose) throw new InputError(`${files.video ?? id}: this video has no pose file.`);
  const poseFile = await readPose(project.folder, { ...files, pose: files.pose });
  const facts = await readFacts(project.folder, files, poseFile);
  const { tracks, corrections } = await readLabels(project.folder, id);
  return {
    id,
    ...timingOf(id, facts, project.settings, givenFps),
    pose: withSetup(correctPose(poseFile.pose, corrections), poseSetupOf(project.settings, id)),
    format: poseFile.format,
    firstFrame: poseFile.firstFrame ?? 0,
    tracks: correctTracks(tracks, corrections),
    corrections,
  };
}
