import { usePreferences } from '../state/preferences.ts';
import { useView } from '../state/view.ts';
import type { Size } from '../ui/live.ts';
import { theme } from '../ui/theme.ts';
import { addDot, type Overlay, strokeEdged } from './draw-pose.ts';
import { outlinesAt } from './outlines.ts';

// What only some pose files hold: outlines, boxes, objects that come and go, and a scale.

const OBJECT_COLOR = '#ff9ecb';
const MAX_BAR_PIXELS = 140;
const MARGIN = 14;

const colorOf = (animal: number) => (animal === useView.getState().animal ? theme.subject : theme.otherAnimal);

function drawText({ context }: Overlay, text: string, x: number, y: number, color: string): void {
  context.font = `500 11px ${theme.font}`;
  context.textBaseline = 'middle';
  context.strokeStyle = theme.edge;
  context.lineWidth = 3;
  context.strokeText(text, x, y);
  context.fillStyle = color;
  context.fillText(text, x, y);
}

function drawOutlines({ context, frame, project }: Overlay): void {
  outlinesAt(frame).forEach((outlines, animal) => {
    const [outer, holes] = [new Path2D(), new Path2D()];
    for (const outline of outlines) {
      const [ring, { points }] = [new Path2D(), outline];
      for (let at = 0; at < points.length; at += 2) ring.lineTo(...project(points[at], points[at + 1]));
      ring.closePath();
      (outline.outer ? outer : holes).addPath(ring);
    }
    context.save();
    const outsideHoles = new Path2D(holes);
    outsideHoles.rect(0, 0, context.canvas.width / devicePixelRatio, context.canvas.height / devicePixelRatio);
    context.clip(outsideHoles, 'evenodd');
    context.globalAlpha = 0.2;
    context.fillStyle = colorOf(animal);
    context.fill(outer);
    context.restore();
    strokeEdged(context, outer, colorOf(animal), 1.2);
    strokeEdged(context, holes, colorOf(animal), 0.7);
  });
}

function drawBoxes({ context, pose, frame, project }: Overlay): void {
  pose.animals.forEach(({ boxes }, animal) => {
    if (!boxes || frame >= pose.frames || Number.isNaN(boxes[frame])) return;
    const side = (index: number) => boxes[index * pose.frames + frame];
    const [[left, top], [right, bottom]] = [project(side(0), side(1)), project(side(2), side(3))];
    const path = new Path2D();
    path.rect(left, top, right - left, bottom - top);
    strokeEdged(context, path, colorOf(animal), 1);
  });
}

/** Objects are looked for in some frames only. The latest finding is shown, faint, and with its frame, until the next. */
function drawDynamicObjects(overlay: Overlay): void {
  const { context, pose, frame, project } = overlay;
  pose.dynamicObjects?.forEach(({ name, samples }, row) => {
    let latest: (typeof samples)[number] | undefined;
    for (const sample of samples) if (sample.frame <= frame && sample.frame >= (latest?.frame ?? 0)) latest = sample;
    const path = new Path2D();
    for (const [x, y] of latest?.objects.flat() ?? []) addDot(path, project(x, y), 5);
    context.globalAlpha = latest?.frame === frame ? 1 : 0.6;
    strokeEdged(context, path, OBJECT_COLOR, 1.5);
    context.globalAlpha = 1;
    const finding = latest ? `${latest.objects.length} in frame ${latest.frame}` : 'not looked for yet';
    drawText(overlay, `${name}: ${finding}`, MARGIN, MARGIN + 16 * row, OBJECT_COLOR);
  });
}

/** A water spout's landmark is its tip. Some files also give its two sides. */
function drawSpoutSides({ context, pose, project }: Overlay): void {
  const spouts = pose.jabs?.staticObjects.find(({ name, pointsPerItem }) => name === 'lixit' && pointsPerItem === 3);
  const points = spouts?.points.map(([x, y]) => project(x, y)) ?? [];
  const path = new Path2D();
  for (let tip = 0; tip < points.length; tip += 3) {
    path.moveTo(...points[tip + 1]);
    path.lineTo(...points[tip]);
    path.lineTo(...points[tip + 2]);
  }
  strokeEdged(context, path, theme.landmark, 1);
}

/** The longest of 1, 2 or 5 times a power of ten that fits, at whatever zoom. */
function drawScaleBar(overlay: Overlay, cmPerPixel: number, size: Size): void {
  const pixelsPerCm = (overlay.project(1, 0)[0] - overlay.project(0, 0)[0]) / cmPerPixel;
  const room = MAX_BAR_PIXELS / pixelsPerCm;
  const power = 10 ** Math.floor(Math.log10(room));
  const cm = power * ([5, 2].find((step) => step * power <= room) ?? 1);
  const [right, y] = [size.width - MARGIN, size.height - MARGIN];
  const left = right - cm * pixelsPerCm;
  strokeEdged(overlay.context, new Path2D(`M${left},${y - 5}V${y}H${right}V${y - 5}`), theme.text, 1.5);
  drawText(overlay, `${Number(cm.toPrecision(1))} cm`, left + 6, y - 10, theme.text);
}

export function drawExtras(overlay: Overlay, size: Size): void {
  const { showOutlines, showBoxes, showObjects, showScale, showLandmarks } = usePreferences.getState();
  if (showLandmarks) drawSpoutSides(overlay);
  if (showOutlines) drawOutlines(overlay);
  if (showBoxes) drawBoxes(overlay);
  if (showObjects) drawDynamicObjects(overlay);
  if (showScale && overlay.pose.cmPerPixel) drawScaleBar(overlay, overlay.pose.cmPerPixel, size);
}
