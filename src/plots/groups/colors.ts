import type { Group } from '../../core/stats/groups.ts';
import { SERIES_COLORS, seriesColor } from '../figure.ts';

const [LIGHTEST, DARKEST] = [0.5, -0.35];

/** Mixed with white for an `amount` above 0, and with black below. */
function tint(color: string, amount: number): string {
  const channels = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  const mixed = channels.map((value) => Math.round(value + ((amount > 0 ? 255 : 0) - value) * Math.abs(amount)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

export function groupColor({ hue, shade, shades }: Pick<Group, 'hue' | 'shade' | 'shades'>): string {
  const amount = shades > 1 ? LIGHTEST + ((DARKEST - LIGHTEST) * shade) / (shades - 1) : 0;
  return tint(seriesColor(hue), amount);
}

/** Past the palette's end its colors come again, lighter and then darker. */
export function stateColor(place: number): string {
  const round = Math.floor(place / SERIES_COLORS.length);
  return tint(seriesColor(place), [0, 0.5, -0.4, 0.75][round % 4]);
}
