import { sum } from '../collections.ts';
import { type Behavior, excludedBy } from '../labels/behavior.ts';
import { correctTracks, invertCorrections } from '../labels/corrections.ts';
import { type Labels, type NamedTrack, toTracks, trackOf, withTracks } from '../labels/labels.ts';
import { shownTracks } from '../pairs/mutual.ts';
import { readOrigin } from '../review/verdict.ts';
import type { Subject } from '../tracks/subject.ts';
import { clip, type Interval, subtract, totalFrames, union } from '../tracks/interval.ts';
import { type Mark, paintAll, type Span, toTrack, type Track } from '../tracks/track.ts';
import { isAdjudicated } from './disputes.ts';
import { countVotes, framesWith, type Votes } from './votes.ts';

export const CONSENSUS = 'consensus';

export const CONSENSUS_RULES = ['majority', 'union', 'intersection'] as const;

export type ConsensusRule = (typeof CONSENSUS_RULES)[number];

/** What each rater says about one behavior of one subject. */
export interface Opinions {
  behavior: string;
  subject: Subject;
  opinions: Track[];
}

export interface Agreed extends NamedTrack {
  /** Ties, and frames that went to two behaviors which exclude each other. */
  undecided: Interval[];
  /** Where only one rater has a say. */
  alone: Interval[];
}

const VERDICTS: Record<ConsensusRule, (votes: Votes) => boolean | undefined> = {
  majority: ({ yes, no }) => (yes === no ? undefined : yes > no),
  union: ({ yes }) => yes > 0,
  intersection: ({ no }) => no === 0,
};

/** Moves raters' point events that lie within `tolerance` frames of each other to one frame, so that they are one. */
export function alignEvents(opinions: readonly Track[], tolerance: number): Track[] {
  const events = opinions
    .flatMap((track, rater) =>
      framesWith(track, true).flatMap(({ start, end }) =>
        Array.from({ length: end - start }, (_, i) => ({ rater, frame: start + i })),
      ),
    )
    .sort((a, b) => a.frame - b.frame);
  const groups: (typeof events)[] = [];
  for (const event of events) {
    const last = groups.at(-1);
    const joins = last && event.frame - last[0].frame <= tolerance && last.every(({ rater }) => rater !== event.rater);
    if (joins) last.push(event);
    else groups.push([event]);
  }
  const at = (frame: number, present: boolean) => ({ start: frame, end: frame + 1, present });
  return opinions.map((track, rater) => {
    const own = groups.filter((group) => group.some((event) => event.rater === rater));
    const middles = own.map((group) => at(group[(group.length - 1) >> 1].frame, true));
    const vacated = own.flatMap((group) => group.map(({ frame }) => at(frame, false)));
    return paintAll([...track, ...vacated, ...middles]);
  });
}

const within = <T extends Interval>(spans: readonly T[], ranges: readonly Interval[]) =>
  ranges.flatMap((range) => clip(spans, range));

function rivalsOf(name: string, behaviors: readonly Behavior[]): string[] {
  const behavior = behaviors.find((one) => one.name === name);
  return behavior ? excludedBy(behavior, behaviors) : [];
}

/** Only those who have a say on a frame vote on it. */
export function findConsensus(all: readonly Opinions[], rule: ConsensusRule, behaviors: readonly Behavior[]): Agreed[] {
  const voted = all.map(({ behavior, subject, opinions }): Agreed => {
    const votes = countVotes(opinions);
    const spans = votes.flatMap((vote) => {
      const present = VERDICTS[rule](vote);
      return present === undefined ? [] : { start: vote.start, end: vote.end, present };
    });
    const alone = union(votes.filter(({ yes, no }) => yes + no === 1));
    return { behavior, subject, track: toTrack(spans), undecided: union(subtract(votes, spans)), alone };
  });
  const tracks = toTracks(voted);
  return voted.map((one) => {
    const rivals = rivalsOf(one.behavior, behaviors).map((rival) => trackOf(tracks, rival, one.subject));
    const clashes = within(framesWith(one.track, true), framesWith(rivals.flat(), true));
    return { ...one, track: subtract(one.track, clashes), undecided: union([...one.undecided, ...clashes]) };
  });
}

const isConsensus = ({ origin }: Mark) => origin !== undefined && readOrigin(origin).verdict === CONSENSUS;

export interface Adoption {
  origin: string;
  /** Keeps all labels but an earlier consensus. Adjudicated frames are kept in any case. */
  keep: boolean;
  behaviors: readonly Behavior[];
}

/** The project's labels with a consensus laid over them. `agreed` is under the corrected identities. */
export function adoptConsensus(
  labels: Labels,
  agreed: readonly Agreed[],
  { origin, keep, behaviors }: Adoption,
): Labels {
  const stays = (span: Span) => (keep ? !isConsensus(span) : isAdjudicated(span));
  const touched = new Set(agreed.flatMap(({ behavior }) => [behavior, ...rivalsOf(behavior, behaviors)]));
  let tracks = shownTracks(
    labels,
    behaviors.filter(({ name }) => touched.has(name)),
  );
  for (const { behavior, subject, track, undecided } of agreed) {
    const now = trackOf(tracks, behavior, subject);
    const rivals = rivalsOf(behavior, behaviors).map((name) => ({ name, track: trackOf(tracks, name, subject) }));
    const ruledOut = framesWith(
      rivals.flatMap((rival) => rival.track.filter(stays)),
      true,
    );
    const absent = (ranges: readonly Interval[]) =>
      ranges.map(({ start, end }) => ({ start, end, present: false, origin }));
    const marked = paintAll([...track.map((span) => ({ ...span, origin })), ...absent(within(track, ruledOut))]);
    const fresh = subtract(marked, now.filter(stays));
    const earlier = toTrack([
      ...now.filter((span) => !isConsensus(span)),
      ...subtract(now.filter(isConsensus), undecided),
    ]);
    const ended = rivals.map((rival) => ({
      behavior: rival.name,
      subject,
      track: paintAll([...rival.track, ...absent(within(framesWith(rival.track, true), framesWith(fresh, true)))]),
    }));
    tracks = withTracks(tracks, [{ behavior, subject, track: paintAll([...earlier, ...fresh]) }, ...ended]);
  }
  return { ...labels, tracks: correctTracks(tracks, invertCorrections(labels.corrections)) };
}

/** In frames, summed over subjects. */
export interface Effect {
  behavior: string;
  /** They had no label. */
  added: number;
  /** They had a label, which is reversed or removed. */
  replaced: number;
  undecided: number;
  alone: number;
}

/** What going from `before` to `after` does to each behavior. */
export function effectsOf(
  before: Labels,
  after: Labels,
  agreed: readonly Agreed[],
  behaviors: readonly Behavior[],
): Effect[] {
  const [was, is] = [before, after].map((labels) => shownTracks(labels, behaviors));
  return [...new Set([...agreed.map(({ behavior }) => behavior), ...was.keys()])].flatMap((behavior) => {
    const subjects = new Set([was, is].flatMap((tracks) => [...(tracks.get(behavior)?.keys() ?? [])]));
    const pairs = [...subjects].map((subject) => [trackOf(was, behavior, subject), trackOf(is, behavior, subject)]);
    const lost = ([old, fresh]: Track[], present: boolean) =>
      totalFrames(subtract(framesWith(old, present), framesWith(fresh, present)));
    const own = agreed.filter((one) => one.behavior === behavior);
    const effect = {
      behavior,
      added: sum(pairs.map(([old, fresh]) => totalFrames(subtract(fresh, old)))),
      replaced: sum(pairs.map((pair) => lost(pair, true) + lost(pair, false))),
      undecided: sum(
        own.map(({ subject, undecided }) => totalFrames(subtract(undecided, trackOf(is, behavior, subject)))),
      ),
      alone: sum(own.map(({ alone }) => totalFrames(alone))),
    };
    return own.length > 0 || effect.replaced > 0 ? effect : [];
  });
}
