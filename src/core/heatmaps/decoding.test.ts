import { describe, expect, it } from 'vitest';
import { randomNormal, seededRandom } from '../random.ts';
import { animalsOfTracks } from './animals.ts';
import { cmPerPixelOf, cornerFrames, decodeCorners, medianCorners } from './arena.ts';
import { arrangementFinder, DEFAULT_ARRANGEMENT_OPTIONS } from './arrangements.ts';
import { sampleFrames } from './boli-counts.ts';
import { packFrames, pointsOf, unpackFrames } from './found-pose.ts';
import { decodeMulti, groupJoints } from './grouping.ts';
import { connectedParts } from './masks.ts';
import { boliMetrics, cornerMetrics, multiMetrics, singleMetrics } from './metrics.ts';
import { multiOptions } from './multi-options.ts';
import { findPeaks } from './peaks.ts';
import { decodeSingle } from './single.ts';
import { trackPoses } from './tracks.ts';

const mapsOf = (width, height, ...channels) => ({
  channels: channels.length,
  width,
  height,
  values: Float32Array.from({ length: channels.length * width * height }, (_, i) =>
    channels[Math.floor(i / width / height)](i % width, Math.floor(i / width) % height),
  ),
});
const hill = (x0, y0, sigma) => (x, y) => Math.exp(-((x - x0) ** 2 + (y - y0) ** 2) / (2 * sigma ** 2));
const spikes =
  (...all) =>
  (x, y) =>
    all.find((spike) => spike[0] === x && spike[1] === y)?.[2] ?? 0;
const poseOf = (...points) =>
  Float32Array.from(points.flatMap((point) => (point ? [...point, 1, 0] : [NaN, NaN, 0, 0])));

describe('one animal', () => {
  function maximumOfWhole(maps, { scale, width, height }) {
    const kernel = (d) => (d <= 1 ? 1.25 * d ** 3 - 2.25 * d ** 2 + 1 : -0.75 * (d ** 3 - 5 * d ** 2 + 8 * d - 4));
    const taps = (pixel, size) => {
      const source = (pixel + 0.5) / scale - 0.5;
      const cells = [-1, 0, 1, 2].map((step) => Math.floor(source) + step);
      return cells.map((cell) => [Math.max(0, Math.min(size - 1, cell)), kernel(Math.abs(cell - source))]);
    };
    let best = [0, 0, -Infinity];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        let sum = 0;
        for (const [row, down] of taps(y, maps.height))
          for (const [column, across] of taps(x, maps.width))
            sum += down * across * maps.values[row * maps.width + column];
        if (Math.fround(sum) > best[2]) best = [x, y, Math.fround(sum)];
      }
    }
    return best;
  }

  it('is at the maximum of the whole enlarged map', () => {
    const random = seededRandom(1);
    const kinds = [
      () => () => randomNormal(random),
      () => () => -5 - random(),
      () => () => Math.round(random()),
      () => hill(10 * random() - 1, 8 * random() - 1, 1),
      // The lower plateau overshoots the higher spike.
      () => spikes([1, 1, 1], [5, 3, 0.8], [6, 3, 0.8], [5, 4, 0.8], [6, 4, 0.8]),
    ];
    for (const scale of [1, 2, 3, 4, 8, 2.5]) {
      for (const kind of [...kinds, ...kinds]) {
        const maps = mapsOf(8, 6, kind());
        const geometry = { scale, width: 8 * scale - Math.floor(random() * (scale - 1)), height: 6 * scale };
        expect([...decodeSingle(maps, geometry).subarray(0, 3)]).toEqual(maximumOfWhole(maps, geometry));
      }
    }
  });

  it('is placed to a fraction of a pixel, ignores padding, and is missing in a map of NaN', () => {
    const padded = (x, y) => (x >= 12 ? 9 : hill(5.3, 7.8, 2)(x, y));
    const maps = mapsOf(16, 16, padded, () => NaN);
    const geometry = { scale: 4, width: 48, height: 64 };
    expect(pointsOf(decodeSingle(maps, geometry, { subPixel: true }))).toEqual([
      [expect.closeTo(22.7, 3), expect.closeTo(32.7, 3)],
      null,
    ]);
    expect(pointsOf(decodeSingle(maps, geometry))[1]).toBeNull();
  });
});

describe('several animals', () => {
  const joint = (x, y, embedding, value = 1) => ({ x, y, value, embedding });
  const group = (joints, chosen = {}) =>
    groupJoints(joints, multiOptions(joints.length, { minJointCount: 1, ...chosen })).map(pointsOf);
  const track = (frames, chosen = {}) =>
    [...trackPoses(frames, multiOptions(frames.flat()[0].length / 4, chosen))].map((poses) =>
      poses.map(({ track, pose }) => [track, ...pointsOf(pose).map((point) => point?.[0] ?? null)]),
    );
  const at = (...xs) => poseOf(...xs.map((x) => (x === null ? null : [x, 0])));

  it('has peaks at the threshold, off the edges, and first among equals', () => {
    const map = spikes([2, 10, 1], [3, 3, 0.4], [10, 5, 1], [12, 6, 1], [16, 16, 1], [17, 10, 1], [9, 15, 0.39]);
    const peaks = findPeaks(mapsOf(20, 20, map), 0, { scale: 1, width: 20, height: 20 }, { radius: 3, threshold: 0.4 });
    expect(peaks.map(({ x, y }) => `${x} ${y}`)).toEqual(['3 3', '10 5', '16 16']);
  });

  it('is found in maps smaller than the picture', () => {
    const both = (a, b) => (x, y) => a(x, y) + 0.9 * b(x, y);
    const side = (x) => Number(x > 10);
    const maps = mapsOf(
      20,
      12,
      both(hill(4, 3.2, 1), hill(15, 3, 1)),
      both(hill(4, 8, 1), hill(15.3, 8, 1)),
      side,
      side,
    );
    const poses = decodeMulti(maps, { scale: 3, width: 60, height: 36 }, multiOptions(2));
    expect(poses.map((pose) => pointsOf(pose).flat())).toEqual([
      [13, 11, 13, 25],
      [46, 10, 47, 25],
    ]);
  });

  it('drops a peak for a stronger one that was itself dropped', () => {
    expect(group([[joint(0, 0, 0.16, 1), joint(10, 0, 0.08, 2), joint(20, 0, 0, 3)]])).toEqual([[[20, 0]]]);
  });

  it('weighs near points most, and joins no point that is too far', () => {
    const first = [[joint(0, 0, 0)], [joint(100, 0, 0.19)]];
    expect(group([...first, [joint(101, 0, 0.35)]])).toHaveLength(1);
    expect(group([...first, [joint(100, 0, 0.35)]])).toHaveLength(1);
    expect(group([...first, [joint(1, 0, 0.35)]])).toHaveLength(2);
    expect(group([...first, [joint(251, 0, 0.1)]])).toHaveLength(2);
  });

  it('keeps the most confident', () => {
    const joints = [[joint(1, 1, 0, 0.9), joint(2, 2, 1, 0.8)], [joint(1, 3, 0, 0.4)]];
    expect(group(joints, { maxInstanceCount: 1 })).toEqual([[[2, 2], null]]);
  });

  it('ends a track at a missed frame, and drops a pose that is seen once', () => {
    const frames = [[at(0), at(300)], [at(40)], [], [at(40)], [at(41)], [at(82)]];
    expect(track(frames)).toEqual([[[0, 0]], [[0, 40]], [], [[1, 40]], [[1, 41]], []]);
  });

  it('deletes a point that jumps, and not the one after it', () => {
    const frames = [0, 0, 99, 0].map((x) => [at(0, 0, x)]);
    expect(track(frames).map(([pose]) => pose[3])).toEqual([0, 0, null, 0]);
    expect(frames[2][0][8]).toBe(99);
  });

  it('smooths from the original points, where all three frames have one', () => {
    const frames = [at(0, 0), at(30, 9), at(0, null), at(31, 9), at(0, 0)].map((pose) => [pose]);
    const smoothed = track(frames, { poseSmoothing: true }).map(([pose]) => pose.slice(1));
    expect(smoothed.map(String)).toEqual(['0,0', '10,9', '20,', '10,9', '0,0']);
  });

  it('reads only a few frames ahead', () => {
    let read = 0;
    function* endless() {
      for (;;) yield [at(read++)];
    }
    const [first] = trackPoses(endless(), multiOptions(1, { poseSmoothing: true }));
    expect([first.length, read]).toEqual([1, 4]);
  });

  it('gives a new track to the animal that was last seen nearest', () => {
    const tracked = (track, x) => ({ track, pose: at(x) });
    const frames = [[tracked(0, 10), tracked(1, 200)], [], [tracked(2, 190)], [tracked(3, 191), tracked(2, 20)]];
    const animals = animalsOfTracks({ frames: 4, dimensions: 2, keypoints: ['a'] }, frames);
    expect(animals.map(({ coordinates }) => [...coordinates.subarray(0, 4)])).toEqual([
      [10, NaN, NaN, 191],
      [200, NaN, 190, 20],
    ]);
  });

  it('is packed and unpacked', () => {
    const frames = [[at(1, null)], [], [at(2, 3), at(4, 5)]];
    expect([...unpackFrames([packFrames(frames.slice(0, 2)), packFrames(frames.slice(2))], 2)]).toEqual(frames);
    expect(() => [...unpackFrames([packFrames(frames).subarray(0, 12)], 2)]).toThrow('middle of a frame');
  });
});

describe('the arena', () => {
  it('has a corner in each quarter, as the truncated median of up to seven frames', () => {
    const maps = mapsOf(9, 7, spikes([3, 2, 1], [0, 3, 0.5], [4, 0, 0.2], [4, 3, 0.1], [1, 1, 0.9]));
    const { corners } = decodeCorners(maps, { scale: 1, width: 9, height: 7 });
    expect(corners.map(String)).toEqual(['3,2', '0,3', '4,0', '4,3']);
    const moved = (step) => corners.map(([x, y]) => [x + step, y]);
    expect(medianCorners([0, 0, 0, 9, 9, 9, 9].map(moved))).toEqual(moved(9));
    expect(medianCorners([0, 3].map(moved))).toEqual(moved(1));
    expect([cornerFrames(100), cornerFrames(101), cornerFrames(9999).at(-1)]).toEqual([[0], [0, 100], 600]);
    expect(cmPerPixelOf([[0, 0], [0, 100], [108, 0], [108, 100]], 52)).toBe(0.5); // prettier-ignore
  });

  it("is sampled by the video's own rate", () => {
    expect(sampleFrames(3001, 25, 1)).toEqual([0, 1500, 3000]);
    expect(sampleFrames(108_000, 30000 / 1001, 1).at(-1)).toBe(107_892);
  });

  it('has parts that touch at corners, and not across its edge', () => {
    const mask = Uint8Array.from('10011' + '10101' + '01001' + '00000' + '10000', Number);
    expect(connectedParts(mask, 5, 1).map(({ area }) => area)).toEqual([8, 1]);
    expect(connectedParts(Uint8Array.from('001' + '100', Number), 3, 1)).toHaveLength(2);
    expect(connectedParts(mask, 5, 2)).toHaveLength(1);
  });

  it.each([1, 2])('has arrangements that last, merged across a flicker (scale %d)', (scale) => {
    const side = 60 / scale;
    const square = (left) =>
      Uint8Array.from({ length: side * side }, (_, i) => {
        const [x, y] = [(i % side) * scale, Math.floor(i / side) * scale];
        return Number((x >= left && x < left + 24 && y < 24) || (x < 10 && y >= 50));
      });
    const shape = { columns: side, rows: side, scale, width: 60, height: 60 };
    const finder = arrangementFinder(shape, 4, { ...DEFAULT_ARRANGEMENT_OPTIONS, minDurationSec: 5 });
    const stays = [[0, 20], [30, 2], [0, 20], [30, 3], [0, 20], [30, 19], [10, 20]]; // prettier-ignore
    stays.flatMap(([left, frames]) => Array(frames).fill(square(left))).forEach((mask, i) => finder.add(i, mask));
    expect(finder.finish().map(({ start, end, objects }) => [start, end, ...objects.map(({ area }) => area)])).toEqual([
      [0, 42, 576],
      [45, 65, 576],
      [84, 104, 576],
    ]);
  });
});

// prettier-ignore
describe('metrics', () => {
  it('for one animal', () => {
    const images = [
      { predicted: [[3, 4], [0, 1]], labeled: [[0, 0], [0, 0]], category: 'black' },
      { predicted: [[0, 3], [9, 9]], labeled: [[0, 0], [NaN, NaN]], category: 'white' },
      { predicted: [null, null], labeled: [[0, 0], null] },
    ];
    expect(singleMetrics(images, ['nose', 'tail'], 0.5)).toMatchObject({
      meanErrorPx: 3, semPx: expect.closeTo(2 / Math.sqrt(3)), count: 3, missed: 1, meanErrorCm: 1.5,
      keypoints: [{ name: 'nose', meanErrorPx: 4, semPx: 1 }, { meanErrorPx: 1, semPx: NaN }],
      categories: [{ name: 'black', count: 2 }, { name: 'white', count: 1 }],
      imageErrors: [3, 3, NaN],
    });
  });

  it('for corners', () => {
    const image = { predicted: [[0, 1], [0, 3]], labeled: [[50, 50], [0, 0]] };
    expect(cornerMetrics([image, { ...image, labeled: [] }])).toMatchObject({ meanErrorPx: 2, semPx: 1, count: 2 });
  });

  it('for boli, with an empty image', () => {
    const images = [
      { predicted: [[0, 2], [0, 1], [20, 6]], labeled: [[0, 0], [20, 0]] },
      { predicted: [[3, 4]], labeled: [[0, 0]] },
      { predicted: [], labeled: [] },
    ];
    expect(boliMetrics(images)).toEqual({
      precision: expect.closeTo(2 / 3), recall: 0.75, jaccard: 0.625, meanErrorPx: 3,
      truePositives: 2, falsePositives: 2, falseNegatives: 1, imageErrors: [3, 0, 0],
    });
  });

  it('for several animals', () => {
    const labeled = [[[0, 0], [0, 0], [0, 0]]];
    const predicted = [[[90, 0], [90, 0], [90, 0]], [[3, 0], null, [40, 0]]];
    const images = [{ predicted, labeled }, { predicted: labeled, labeled }, { predicted: [], labeled: [] }];
    expect(multiMetrics(images)).toMatchObject({ meanErrorPx: 6.5, imageErrors: [13, 0, NaN] });
  });
});
