import { type Feature, linear } from './feature.ts';
import { norm } from './geometry.ts';
import { type Measure, MEASURES, type SegmentedAnimal } from './outlines.ts';
import type { Points, Scene, Series } from './scene.ts';
import { FPS } from './skeleton.ts';

const single = Math.fround;
const ORDERS = ['20', '11', '02', '30', '21', '12', '03'] as const;
type Order = (typeof ORDERS)[number];
type Measures = Record<Measure, Series>;

function measuresOf(scene: Scene): Measures {
  const { frames, animals } = scene.focus.pose;
  const all = (animals[scene.focus.animal] as SegmentedAnimal).outlineMeasures!;
  const entries = MEASURES.map((name, i) => [name, scene.gather(all.subarray(i * frames, (i + 1) * frames))]);
  return Object.fromEntries(entries) as Measures;
}

function centralMoment(m: Measures, order: Order, i: number): number {
  const x = m.m10[i] / m.m00[i];
  const y = m.m01[i] / m.m00[i];
  switch (order) {
    case '20':
      return m.m20[i] - x * m.m10[i];
    case '11':
      return m.m11[i] - x * m.m01[i];
    case '02':
      return m.m02[i] - y * m.m01[i];
    case '30':
      return m.m30[i] - 3 * x * m.m20[i] + 2 * x * x * m.m10[i];
    case '21':
      return m.m21[i] - 2 * x * m.m11[i] - y * m.m20[i] + 2 * x * x * m.m01[i];
    case '12':
      return m.m12[i] - 2 * y * m.m11[i] - x * m.m02[i] + 2 * y * y * m.m10[i];
    case '03':
      return m.m03[i] - 3 * y * m.m02[i] + 2 * y * y * m.m01[i];
  }
}

const degreeOf = (order: string) => Number(order[0]) + Number(order[1]);

/** JABS scales every moment as if it had units, the normalized ones too, and keeps it in single precision. */
function scaled(scene: Scene, order: string, valueAt: (i: number) => number): Series {
  const factor = single(scene.focus.scale ** (degreeOf(order) + 2));
  return scene.series((i) => single(single(valueAt(i)) * factor));
}

function raw(scene: Scene, order: '00' | '10' | '01' | '20' | '11' | '02'): Series {
  const values = scene.once(measuresOf)[`m${order}`];
  return scaled(scene, order, (i) => values[i]);
}

function central(scene: Scene, order: Order, areaPower = 0): Series {
  const m = scene.once(measuresOf);
  return scaled(scene, order, (i) => centralMoment(m, order, i) / m.m00[i] ** areaPower);
}

const normalized = (scene: Scene) => ORDERS.map((order) => central(scene, order, 1 + degreeOf(order) / 2));

function huMoments(scene: Scene): Series[] {
  const [nu20, nu11, nu02, nu30, nu21, nu12, nu03] = scene.once(normalized);
  const hu = ORDERS.map(() => new Float64Array(scene.frames.length));
  for (let i = 0; i < scene.frames.length; i++) {
    const [a, b] = [nu30[i] + nu12[i], nu21[i] + nu03[i]];
    const [c, d] = [nu30[i] - 3 * nu12[i], 3 * nu21[i] - nu03[i]];
    const e = nu20[i] - nu02[i];
    const [p, q] = [a * (a * a - 3 * b * b), b * (3 * a * a - b * b)];
    hu[0][i] = nu20[i] + nu02[i];
    hu[1][i] = e * e + 4 * nu11[i] * nu11[i];
    hu[2][i] = c * c + d * d;
    hu[3][i] = a * a + b * b;
    hu[4][i] = c * p + d * q;
    hu[5][i] = e * (a * a - b * b) + 4 * nu11[i] * a * b;
    hu[6][i] = d * p - c * q;
  }
  return hu;
}

function perArea(scene: Scene, order: '10' | '01' | '20' | '11' | '02'): Series {
  const area = raw(scene, '00');
  return raw(scene, order).map((value, i) => single(value / area[i]));
}

const centerOf = (scene: Scene): Points => ({ x: perArea(scene, '10'), y: perArea(scene, '01') });

/** `sign` is -1 for the short axis and 1 for the long. The rounding, which is JABS's, shows in the fourth digit. */
function ellipseAxis(scene: Scene, sign: number): Series {
  const { x, y } = scene.once(centerOf);
  const [xx, xy, yy] = [perArea(scene, '20'), perArea(scene, '11'), perArea(scene, '02')];
  return scene.series((i) => {
    const a = xx[i] - single(x[i] * x[i]);
    const b = 2 * (xy[i] - single(x[i] * y[i]));
    const c = yy[i] - single(y[i] * y[i]);
    return Math.sqrt(2 * (a + c + sign * norm(b, a - c)));
  });
}

function centerSpeed(scene: Scene): Series {
  const { x, y } = scene.gradient(scene.once(centerOf));
  return scene.series((i) => FPS * norm(x[i], y[i]));
}

const define = (module: string, name: string, text: string, compute: Feature['compute']) =>
  linear({ module, name, text: `${text} of the silhouette`, keypoints: [], compute });

function descriptor(name: string, text: string, valueAt: (m: Measures, i: number, scale: number) => number): Feature {
  return define('shape_descriptor', name, text, (scene) => {
    const measures = scene.once(measuresOf);
    return scene.series((i) => valueAt(measures, i, scene.focus.scale));
  });
}

export const SEGMENTATION_FEATURES: Feature[] = [
  define('moments', 'm00', 'area', (scene) => raw(scene, '00')),
  ...ORDERS.map((order) =>
    define('moments', `mu${order}`, `central moment ${order}`, (scene) => central(scene, order)),
  ),
  ...ORDERS.map((order, i) =>
    define('moments', `nu${order}`, `normalized moment ${order}`, (scene) => scene.once(normalized)[i]),
  ),
  ...ORDERS.map((_, i) =>
    define('hu_moments', `hu${i + 1}`, `Hu moment ${i + 1}`, (scene) => scene.once(huMoments)[i]),
  ),
  define('shape_descriptor', 'centroid_speed', 'speed', centerSpeed),
  define('shape_descriptor', 'ellipse_w', 'width', (scene) => ellipseAxis(scene, -1)),
  define('shape_descriptor', 'ellipse_l', 'length', (scene) => ellipseAxis(scene, 1)),
  descriptor('perimeter', 'perimeter', (m, i, scale) => scale * m.perimeter[i]),
  descriptor('elongation', 'elongation', (m, i) => 1 - m.width[i] / m.length[i]),
  descriptor('rectangularity', 'rectangularity', (m, i) => m.m00[i] / (m.width[i] * m.length[i])),
  descriptor('convexity', 'convexity', (m, i) => m.hullPerimeter[i] / m.perimeter[i]),
  descriptor('solidity', 'solidity', (m, i) => m.m00[i] / m.hullArea[i]),
  descriptor('euler_number', 'pieces less holes', (m, i) => m.euler[i]),
  descriptor('hole_area_ratio', 'share of holes', (m, i) => m.holeArea[i] / m.m00[i]),
];
