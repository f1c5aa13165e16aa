import { NO_STATE } from '../../core/arena/names.ts';
import { InputError } from '../../core/errors.ts';
import { type NamedTrack, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { fromFrameStates } from '../../core/tracks/track.ts';
import type { Project } from '../project.ts';
import type { SourceRecording, SourceRequest } from '../sources/source.ts';
import type { Catalog } from './catalog.ts';
import { clustersFor, wholeTrial } from './clusters.ts';
import { untrimmed } from './preview.ts';
import { loadPlanFile } from './stored.ts';
import { Study } from './study.ts';

/** What is true or false is a behavior of its name, and each state is one called "zone: center". */
function behaviorsOf(catalog: Catalog): { behavior: string; series: string; state: number }[] {
  return catalog.names.flatMap((series) => {
    const { kind, labels = [], from } = catalog.series(series);
    if (kind === 'boolean') return from === 'outside' ? [] : { behavior: series, series, state: 1 };
    return labels.flatMap((label, state) =>
      label === NO_STATE ? [] : { behavior: `${series}: ${label}`, series, state },
    );
  });
}

export async function planTracks(project: Project, { id }: SourceRecording, request: SourceRequest): Promise<Tracks> {
  const file = await loadPlanFile(project, request.argument);
  try {
    const study = await Study.open(project, { plan: file.plan });
    const wanted = behaviorsOf(study.catalog).filter(({ behavior }) => request.behaviors?.includes(behavior) ?? true);
    if (wanted.length === 0 || !study.ids.includes(id)) return new Map();
    const needsClusters = wanted.some(({ series }) => study.catalog.series(series).external);
    const clusters = needsClusters ? await clustersFor(study, {}) : undefined;
    const tracks: NamedTrack[] = [];
    study.problems.clear();
    await study.alone(id, async () => {
      for (const member of await study.membersOf(id)) {
        const trial = await wholeTrial(study, member, clusters);
        for (const { behavior, series, state } of wanted) {
          const { values } = untrimmed(trial, trial.series(series));
          const states = new Int8Array(values.length).map((_, i) => (values[i] < 0 ? -1 : +(values[i] === state)));
          tracks.push({ behavior, subject: animalSubject(member.animal), track: fromFrameStates(states) });
        }
      }
    });
    if (study.problems.size > 0) throw new InputError([...study.problems].join(' '));
    return toTracks(tracks);
  } catch (error) {
    throw file.locate(error);
  }
}
