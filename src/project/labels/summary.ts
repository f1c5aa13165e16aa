import { correctTracks } from '../../core/labels/corrections.ts';
import { type Labels, listTracks } from '../../core/labels/labels.ts';
import { totalFrames, union } from '../../core/tracks/interval.ts';
import { type Counts, countTracks } from '../../core/tracks/track.ts';

/** How much of a recording is labeled. */
export interface LabelSummary {
  byBehavior: ReadonlyMap<string, Counts>;
  /** Frames with any label, for any subject and behavior. */
  labeledFrames: number;
}

export function summarize({ tracks, corrections }: Labels): LabelSummary {
  const corrected = correctTracks(tracks, corrections);
  return {
    byBehavior: new Map([...corrected].map(([behavior, bySubject]) => [behavior, countTracks(bySubject.values())])),
    labeledFrames: totalFrames(union(listTracks(tracks).flatMap(({ track }) => track))),
  };
}
