import { messageOf } from '../../core/errors.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { type Labels, listTracks } from '../../core/labels/labels.ts';
import { shownTracks } from '../../core/pairs/mutual.ts';
import { coveredFrames, type Interval, union } from '../../core/tracks/interval.ts';
import { type Counts, countTracks, type Track } from '../../core/tracks/track.ts';
import type { Folder } from '../../storage/folder.ts';
import { behaviorsIn, type FoundBehavior } from '../behaviors.ts';
import { mapLimited } from '../files.ts';
import { labeledIds, readLabels } from './recovery.ts';

/** How much of a recording is labeled. */
export interface LabelSummary {
  behaviors: (FoundBehavior & Counts)[];
  /** Frames with any label, for any subject and behavior. */
  labeledFrames: number;
  /** Why the labels could not be read. */
  problem?: string;
}

const stretches = new WeakMap<Track, Interval[]>();

/** The app counts after every edit, and a fully labeled track of thousands of spans is one stretch. */
function stretchesOf(track: Track): Interval[] {
  const found = stretches.get(track) ?? union(track);
  stretches.set(track, found);
  return found;
}

export function summarize({ tracks, corrections }: Labels, behaviors: readonly Behavior[] = []): LabelSummary {
  const corrected = shownTracks({ tracks, corrections }, behaviors);
  return {
    behaviors: behaviorsIn(corrected).map((found) => ({
      ...found,
      ...countTracks(corrected.get(found.name)?.values() ?? []),
    })),
    labeledFrames: coveredFrames(listTracks(tracks).map(({ track }) => stretchesOf(track))),
  };
}

/** By recording id, for those that have a label file. */
export async function summarizeProject(
  folder: Folder,
  behaviors: readonly Behavior[] = [],
): Promise<Map<string, LabelSummary>> {
  const entries = await mapLimited(await labeledIds(folder), 8, async (id): Promise<[string, LabelSummary]> => {
    try {
      return [id, summarize(await readLabels(folder, id), behaviors)];
    } catch (error) {
      return [id, { behaviors: [], labeledFrames: 0, problem: messageOf(error) }];
    }
  });
  return new Map(entries);
}
