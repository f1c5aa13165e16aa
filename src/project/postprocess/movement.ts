import type { Movement } from '../../core/bouts/measures.ts';
import { fileError } from '../../core/errors.ts';
import { type Correction, filePieces, shownAnimalAt } from '../../core/labels/corrections.ts';
import { centers, speedOf } from '../../core/pose/signals.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import type { Size } from '../../formats/postprocess/pose-outline.ts';
import type { Folder } from '../../storage/folder.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import { type FeaturePlaces, findFeatureFile } from './find.ts';
import { readFeatureMovement } from './video-files.ts';

/** Where distances come from: JABS's feature files, or the middle of the keypoints, which any skeleton has. */
export type Distances = FeaturePlaces | 'poses';

const SIGNALS = ['speed', 'outlineSpeed', 'closestAnimal', 'closestLixit', 'closestCorner'] as const;

/** Under the identities that the user sees. */
function corrected(stored: readonly Movement[], corrections: readonly Correction[]): Movement[] {
  return stored.map((own, animal) => {
    const movement = { ...own };
    for (const name of corrections.length > 0 ? SIGNALS : []) {
      const values = own[name]?.slice().fill(NaN);
      if (!values) continue;
      const pieces = filePieces(corrections, animalSubject(animal), { start: 0, end: values.length });
      for (const { start, end, subject } of pieces)
        values.set(stored[Number(subject)]?.[name]?.subarray(start, end) ?? [], start);
      movement[name] =
        name === 'closestAnimal' ? values.map((other, frame) => shownAnimalAt(corrections, other, frame)) : values;
    }
    return movement;
  });
}

/** The movement of each animal in a recording. */
export async function readMovements(
  folder: Folder,
  video: RecordingFiles,
  about: Size & { fps: number; corrections: readonly Correction[] },
  distances: Distances,
): Promise<Movement[]> {
  const { fps, corrections } = about;
  if (distances === 'poses') {
    if (!video.pose) throw fileError(video.id, 'it has no pose file.');
    const { pose } = await readPose(folder, { ...video, pose: video.pose });
    return corrected(
      pose.animals.map((_, animal) => ({ fps, speed: speedOf(centers(pose, animal), fps) })),
      corrections,
    );
  }
  const stored: Movement[] = [];
  for (let animal = 0; animal < about.animals; animal++) {
    const file = await findFeatureFile(distances, video, animal);
    stored.push(file ? await readFeatureMovement(file, about.frames) : { fps });
  }
  return corrected(stored, corrections);
}
