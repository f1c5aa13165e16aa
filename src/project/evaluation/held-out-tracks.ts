import { runsOfStates, trackOfRuns } from '../../core/bouts/filter.ts';
import { toTracks } from '../../core/labels/labels.ts';
import { smoothGroups } from '../../core/learn/groups.ts';
import { subjectsOf } from '../../core/learn/subjects.ts';
import { meanProbability, type Prediction } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { listVersions } from '../learning/model-index.ts';
import { Workbench } from '../learning/workbench.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording, SourceTracks } from '../sources/source.ts';
import { isUnseen, jointStanding } from './coverage.ts';
import { heldOutAnswers, isFor, openVersion, partsOf } from './held-out.ts';

/** A behavior has no tracks in a recording that no fit of its model is new to. */
export async function readHeldOut(
  project: Project,
  recording: SourceRecording,
  behaviors?: readonly string[],
): Promise<SourceTracks> {
  const bench = new Workbench(project.folder);
  const predictions = new Map<string, Map<Subject, Prediction>>();
  const versions = findRecording(project, recording.id).pose ? await listVersions(project.folder) : [];
  for (const version of versions) {
    const wanted = version.currentFor.filter((name) => behaviors?.includes(name) ?? true);
    for (const part of wanted.length > 0 ? partsOf(await openVersion(project, version)) : []) {
      const { model, folds } = part;
      if (!folds || !isFor(part, project, recording.id) || !isUnseen(jointStanding(folds, recording.id))) continue;
      if (!model.behaviors.some(({ name }) => wanted.includes(name))) continue;
      for (const subject of subjectsOf(recording.animals.length, model.behaviors[0].subjects)) {
        const answers = await heldOutAnswers(project, bench, part, { ...recording, subject });
        smoothGroups(model.behaviors, answers, model.fps, recording.fps).forEach((answer, i) => {
          const { name } = model.behaviors[i];
          if (wanted.includes(name)) predictions.set(name, new Map(predictions.get(name)).set(subject, answer));
        });
      }
    }
  }
  const tracks = [...predictions].flatMap(([behavior, bySubject]) =>
    [...bySubject].map(([subject, { states }]) => ({ behavior, subject, track: trackOfRuns(runsOfStates(states)) })),
  );
  return {
    tracks: toTracks(tracks),
    predictions,
    confidence(behavior, subject, bout) {
      const prediction = predictions.get(behavior)?.get(subject);
      return prediction ? meanProbability(prediction, bout) : NaN;
    },
  };
}
