import type { Picture } from '../src/core/heatmaps/network.ts';
import { shrink } from '../src/core/pictures/reshape.ts';
import type { LabeledFrame } from '../src/core/posenet/labeled.ts';
import { median, quantile } from '../src/core/stats/quantile.ts';

const SHRINK = 2;
/** In shrunken pixels: wider than the tail, narrower than the head. */
const EROSION = 3;
/** How far from the body's middle the tail is looked for. */
const TAIL = [40, 80];

type Place = [x: number, y: number];

/** Where the middle of pixel `position` of a picture that was shrunk by `factor` lies in the original. */
const unshrunk = (position: number, factor: number): number => (position + 0.5) * factor - 0.5;

const meanOf = (places: Place[]) =>
  [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);

/** The body's middle and heading: along its long axis, and away from the tail. */
function silhouetteOf({ width, pixels }: Picture, background: Float64Array) {
  const darker = (share: number) => (i: number) => pixels[4 * i] < share * background[i];
  const around = [-EROSION, 0, EROSION].flatMap((y) => [-EROSION, 0, EROSION].map((x) => y * width + x));
  const placeOf = (i: number): Place => [i % width, Math.floor(i / width)];
  const all = [...background.keys()];
  const dark = all.filter((i) => around.every((step) => darker(0.4)(i + step))).map(placeOf);
  // The walls reflect the mouse, so only what is near most of the dark pixels is its body.
  const [nearX, nearY] = [0, 1].map((axis) => median(dark.map((place) => place[axis])));
  const body = dark.filter(([a, b]) => Math.hypot(a - nearX, b - nearY) < TAIL[0]);
  const [x, y] = meanOf(body);
  const [xx, xy] = meanOf(body.map(([a, b]) => [(a - x) ** 2 - (b - y) ** 2, 2 * (a - x) * (b - y)]));
  const angle = Math.atan2(xy, xx) / 2;
  const beyondBody = ([a, b]: Place) => Math.hypot(a - x, b - y) > TAIL[0] && Math.hypot(a - x, b - y) < TAIL[1];
  const isThin = (i: number) => darker(0.75)(i) && around.filter((step) => darker(0.75)(i + step)).length < 6;
  const [tailX, tailY] = meanOf(all.filter(isThin).map(placeOf).filter(beyondBody));
  const sign = (tailX - x) * Math.cos(angle) + (tailY - y) * Math.sin(angle) > 0 ? -1 : 1;
  return { x: unshrunk(x, SHRINK), y: unshrunk(y, SHRINK), cos: sign * Math.cos(angle), sin: sign * Math.sin(angle) };
}

/** The mean error, in pixels, of placing the training frames' usual pose on a dark mouse's silhouette. */
export async function silhouetteError(training: LabeledFrame[], test: LabeledFrame[]): Promise<number> {
  const picturesOf = (frames: LabeledFrame[]) =>
    Promise.all(frames.map(async ({ picture }) => shrink(await picture(), SHRINK)));
  const [seen, unseen] = [await picturesOf(training), await picturesOf(test)];
  const background = new Float64Array(seen[0].pixels.length / 4).map((_, i) =>
    quantile(Float64Array.from(seen, ({ pixels }) => pixels[4 * i]).sort(), 0.75),
  );
  const inOwnAxes = ({ instances: [points] }: LabeledFrame, picture: Picture) => {
    const { x, y, cos, sin } = silhouetteOf(picture, background);
    return Array.from({ length: points.length / 2 }, (_, k): Place => {
      const [dx, dy] = [points[2 * k] - x, points[2 * k + 1] - y];
      return [dx * cos + dy * sin, dy * cos - dx * sin];
    });
  };
  const poses = training.map((frame, i) => inOwnAxes(frame, seen[i]));
  const usual = poses[0].map((_, k) => meanOf(poses.map((pose) => pose[k])));
  const errors = test.flatMap((frame, i) =>
    inOwnAxes(frame, unseen[i]).map(([along, across], k) => Math.hypot(along - usual[k][0], across - usual[k][1])),
  );
  return errors.reduce((sum, error) => sum + error) / errors.length;
}
