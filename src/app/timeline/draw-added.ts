import { theme } from '../ui/theme.ts';
import type { AddedLane } from './added-lanes.ts';
import { drawCurve, drawTrack, inset, type Strip } from './strip.ts';

export function drawAdded(whole: Strip, lane: AddedLane): void {
  const strip = inset(whole, 3);
  if ('track' in lane) return drawTrack(strip, lane.track, lane.color);
  drawCurve(strip, lane.values, lane.range, theme.signal);
  const [low, high] = lane.range;
  strip.context.fillStyle = theme.landmark;
  for (const threshold of lane.thresholds ?? []) {
    const y = Math.round(strip.top + strip.height * (1 - (threshold - low) / (high - low || 1)));
    for (let x = 0; x < strip.width; x += 8) strip.context.fillRect(x, y, 4, 1);
  }
}
