import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../../demo/simulate.ts';
import { hasSharedData, sharedPath } from '../../../shared-data.fixtures.ts';
import { combineSurveys, surveyPose } from '../../pose/anatomy-survey.ts';
import { column, emptyAnimal } from '../../pose/pose.ts';
import { readColumns } from '../feature-set.ts';
import { featureDescriptionSchema, featureSetOf } from '../registry.ts';
import { describeSocial } from './description.ts';
import { lagOf } from './rows.ts';
import { SIGNAL_NAMES } from './signals.ts';

const range = (start, end) => Int32Array.from({ length: end - start }, (_, i) => start + i);
const described = (pose, ...rest) => describeSocial(combineSurveys([surveyPose(pose, 30)]), ...rest);

function read(description, pose, subject, frames, fps = 30) {
  const set = featureSetOf(description);
  const values = readColumns(set.table(pose, fps, subject), [...set.columns.keys()], frames);
  return new Map(set.columns.map((name, i) => [name, values.slice(i * frames.length, (i + 1) * frames.length)]));
}

/** Rows are [frame, animal, keypoint, x, y]. */
function poseOf(rows, keypoints, cmPerPixel) {
  const shape = { frames: Math.max(...rows.map(([frame]) => frame)) + 1, dimensions: 2 as const, keypoints };
  const animals = [0, 1].map((animal) => emptyAnimal(shape, `${animal}`));
  for (const [frame, animal, name, ...point] of rows) {
    point.forEach((value, axis) => (column(shape, animals[animal], keypoints.indexOf(name), axis)[frame] = value));
    animals[animal].present[frame] = 1;
  }
  return { ...shape, animals, edges: [], landmarks: [], cmPerPixel };
}

/** An animal 8 cm long walks at 16 cm/s toward one that stands 40 cm ahead. */
function walk(fps, pixelsPerCm, [front, back]) {
  const rows = [...range(0, 2.4 * fps)].flatMap((frame) =>
    [(16 * frame) / fps, 40].flatMap((x, animal) => [
      [frame, animal, front, (x + 4) * pixelsPerCm, 0],
      [frame, animal, back, (x - 4) * pixelsPerCm, 0],
    ]),
  );
  return poseOf(rows, [front, back], 1 / pixelsPerCm);
}

const PAIR = { animal: 0, target: 1 };

describe('social features', () => {
  it.each([
    [30, 10, ['nose', 'tail_base']],
    [25, 3, ['Snout', 'tailbase']],
    [120, 1, ['p1', 'p2']],
  ])('are the same at %d fps, %d pixels to the cm and keypoints %s', (fps, scale, names) => {
    const pose = walk(fps, scale, names);
    const values = read(described(pose), pose, PAIR, Int32Array.of(fps, 2.2 * fps + 0.5), fps);
    const expected = {
      ag_v_forward: 2,
      tg_speed_total: 0,
      r_center: 3,
      dr_center: -2,
      align_agent_los: 1,
      ag_mouse_body_len: 8,
    };
    for (const [name, value] of Object.entries(expected)) expect(values.get(name)[0], name).toBeCloseTo(value, 3);
    expect(values.get(`m1m2+${names[0]}+${names[1]}`)[0]).toBeCloseTo(256, 2);
    expect([...values.get('t_since_contact')]).toEqual([NaN, 0]);
  });

  it('rounds half a frame of lag to even', () => {
    expect([lagOf(0.1, 25), lagOf(0.5, 7), lagOf(0.1, 30), lagOf(0.01, 10)]).toEqual([2, 4, 3, 1]);
  });

  const { pose } = simulate({ seed: 3, frames: 900, animals: 3 });

  it('gives a part of a recording the values of the whole', () => {
    const description = described(pose, { history: SIGNAL_NAMES, parts: 'centers', normalize: 'median' });
    const whole = read(description, pose, PAIR, range(0, 900));
    for (const [name, values] of read(description, pose, PAIR, range(700, 720)))
      expect(values, name).toEqual(whole.get(name).slice(700, 720));
  });

  it('knows only the agent when there is no target', () => {
    const known = [...read(described(pose), pose, { animal: 2 }, range(0, 100))]
      .filter(([, values]) => values.some(Number.isFinite))
      .map(([name]) => name);
    expect(known).toContain('ag_speed_total_lagw3_mean');
    expect(known.filter((name) => !/^(ag_|m1m1)/.test(name))).toEqual([]);
  });

  it('goes before the multiscale features, and then needs no scale', () => {
    const description = featureDescriptionSchema.parse(JSON.parse(JSON.stringify(described(pose, {}, true))));
    const values = read(description, { ...pose, cmPerPixel: undefined }, PAIR, range(60, 62));
    expect(values.get('speed')).toEqual(
      read(described(pose, {}, true).multiscale, pose, PAIR, range(60, 62)).get('speed'),
    );
    expect(values.get('ag_mouse_body_len')[0]).toBeCloseTo(1, 0);
  });

  it.skipIf(!hasSharedData)("match those of the MABe solution's code", () => {
    const text = (name) => readFileSync(sharedPath('methods', 'social', 'features', name), 'utf8');
    const table = (name) =>
      Papa.parse<object>(text(name), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
    const given = JSON.parse(text('case.json'));
    const rows = table('tracking.csv').map(Object.values);
    const pose = poseOf(
      rows.map(([frame, mouse, ...rest]) => [frame, mouse - 1, ...rest]),
      given.bodyparts,
      1 / given.pix_per_cm_approx,
    );
    const expected = table('expected.csv');
    const frames = Int32Array.from(expected, (row) => row['video_frame']);
    const values = read(described(pose, { history: given.window_cols }), pose, PAIR, frames);
    expect([...values.keys()]).toEqual(Object.keys(expected[0]).slice(3));
    const wrong = [...values].flatMap(([name, own]) =>
      expected.flatMap((row, i) => {
        const isRight =
          row[name] === null
            ? Number.isNaN(own[i])
            : Math.abs(own[i] - row[name]) <= 1e-3 * Math.max(1, Math.abs(row[name]));
        return isRight ? [] : `${name} at ${frames[i]}: ${own[i]}, not ${row[name]}`;
      }),
    );
    expect(wrong).toEqual([]);
  });
});
