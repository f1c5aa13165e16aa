import { describe, expect, it } from 'vitest';
import { lose, simulate } from '../../learn/animals.fixtures.ts';
import { combineSurveys, surveyPose } from '../../pose/anatomy-survey.ts';
import { column } from '../../pose/pose.ts';
import { seededRandom } from '../../random.ts';
import { readColumns } from '../feature-set.ts';
import { featureDescriptionSchema, featureSetOf } from '../registry.ts';
import { describeMultiscale } from './description.ts';
import { Windows } from './windows.ts';

const describeFor = (pose) => describeMultiscale(combineSurveys([surveyPose(pose, 15)]));
const SPOUT = { name: 'spout', points: [[100, 50]], polygon: false };
const withSpout = (pose) => ({ ...pose, landmarks: [SPOUT] });

/** The named columns at one frame. */
function reader(pose, description = describeFor(pose), subject = { animal: 0 }, fps = 15) {
  const set = featureSetOf(description);
  const table = set.table(pose, fps, subject);
  return (name, frame) => {
    expect(set.columns).toContain(name);
    return readColumns(table, [set.columns.indexOf(name)], Int32Array.of(frame))[0];
  };
}

function readAll(pose, description, frames) {
  const set = featureSetOf(description);
  return readColumns(set.table(pose, 15, { animal: 0 }), [...set.columns.keys()], Int32Array.from(frames));
}

/** A frame well inside a bout of an act. */
const during = (acts, act) =>
  acts.findIndex((_, at) => at > 5 && acts.subarray(at - 5, at + 6).every((own) => own === act));

describe('multiscale features', () => {
  it.each([15, 60])('measure in body lengths and seconds at %i frames a second', (fps) => {
    const { pose, acts } = simulate({ fps });
    const read = reader(pose, undefined, undefined, fps);
    expect(read('distance(nose, tail_base) mean 2s', 100)).toBeCloseTo(1, 1);
    expect(read('aside(left_ear) mean 0.3s', 100)).toBeCloseTo(-5 / 40, 2);
    expect(read('forward_speed', during(acts[0], 1))).toBeCloseTo(120 / 40, 0);
    expect(read('turning(tail_base, nose)', during(acts[0], 2))).toBeCloseTo(-3, 0);
  });

  it('do not depend on the scale, or on the order of the keypoints', () => {
    const { pose } = simulate();
    const size = 2 * pose.frames;
    const coordinates = new Float32Array(pose.animals[0].coordinates.length);
    pose.keypoints.forEach((_, i) =>
      coordinates.set(pose.animals[0].coordinates.subarray(i * size, (i + 1) * size), (4 - i) * size),
    );
    const other = {
      ...pose,
      keypoints: pose.keypoints.toReversed(),
      animals: [{ ...pose.animals[0], coordinates: coordinates.map((value) => 4 * value) }],
    };
    expect(readAll(other, describeFor(pose), [0, 100])).toEqual(readAll(pose, describeFor(pose), [0, 100]));
  });

  it('are the same to the bit whichever other frames are read', () => {
    const pose = withSpout(simulate({ seconds: 100, animals: 3, dimensions: 3 }).pose);
    const random = seededRandom(3);
    for (let gap = 0; gap < 60; gap++) {
      const start = Math.floor(random() * pose.frames);
      lose(pose, gap % 3, start, start + Math.floor(40 * random()));
    }
    const description = describeFor(pose);
    const whole = readAll(pose, description, Array(pose.frames).keys());
    for (const frames of [[0, 1499], [700], [300, 380, 460, 1200]]) {
      const part = readAll(pose, description, frames);
      const expected = part.map(
        (_, i) => whole[Math.floor(i / frames.length) * pose.frames + frames[i % frames.length]],
      );
      expect(part).toEqual(expected);
    }
  });

  it('bridge short gaps, and leave long ones missing', () => {
    const { pose } = simulate();
    lose(pose, 0, 50, 54);
    lose(pose, 0, 100, 200);
    const read = reader(pose);
    expect(read('distance(nose, tail_base)', 52)).toBeCloseTo(1, 0);
    expect(read('missing', 52)).toBeCloseTo(1);
    expect([read('speed', 150), read('speed max 2s', 150), read('ahead(nose) mean 0.3s', 150)]).toEqual([
      NaN,
      NaN,
      NaN,
    ]);
  });

  it('describe the target or else the nearest animal, and nobody when alone', () => {
    const { pose } = simulate({ animals: 3 });
    const gaps = [1, 2].map((target) => reader(pose, undefined, { animal: 0, target })('pair_distance', 40));
    expect(gaps[0]).not.toBe(gaps[1]);
    expect(reader(pose)('pair_distance', 40)).toBe(Math.min(...gaps));
    expect(reader(simulate().pose, describeFor(pose))('pair_distance', 40)).toBeNaN();
  });

  it('measure to landmarks, to the sides of polygons, and to nothing where a file has none', () => {
    const { pose } = simulate();
    const [x, y] = [0, 1].map((axis) => column(pose, pose.animals[0], 0, axis)[40]);
    const corners = [
      [x - 80, y - 900],
      [x + 900, y - 900],
      [x + 900, y + 900],
      [x - 80, y + 900],
    ];
    const marked = { ...pose, landmarks: [SPOUT, { name: 'corners', points: corners, polygon: true }] };
    const read = reader(marked);
    expect(read('named_landmark_distance(nose, spout)', 40)).toBeCloseTo(Math.hypot(x - 100, y - 50) / 40, 3);
    expect(read('named_landmark_distance(nose, corners)', 40)).toBeCloseTo(2, 3);
    expect(reader(pose, describeFor(marked))('landmark_distance(nose)', 40)).toBeNaN();
  });

  it.each([2, 140])('have a bounded number of distinct columns for %i keypoints', (count) => {
    const skeleton = Array.from({ length: count }, (_, i) => [`p${i}`, 20 * Math.cos(3 * i), 8 * Math.sin(i)]);
    const { pose } = simulate({ skeleton, animals: 2, dimensions: 3, seconds: 5 });
    const description = featureDescriptionSchema.parse(JSON.parse(JSON.stringify(describeFor(withSpout(pose)))));
    const { columns } = featureSetOf(description);
    expect(new Set(columns).size).toBe(columns.length);
    expect(columns.length).toBeLessThan(2500);
    expect(readAll(withSpout(pose), description, [30]).filter(Number.isNaN)).toHaveLength(0);
  });

  it('say what a column is', () => {
    const set = featureSetOf(describeFor(simulate().pose));
    expect(set.describe(set.columns.indexOf('distance(left_ear, nose) sd 0.5s'))).toEqual({
      text: 'distance from left_ear to nose, variation over ±0.5 s',
      keypoints: ['left_ear', 'nose'],
    });
  });
});

it('computes window statistics as their definitions do', () => {
  const random = seededRandom(1);
  const values = new Float32Array(200).map((_, i) => (random() < 0.3 || (i > 90 && i < 110) ? NaN : 4 * random() - 2));
  const positions = Int32Array.from(values.keys()).filter((at) => at >= 4 && at < 196 && random() < 0.6);
  const windows = new Windows(values.length);
  windows.load(values);
  const known = (from, to) => [...values.subarray(from, to)].filter((value) => !Number.isNaN(value));
  const mean = (all) => all.reduce((sum, value) => sum + value, 0) / all.length;
  const definitions = {
    mean: (at) => mean(known(at - 4, at + 5)),
    sd: (at) => Math.sqrt(mean(known(at - 4, at + 5).map((value) => (value - definitions.mean(at)) ** 2))),
    min: (at) => known(at - 4, at + 5).sort((a, b) => a - b)[0] ?? NaN,
    max: (at) => known(at - 4, at + 5).sort((a, b) => b - a)[0] ?? NaN,
    before: (at) => mean(known(at - 4, at)),
    after: (at) => mean(known(at + 1, at + 5)),
    change: (at) => definitions.after(at) - definitions.before(at),
  };
  for (const [statistic, define] of Object.entries(definitions)) {
    const out = new Float32Array(positions.length);
    windows.read(statistic, 4, positions, out);
    expect([...out]).toEqual(
      [...positions].map(define).map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 2))),
    );
  }
});
