import { sameJson } from '../../core/collections.ts';
import { describeJabs, type JabsDescription, joinJabs } from '../../core/features/jabs/description.ts';
import { checkJabsOffer, NEEDS } from '../../core/features/jabs/jabs.ts';
import { findKeypoints } from '../../core/features/jabs/scene.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import type { BehaviorModel, Model } from '../../core/learn/model.ts';
import { remapColumns } from '../../core/learn/predictor.ts';
import type { LabeledRecording, TrainingBehavior, TrainingOptions } from '../../core/learn/training/inputs.ts';
import type { Training } from '../../core/learn/training/train.ts';
import type { Opened } from '../learning/workshop.ts';
import { jabsVideoName, type Project } from '../project.ts';
import { naming } from './naming.ts';
import { jabsSettingsOf, videoGroupOf } from './settings.ts';

type Recording = LabeledRecording & { opened: Opened };

/** Behaviors that are trained together, on the same features. */
interface JabsSet {
  behaviors: TrainingBehavior[];
  features: JabsDescription;
}

function describeFor(project: Project, name: string, poses: Opened[], warn: (message: string) => void) {
  const offers = poses.map(({ offer }) => offer);
  const chosen = jabsSettingsOf(project, name, offers);
  const features = describeJabs(offers, chosen);
  for (const { ref, offer } of poses) naming(ref.files.pose, () => checkJabsOffer(features, offer));
  // Lixits given as one point are no reason to speak up: no setting asks for three.
  for (const extra of chosen.extras.filter((own) => own !== 'lixitAngles')) {
    const lacking = poses.find(({ offer }) => !offer.extras.includes(extra))?.ref.files.pose;
    if (lacking) warn(`"${name}" is trained without the features that need ${NEEDS[extra]}, which ${lacking} lacks.`);
  }
  return features;
}

/** Sorts behaviors by the features that their settings in `jabs/project.json` ask for and their poses allow. */
export function jabsSetsOf(
  project: Project,
  behaviors: readonly TrainingBehavior[],
  recordings: readonly Recording[],
  warn: (message: string) => void,
): JabsSet[] {
  for (const { opened } of recordings) naming(opened.ref.files.pose, () => findKeypoints(opened));
  const sets: JabsSet[] = [];
  for (const behavior of behaviors) {
    const { name, group } = behavior;
    const members = behaviors.filter((own) => own === behavior || (group !== undefined && own.group === group));
    const labeled = recordings.filter(({ tracks, pseudoTracks = [] }) =>
      [...tracks, ...pseudoTracks].some((own) => own.track.length > 0 && members.some((m) => m.name === own.behavior)),
    );
    const poses = labeled.map(({ opened }) => opened);
    const features = describeFor(project, name, poses, warn);
    const leader = members[0];
    const set = sets.find((own) =>
      leader === behavior ? sameJson(own.features, features) : own.behaviors.includes(leader),
    );
    if (set && !sameJson(set.features, features))
      warn(`"${name}" is trained on the features of "${leader.name}", since the two exclude each other.`);
    if (set) set.behaviors.push(behavior);
    else sets.push({ behaviors: [behavior], features });
  }
  return sets;
}

/** One model of several, in which each behavior reads the columns of its own set. Only jabs features can be joined. */
export function joinTrainings(trainings: readonly Training[]): Training {
  if (trainings.length === 1) return trainings[0];
  const models = trainings.map(({ model }) => model);
  const features = joinJabs(models.map((model) => model.features as JabsDescription));
  const behaviors: BehaviorModel[] = [];
  const folds: Training['folds'] = [];
  let offset = 0;
  for (const { model, folds: ownFolds } of trainings) {
    const moved = featureSetOf(model.features).columns.map((_, column) => offset + column);
    behaviors.push(...model.behaviors.map((own) => ({ ...own, predictor: remapColumns(own.predictor, moved) })));
    folds.push(
      ...ownFolds.map((own) => ({ ...own, predictors: own.predictors.map((fit) => remapColumns(fit, moved)) })),
    );
    offset += moved.length;
  }
  return {
    model: { ...models[0], features, units: featureSetOf(features).units, behaviors },
    heldOut: trainings.flatMap(({ heldOut }) => heldOut),
    folds,
    tuningLog: trainings.flatMap(({ tuningLog }) => tuningLog),
    undecoded: trainings.flatMap(({ undecoded = [] }) => undecoded),
  };
}

/** Other trackers write JABS's keypoints in lower case too, and a model must fit the poses that it learned from. */
export function spelledAs({ opened }: Recording, model: Model): Model {
  if (model.features.name !== 'jabs') return model;
  return { ...model, keypoints: findKeypoints(opened).map((index) => opened.keypoints[index]) };
}

const GROUP_TAG = 'cv_grouping';

/** Cross-validation as in JABS: one group at a time, where groups are what the project's `cv_grouping` says. */
export function leavingOneOut<Own extends Recording>(
  project: Project,
  recordings: Own[],
  options: TrainingOptions,
  leaveOneOut: number,
): { recordings: Own[]; options: TrainingOptions } {
  const videos = recordings.map(({ opened: { ref } }) => ref.files.video ?? jabsVideoName(ref.files));
  const groups = videos.map((video) => videoGroupOf(project, video));
  if (groups.includes(undefined)) return { recordings, options: { ...options, leaveOneOut, foldsBy: 'animal' } };
  if (sameJson(groups, videos)) return { recordings, options: { ...options, leaveOneOut, foldsBy: 'recording' } };
  return {
    recordings: recordings.map((own, i) => ({ ...own, tags: new Map([[GROUP_TAG, groups[i]!]]) })),
    options: { ...options, leaveOneOut, foldsBy: { tag: GROUP_TAG } },
  };
}
