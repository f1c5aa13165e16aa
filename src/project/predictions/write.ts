import manifest from '../../../package.json' with { type: 'json' };
import { type ByteSource, memorySource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Predictions } from '../../core/tracks/prediction.ts';
import { kindOf, type SubjectKind } from '../../core/tracks/subject.ts';
import { readPairClassifiers, readPairPredictions, writePairPredictions } from '../../formats/boutline/predictions.ts';
import { predictionDate, updateJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import type { Folder } from '../../storage/folder.ts';
import { retryOnChange } from '../files.ts';
import { type Filters, postprocess } from './filters.ts';
import { toJabsArrays } from './layout.ts';

export const APP_NAME = 'Boutline';

/** What predictions were made from. `pose` is under the file's own identities. */
interface Provenance {
  pose: Pose;
  poseFile: string;
  poseHash: string;
  classifierFile: string;
  classifierHash: string;
}

/** Changes a file that is not JSON, without overwriting what someone else wrote meanwhile. */
export function rewrite(
  folder: Folder,
  path: string,
  change: (existing: ByteSource | null) => Promise<Uint8Array | undefined>,
): Promise<void> {
  return retryOnChange(async () => {
    const expected = await folder.read(path);
    const bytes = await change(expected && memorySource(path, expected));
    if (bytes) await folder.write(path, bytes, { expected });
  });
}

export function identityToTrack({ animals, frames, jabs }: Pose): Int32Array | undefined {
  if (jabs?.version !== 3) return undefined;
  const tracks = new Int32Array(animals.length * frames).fill(-1);
  animals.forEach(({ trackIds = [] }, animal) => tracks.set(trackIds, animal * frames));
  return tracks;
}

const ofKind = (predictions: Predictions, kind: SubjectKind) =>
  [...predictions].filter(([, bySubject]) => [...bySubject.keys()].some((subject) => kindOf(subject) === kind));

/**
 * Writes predictions that are under the pose file's own identities: those of animals in JABS's layout, and those of
 * pairs in ours. Other behaviors in the files are kept. Returns the paths that were written.
 */
export async function writePredictions(
  folder: Folder,
  files: { animals: string; pairs: string },
  predictions: Predictions,
  { pose, poseFile, poseHash, ...classifier }: Provenance,
  filters: Filters = new Map(),
): Promise<string[]> {
  const [animals, pairs] = [ofKind(predictions, 'animal'), ofKind(predictions, 'pair')];
  if (animals.length > 0) {
    const size = { animals: pose.animals.length, frames: pose.frames };
    const header = { ...size, poseFile, poseHash, externalIds: pose.jabs?.externalIds };
    const common = {
      ...classifier,
      identityToTrack: identityToTrack(pose),
      appVersion: `${APP_NAME} ${manifest.version}`,
      date: predictionDate(new Date()),
    };
    const set = new Map(
      animals.map(([name, own]) => {
        const arrays = toJabsArrays(own, size);
        const postprocessed = postprocess(arrays.predictedClass, size.frames, filters.get(name));
        return [safeName(name), { ...common, ...arrays, postprocessed }];
      }),
    );
    if (set.size < animals.length)
      throw fileError(
        files.animals,
        'two behaviors differ only in signs or spaces, and would share a name in it. Rename one.',
      );
    await rewrite(folder, files.animals, (existing) => updateJabsPredictions(existing, header, set));
  }
  if (pairs.length > 0) {
    await rewrite(folder, files.pairs, async (existing) => {
      const kept = existing ? await readPairPredictions(existing) : [];
      const classifiers = new Map(existing ? await readPairClassifiers(existing) : []);
      for (const [name] of pairs) classifiers.set(name, classifier.classifierHash);
      return writePairPredictions(new Map([...kept, ...pairs]), classifiers);
    });
  }
  return [...(animals.length > 0 ? [files.animals] : []), ...(pairs.length > 0 ? [files.pairs] : [])];
}
