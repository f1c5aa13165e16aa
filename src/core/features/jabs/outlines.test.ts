import { describe, expect, it } from 'vitest';
import { measureOutlines, MEASURES } from './outlines.ts';
import { featuresOf, wanderingMice } from './poses.fixtures.ts';

const outline = (points: number[], outer = true) => ({ points: Int32Array.from(points), outer });
const box = (left: number, top: number, right: number, bottom: number, outer = true) =>
  outline([left, top, left, bottom, right, bottom, right, top], outer);

/** The features of an animal that has these outlines, one list to a frame. */
function shapeFeatures(byFrame: ReturnType<typeof outline>[][], units: 'cm' | 'pixels' = 'pixels') {
  const pose = wanderingMice({ frames: byFrame.length, animals: 1, staticObjects: [] });
  const rows = byFrame.map((outlines) => (outlines.length > 0 ? measureOutlines(outlines) : []));
  const outlineMeasures = Float64Array.from(MEASURES.flatMap((_, i) => rows.map((row) => row[i] ?? NaN)));
  const animals = [{ ...pose.animals[0], outlineMeasures }];
  const found = featuresOf({ ...pose, animals, hasSegmentation: true }, { units, window: false, fft: false });
  return (name: string, frame = 0) => [...found].find(([own]) => own.endsWith(` ${name}`))![1][frame];
}

describe('segmentation features', () => {
  it('describe a rectangle with a hole and a speck', () => {
    const value = shapeFeatures([[box(10, 20, 50, 30), box(20, 22, 24, 26, false), outline([12, 21])]]);
    const area = 41 * 11 - 3 * 3;
    const expected = {
      m00: area,
      perimeter: 116,
      elongation: 0.75,
      rectangularity: area / 400,
      convexity: 100 / 116,
      solidity: area / 400,
      euler_number: 1,
      hole_area_ratio: 16 / area,
    };
    for (const [name, number] of Object.entries(expected)) expect(value(name), name).toBeCloseTo(number, 5);
  });

  it('take the moments of the pixels in and on a slanted outline', () => {
    const pixels: number[][] = [];
    for (let x = 0; x <= 12; x++) for (let y = 0; y <= 12 - x; y++) pixels.push([x + 30, y + 50]);
    for (let x = 60; x <= 63; x++) pixels.push([x, 52]);
    const outlines = [outline([30, 50, 42, 50, 30, 62]), outline([60, 52, 63, 52])];
    const [cx, cy] = [0, 1].map((axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length);
    const [inPixels, inCm] = [shapeFeatures([outlines]), shapeFeatures([outlines], 'cm')];
    for (const order of ['20', '11', '02', '30', '21', '12', '03']) {
      const [p, q] = [...order].map(Number);
      const mu = pixels.reduce((sum, [x, y]) => sum + (x - cx) ** p * (y - cy) ** q, 0);
      const nu = mu / pixels.length ** (1 + (p + q) / 2);
      expect(inPixels(`mu${order}`) / mu).toBeCloseTo(1, 5);
      expect(inCm(`nu${order}`) / nu / 0.08 ** (p + q + 2)).toBeCloseTo(1, 5);
    }
  });

  it('have Hu moments that a quarter turn leaves alone, and a mirror too but for the sign of the last', () => {
    const points = [0, 0, 20, 0, 20, 4, 10, 4, 4, 10, 0, 10];
    const moved = (to: (x: number, y: number) => number[]) => [
      outline(points.flatMap((x, i) => (i % 2 ? [] : to(x, points[i + 1])))),
    ];
    const value = shapeFeatures([moved((x, y) => [x, y]), moved((x, y) => [90 - y, x]), moved((x, y) => [y, x])]);
    for (const i of [1, 2, 3, 4, 5, 6, 7]) {
      expect(value(`hu${i}`, 1) / value(`hu${i}`)).toBeCloseTo(1, 3);
      expect(value(`hu${i}`, 2) / value(`hu${i}`)).toBeCloseTo(i === 7 ? -1 : 1, 3);
    }
  });

  it('fit a rectangle at any rotation, an ellipse and a speed, and are missing without an outline', () => {
    const slanted = [outline([10, 0, 40, 30, 30, 40, 0, 10])];
    const value = shapeFeatures([[box(0, 0, 10, 4)], [box(3, 4, 13, 8)], [], slanted]);
    expect(value('elongation', 3)).toBeCloseTo(2 / 3);
    expect(value('ellipse_l')).toBeCloseTo(2 * Math.sqrt(10));
    expect(value('ellipse_w')).toBeCloseTo(2 * Math.sqrt(2));
    expect(value('centroid_speed')).toBeCloseTo(150);
    expect([value('m00', 2), value('euler_number', 2)]).toEqual([NaN, NaN]);
  });

  it('refuse an outline that no picture could hold', () => {
    expect(() => measureOutlines([box(0, 0, 2e9, 2e9)])).toThrow('segmentation is damaged');
  });
});
