import type { BoutRef } from '../bouts/bout.ts';
import { clockSeconds, type Placement, placeVideo } from '../bouts/experiment.ts';
import type { DailyRow, Sample, Samples } from './daily.ts';
import { groupOf } from './groups.ts';
import { checkRows, countTracks, rangeOf } from './periods.ts';
import { boutsAt, type ScoredRecording } from './scored.ts';
import { framesIn } from './spans.ts';

export const START_TAG = 'start';
const EXPERIMENT_TAG = 'experiment';

/** Minutes that a day divides into, so that bins start at the same times on every day. */
export const suitsDay = (minutes: number): boolean => Number.isInteger(minutes) && minutes > 0 && 1440 % minutes === 0;

/** "2024-03-05 18:30", with or without seconds. The year comes first, so that nothing is ambiguous. */
export function parseStart(text: string): number | undefined {
  const match = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)[ T_]+(\d\d?)[-:](\d\d)(?:[-:](\d\d(?:\.\d+)?))?$/.exec(text.trim());
  return match ? clockSeconds([1, 2, 3, 4, 5, 6].map((part) => Number(match.at(part) ?? 0))) : undefined;
}

const tagOf = ({ tags }: ScoredRecording, wanted: string) =>
  [...tags].find(([name]) => name.toLowerCase() === wanted)?.[1];

/** Tags overrule the name. Without a time in their names, the recordings of one folder form an experiment. */
export function placeRecording(recording: ScoredRecording): Placement | undefined {
  const named = placeVideo(recording.id);
  const isDated = named.experiment !== recording.id;
  const start = tagOf(recording, START_TAG);
  const time = start ? parseStart(start) : isDated ? named.time : undefined;
  const folder = recording.id.slice(0, recording.id.lastIndexOf('/') + 1);
  const experiment = tagOf(recording, EXPERIMENT_TAG) || (isDated ? named.experiment : folder);
  return time === undefined ? undefined : { experiment, time };
}

/** Cuts recordings at the clock's bins. Those without a start time are left out, and listed. */
export function samplesOf(
  recordings: readonly ScoredRecording[],
  binSeconds: number,
  tag?: string,
): Samples & { undated: string[] } {
  const samples: Sample[] = [];
  const undated: string[] = [];
  checkRows(recordings.reduce((sum, one) => sum + countTracks(one) * Math.ceil(one.frames / one.fps / binSeconds), 0));
  for (const recording of recordings) {
    const placement = placeRecording(recording);
    if (!placement) {
      undated.push(recording.id);
      continue;
    }
    const { experiment, time: start } = placement;
    const { fps, frames } = recording;
    const group = groupOf(recording, tag);
    for (let time = binSeconds * Math.floor(start / binSeconds); time - start < frames / fps; time += binSeconds) {
      const range = rangeOf(recording, time - start, time + binSeconds - start);
      for (const subject of recording.subjects) {
        for (const track of subject.tracks.filter(({ isPoint, onlyBouts }) => !isPoint && !onlyBouts)) {
          samples.push({
            behavior: track.behavior,
            experiment,
            subject: subject.name,
            group,
            time,
            present: framesIn(track.bouts, range) / fps,
            observed: Math.round(1e6 * (range.end - range.start - framesIn(track.unknown, range))) / 1e6 / fps,
            origin: { place: { recording, subject, range }, track },
          });
        }
      }
    }
  }
  return { samples, binSeconds, undated };
}

export const boutsOfRows = (rows: readonly DailyRow[]): BoutRef[] =>
  rows.flatMap(({ samples }) => samples.flatMap(({ origin }) => (origin ? boutsAt(origin.place, origin.track) : [])));
