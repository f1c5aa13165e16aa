import { toSpans } from '../../core/summaries/spans.ts';
import { type Interval, runsOf } from '../../core/tracks/interval.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import type { EthogramLane } from '../../plots/ethogram.ts';
import { type Figure, UNKNOWN_COLOR } from '../../plots/figure.ts';
import { reportFigures } from '../../plots/mapping/report.ts';
import { mapColor, mapFigure } from '../../plots/mapping/scatter.ts';
import { listBehaviors } from '../behaviors.ts';
import type { Project } from '../project.ts';
import { needLastMap, openLastMap, type OpenMap } from './last-map.ts';
import { clusterBouts, DORMANT, FIRST_BEHAVIOR, stateTracks, voteTracks } from './map-tracks.ts';
import { thinnedPoints } from './points.ts';
import type { MapReport } from './views.ts';

/** The largest ones, in an ethogram with no behaviors to show. */
const MAX_CLUSTER_LANES = 7;

const lane = (name: string, color: string, bouts: readonly Interval[]): EthogramLane => ({
  name,
  color,
  bouts: toSpans(bouts),
});

/** As in the app, if the project lists them all. */
function behaviorColors(project: Project, { names }: OpenMap): string[] {
  const listed = listBehaviors(project);
  const own = names.slice(FIRST_BEHAVIOR).map((name) => listed.find((behavior) => behavior.name === name)?.color);
  return own.every((color) => color !== undefined) ? own : own.map((_, i) => mapColor(i));
}

/** A series' states, labels and votes, each a row. Where nobody has labeled, its clusters stand in. */
async function ethogramOf(last: OpenMap, series: number, colors: readonly string[]): Promise<MapReport['ethogram']> {
  const { recording, animal, name } = last.series[series];
  const { id, fps, frames } = last.recordings[recording];
  const own = await last.frames(series);
  const unknown = toSpans(runsOf(own.known, 0));
  const { labels } = own;
  const behaviors = last.names.slice(FIRST_BEHAVIOR);
  const view = last.views.findIndex(({ members }) => members.includes(series));
  const clusters = view < 0 || labels || own.votes ? [] : last.views[view].clusters.slice(0, MAX_CLUSTER_LANES);
  const bouts = clusters.length > 0 ? clusterBouts(await last.points(view, series), clusters.length) : [];
  const rows = {
    states: stateTracks(own).map(({ behavior, track }) =>
      lane(behavior, behavior === DORMANT ? UNKNOWN_COLOR : '#7a4fb5', boutsOf(track)),
    ),
    labels: labels ? behaviors.map((behavior, i) => lane(behavior, colors[i], runsOf(labels, FIRST_BEHAVIOR + i))) : [],
    votes: voteTracks(last.names, own).map(({ behavior, track }, i) => lane(behavior, colors[i], boutsOf(track))),
    clusters: clusters.map((cluster) => lane(`Cluster ${cluster.id}`, mapColor(cluster.id), bouts[cluster.id])),
  };
  return Object.entries(rows)
    .filter(([, lanes]) => lanes.length > 0)
    .map(([kind, lanes]) => ({
      label: `${name}: ${kind}`,
      recording: id,
      animal,
      fps,
      range: { start: 0, end: frames },
      lanes: lanes.map((one) => ({
        ...one,
        unknown: kind === 'labels' && labels ? toSpans(runsOf(labels, -1)) : unknown,
      })),
    }));
}

async function reportOf(project: Project, last: OpenMap): Promise<MapReport> {
  const colors = behaviorColors(project, last);
  const ethogram = [];
  for (const series of last.series.keys()) ethogram.push(...(await ethogramOf(last, series, colors)));
  return { names: last.names, tables: last.tables, confusion: last.confusion, ethogram };
}

export async function mapReport(project: Project): Promise<MapReport | null> {
  const last = await openLastMap(project);
  return last ? reportOf(project, last) : null;
}

async function* scattersOf(project: Project, last: OpenMap, view: number): AsyncGenerator<Figure> {
  const { name: title, clusters, members } = last.views[view];
  const { x, y, cluster, recording, animal, frame } = await thinnedPoints(project, last, { view });
  const figure = (by: string) => ({
    x,
    y,
    name: `map_${last.views.length > 1 ? `${title}_` : ''}by_${by}`,
    title: `${title}, by ${by}`,
  });
  const marks = clusters.map((own) => ({ ...own, text: String(own.id) }));
  yield mapFigure({
    ...figure('cluster'),
    values: cluster,
    names: clusters.map(({ name }) => name),
    rest: 'In no cluster',
    marks,
  });
  if (recording.some((at) => at !== recording[0]))
    yield mapFigure({
      ...figure('recording'),
      values: recording,
      names: last.recordings.map(({ id }) => id),
      rest: '',
    });
  const values = new Int32Array(frame.length).fill(-1);
  for (const series of members) {
    const [own, { labels }] = [last.series[series], await last.frames(series)];
    frame.forEach((at, i) => {
      if (labels && recording[i] === own.recording && animal[i] === own.animal)
        values[i] = Math.max(-1, labels[at] - FIRST_BEHAVIOR);
    });
  }
  if (values.some((value) => value >= 0))
    yield mapFigure({
      ...figure('label'),
      colors: behaviorColors(project, last),
      values,
      names: last.names.slice(FIRST_BEHAVIOR),
      rest: 'Other or unlabeled',
    });
}

/** Every figure of the last map, one at a time. */
export async function* mapFigures(project: Project): AsyncGenerator<Figure> {
  const last = await needLastMap(project);
  for (const view of last.views.keys()) yield* scattersOf(project, last, view);
  yield* reportFigures(await reportOf(project, last));
}
