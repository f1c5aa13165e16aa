import { blurred } from '../../core/agreement/study.fixtures.ts';
import { listTracks, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { seededRandom } from '../../core/random.ts';
import type { Folder } from '../../storage/folder.ts';
import { writeLabels } from '../learning/project.fixtures.ts';
import { addAnnotator, annotatorFolder } from '../team/annotators.ts';

export const RATERS = ['Rater A', 'Rater B', 'Rater C'];

/** Simulated annotators, who each see the true bouts of these recordings a little differently. */
export async function addSimulatedRaters(
  folder: Folder,
  truths: ReadonlyMap<string, Tracks>,
  frames: number,
): Promise<void> {
  const random = seededRandom(11);
  for (const [r, name] of RATERS.entries()) {
    await addAnnotator(folder, name);
    for (const [id, truth] of truths) {
      const seen = listTracks(truth).map((own) => ({
        ...own,
        track: blurred(own.track, frames, random, 4 + 3 * r, 0.05),
      }));
      await writeLabels(annotatorFolder(folder, name), id, frames, { tracks: toTracks(seen) });
    }
  }
}
