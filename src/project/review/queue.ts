import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { editTarget } from '../../core/labels/edits.ts';
import { listTracks, type Tracks } from '../../core/labels/labels.ts';
import * as candidates from '../../core/review/candidates.ts';
import { type OFFERS, type Order, passes, type QueuedBout, type QueueFilter } from '../../core/review/queue.ts';
import { ranking } from '../../core/review/queue.ts';
import { clip, type Interval, singleFrames } from '../../core/tracks/interval.ts';
import { listBehaviors } from '../behaviors.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording, SourceTracks } from '../sources/source.ts';
import { eachRecording, findSource, readSource, type SourceQuery } from '../sources/sources.ts';

export interface QueueQuery extends SourceQuery, QueueFilter {
  offer: (typeof OFFERS)[number];
  order: Order;
  seed?: number;
  /** Only the first so many are returned. */
  limit?: number;
  /** The keys of bouts that go to the end. */
  skipped?: readonly string[];
}

export interface Queue {
  bouts: QueuedBout[];
  /** How many pass the filters and need a verdict, whatever the limit. */
  waiting: number;
  /** How many pass the filters and have labels already. */
  settled: number;
  /** The behaviors that the source speaks of, among those asked for. */
  behaviors: string[];
  hasProbabilities: boolean;
  recordings: SourceRecording[];
  problems: string[];
}

interface Reading extends SourceTracks {
  recording: SourceRecording;
  labels: Tracks;
  byPeople: boolean;
}

/** One recording's bouts in time order, and how many more have labels already. */
function boutsIn(read: Reading, listed: readonly Behavior[], query: QueueQuery) {
  const { id, fps } = read.recording;
  const waiting: QueuedBout[][] = [];
  let settled = 0;
  for (const { behavior, subject, track } of listTracks(read.tracks)) {
    const known = listed.find(({ name }) => name === behavior);
    const prediction = read.predictions?.get(behavior)?.get(subject);
    const labeled = candidates.settledFrames(
      read.labels,
      known ? editTarget(known, subject, listed) : { behavior, subject },
    );
    // Between a person's bouts, unknown frames are not a lapse of the tracker.
    const bouts =
      known?.kind === 'point'
        ? candidates.joinedBouts(track, 0).flatMap(singleFrames)
        : candidates.joinedBouts(track, read.byPeople ? 0 : candidates.MAX_GAP_SECONDS * fps);

    const offer = (all: readonly Interval[], nearMiss: boolean) => {
      const passing = (list: readonly Interval[]) =>
        list
          .map(({ start, end }): QueuedBout => {
            const confidence = read.confidence?.(behavior, subject, { start, end }) ?? NaN;
            const margin = Math.abs(confidence - (prediction?.threshold ?? candidates.DEFAULT_THRESHOLD));
            const seconds = (end - start) / fps;
            return { recording: id, subject, behavior, start, end, seconds, confidence, margin, nearMiss };
          })
          .filter((bout) => passes(bout, query));
      const open = candidates.unsettled(all, labeled, fps);
      waiting.push(passing(open));
      settled += passing(all.filter((bout) => clip(open, bout).length === 0)).length;
    };
    if (query.offer !== 'near-misses') offer(bouts, false);
    if (query.offer !== 'bouts' && prediction) offer(candidates.nearMisses(prediction, bouts, fps), true);
  }
  return { waiting: waiting.flat().sort((a, b) => a.start - b.start), settled };
}

/** A source's bouts, over the project, that people have not labeled yet. */
export async function reviewQueue(project: Project, query: QueueQuery, job: Job = {}): Promise<Queue> {
  const { byPeople } = await findSource(project, query.source);
  if (query.source === 'manual')
    throw new InputError("The project's own labels need no review. Choose another source.");
  for (const id of query.recordings ?? []) findRecording(project, id);
  const listed = listBehaviors(project);
  const ranked = ranking(query.order, query.seed ?? 0, query.limit ?? Infinity, new Set(query.skipped));
  const behaviors = new Set<string>();
  const [recordings, problems]: [SourceRecording[], string[]] = [[], []];
  const counts = { waiting: 0, settled: 0, hasProbabilities: false };
  for await (const read of eachRecording(project, query, job, (problem) => problems.push(problem))) {
    recordings.push(read.recording);
    if (read.tracks.size === 0) continue;
    try {
      const { tracks: labels } = await readSource(project, read.recording, 'manual');
      const { waiting, settled } = boutsIn({ ...read, labels, byPeople }, listed, query);
      waiting.forEach(ranked.add);
      counts.waiting += waiting.length;
      counts.settled += settled;
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
    counts.hasProbabilities ||= read.predictions !== undefined;
    for (const behavior of read.tracks.keys()) behaviors.add(behavior);
  }
  return { bouts: ranked.bouts(), ...counts, behaviors: [...behaviors], recordings, problems };
}
