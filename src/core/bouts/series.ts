import { groupBy } from '../collections.ts';
import { animalsOf, type Subject } from '../tracks/subject.ts';
import { type Placement, placeVideo } from './experiment.ts';
import type { Run } from './filter.ts';
import { linkIdentities, UNLINKED, type VideoAnimals } from './link-identities.ts';
import type { Measures } from './measures.ts';

export interface SubjectRuns {
  subject: Subject;
  runs: readonly Run[];
  measures?: Measures;
}

/** One behavior in one video. */
export interface VideoRuns {
  name: string;
  fps: number;
  /** Its id in a project, for finding the way back from a number to its bouts. */
  recording?: string;
  centers?: VideoAnimals['centers'];
  subjects: readonly SubjectRuns[];
}

/** The runs of one subject in one video, placed in their experiment: what both tables are made from. */
export interface Series extends SubjectRuns, Placement {
  video: string;
  fps: number;
  recording?: string;
  /** Of the subject's animals, across the experiment; UNLINKED where that is not known. */
  identities: readonly number[];
}

/**
 * How the animals of an experiment's videos are matched: by the tracker's embeddings, by their numbers, or not at all,
 * which makes each video an experiment of its own.
 */
export type Linking = 'appearance' | 'number' | 'none';

/** The scene has no animal, and stands in the tables as animal 0. */
export const animalsInTable = (subject: Subject): number[] => (subject === 'scene' ? [0] : animalsOf(subject));

function identitiesIn(videos: readonly VideoRuns[], linking: Linking): number[][] {
  const animals = videos.map(({ subjects, centers }) => ({
    count: subjects.reduce((count, { subject }) => Math.max(count, ...animalsInTable(subject).map((a) => a + 1)), 0),
    centers,
  }));
  if (videos.length > 1 && linking === 'appearance') return linkIdentities(animals);
  // JABS's tables count the animals of a lone video from 1, and linked ones from 0.
  const first = videos.length === 1 ? 1 : 0;
  return animals.map(({ count }) => Array.from({ length: count }, (_, animal) => first + animal));
}

/** By experiment, time and subject. */
export function toSeries(videos: readonly VideoRuns[], linking: Linking = 'appearance'): Series[] {
  const placed = videos.map((video) => ({
    ...video,
    ...placeVideo(video.name),
    ...(linking === 'none' && { experiment: video.name }),
  }));
  return [...groupBy(placed, ({ experiment }) => experiment).values()].flatMap((members) => {
    const identities = identitiesIn(
      members.sort((a, b) => a.time - b.time),
      linking,
    );
    return members.flatMap(({ name, fps, recording, experiment, time, subjects }, video) =>
      subjects.map((runs) => ({
        ...runs,
        video: name,
        fps,
        recording,
        experiment,
        time,
        identities: animalsInTable(runs.subject).map((animal) => identities[video][animal] ?? UNLINKED),
      })),
    );
  });
}
