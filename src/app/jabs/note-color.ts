import { theme } from '../ui/theme.ts';

const HEX = /^#[0-9a-f]{6}$/i;

let parser: OffscreenCanvasRenderingContext2D | null;

/** A note's color as "#rrggbb". JABS also takes names such as "tomato", and three digits. */
export function noteColor(color: string): string {
  if (HEX.test(color)) return color;
  parser ??= new OffscreenCanvas(1, 1).getContext('2d');
  if (!parser) return theme.muted;
  // A canvas ignores a color that it does not know, and gives back an opaque one as six digits.
  parser.fillStyle = theme.muted;
  parser.fillStyle = color;
  return HEX.test(parser.fillStyle) ? parser.fillStyle : theme.muted;
}
