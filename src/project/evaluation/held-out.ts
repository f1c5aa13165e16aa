import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { KeypointMapping } from '../../core/learn/check-fit.ts';
import type { Decoded } from '../../core/learn/decoding.ts';
import { type FoldModels, predictHeldOut } from '../../core/learn/fold-models.ts';
import { membersOf } from '../../core/learn/groups.ts';
import { columnMover, labsOf, modelOfLab } from '../../core/learn/labs.ts';
import type { Model } from '../../core/learn/model.ts';
import { offerOf } from '../../core/features/jabs/description.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { parseModel } from '../../formats/onnx/model-file.ts';
import { readLabels } from '../labels/recovery.ts';
import { ByteCache } from '../learning/byte-cache.ts';
import { mappingFor, refuseMisfit } from '../learning/classify.ts';
import { readFolds } from '../learning/fold-files.ts';
import { tagsOf } from '../learning/tags.ts';
import { readVersion } from '../learning/versions.ts';
import { poseRef, type Workbench } from '../learning/workbench.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';

export interface ScoredModel {
  model: Model;
  /** Missing where it is not known what the model learned from. */
  folds?: FoldModels[];
  mapping?: KeypointMapping;
  /** Differs between any two models. */
  key: string;
  /** Set for one lab's part of a file that holds a model for each. */
  lab?: { tag: string; value: string };
}

// The Models screen asks again for each choice of smoothing, and a source is asked once per recording.
const models = new ByteCache<ScoredModel>(2, () => 1);
const answers = new ByteCache<Decoded[]>(256 * 2 ** 20, (all) => 5 * all.length * all[0].states.length);

export function openVersion({ folder }: Project, version: ModelVersion): Promise<ScoredModel> {
  const key = JSON.stringify([version.hash, version.created, version.mapping]);
  return models.get(key, async () => {
    const [file, folds] = await Promise.all([readVersion(folder, version), readFolds(folder, version)]);
    return { model: parseModel(file.bytes, file.name), folds, mapping: new Map(version.mapping), key };
  });
}

/** Whether the part is for this recording: always, unless it is another lab's. */
export const isFor = ({ lab }: ScoredModel, project: Project, id: string): boolean =>
  !lab || tagsOf(project, findRecording(project, id)).get(lab.tag) === lab.value;

function labOf({ model, folds, key, ...rest }: ScoredModel, tag: string, value: string): ScoredModel {
  const move = columnMover(model, value, 'own');
  return {
    ...rest,
    model: modelOfLab(model, value),
    folds: folds?.flatMap((own, i) =>
      model.behaviors[i].lab === value ? { ...own, predictors: own.predictors.map(move) } : [],
    ),
    key: `${key} ${value}`,
    lab: { tag, value },
  };
}

/** The model cut into its labs, their exclusive groups, and their behaviors that are in none. */
export function partsOf(whole: ScoredModel): ScoredModel[] {
  const { model, folds, key } = whole;
  const joined = labsOf(model);
  if (joined) return joined.labs.flatMap(({ lab }) => partsOf(labOf(whole, joined.tag, lab)));
  return model.behaviors.flatMap((own, first) => {
    const members = membersOf(model.behaviors, own);
    if (members[0] !== first) return [];
    const behaviors = members.map((i) => model.behaviors[i]);
    return {
      ...whole,
      model: { ...model, behaviors },
      folds: folds && members.map((i) => folds[i]),
      key: `${key} ${first}`,
    };
  });
}

const NOTHING_LEARNED: FoldModels = { predictors: [], decoders: [], learned: [] };

/** One part's answers for one subject, before any HMM. They are shared, so do not change them. */
export async function heldOutAnswers(
  project: Project,
  bench: Workbench,
  part: ScoredModel,
  { id, fps, subject }: Pick<SourceRecording, 'id' | 'fps'> & { subject: Subject },
  job: Job = {},
): Promise<Decoded[]> {
  const { model, folds = model.behaviors.map(() => NOTHING_LEARNED) } = part;
  const { corrections } = await readLabels(project.folder, id);
  const { cmPerPixel, landmarks } = settingsOf(project.settings, id);
  const ref = {
    ...(await poseRef(project.folder, findRecording(project, id), corrections)),
    setup: { cmPerPixel, landmarks },
  };
  const key = JSON.stringify([part.key, ref, fps, subject]);
  const compute = async () => {
    const pose = await bench.poseFor(ref, model.features, [subject], job);
    const mapping = mappingFor(part, pose);
    refuseMisfit(ref.files.pose, model, { ...pose, offer: offerOf(pose) }, mapping);
    return predictHeldOut(model, folds, { recording: id, subject, pose, fps, mapping }, job);
  };
  return answers.get(key, compute).catch((error: unknown) => {
    // The work may have been begun by another job, which has since been cancelled.
    if (isCancellation(error) && !job.signal?.aborted) return answers.get(key, compute);
    throw error;
  });
}
