import { listTracks, trackOf, withTracks } from '../../core/labels/labels.ts';
import { paintAll } from '../../core/tracks/track.ts';
import { rule } from '../rules/source.ts';
import { ruleNames } from '../rules/stored.ts';
import { filtered, manual } from './built-in.ts';
import type { SourceKind } from './source.ts';

/** Reads people's labels and verdicts where there are any, and elsewhere what `source` says. */
export function reviewedOver(source: Pick<SourceKind, 'read' | 'behaviors'>): SourceKind['read'] {
  return async (project, recording, request) => {
    const [proposed, labeled] = await Promise.all(
      [source, manual].map((kind) => kind.read(project, recording, { ...request, argument: '' })),
    );
    const covered = source.behaviors?.(project);
    const overruled = listTracks(labeled.tracks)
      .filter(({ behavior }) => covered?.includes(behavior) ?? true)
      .map(({ behavior, subject, track }) => ({
        behavior,
        subject,
        track: paintAll([...trackOf(proposed.tracks, behavior, subject), ...track]),
      }));
    return { ...proposed, tracks: withTracks(proposed.tracks, overruled) };
  };
}

const PREDICTIONS = { id: 'reviewed', name: 'Predictions, reviewed', byPeople: false };
const RULES = { id: 'reviewed:rule', name: 'All rules, reviewed', byPeople: false };

export const reviewed: SourceKind = {
  list: (project) => Promise.resolve(ruleNames(project).length > 0 ? [PREDICTIONS, RULES] : [PREDICTIONS]),
  read: (project, recording, request) =>
    reviewedOver(request.argument === 'rule' ? rule : filtered)(project, recording, request),
};
