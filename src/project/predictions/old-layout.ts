import { InputError } from '../../core/errors.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Predictions } from '../../core/tracks/prediction.ts';
import { writeOldJabsPredictions } from '../../formats/jabs/predictions.ts';
import { oldSafeName } from '../../formats/jabs/safe-name.ts';
import type { Folder } from '../../storage/folder.ts';
import { toJabsArrays } from './layout.ts';
import { identityToTrack } from './write.ts';

/** Other trackers' poses have lasting identities, as JABS's have from this version on. */
const OTHER_POSES_VERSION = 4;

/** Writes `<behavior>/<stem>.h5` for each behavior, as JABS did before 0.18, and returns those paths. */
export async function writeOldLayout(folder: Folder, stem: string, predictions: Predictions, pose: Pose) {
  const size = { animals: pose.animals.length, frames: pose.frames };
  const byFolder = new Map([...predictions].map(([name, bySubject]) => [oldSafeName(name), bySubject]));
  if (byFolder.size < predictions.size || byFolder.has(''))
    throw new InputError(
      'The old layout names folders by the ASCII letters and digits of behaviors, which do not tell these apart. ' +
        'Rename the behaviors, or use the current layout.',
    );
  const paths = [];
  for (const [name, bySubject] of byFolder) {
    const arrays = { ...toJabsArrays(bySubject, size), identityToTrack: identityToTrack(pose) };
    const path = `${name}/${stem}.h5`;
    await folder.write(path, await writeOldJabsPredictions(size, arrays, pose.jabs?.version ?? OTHER_POSES_VERSION));
    paths.push(path);
  }
  return paths;
}
