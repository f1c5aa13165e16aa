import { pickRows, sampleIndices } from '../../core/embedding/sample.ts';
import { fitMap, type FittedMap, placeOnMap } from '../../core/embedding/umap.ts';
import { InputError } from '../../core/errors.ts';
import { type Clustering, findClusters } from '../../core/hdbscan/hdbscan.ts';
import { assignClusters } from '../../core/hdbscan/membership.ts';
import { type Job, partOf } from '../../core/job.ts';
import { emptyRows, rowAt, type Rows } from '../../core/mapping/rows.ts';
import { plural } from '../../core/words.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import { type AnnotatedStudy, annotatedSeries, labelsOf } from './states.ts';
import { keyOf, type Slot } from './store.ts';
import type { Series } from './study.ts';
import { type Basis, joinRows, type Selection, selectMapped, vectorsOf } from './vectors.ts';

export const MIN_MAPPED_FRAMES = 20;
const MAX_PAIRS = 400;
/** Clusters are found among so many points, and the others are assigned to them. */
const MAX_CLUSTERED = 150_000;

/** One embedding, and who is on it. */
export interface View {
  name: string;
  members: Selection[];
  useLabels: boolean;
  slot: Slot;
}

export interface Layout {
  map: FittedMap;
  /** For each member. */
  points: Rows[];
}

export interface Clusters {
  clustering: Clustering;
  /** For each member; -1 outside every cluster. */
  labels: Int32Array[];
}

export const framesOn = ({ members }: View): number => members.reduce((sum, { frames }) => sum + frames.length, 0);

/** The label of each of a member's points, or -1. */
export function pointLabels(study: AnnotatedStudy, member: Selection): Int32Array {
  const labels = labelsOf(study, member)?.labels;
  return member.frames.map((frame) => labels?.[frame] ?? -1);
}

function viewOf(study: AnnotatedStudy, id: string, name: string, members: Selection[], useLabels: boolean): View {
  const { neighbors, minDist, spread, sampleSize, epochs, seed } = study.settings.embedding;
  const inputs = members.map((member) => [member.slot.key, useLabels && labelsOf(study, member)?.key]);
  const key = keyOf(inputs, neighbors, minDist, spread, sampleSize, epochs, seed);
  return { name, members, useLabels, slot: { name: `maps/${id}`, key } };
}

/** The maps that `target` shares with each annotated series of another recording. Its own labels stay hidden. */
export async function pairViews(study: AnnotatedStudy, basis: Basis, target: Series, job: Job): Promise<View[]> {
  const blind = study.annotations.bySeries.has(target);
  const views = [];
  for (const series of annotatedSeries(study, target.recording)) {
    const members = [];
    for (const member of [
      { series, blind: false },
      { series: target, blind },
    ])
      members.push(await selectMapped(study, basis, member, job));
    const id = `pair-${keyOf(series.name, target.name)}`;
    const { mode, useLabels } = study.settings.embedding;
    if (members.every(({ frames }) => frames.length > 0))
      views.push(viewOf(study, id, `${target.name} with ${series.name}`, members, useLabels || mode !== 'pairs'));
  }
  return views.filter((view) => framesOn(view) >= MIN_MAPPED_FRAMES);
}

/** The series that get votes from maps of pairs. */
export function pairTargets(study: AnnotatedStudy): Series[] {
  const { embedding, voting } = study.settings;
  const annotated = annotatedSeries(study);
  const others = embedding.mode === 'pairs' ? study.series.filter((series) => !annotated.includes(series)) : [];
  const isJointEnough = embedding.mode === 'joint' && !embedding.useLabels;
  const evaluates = (voting.evaluate && !isJointEnough) || (embedding.mode === 'pairs' && others.length === 0);
  const targets = evaluates ? [...others, ...annotated] : others;
  if (targets.length * annotated.length <= MAX_PAIRS) return targets;
  throw new PlanMistake(
    embedding.mode === 'pairs' ? ['embedding', 'mode'] : ['voting', 'evaluate'],
    `this takes a map for each of about ${plural(targets.length * annotated.length, 'pair')}, and the limit is ` +
      `${MAX_PAIRS}. List fewer recordings, or use a joint map without labels.`,
  );
}

export async function planViews(study: AnnotatedStudy, basis: Basis, job: Job): Promise<View[]> {
  const { mode, useLabels } = study.settings.embedding;
  const views: View[] = [];
  if (mode === 'pairs') {
    for (const target of pairTargets(study)) views.push(...(await pairViews(study, basis, target, job)));
    if (views.length > 0) return views;
    throw new PlanMistake(['embedding', 'mode'], 'pairs need an annotated recording and another, with frames to map.');
  }
  const all: Selection[] = [];
  for (const series of study.series) all.push(await selectMapped(study, basis, { series, blind: false }, job));
  if (mode === 'joint') views.push(viewOf(study, 'joint', 'All recordings', all, useLabels));
  else {
    for (const id of new Set(study.series.map(({ recording }) => recording))) {
      const members = all.filter(({ series }) => series.recording === id);
      views.push(viewOf(study, `recording-${keyOf(id)}`, id, members, useLabels));
    }
  }
  const [few, enough] = [false, true].map((is) => views.filter((view) => framesOn(view) >= MIN_MAPPED_FRAMES === is));
  const tooFew = (view: View) => `${view.name}: only ${plural(framesOn(view), 'frame')} to map, which is too few.`;
  if (enough.length === 0) throw new InputError(tooFew(few[0]));
  study.notices.push(...few.map(tooFew));
  return enough;
}

/** Fits on a sample of all members' frames, then places the rest, holding one member's vectors at a time. */
export function layoutOf(study: AnnotatedStudy, basis: Basis, view: View, job: Job): Promise<Layout> {
  const { members, useLabels } = view;
  const settings = study.settings.embedding;
  return study.store.get(view.slot, async () => {
    const total = framesOn(view);
    const sample = sampleIndices(total, settings.sampleSize, settings.seed);
    let first = 0;
    const picks = members.map(({ frames }) => {
      const start = first;
      first += frames.length;
      return sample.filter((row) => row >= start && row < first).map((row) => row - start);
    });
    const labels = members.map((member) => (useLabels ? pointLabels(study, member) : undefined));
    const parts = [];
    for (const [i, member] of members.entries())
      parts.push(pickRows(await vectorsOf(study, basis, member, {}), picks[i]));
    const known = labels.flatMap((own, i) => (own ? Array.from(picks[i], (row) => own[row]) : []));
    const fitShare = sample.length / (sample.length + (total - sample.length) / 30);
    const fitting = { ...settings, labels: known.some((label) => label >= 0) ? Int32Array.from(known) : undefined };
    const map = await fitMap(joinRows(parts), fitting, partOf(job, 0, fitShare));

    const points = [];
    let [fitted, done] = [0, 0];
    for (const [i, member] of members.entries()) {
      const count = member.frames.length;
      const part = partOf(partOf(job, fitShare, 1), done / total, (done += count) / total);
      const placing = { labels: fitting.labels && labels[i] };
      const placed =
        picks[i].length === count
          ? emptyRows(count, 2)
          : await placeOnMap(map, await vectorsOf(study, basis, member, part), placing, part);
      for (const row of picks[i]) placed.values.set(rowAt(map.points, fitted++), 2 * row);
      points.push(placed);
    }
    return { map, points };
  });
}

export const clustersSlot = (study: AnnotatedStudy, { slot }: View): Slot => ({
  name: `${slot.name}.clusters`,
  key: keyOf(slot.key, study.settings.clustering),
});

export function clustersOf(study: AnnotatedStudy, basis: Basis, view: View, job: Job): Promise<Clusters> {
  const settings = study.settings.clustering;
  return study.store.get(clustersSlot(study, view), async () => {
    const { points } = await layoutOf(study, basis, view, job);
    const all = joinRows(points);
    const share = Math.min(1, MAX_CLUSTERED / all.count);
    const sample =
      share < 1 ? pickRows(all, sampleIndices(all.count, MAX_CLUSTERED, study.settings.embedding.seed)) : all;
    const size = settings.minClusterSize && {
      minClusterSize: Math.max(2, Math.round(settings.minClusterSize * share)),
    };
    const clustering = await findClusters(sample, { ...settings, ...(size || {}) }, job);
    const labels = share < 1 ? assignClusters(clustering, all).labels : clustering.labels;
    let first = 0;
    return { clustering, labels: points.map(({ count }) => labels.slice(first, (first += count))) };
  });
}
