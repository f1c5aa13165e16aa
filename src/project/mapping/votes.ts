import { placeOnMap } from '../../core/embedding/umap.ts';
import { softMembership } from '../../core/hdbscan/membership.ts';
import { type Job, partOf } from '../../core/job.ts';
import { clusterWeights, scoreByClusters } from '../../core/mapping/cluster-behaviors.ts';
import { emptyRows, rowAt, type Rows } from '../../core/mapping/rows.ts';
import { normalize } from '../../core/mapping/scores.ts';
import { frameScores, INACTIVE, vote } from '../../core/mapping/voting.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { NOISE } from './annotations.ts';
import { clustersOf, clustersSlot, layoutOf, pairTargets, pairViews, pointLabels, type View } from './layout.ts';
import { FIRST_BEHAVIOR } from './map-tracks.ts';
import { knownFrames } from './signals.ts';
import { type AnnotatedStudy, dormancyOf, labelsOf } from './states.ts';
import { keyOfArray } from './store.ts';
import { type Series, slotOf } from './study.ts';
import { type Basis, type Selection, selectMapped, vectorsOf } from './vectors.ts';

const MEMBERSHIP_ROWS = 50_000;

/** A map on which some annotated members vote for the target. */
interface Poll {
  view: View;
  voters: number[];
}

export function joinLabels(parts: readonly Int32Array[]): Int32Array {
  const joined = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

const votingLabels = (study: AnnotatedStudy, voter: Selection) =>
  pointLabels(study, voter).map((label) => (label === NOISE ? -1 : label));

/** No recording votes for itself, and none sits on a map that its own labels have shaped. */
async function pollsFor(study: AnnotatedStudy, basis: Basis, views: View[], target: Series, job: Job): Promise<Poll[]> {
  if (pairTargets(study).includes(target))
    return (await pairViews(study, basis, target, job)).map((view) => ({ view, voters: [0] }));
  const { mode, useLabels } = study.settings.embedding;
  const isAnnotated = study.annotations.bySeries.has(target);
  if (mode !== 'joint' || (isAnnotated && (useLabels || !study.settings.voting.evaluate))) return [];
  const voters = views[0].members.flatMap((member, i) =>
    member.series.recording !== target.recording && labelsOf(study, member) ? i : [],
  );
  return [{ view: views[0], voters }];
}

async function targetPoints(study: AnnotatedStudy, basis: Basis, view: View, target: Selection, job: Job) {
  const { map, points } = await layoutOf(study, basis, view, job);
  const at = view.members.findIndex(({ series, slot }) => series === target.series && slot.key === target.slot.key);
  return at >= 0 ? points[at] : placeOnMap(map, await vectorsOf(study, basis, target, job), {}, job);
}

/** Only for `behavior` or against it, so that a frame in which it alone is known to be absent has a vote too. */
function forOrAgainst(study: AnnotatedStudy, voter: Selection, behavior: number): Int32Array {
  const absences = labelsOf(study, voter)?.absences.get(study.annotations.names[behavior]) ?? [];
  return votingLabels(study, voter).map((label, row) =>
    label === behavior ? 1 : label >= 0 || intervalAt(absences, voter.frames[row]) ? 0 : -1,
  );
}

async function byNeighbors(study: AnnotatedStudy, basis: Basis, polls: Poll[], target: Selection, job: Job) {
  const pairs: { voter: Selection; annotated: Rows; target: Rows }[] = [];
  for (const [i, { view, voters }] of polls.entries()) {
    const own = await targetPoints(study, basis, view, target, partOf(job, i / polls.length, (i + 1) / polls.length));
    const { points } = await layoutOf(study, basis, view, job);
    pairs.push(...voters.map((at) => ({ voter: view.members[at], annotated: points[at], target: own })));
  }
  const count = (labelCount: number, labels: (voter: Selection) => Int32Array) =>
    vote(
      pairs.map((pair) => ({ ...pair, labels: labels(pair.voter) })),
      labelCount,
      study.settings.voting,
    );
  const width = study.annotations.names.length;
  if (!pairs.some(({ voter }) => labelsOf(study, voter)?.absences.size))
    return count(width, (voter) => votingLabels(study, voter));

  // Behaviors were labeled one at a time, so each is voted on by itself. What the likeliest leaves goes to "inactive".
  const scores = emptyRows(target.frames.length, width);
  for (let behavior = FIRST_BEHAVIOR; behavior < width; behavior++) {
    const { values } = count(2, (voter) => forOrAgainst(study, voter, behavior));
    for (let at = 0; at < scores.count; at++) scores.values[at * width + behavior] = values[2 * at + 1] || 0;
  }
  for (let at = 0; at < scores.count; at++) {
    const row = rowAt(scores, at);
    row[INACTIVE] = 1 - Math.max(...row);
    normalize(row);
  }
  return scores;
}

async function byClusters(study: AnnotatedStudy, basis: Basis, polls: Poll[], target: Selection, job: Job) {
  const scores = emptyRows(target.frames.length, study.annotations.names.length);
  for (const { view, voters } of polls) {
    const points = await targetPoints(study, basis, view, target, job);
    const { clustering, labels } = await clustersOf(study, basis, view, job);
    const weights = clusterWeights(
      joinLabels(voters.map((voter) => labels[voter])),
      joinLabels(voters.map((voter) => pointLabels(study, view.members[voter]))),
      clustering.count,
      scores.width,
    );
    for (let at = 0; at < points.count; at += MEMBERSHIP_ROWS) {
      const values = points.values.subarray(2 * at, 2 * (at + MEMBERSHIP_ROWS));
      const own = scoreByClusters(softMembership(clustering, { count: values.length / 2, width: 2, values }), weights);
      own.values.forEach((score, i) => (scores.values[at * scores.width + i] += score));
    }
  }
  for (let at = 0; at < scores.count; at++) if (!normalize(rowAt(scores, at))) rowAt(scores, at).fill(NaN);
  return scores;
}

/** A score for each frame and label, or nothing where no other recording can vote. NaN where there is no pose. */
export async function scoresOf(study: AnnotatedStudy, basis: Basis, views: View[], series: Series, job: Job) {
  const { method, neighbors, weights, norm, activation, voting, confidence } = study.settings.voting;
  const settings = { method, neighbors, weights, norm, activation, voting, confidence };
  if (settings.method === 'off') return undefined;
  const hasVotes = (member: Selection) =>
    Boolean(labelsOf(study, member)?.absences.size) || votingLabels(study, member).some((label) => label >= 0);
  const polls = (await pollsFor(study, basis, views, series, job))
    .map(({ view, voters }) => ({ view, voters: voters.filter((voter) => hasVotes(view.members[voter])) }))
    .filter(({ voters }) => voters.length > 0);
  if (polls.length === 0) return undefined;

  const member = { series, blind: study.annotations.bySeries.has(series) };
  const target = await selectMapped(study, basis, member, job);
  const known = await knownFrames(study, series, job);
  const dormant = (await dormancyOf(study, member, job)).map((state, at) => (known[at] ? +(state === 1) : -1));
  const inputs = polls.map(({ view, voters }) => [
    (settings.method === 'clusters' ? clustersSlot(study, view) : view.slot).key,
    voters.map((voter) => labelsOf(study, view.members[voter])?.key),
  ]);
  const slot = slotOf(
    series,
    'scores',
    inputs,
    target.slot.key,
    keyOfArray(dormant),
    settings,
    study.annotations.names,
  );
  return study.store.get<Rows>(slot, async () => {
    const count = settings.method === 'clusters' ? byClusters : byNeighbors;
    return frameScores(await count(study, basis, polls, target, job), target.frames, dormant);
  });
}
