import type { Random } from '../random.ts';
import { circleAround, type Points } from './labeled.ts';
import { PIXEL_MEAN, PIXEL_SD } from './layers.ts';
import type { Stage } from './plan.ts';
import type { Raster } from './raster.ts';

export interface Example {
  raster: Raster;
  instances: Points[];
}

/** A square of the network's input, normalized and laid out [y][x][color], with the labels in its pixels. */
export interface Sample {
  pixels: Float32Array;
  instances: Points[];
}

const SCALE_JITTER = 0.25;
const LIGHT_JITTER = 0.5;
const OCCLUDED_SHARE = 0.75;
/** Some samples keep the camera's own angle and size, in which the network will meet the arena. */
const UPRIGHT_SHARE = 0.2;

/** A pixel (u, v) from the window's middle shows the frame at (x + xu·u + xv·v, y + yu·u + yv·v). */
interface View {
  x: number;
  y: number;
  xu: number;
  xv: number;
  yu: number;
  yv: number;
  mirrored: boolean;
}

/** Between -1 and 1, and most often near 0. */
function jitter(random: Random): number {
  return random() - random();
}

function chooseView({ raster, instances }: Example, stage: Stage, random: Random): View {
  const upright = random() < UPRIGHT_SHARE;
  const angle = upright ? 0 : ((2 * random() - 1) * stage.rotation * Math.PI) / 180;
  const size = stage.shrink * (upright ? 1 : 1 + SCALE_JITTER * jitter(random));
  const mirrored = stage.mirror !== null && random() < 0.5;
  const [cos, sin, sign] = [size * Math.cos(angle), size * Math.sin(angle), mirrored ? -1 : 1];
  const [width, height] = [raster.width * raster.scale, raster.height * raster.scale];
  let [x, y] = [width, height].map((size) => size * (1.2 * random() - 0.1));
  if (instances.length > 0 && random() >= stage.anywhere) {
    const around = circleAround(instances[Math.floor(random() * instances.length)]);
    const reach = stage.wander * stage.window * stage.shrink;
    [x, y] = [around.x + reach * jitter(random), around.y + reach * jitter(random)];
  }
  if (random() < stage.inside) {
    const half = (stage.window * size) / 2;
    const inside = (at: number, room: number) => (room > 2 * half ? Math.max(half, Math.min(room - half, at)) : at);
    [x, y] = [inside(x, width), inside(y, height)];
  }
  // The middle of an even window lies between pixels.
  return {
    x: Math.round(x) - 0.5,
    y: Math.round(y) - 0.5,
    xu: sign * cos,
    xv: -sin,
    yu: sign * sin,
    yv: cos,
    mirrored,
  };
}

/** Each pixel is the mean of a few of the raster's, as a shrunken frame's are. Outside the frame it is NaN. */
function look({ width, height, colors, scale, values }: Raster, view: View, stage: Stage): Float32Array {
  const { window } = stage;
  const outputs = stage.layers[0].inputs;
  const taps = Math.max(2, Math.round(stage.shrink / scale));
  const pixels = new Float32Array(window * window * outputs);
  const [xu, xv, yu, yv] = [view.xu, view.xv, view.yu, view.yv].map((step) => step / scale);
  for (let tap = 0; tap < taps * taps; tap++) {
    const u = ((tap % taps) + 0.5) / taps - window / 2;
    for (let row = 0, at = 0; row < window; row++) {
      const v = row + (Math.floor(tap / taps) + 0.5) / taps - window / 2;
      let x = (view.x + 0.5) / scale + xu * u + xv * v;
      let y = (view.y + 0.5) / scale + yu * u + yv * v;
      for (let column = 0; column < window; column++, x += xu, y += yu) {
        const from = x >= 0 && y >= 0 && x < width && y < height ? ((y | 0) * width + (x | 0)) * colors : -1;
        for (let color = 0; color < outputs; color++) {
          pixels[at++] += from < 0 ? NaN : values[colors === 1 ? from : from + color] / (255 * taps * taps);
        }
      }
    }
  }
  return pixels;
}

function moved(points: Points, view: View, { window, mirror }: Stage): Points {
  const determinant = view.xu * view.yv - view.xv * view.yu;
  const result = new Float32Array(points.length);
  for (let k = 0; k < points.length / 2; k++) {
    const [x, y] = [points[2 * k] - view.x, points[2 * k + 1] - view.y];
    const to = view.mirrored && mirror ? mirror[k] : k;
    result[2 * to] = (view.yv * x - view.xv * y) / determinant + (window - 1) / 2;
    result[2 * to + 1] = (view.xu * y - view.yu * x) / determinant + (window - 1) / 2;
  }
  return result;
}

/** Covers part of the window with an ellipse or a rectangle of one shade. Returns a test of what it hides. */
function occlude(pixels: Float32Array, { window, occluder, layers }: Stage, random: Random) {
  const colors = layers[0].inputs;
  const [x, y, angle, shade, round] = [
    random() * window,
    random() * window,
    random() * Math.PI,
    random(),
    random() < 0.5,
  ];
  const [length, breadth] = [occluder * (0.3 + 0.7 * random()), occluder * (0.3 + 0.7 * random())];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const hides = (column: number, row: number) => {
    const along = ((column - x) * cos + (row - y) * sin) / length;
    const across = ((row - y) * cos - (column - x) * sin) / breadth;
    return round ? along * along + across * across < 1 : Math.abs(along) < 1 && Math.abs(across) < 1;
  };
  const reach = Math.hypot(length, breadth);
  for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(window, y + reach); row++) {
    for (let column = Math.max(0, Math.floor(x - reach)); column < Math.min(window, x + reach); column++) {
      const at = (row * window + column) * colors;
      if (hides(column, row)) pixels.fill(shade, at, at + colors);
    }
  }
  return hides;
}

function relight(pixels: Float32Array, random: Random): void {
  const [brightness, contrast] = [1 + LIGHT_JITTER * jitter(random), 1 + LIGHT_JITTER * jitter(random)];
  for (let i = 0; i < pixels.length; i++) {
    const value = Math.min(1, Math.max(0, (pixels[i] * brightness - PIXEL_MEAN) * contrast + PIXEL_MEAN));
    pixels[i] = Number.isNaN(value) ? 0 : (value - PIXEL_MEAN) / PIXEL_SD;
  }
}

/** A random window on the example: turned, scaled, mirrored, relit and partly covered. */
export function drawSample(example: Example, stage: Stage, random: Random): Sample {
  const view = chooseView(example, stage, random);
  const pixels = look(example.raster, view, stage);
  let instances = example.instances.map((points) => moved(points, view, stage));
  if (stage.occluder > 0 && random() < OCCLUDED_SHARE) {
    const hides = occlude(pixels, stage, random);
    if (!stage.infersHidden) instances = instances.filter(([x, y]) => !hides(x, y));
  }
  relight(pixels, random);
  return { pixels, instances };
}
