import { polygonContains } from 'd3-polygon';
import { expect, test } from 'vitest';
import { seededRandom } from '../../core/random.ts';
import { withSetting } from './plan/edit-plan.ts';
import { extentOf, insidePolygon, nearestPoint, projectionOf, toMap, toScreen, WHOLE, zoomed } from './map/camera.ts';
import { byNames, inkFor, likelyNames } from './map/coloring.ts';
import { mixed, packed, splat } from './map/splat.ts';

const random = seededRandom(1);
const scattered = (count) => ({
  x: Float32Array.from({ length: count }, () => 20 * random() - 5),
  y: Float32Array.from({ length: count }, () => 8 * random() + 3),
});
const size = { width: 300, height: 200 };

test('a lasso takes the points that a plain test of the polygon takes, also when it crosses itself', () => {
  const points = scattered(2000);
  for (const corners of [3, 7, 150]) {
    const { x, y } = scattered(corners);
    const polygon = [...x].map((value, i): [number, number] => [value, y[i]]);
    const expected = [...points.x].map((value, i) => Number(polygonContains(polygon, [value, points.y[i]])));
    expect(expected).toContain(1);
    expect([...insidePolygon(points, polygon)]).toEqual(expected);
  }
});

test('the whole map fits, and zooming keeps the place under the pointer', () => {
  const points = scattered(500);
  const extent = extentOf(points);
  const whole = projectionOf(extent, WHOLE, size);
  for (const [i, x] of points.x.entries()) {
    const [left, top] = toScreen(whole, x, points.y[i]);
    expect(left > 0 && left < size.width && top > 0 && top < size.height).toBe(true);
  }
  const place = toMap(whole, [40, 150]);
  const closer = projectionOf(extent, zoomed(extent, WHOLE, 7, place), size);
  expect(closer.scale).toBeCloseTo(7 * whole.scale);
  expect(toScreen(closer, ...place)).toEqual([expect.closeTo(40), expect.closeTo(150)]);
  expect(nearestPoint(points, [points.x[77], points.y[77]], 1)).toBe(77);
  expect(nearestPoint(points, [100, 100], 1)).toBe(-1);
});

test('a point is drawn where it is picked, in its behavior’s color, and fades outside the chosen region', () => {
  const points = { x: Float32Array.of(0, 4, 9), y: Float32Array.of(0, 6, 1) } as never;
  const colors = { names: ['__proto__', 'Grooming'], values: Int32Array.of(1, 1, -1), problems: [] };
  const coloring = byNames(colors, [{ name: 'Grooming', color: '#ff0000', kind: 'state', subject: 'animal' }], 'None');
  expect([...coloring.categories, coloring.rest].map((category) => category.points)).toEqual([0, 2, 1]);
  const [black, projection] = [packed('#000000'), projectionOf(extentOf(points), WHOLE, size)];
  const pixels = { width: 600, height: 400, values: new Uint32Array(600 * 400) };
  splat(pixels, inkFor(points, coloring, black, Uint8Array.of(1, 0, 0)), projection, 2, black);
  const colorAt = (x, y) => {
    const [left, top] = toScreen(projection, x, y).map((value) => Math.floor(2 * value));
    return pixels.values[top * 600 + left] & 0xffffff;
  };
  expect(colorAt(0, 0)).toBeGreaterThan(0xa0);
  expect(colorAt(0, 0)).toBeLessThanOrEqual(0xff);
  expect(colorAt(4, 6)).toBeGreaterThan(0);
  expect(colorAt(4, 6)).toBeLessThan(0x40);
  expect(colorAt(4, 3)).toBe(0);
  expect(mixed(packed('#ffffff'), packed('#ff00ff'), 128) >>> 0).toBe(packed('#ff7fff'));
});

test('a plain setting changes one value of the plan, and keeps what was typed', () => {
  const text = '# Night 1\nproject: ../..\nwavelets:\n  channels: 12 # enough\n';
  const changed = withSetting(withSetting(text, ['embedding', 'mode'], 'pairs'), ['recordings'], ['1', 'a: b']);
  expect(changed).toBe(`${text}embedding:\n  mode: pairs\nrecordings: ["1", "a: b"]\n`);
  expect(withSetting(withSetting(changed, ['recordings'], undefined), ['embedding', 'mode'], undefined)).toBe(text);
  expect(withSetting(text, ['dormancy', 'method'], undefined)).toBe(text);
});

test('a cluster is said to be like a behavior only if it is rich in its labels', () => {
  const cluster = Int32Array.from({ length: 1100 }, (_, point) => Number(point >= 1000));
  const values = cluster.map((_, point) => (point < 20 || point >= 1070 ? 1 : -1));
  expect([...likelyNames(cluster, { names: ['Grooming', 'Rearing'], values, problems: [] })]).toEqual([[1, 'Rearing']]);
});
