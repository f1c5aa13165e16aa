import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { interpolate, smooth, smoothBlocks } from '../../core/arena/clean.ts';
import { numbersOf } from '../../core/arena/series.ts';
import { summarize } from '../../core/arena/summarize.ts';
import { type Preprocessing, Tracking } from '../../core/arena/tracking.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { openProject } from '../project.ts';
import { loadRecording } from '../recording.ts';
import { checkedCatalog } from './check.ts';
import { featureName } from './expand.ts';
import type { PlanResult } from './result.ts';
import { runPlan } from './run.ts';
import { surveyOf } from './survey.ts';
import { Trial } from './trial.ts';

const text = (path: string) => readFileSync(sharedPath('methods/openfield', path), 'utf8');
const json = (path: string) => JSON.parse(text(path));
const rowsOf = (path: string) =>
  text(path)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));

async function projectOf(...paths: string[]) {
  const folder = memoryFolder(paths[0]);
  for (const path of paths) await folder.write(path.split('/').at(-1)!, new TextEncoder().encode(text(path)));
  return openProject(folder);
}

function expectClose(actual: ArrayLike<number>, expected: unknown[], what = '') {
  const wanted = expected.map((value) => (value === null || value === '' ? NaN : Number(value)));
  const isOff = (value: number, i: number) =>
    Number.isNaN(value) ? !Number.isNaN(actual[i]) : !(Math.abs(actual[i] - value) <= 1e-6 * Math.abs(value) + 1e-12);
  const wrong = wanted.flatMap((value, i) => (isOff(value, i) ? `${what} ${i}: ${actual[i]} is not ${value}` : []));
  expect([actual.length, wrong.slice(0, 3)]).toEqual([wanted.length, []]);
}

const valuesOf = ({ summaries }: PlanResult, name: string) =>
  summaries.find((own) => own.name === name)!.values.map(({ value }) => value);

const cleaning = (meters: number) =>
  ({
    likelihood: 0.9,
    interpolate: 5,
    smooth: { window: 3, method: 'mean' },
    rescale: { from: 'tl', to: 'br', meters },
  }) as const;

function mazePlan(): Plan {
  const { boundaries, zone_order: from } = json('plus_maze/case.json');
  const own = Object.entries<{ points: string[]; scale_dim1?: number; scale_dim2?: number; anchor?: string }>(
    boundaries,
  );
  return {
    fps: 25,
    preprocess: cleaning(0.655),
    boundaries: own.map(([name, { points, scale_dim1: x = 1, scale_dim2: y = 1, anchor }]) => ({
      name,
      points,
      scale: [x, y],
      anchor: anchor ? [anchor] : undefined,
    })),
    states: [{ name: 'zone', from }],
  };
}

/** Poses are stored in single precision, which the speed of an animal at rest shows. This has all the file's digits. */
async function exactMaze() {
  const recording = await loadRecording(await projectOf('plus_maze/EPM_15.csv'), 'EPM_15', 25);
  const rows = rowsOf('plus_maze/EPM_15.csv').slice(3);
  const columns = recording.pose.keypoints.flatMap((_, point) =>
    [1, 2].flatMap((axis) => rows.map((row) => Number(row[3 * point + axis]))),
  );
  Object.assign(recording.pose.animals[0], { coordinates: Float64Array.from(columns) });
  return recording;
}

describe.skipIf(!hasSharedData)('the reference values', () => {
  it('of interpolation and smoothing', () => {
    const series = json('series.json');
    const input = Float64Array.from(series.input, (value: number | null) => value ?? NaN);
    expectClose(interpolate(input, 2), series.interpolate_limit_2);
    expectClose(smooth(input, { method: 'mean', window: 3 }), series.mean_3);
    expectClose(smooth(input, { method: 'mean', window: 4 }), series.mean_4);
    expectClose(smooth(input, { method: 'median', window: 3 }), series.median_3);
    expectClose(smooth(input, { method: 'savgol', window: 5 }), series.savgol_5_order_2);
    const codes = (labels: string[]) => labels.map((label) => label.charCodeAt(0));
    expectClose(smoothBlocks(Float64Array.from(codes(series.labels)), 2), codes(series.block_2));
  });

  it.each(['multi_animal', 'yolo3r'])('of loading %s', async (name) => {
    const { columns, frames, rows } = json('loaders/expected.json')[`${name}.csv`];
    const { pose, firstFrame } = await loadRecording(await projectOf(`loaders/${name}.csv`), name);
    const tracking = new Tracking(pose, 0, {}, 'm', firstFrame);
    expect([tracking.start, tracking.end - 1]).toEqual([frames[0], frames.at(-1)]);
    columns.forEach((column: string, i: number) => {
      const [, point, axis] = /(\w+\.\w+)\.([xy])$/.exec(column) ?? [];
      if (point)
        expectClose(
          tracking.path(tracking.names.find((own) => own.endsWith(point))!)['xy'.indexOf(axis)],
          rows.map((row: unknown[]) => row[i]),
        );
    });
  });

  it('of each stage of cleaning the plus maze', async () => {
    const { pose } = await loadRecording(await projectOf('plus_maze/EPM_15.csv'), 'EPM_15');
    const rows = rowsOf('plus_maze/nose_x_stages.csv').slice(1);
    for (let steps = 0; steps <= 4; steps++) {
      const some = Object.fromEntries(Object.entries(cleaning(0.655)).slice(0, steps)) as Preprocessing;
      const [x] = new Tracking(pose, 0, some).path('nose');
      expectClose(
        rows.map(([frame]) => x[+frame]),
        rows.map((row) => row[steps + 1]),
        `stage ${steps}`,
      );
    }
  });

  it('of every feature in the plus maze', async () => {
    const recording = await exactMaze();
    const plan = mazePlan();
    const features = [
      'acceleration(bodycentre)',
      'azimuth(tailbase, neck)',
      'distance_change(bodycentre)',
      'above_speed(bodycentre, 0.05)',
      'within_distance(nose, ctl, 0.1)',
      ...[...plan.boundaries!.map(({ name }) => name), 'mouse_mid'].map(
        (name) => `within_boundary(bodycentre, ${name})`,
      ),
    ];
    const catalog = checkedCatalog({ ...plan, features, clustering: {} }, surveyOf(recording));
    const trial = new Trial(catalog, recording, 0);
    const texts = [...catalog.plan.clustering!.features!, ...features];
    const [header, ...rows] = rowsOf('plus_maze/features.csv');
    const expected = json('plus_maze/summary.json');
    expect(texts.map((own) => featureName(own, catalog.plan))).toEqual(header.slice(1, -1));
    texts.forEach((own, i) => {
      const values = numbersOf(trial.series(own));
      expectClose(
        rows.map(([frame]) => values[+frame]),
        rows.map((row) => row[i + 1]),
        own,
      );
      expect(values.filter(Number.isNaN).length).toBe(expected.missing_per_feature[header[i + 1]]);
    });
    expect(rows.map(([frame]) => expected.transition_states[trial.series('zone').values[+frame]])).toEqual(
      rows.map((row) => row.at(-1)),
    );
    const speed = { of: trial.series('speed(bodycentre)'), range: { start: 0, end: trial.frames }, fps: 25 };
    for (const measure of ['min', 'median'] as const)
      expectClose(summarize({ ...speed, measure }), [expected.speed[measure]], measure);
  });

  it('of the plus maze’s summaries, from its file', async () => {
    const expected = json('plus_maze/summary.json');
    const project = await projectOf('plus_maze/EPM_15.csv');
    const zones = Object.keys(expected.time_true);
    const [ofZones, ofSpeed] = [
      ['time_true', 'time_false', 'count_onset'],
      ['sum', 'mean', 'max'],
    ] as const;
    const ofStates = ['time_in_state', 'count_state_onsets'] as const;
    const summaries: Plan['summaries'] = [
      { measure: 'total_distance' },
      { measure: 'total_distance', start: 400, end: 700 },
      { name: 'mean_speed_by_zone', measure: 'mean', of: 'speed(bodycentre)', by: 'zone' },
      ...ofZones.flatMap((measure) => zones.map((of) => ({ measure, of }))),
      ...ofSpeed.map((measure) => ({ name: measure, measure, of: 'speed(bodycentre)' })),
      ...ofStates.map((measure) => ({ name: measure, measure, of: 'zone' })),
    ];
    const result = await runPlan(project, { plan: { ...mazePlan(), summaries, flow: {} } });
    const states: string[] = expected.transition_states;
    expectClose([result.animals[0].scale], [expected.rescale_factor]);
    for (const { name, vertices } of result.animals[0].whereabouts.outlines)
      expectClose(vertices.flat(), expected.boundary_vertices[name].flat(), name);
    for (const name of ['total_distance_bodycentre', 'total_distance_bodycentre_400_to_700'])
      expectClose(valuesOf(result, name), [expected[name]], name);
    for (const measure of ofZones)
      expectClose(
        zones.flatMap((zone) => valuesOf(result, `${measure}_${zone}`)),
        Object.values(expected[measure]),
        measure,
      );
    for (const measure of ofSpeed) expectClose(valuesOf(result, measure), [expected.speed[measure]], measure);
    for (const measure of ofStates)
      expectClose(
        valuesOf(result, measure),
        states.map((state) => expected[measure][state] ?? 0),
        measure,
      );
    expectClose(
      valuesOf(result, 'mean_speed_by_zone'),
      states.map((state) => expected.mean_speed_by_zone[state]),
    );
    expect(result.flow!.recordings[0].matrix).toEqual(expected.transition_matrix);

    const preset = await runPlan(project, { plan: { fps: 25, preprocess: cleaning(0.655) } });
    expectClose(valuesOf(preset, 'time_in_open_arms'), [expected.time_true.open_left + expected.time_true.open_right]);
  });

  it('of the open field, with its preset', async () => {
    const project = await projectOf(
      ...[1, 2, 3, 4].map((i) => `open_field/tracking/OFT_${i}.csv`),
      'open_field/tags.csv',
    );
    const plan = { fps: 30, preprocess: cleaning(0.64) };
    const result = await runPlan(project, { plan });
    const rows = rowsOf('open_field/results.csv').slice(1);
    const names = [
      'total_distance',
      'time_in_center',
      'distance_in_center',
      'time_in_periphery',
      'time_in_corner',
      'center_entries',
    ];
    names.forEach((name, i) =>
      expectClose(
        valuesOf(result, name),
        rows.map((row) => row[i + 1]),
        name,
      ),
    );
    expect(result.animals.map(({ tags }) => Object.values(tags))).toEqual(rows.map((row) => row.slice(-2)));

    const states = [{ name: 'corners', from: ['corner_tl', 'corner_tr', 'corner_br', 'corner_bl'] }];
    const byCorner = await runPlan(project, {
      plan: { ...plan, states, summaries: [{ measure: 'mean', of: 'speed(bodycentre)', by: 'corners' }] },
    });
    const speeds = byCorner.summaries[0].values.flatMap(({ component, value }) => (component === 'none' ? [] : value));
    expectClose(
      speeds,
      rowsOf('open_field/mean_speed_corners.csv')
        .slice(1)
        .flatMap((row) => row.slice(1)),
    );
  });
});
