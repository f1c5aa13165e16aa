import type { Heat } from './added-lanes.ts';
import { type Strip, xOf } from './strip.ts';

/** From dark to bright through purple and orange, so that it also reads without color. */
const RAMP = [
  [12, 13, 20],
  [66, 20, 104],
  [156, 46, 110],
  [237, 105, 60],
  [252, 240, 170],
];

const pictures = new WeakMap<Heat, OffscreenCanvas>();

function pictureOf({ columns, levels }: Heat): OffscreenCanvas {
  const image = new ImageData(columns, levels.length / columns);
  levels.forEach((level, i) => {
    if (Number.isNaN(level)) return;
    const at = Math.max(0, Math.min(0.9999, level)) * (RAMP.length - 1);
    const [from, to] = [RAMP[Math.floor(at)], RAMP[Math.floor(at) + 1]];
    for (let part = 0; part < 3; part++) image.data[4 * i + part] = from[part] + (to[part] - from[part]) * (at % 1);
    image.data[4 * i + 3] = 255;
  });
  const picture = new OffscreenCanvas(image.width, image.height);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  return picture;
}

export function drawHeat(strip: Strip, heat: Heat): void {
  if (heat.levels.length === 0) return;
  const picture = pictures.get(heat) ?? pictureOf(heat);
  pictures.set(heat, picture);
  const [left, right] = [xOf(strip, heat.start), xOf(strip, heat.end)];
  strip.context.drawImage(picture, left, strip.top, right - left, strip.height);
}
