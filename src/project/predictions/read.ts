import { type ByteSource, memorySource } from '../../core/bytes.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import { joinMutualPredictions } from '../../core/pairs/mutual-predictions.ts';
import { type Predictions, recorrectPredictions } from '../../core/tracks/prediction.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { readPairPredictions } from '../../formats/boutline/predictions.ts';
import { type PredictionFile, readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import type { Folder } from '../../storage/folder.ts';
import { behaviorsIn, listBehaviors } from '../behaviors.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { listVersions } from '../learning/model-index.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';
import { type BySubject, fromJabsArrays } from './layout.ts';
import { oldLayoutFinder, pairsPath } from './paths.ts';
import { APP_NAME } from './write.ts';

const JABS_THRESHOLD = 0.5;

/** A file may hold a behavior both on its own and as one class of several. The later prediction counts. */
function behaviorIn(file: PredictionFile, name: string, versions: readonly ModelVersion[]): BySubject | undefined {
  const alone = file.behaviors.get(safeName(name));
  const among = [...file.behaviors.values()].find(({ classNames }) => classNames && classNames.indexOf(name) > 0);
  if (among && !(alone && alone.date >= among.date))
    return fromJabsArrays(among, file, { wanted: among.classNames?.indexOf(name) });
  if (!alone || alone.classNames) return undefined;
  const model = versions.find(({ hash }) => hash === alone.classifierHash);
  const threshold = alone.appVersion.startsWith(APP_NAME)
    ? model?.behaviors.find((behavior) => behavior.name === name && !behavior.lab)?.decoding.threshold
    : JABS_THRESHOLD;
  return fromJabsArrays(alone, file, { threshold });
}

/** HDF5 asks for a file piece by piece, and in a browser each piece takes as long as most of a megabyte. */
const READ_WHOLE_BYTES = 16 << 20;

async function readAnimalsFile(folder: Folder, path: string, statesOnly: boolean): Promise<PredictionFile | null> {
  const stat = await folder.stat(path);
  if (!stat) return null;
  const read = (source: ByteSource) => readJabsPredictions(source, statesOnly);
  const bytes = stat.size <= READ_WHOLE_BYTES ? await folder.read(path) : null;
  return bytes ? read(memorySource(path, bytes)) : withSource(folder, path, read);
}

/** A recording's saved predictions, under the corrected identities. `statesOnly` may leave probabilities NaN. */
export async function readPredictions(project: Project, id: string, statesOnly = false): Promise<Predictions> {
  const { folder } = project;
  const [file, pairs, { tracks, corrections }, versions, findOld] = await Promise.all([
    readAnimalsFile(folder, paths.predictions(id), statesOnly),
    folder.stat(pairsPath(id)).then((is) => is && withSource(folder, pairsPath(id), readPairPredictions)),
    readLabels(folder, id),
    // The list of models only adds thresholds, so the predictions can do without it.
    listVersions(folder).catch(() => []),
    oldLayoutFinder(project),
  ]);
  const readOld = async (name: string) => {
    const path = await findOld(name, id);
    const old = path === undefined ? undefined : await withSource(folder, path, readJabsPredictions);
    const [only] = old?.behaviors.values() ?? [];
    return old && only && fromJabsArrays(only, old, { threshold: JABS_THRESHOLD });
  };

  const predictions = new Map<string, BySubject>();
  for (const { name, subject } of listBehaviors(project, behaviorsIn(tracks))) {
    if (nameProblem(name, [])) continue;
    const stored =
      subject === 'pair' ? pairs?.get(name) : ((file && behaviorIn(file, name, versions)) ?? (await readOld(name)));
    if (stored) predictions.set(name, stored);
  }
  return joinMutualPredictions(recorrectPredictions(predictions, [], corrections), project.settings.behaviors);
}
