import { type Color, paintLine, type Picture } from './picture.ts';

const INK: Color = [240, 242, 245];

/** S, I, M, U, L, A, T, E, D as strokes through "xy" points on a grid 4 wide and 6 high. */
const SIMULATED = [
  '41 30 10 01 02 13 33 44 45 36 16 05',
  '10 30,20 26,16 36',
  '06 00 24 40 46',
  '00 05 16 36 45 40',
  '00 06 46',
  '06 20 46,14 34',
  '00 40,20 26',
  '40 00 06 46,03 33',
  '00 20 31 42 44 35 26 06 00',
];

/** Says in a corner that the picture is not real. */
export function paintMark(picture: Picture): void {
  const unit = picture.size / 340;
  SIMULATED.forEach((letter, index) => {
    const [left, top] = [picture.size - (76 - 6.3 * index) * unit, picture.size - 11.5 * unit];
    for (const stroke of letter.split(',')) {
      const points = stroke.split(' ').map(([x, y]) => ({ x: left + unit * Number(x), y: top + unit * Number(y) }));
      points.slice(1).forEach((to, i) => paintLine(picture, points[i], to, 0.85 * unit, INK));
    }
  });
}
