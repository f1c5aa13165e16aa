import { filterTrack, runsOfStates, trackOfRuns } from '../../core/bouts/filter.ts';
import { correctTracks } from '../../core/labels/corrections.ts';
import { listTracks, toTracks, trackOf, withTracks } from '../../core/labels/labels.ts';
import { meanProbability } from '../../core/tracks/prediction.ts';
import { paintAll } from '../../core/tracks/track.ts';
import { readLabels } from '../labels/recovery.ts';
import { filtersOf } from '../predictions/filters.ts';
import { readPredictions } from '../predictions/read.ts';
import { rule } from '../rules/source.ts';
import { ruleNames } from '../rules/stored.ts';
import type { SourceInfo, SourceKind } from './source.ts';

const only = (source: SourceInfo) => () => Promise.resolve([source]);

export const manual: SourceKind = {
  list: only({ id: 'manual', name: 'Labels', byPeople: true }),
  async read({ folder }, { id }) {
    const { tracks, corrections } = await readLabels(folder, id);
    return { tracks: correctTracks(tracks, corrections) };
  },
};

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
    return {
      tracks,
      predictions,
      confidence(behavior, subject, bout) {
        const prediction = predictions.get(behavior)?.get(subject);
        return prediction ? meanProbability(prediction, bout) : NaN;
      },
    };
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

const REVIEWED = { id: 'reviewed', name: 'Predictions, reviewed', byPeople: false };
const REVIEWED_RULES = { id: 'reviewed:rule', name: 'All rules, reviewed', byPeople: false };

/** People's labels and verdicts where there are any, and elsewhere the filtered predictions or the rules' bouts. */
export const reviewed: SourceKind = {
  list: (project) => Promise.resolve(ruleNames(project).length > 0 ? [REVIEWED, REVIEWED_RULES] : [REVIEWED]),
  async read(project, recording, request) {
    const ofRules = request.argument === 'rule';
    const [predicted, labeled] = await Promise.all(
      [ofRules ? rule : filtered, manual].map((kind) => kind.read(project, recording, { ...request, argument: '' })),
    );
    const overruled = listTracks(labeled.tracks)
      .filter(({ behavior }) => !ofRules || ruleNames(project).includes(behavior))
      .map(({ behavior, subject, track }) => ({
        behavior,
        subject,
        track: paintAll([...trackOf(predicted.tracks, behavior, subject), ...track]),
      }));
    return { ...predicted, tracks: withTracks(predicted.tracks, overruled) };
  },
};
