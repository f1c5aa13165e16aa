import { InputError } from '../../core/errors.ts';
import { type Correction, correctTracks, fileAnimalAt, invertCorrections } from '../../core/labels/corrections.ts';
import { sameCorrections, shownAnimalAt } from '../../core/labels/corrections.ts';
import { type NamedTrack, toTracks } from '../../core/labels/labels.ts';
import { type Interval, runsOf, subtract } from '../../core/tracks/interval.ts';
import { animalsOf, animalSubject } from '../../core/tracks/subject.ts';
import { fromFrameStates, toTrack, type Track } from '../../core/tracks/track.ts';
import { readLabels } from '../labels/recovery.ts';
import type { Project } from '../project.ts';
import type { SourceRecording, SourceRequest, SourceTracks } from '../sources/source.ts';
import { type LastRecording, type MemberPoints, needLastMap, type OpenMap, type SeriesFrames } from './last-map.ts';

export const [DORMANT, MICRO_ACTIVITY] = ['Dormant', 'Micro-activity'];

/** The labels before it are inactive, moving and noise. */
export const FIRST_BEHAVIOR = 3;

export interface OwnTrack {
  behavior: string;
  track: Track;
}

export const trackOf = (bouts: readonly Interval[], known: readonly Interval[]): Track =>
  toTrack([
    ...bouts.map((bout) => ({ ...bout, present: true })),
    ...subtract(known, bouts).map((rest) => ({ ...rest, present: false })),
  ]);

/** An aroused animal shows no micro-activity, by its definition. */
export function stateTracks({ dormancy, activity }: Pick<SeriesFrames, 'dormancy' | 'activity'>): OwnTrack[] {
  const active = activity?.map((state, at) => (dormancy?.[at] === 0 ? 0 : state));
  return [
    ...(dormancy ? [{ behavior: DORMANT, track: fromFrameStates(dormancy) }] : []),
    ...(active ? [{ behavior: MICRO_ACTIVITY, track: fromFrameStates(active) }] : []),
  ];
}

export function voteTracks(names: readonly string[], { votes }: SeriesFrames): OwnTrack[] {
  if (!votes) return [];
  const known = subtract([{ start: 0, end: votes.labels.length }], runsOf(votes.labels, -1));
  return names
    .map((behavior, label) => ({ behavior, track: trackOf(runsOf(votes.labels, label), known) }))
    .slice(FIRST_BEHAVIOR);
}

export function clusterBouts({ frames, cluster }: MemberPoints, count: number): Interval[][] {
  const bouts = Array.from({ length: count }, (): { start: number; end: number }[] => []);
  cluster.forEach((id, i) => {
    const last = bouts[id]?.at(-1);
    if (last?.end === frames[i]) last.end++;
    else bouts[id]?.push({ start: frames[i], end: frames[i] + 1 });
  });
  return bouts;
}

async function clusterTracks(last: OpenMap, series: number, { known }: SeriesFrames, wanted?: readonly string[]) {
  const tracks: OwnTrack[] = [];
  const seen = runsOf(known, 1);
  for (const [view, { members, clusters }] of last.views.entries()) {
    if (!members.includes(series)) continue;
    const bouts = clusterBouts(await last.points(view, series), clusters.length);
    for (const { id, name } of clusters)
      if (wanted?.includes(name) ?? true) tracks.push({ behavior: name, track: trackOf(bouts[id], seen) });
  }
  return tracks;
}

/** Identities may have been corrected since the map was made. What it found stays with the body. */
export async function identitiesOf({ folder }: Project, { id, corrections: then }: LastRecording) {
  const now: readonly Correction[] = (await readLabels(folder, id)).corrections;
  return {
    now,
    changed: !sameCorrections(then, now),
    shownNow: (animal: number, frame: number) => shownAnimalAt(now, fileAnimalAt(then, animal, frame), frame),
    shownThen: (animal: number, frame: number) => shownAnimalAt(then, fileAnimalAt(now, animal, frame), frame),
  };
}

export async function mapTracks(
  project: Project,
  { id }: SourceRecording,
  request: SourceRequest,
): Promise<SourceTracks> {
  const { argument, behaviors } = request;
  if (!['states', 'clusters', 'votes'].includes(argument))
    throw new InputError(`There is no source “map:${argument}”.`);
  const last = await needLastMap(project);
  const recording = last.recordings.find((own) => own.id === id);
  if (!recording) return { tracks: new Map() };
  const named: NamedTrack[] = [];
  const scores = new Map<number, Float32Array | undefined>();
  for (const [series, { recording: at, animal }] of last.series.entries()) {
    if (last.recordings[at] !== recording) continue;
    const frames = await last.frames(series);
    const own =
      argument === 'clusters'
        ? await clusterTracks(last, series, frames, behaviors)
        : argument === 'votes'
          ? voteTracks(last.names, frames)
          : stateTracks(frames);
    named.push(...own.map((one) => ({ ...one, subject: animalSubject(animal) })));
    scores.set(animal, frames.votes?.scores);
  }
  const { now, changed, shownThen } = await identitiesOf(project, recording);
  const made = toTracks(named);
  const tracks = changed ? correctTracks(correctTracks(made, invertCorrections(recording.corrections)), now) : made;
  if (argument !== 'votes') return { tracks };
  return {
    tracks,
    confidence(_, subject, { start, end }) {
      let sum = 0;
      const [animal] = animalsOf(subject);
      for (let at = start; at < end; at++) sum += scores.get(changed ? shownThen(animal, at) : animal)?.[at] ?? NaN;
      return sum / (end - start);
    },
  };
}
