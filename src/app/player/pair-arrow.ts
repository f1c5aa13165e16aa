import { theme } from '../ui/theme.ts';
import { strokeEdged } from './draw-pose.ts';

/** A label is solid and a prediction dashed with a hollow head, so the two never differ by hue alone. */
export interface PairArrow {
  color: string;
  look: 'labeled' | 'predicted' | 'chosen';
  /** It has a head at each end. */
  mutual?: boolean;
}

type Point = readonly number[];

const LOOKS = {
  labeled: { width: 2.6, head: 13, dashes: [] },
  predicted: { width: 2, head: 13, dashes: [6, 6] },
  chosen: { width: 1.2, head: 9, dashes: [0.5, 5] },
};

/** A bow keeps the line off the place where the animals touch, and the two directions of a pair apart. */
const BOW = { first: 26, step: 18 };

function addHead(path: Path2D, [x, y]: Point, behind: Point, size: number): void {
  const angle = Math.atan2(y - behind[1], x - behind[0]);
  path.moveTo(x, y);
  for (const turn of [-0.42, 0.42]) path.lineTo(x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn));
  path.closePath();
}

/** `place` counts the arrows that the ordered pair has already. */
export function drawPairArrow(context: CanvasRenderingContext2D, from: Point, to: Point, arrow: PairArrow, place = 0) {
  const { width, head, dashes } = LOOKS[arrow.look];
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const bow = (BOW.first + BOW.step * place) / (Math.hypot(dx, dy) || 1);
  const control = [from[0] + dx / 2 + dy * bow, from[1] + dy / 2 - dx * bow];
  const [line, heads] = [new Path2D(), new Path2D()];
  line.moveTo(from[0], from[1]);
  line.quadraticCurveTo(control[0], control[1], to[0], to[1]);
  addHead(heads, to, control, head);
  if (arrow.mutual) addHead(heads, from, control, head);
  context.setLineDash(dashes);
  strokeEdged(context, line, arrow.color, width);
  context.setLineDash([]);
  context.fillStyle = arrow.look === 'predicted' ? theme.edge : arrow.color;
  strokeEdged(context, heads, arrow.color, 1.4);
  context.fill(heads);
}
