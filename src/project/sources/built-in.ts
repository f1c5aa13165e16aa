import { filterTrack, runsOfStates, trackOfRuns } from '../../core/bouts/filter.ts';
import { correctTracks } from '../../core/labels/corrections.ts';
import { listTracks, toTracks, type Tracks, withTracks } from '../../core/labels/labels.ts';
import { meanProbability, type Predictions } from '../../core/tracks/prediction.ts';
import { readLabels } from '../labels/recovery.ts';
import { filtersOf } from '../predictions/filters.ts';
import { readPredictions } from '../predictions/read.ts';
import type { SourceInfo, SourceKind, SourceTracks } from './source.ts';

const only = (source: SourceInfo) => () => Promise.resolve([source]);

export const manual: SourceKind = {
  list: only({ id: 'manual', name: 'Labels', byPeople: true }),
  async read({ folder }, { id }) {
    const { tracks, corrections } = await readLabels(folder, id);
    return { tracks: correctTracks(tracks, corrections) };
  },
};

/** Tracks whose bouts have the mean probability of their frames as their confidence. */
export function withPredictions(tracks: Tracks, predictions: Predictions): SourceTracks {
  return {
    tracks,
    predictions,
    confidence(behavior, subject, bout) {
      const prediction = predictions.get(behavior)?.get(subject);
      return prediction ? meanProbability(prediction, bout) : NaN;
    },
  };
}

export const model: SourceKind = {
  list: only({ id: 'model', name: 'Predictions, raw', byPeople: false }),
  async read(project, { id }, { behaviors, tracksOnly }) {
    const predictions = await readPredictions(project, id, tracksOnly);
    const wanted = [...predictions].filter(([behavior]) => behaviors?.includes(behavior) ?? true);
    const tracks = toTracks(
      wanted.flatMap(([behavior, bySubject]) =>
        [...bySubject].map(([subject, { states }]) => ({
          behavior,
          subject,
          track: trackOfRuns(runsOfStates(states)),
        })),
      ),
    );
    return withPredictions(tracks, predictions);
  },
};

/** The model's bouts after each behavior's bout filter. */
export const filtered: SourceKind = {
  list: only({ id: 'filtered', name: 'Predictions, filtered', byPeople: false }),
  async read(project, recording, request) {
    const raw = await model.read(project, recording, request);
    const filters = filtersOf(project, recording.fps);
    const changed = listTracks(raw.tracks).flatMap(({ behavior, subject, track }) => {
      const filter = filters.get(behavior);
      const frames = raw.predictions?.get(behavior)?.get(subject)?.states.length ?? recording.frames;
      return filter ? { behavior, subject, track: filterTrack(track, frames, filter) } : [];
    });
    return { ...raw, tracks: withTracks(raw.tracks, changed) };
  },
};
