import { surface } from '../ui/theme.ts';
import type { AddedLane } from './added-lanes.ts';
import { drawHeat } from './draw-heat.ts';
import { drawCurve, fillBars, inset, solidBars, type Strip } from './strip.ts';

export function drawAdded(whole: Strip, lane: AddedLane): void {
  if ('heat' in lane) return lane.heat.forEach((heat) => drawHeat(inset(whole, 1), heat));
  const strip = inset(whole, 3);
  if ('track' in lane) {
    // Such a track has an answer nearly everywhere, so absence is a mere line.
    fillBars(inset(strip, Math.floor(strip.height / 2) - 1), lane.track, surface().absent, ({ present }) => !present);
    return solidBars(inset(strip, lane.detail ? 4 : 0), lane.track, lane.color, ({ present }) => present);
  }
  drawCurve(strip, lane.values, lane.range, surface().signal);
  const [low, high] = lane.range;
  strip.context.fillStyle = surface().selection;
  for (const threshold of lane.thresholds ?? []) {
    const y = Math.round(strip.top + strip.height * (1 - (threshold - low) / (high - low || 1)));
    for (let x = 0; x < strip.width; x += 8) strip.context.fillRect(x, y, 4, 1);
  }
}
