import { median } from '../../core/stats/quantile.ts';
import { pointAt } from '../../core/pose/pose.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import { type Overlay, strokeEdged } from './draw-pose.ts';

/** A label is solid and a prediction dashed, so the two never differ by hue alone. */
export interface PairArrow {
  color: string;
  look: 'labeled' | 'predicted' | 'chosen';
  /** It has a head at each end. */
  mutual?: boolean;
}

type Point = readonly number[];

const LOOKS = {
  labeled: { width: 2.6, head: 12, dashes: [] },
  predicted: { width: 2, head: 10, dashes: [5, 5] },
  chosen: { width: 1.2, head: 9, dashes: [0.5, 5] },
};

/** A bow keeps the line off the place where the animals touch, and the two directions of a pair apart. */
const BOW = { first: 26, step: 18 };

/** Where an arrow meets an animal. The middle of its box would lie beside the body when the tail is bent. */
function anchorOf({ pose, frame, project }: Overlay, animal: number): Point | undefined {
  const own = pose.animals.at(animal);
  const points = own
    ? pose.keypoints.map((_, keypoint) => pointAt(pose, own, keypoint, frame)).filter((point) => point !== null)
    : [];
  return points.length > 0 ? project(median(points.map(([x]) => x)), median(points.map(([, y]) => y))) : undefined;
}

function addHead(path: Path2D, [x, y]: Point, behind: Point, size: number): void {
  const angle = Math.atan2(y - behind[1], x - behind[0]);
  path.moveTo(x, y);
  for (const turn of [-0.42, 0.42]) path.lineTo(x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn));
  path.closePath();
}

/** `place` counts the arrows that the ordered pair has already. */
export function drawPairArrow(overlay: Overlay, pair: Subject, arrow: PairArrow, place = 0): void {
  const { context } = overlay;
  const [from, to] = animalsOf(pair).map((animal) => anchorOf(overlay, animal));
  if (!from || !to) return;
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
  context.fillStyle = arrow.color;
  strokeEdged(context, heads, arrow.color, 1.4);
  context.fill(heads);
}
