import { pointAt } from '../../core/pose/pose.ts';
import type { Simulation } from '../simulate.ts';
import { KEYPOINT } from '../skeleton.ts';
import { paintBackdrop } from './backdrop.ts';
import { type Figure, figureOf } from './figure.ts';
import { FleshPainter, type Surface } from './flesh.ts';
import { paintMark } from './mark.ts';
import { type Color, type Oval, paintLine, paintOval, type Picture } from './picture.ts';

interface Coat extends Surface {
  /** Of the tail and ears. */
  skin: Color;
  eye: Color;
}

/** Dark, agouti and light, given to the animals in turn. */
const COATS: Coat[] = [
  { color: [50, 46, 47], fur: 0.7, sheen: 0.65, skin: [130, 108, 104], eye: [6, 6, 8] },
  { color: [120, 96, 72], fur: 0.6, sheen: 0.2, skin: [160, 126, 108], eye: [14, 10, 10] },
  { color: [240, 237, 232], fur: 0.18, sheen: 0.02, skin: [200, 156, 146], eye: [96, 34, 40] },
];
const PAW: Color = [232, 184, 172];
const PAW_EDGE: Color = [128, 82, 78];
const NOSE: Color = [206, 134, 134];
const EAR_HOLLOW: Color = [70, 40, 42];
const WHISKER: Color = [236, 232, 224];
/** A mouse whose neck is this high is drawn over the others. */
const REARING_CM = 4;

/** Returns a function that paints any frame. It reuses one picture, so use that before asking for the next. */
export function createRenderer({ arena, scene }: Simulation, beddingSeed: number): (frame: number) => Picture {
  const backdrop = paintBackdrop(arena, beddingSeed);
  const picture = { size: backdrop.size, pixels: backdrop.pixels.slice() };
  const painter = new FleshPainter(picture, arena.pixelsPerCm);
  return (frame) => {
    const mice = scene.animals.map((animal, index) => {
      const points = scene.keypoints.map((_, keypoint) => {
        const point = pointAt(scene, animal, keypoint, frame);
        if (!point) throw new RangeError(`The simulation has no frame ${frame}.`);
        return { x: point[0], y: point[1], z: point[2] };
      });
      return {
        figure: figureOf(points, arena),
        coat: COATS[index % COATS.length],
        height: points[KEYPOINT.BASE_NECK].z,
      };
    });
    mice.sort((a, b) => Math.floor(a.height / REARING_CM) - Math.floor(b.height / REARING_CM));
    picture.pixels.set(backdrop.pixels);
    painter.shade(mice.flatMap(({ figure }) => [...figure.tail, ...figure.body.filter((_, index) => index % 2 === 0)]));
    for (const { figure, coat } of mice) {
      painter.paint(figure.tail, { color: coat.skin, fur: 0, sheen: 0.1 });
      for (const paw of figure.lowPaws) paintPaw(picture, paw);
    }
    for (const { figure, coat } of mice) {
      painter.paint(figure.body, coat);
      paintFace(picture, figure, coat);
    }
    paintMark(picture);
    return picture;
  };
}

const scaled = (oval: Oval, by: number): Oval => ({ ...oval, length: oval.length * by, width: oval.width * by });

function paintPaw(picture: Picture, paw: Oval): void {
  paintOval(picture, scaled(paw, 1.15), PAW_EDGE, 0.6);
  paintOval(picture, paw, PAW);
}

function paintFace(picture: Picture, { nose, eyes, ears, raisedPaws }: Figure, coat: Coat): void {
  const toward = (from: Oval, angle: number, pixels: number) => ({
    ...from,
    x: from.x + pixels * Math.cos(angle),
    y: from.y + pixels * Math.sin(angle),
  });
  const muzzle = toward(nose, nose.angle, -2 * nose.width);
  for (const fan of [-1.8, -1.45, -1.1, 1.1, 1.45, 1.8]) {
    const [root, tip] = [2, 8.5].map((widths) => toward(muzzle, nose.angle + fan, widths * nose.width));
    paintLine(picture, root, tip, 0.6, WHISKER, 0.4);
  }
  paintOval(picture, nose, NOSE);
  for (const eye of eyes) paintOval(picture, eye, coat.eye);
  for (const paw of raisedPaws) paintPaw(picture, paw);
  for (const ear of ears) {
    paintOval(picture, scaled(ear, 1.12), EAR_HOLLOW, 0.35);
    paintOval(picture, ear, coat.skin);
    paintOval(picture, scaled(toward(ear, nose.angle, 0.25 * ear.width), 0.66), EAR_HOLLOW, 0.35);
  }
}
