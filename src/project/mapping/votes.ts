import { pickRows } from '../../core/embedding/sample.ts';
import { placeOnMap } from '../../core/embedding/umap.ts';
import { softMembership } from '../../core/hdbscan/membership.ts';
import { type Job, partOf } from '../../core/job.ts';
import { clusterWeights, scoreByClusters } from '../../core/mapping/cluster-behaviors.ts';
import { emptyRows, rowAt, type Rows } from '../../core/mapping/rows.ts';
import { frameScores, vote } from '../../core/mapping/voting.ts';
import { NOISE } from './annotations.ts';
import { clustersOf, clustersSlot, layoutOf, pairTargets, pairViews, pointLabels, type View } from './layout.ts';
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

async function byNeighbors(study: AnnotatedStudy, basis: Basis, polls: Poll[], target: Selection, job: Job) {
  const pairs = [];
  for (const [i, { view, voters }] of polls.entries()) {
    const own = await targetPoints(study, basis, view, target, partOf(job, i / polls.length, (i + 1) / polls.length));
    const { points } = await layoutOf(study, basis, view, job);
    for (const voter of voters) {
      const labels = pointLabels(study, view.members[voter]);
      const rows = labels.map((_, row) => row).filter((row) => labels[row] >= 0 && labels[row] !== NOISE);
      pairs.push({ annotated: pickRows(points[voter], rows), labels: rows.map((row) => labels[row]), target: own });
    }
  }
  return vote(pairs, study.annotations.names.length, study.settings.voting);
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
  for (let at = 0; at < scores.count; at++) {
    const row = rowAt(scores, at);
    const sum = row.reduce((total, score) => total + score, 0);
    row.forEach((score, label) => (row[label] = score / sum));
  }
  return scores;
}

/** A score for each frame and label, or nothing where no other recording can vote. NaN where there is no pose. */
export async function scoresOf(study: AnnotatedStudy, basis: Basis, views: View[], series: Series, job: Job) {
  const { method, neighbors, weights, norm, activation, voting, confidence } = study.settings.voting;
  const settings = { method, neighbors, weights, norm, activation, voting, confidence };
  if (settings.method === 'off') return undefined;
  const hasVotes = (member: Selection) => pointLabels(study, member).some((label) => label >= 0 && label !== NOISE);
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
