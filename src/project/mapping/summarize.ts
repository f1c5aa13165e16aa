import { clusterWeights } from '../../core/mapping/cluster-behaviors.ts';
import { rowAt } from '../../core/mapping/rows.ts';
import { bestLabels, evaluateLabels, evaluationTables, smoothScores } from '../../core/mapping/scores.ts';
import { median } from '../../core/stats/quantile.ts';
import { type Table, tableOf } from '../../core/table.ts';
import { framesSlot, keepUnsaved, LAST_SLOT, type LastMap, type LastView, type MemberPoints } from './last-map.ts';
import { planKeyOf, pointsSlot, type SeriesFrames } from './last-map.ts';
import { clustersOf, framesOn, layoutOf, pointLabels, type View } from './layout.ts';
import type { MapResult } from './run.ts';
import { knownFrames } from './signals.ts';
import { activityOf, dormancyOf } from './states.ts';
import { keyOf } from './store.ts';
import { chosenRecordings, type Series } from './study.ts';
import type { MapCluster, MapRun } from './views.ts';
import { joinLabels } from './votes.ts';

/** For each member. Before the clusters' stage, every point is outside them. */
export async function pointsOf({ study, basis, reached }: MapResult, view: View): Promise<MemberPoints[]> {
  const { points } = await layoutOf(study, basis!, view, {});
  const isClustered = reached('clusters') && study.settings.clustering.method !== 'off';
  const clusters = isClustered ? await clustersOf(study, basis!, view, {}) : undefined;
  return view.members.map(({ frames }, i) => ({
    frames,
    xy: points[i].values,
    cluster: clusters?.labels[i] ?? new Int32Array(frames.length).fill(-1),
  }));
}

export async function framesOf({ study, reached, scores }: MapResult, series: Series): Promise<SeriesFrames> {
  const { dormancy, activity, voting } = study.settings;
  const member = { series, blind: false };
  const raw = await scores(series);
  const smooth = raw && smoothScores(raw, voting.labelSeconds * series.fps);
  const labels = smooth && bestLabels(smooth);
  return {
    known: await knownFrames(study, series, {}),
    dormancy: dormancy.method === 'off' ? undefined : await dormancyOf(study, member, {}),
    activity: activity.method === 'off' || !reached('activity') ? undefined : await activityOf(study, member, {}),
    votes: labels && {
      labels,
      scores: Float32Array.from(labels, (label, at) => smooth.values[at * smooth.width + label]),
    },
    labels: study.annotations.bySeries.get(series)?.labels,
  };
}

export function describeClusters({ study, views }: MapResult, view: View, points: MemberPoints[]): MapCluster[] {
  const { names } = study.annotations;
  const all = joinLabels(points.map(({ cluster }) => cluster));
  const places = Array.from({ length: all.reduce((most, id) => Math.max(most, id + 1), 0) }, () => ({
    x: [] as number[],
    y: [] as number[],
  }));
  for (const { xy, cluster } of points)
    cluster.forEach((id, i) => id >= 0 && (places[id].x.push(xy[2 * i]), places[id].y.push(xy[2 * i + 1])));
  const labels = joinLabels(view.members.map((member) => pointLabels(study, member)));
  const weights = clusterWeights(all, labels, places.length, names.length);
  return places.map(({ x, y }, id) => ({
    id,
    name: views.length > 1 ? `Cluster ${id} of ${view.name}` : `Cluster ${id}`,
    frames: x.length,
    x: median(x),
    y: median(y),
    behaviors: Array.from(rowAt(weights, id), (weight, label) => ({ name: names[label], weight }))
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight),
  }));
}

const rounded = (value: number) => Math.round(value * 1e4) / 1e4;

export function clusterTables(views: readonly Pick<LastView, 'name' | 'clusters'>[]): Table[] {
  const clusters = views.flatMap(({ name, clusters: own }) => own.map((cluster) => ({ ...cluster, map: name })));
  const weights = clusters.flatMap(({ map, id, behaviors }) => behaviors.map((behavior) => ({ map, id, ...behavior })));
  const tables = [
    tableOf('clusters', clusters, [
      ['map', ({ map }) => map],
      ['cluster', ({ id }) => id],
      ['frames', ({ frames }) => frames],
      ['x', ({ x }) => rounded(x)],
      ['y', ({ y }) => rounded(y)],
    ]),
    tableOf('cluster_behaviors', weights, [
      ['map', ({ map }) => map],
      ['cluster', ({ id }) => id],
      ['behavior', ({ name }) => name],
      ['weight', ({ weight }) => rounded(weight)],
    ]),
  ];
  return weights.length > 0 ? tables : tables.slice(0, 1);
}

export function runOf({ study, views }: MapResult, clusters = 0): MapRun {
  const { store, problems, settings, annotations } = study;
  const inputs = [
    views.map(({ slot }) => slot.key),
    settings,
    [...annotations.bySeries.values()].map(({ key }) => key),
  ];
  const refusal = `Nothing could be cached in the project, so the next run starts over. ${store.refusal}`;
  return {
    stamp: keyOf(inputs, annotations.names, study.series),
    views: views.map(({ name }) => name),
    mappedFrames: views.reduce((sum, view) => sum + framesOn(view), 0),
    clusters,
    problems,
    notices: [...study.notices, ...(store.refusal ? [refusal] : [])],
  };
}

/** Makes a run the project's last map: the one that the Discover screen shows and the "map" sources read. */
export async function keepMap(result: MapResult): Promise<LastMap> {
  const { study } = result;
  const { store, project, plan, annotations } = study;
  const stamped = runOf(result);
  const views: LastView[] = [];
  for (const [at, view] of result.views.entries()) {
    const points = await pointsOf(result, view);
    const members = view.members.map(({ series }) => study.series.indexOf(series));
    for (const [i, series] of members.entries()) await store.write(pointsSlot(stamped, at, series), points[i]);
    views.push({ name: view.name, members, clusters: describeClusters(result, view, points) });
  }
  const has = { states: false, votes: false };
  const compared = [];
  for (const [i, series] of study.series.entries()) {
    const frames = await framesOf(result, series);
    await store.write(framesSlot(stamped, i), frames);
    has.states ||= Boolean(frames.dormancy ?? frames.activity);
    has.votes ||= Boolean(frames.votes);
    if (frames.votes && frames.labels)
      compared.push({ truth: frames.labels, predicted: frames.votes.labels, fps: series.fps });
  }
  const evaluation = compared.length > 0 ? evaluateLabels(compared, annotations.names.length) : undefined;
  const recordings = [...new Map(study.series.map((series) => [series.recording, series])).values()];
  const last: LastMap = {
    run: runOf(
      result,
      views.reduce((sum, { clusters }) => sum + clusters.length, 0),
    ),
    planKey: planKeyOf(plan),
    chosen: chosenRecordings(project, plan),
    recordings: recordings.map(({ recording: id, fps, frames, stamp, corrections }) => ({
      id,
      fps,
      frames,
      stamp,
      corrections,
    })),
    series: study.series.map(({ recording, animal, name }) => ({
      recording: recordings.findIndex((own) => own.recording === recording),
      animal,
      name,
    })),
    views,
    names: annotations.names,
    has,
    tables: [
      ...(views.some(({ clusters }) => clusters.length > 0) ? clusterTables(views) : []),
      ...(evaluation ? evaluationTables(evaluation, annotations.names) : []),
    ],
    confusion: evaluation?.confusion,
  };
  await store.write(LAST_SLOT, last);
  keepUnsaved(project, store);
  return last;
}
