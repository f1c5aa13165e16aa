import { type Channel, clamp } from './channel.ts';

/** A connected part of a mask. */
export interface MaskPart {
  /** In pixels. */
  area: number;
  center: [x: number, y: number];
  /** Three numbers for each stretch of a row: y, its first x, and the x after its last. */
  runs: number[];
}

/** 1 where the logit is 0 or more, for each cell. */
export function maskOf({ values, stride, columns, rows }: Channel): Uint8Array {
  const mask = new Uint8Array(columns * rows);
  for (let row = 0, to = 0; row < rows; row++) {
    for (let at = row * stride, end = at + columns; at < end; at++) mask[to++] = values[at] >= 0 ? 1 : 0;
  }
  return mask;
}

export type MaskShape = Pick<Channel, 'columns' | 'rows' | 'scale' | 'width' | 'height'>;

/** The mask at the picture's size, with its edges drawn between the cells. */
export function enlargeMask(mask: Uint8Array, { columns, rows, scale, width, height }: MaskShape): Uint8Array {
  const between = (pixel: number, cells: number) => {
    const place = clamp((pixel + 0.5) / scale - 0.5, cells - 1);
    return [Math.floor(place), Math.ceil(place), place % 1];
  };
  const across = Array.from({ length: width }, (_, x) => between(x, columns));
  const large = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const [above, below, down] = between(y, rows);
    across.forEach(([left, right, along], x) => {
      const inRow = (row: number) => mask[row * columns + left] * (1 - along) + mask[row * columns + right] * along;
      large[y * width + x] = inRow(above) * (1 - down) + inRow(below) * down >= 0.5 ? 1 : 0;
    });
  }
  return large;
}

/** Takes out of `mask` the part that has this pixel. */
function takePart(mask: Uint8Array, width: number, first: number): MaskPart {
  const runs: [number, number, number][] = [];
  const waiting = [first];
  for (let at; (at = waiting.pop()) !== undefined;) {
    if (!mask[at]) continue;
    const y = Math.floor(at / width);
    let [left, right] = [at % width, at % width];
    while (left > 0 && mask[y * width + left - 1]) left--;
    while (right < width && mask[y * width + right]) right++;
    mask.fill(0, y * width + left, y * width + right);
    runs.push([y, left, right]);
    for (const row of [y - 1, y + 1]) {
      for (let x = Math.max(0, left - 1); x <= Math.min(width - 1, right); x++) {
        if (mask[row * width + x]) waiting.push(row * width + x);
      }
    }
  }
  const total = (term: (y: number, middle: number) => number) =>
    runs.reduce((sum, [y, left, right]) => sum + (right - left) * term(y, (left + right - 1) / 2), 0);
  const area = total(() => 1);
  return {
    area,
    center: [total((_, middle) => middle) / area, total((y) => y) / area],
    runs: runs.sort((a, b) => a[0] - b[0] || a[1] - b[1]).flat(),
  };
}

/** The parts of at least `minArea` pixels, from the top. Pixels that touch at a corner are connected. */
export function connectedParts(mask: Uint8Array, width: number, minArea: number): MaskPart[] {
  const left = mask.slice();
  const parts: MaskPart[] = [];
  for (let at = left.indexOf(1); at >= 0; at = left.indexOf(1, at)) {
    const part = takePart(left, width, at);
    if (part.area >= minArea) parts.push(part);
  }
  return parts;
}

/** Calls `use` with the indexes `[start, end)` of each of the part's stretches, in a picture of this width. */
export function eachRun({ runs }: MaskPart, width: number, use: (start: number, end: number) => void): void {
  for (let i = 0; i < runs.length; i += 3) use(runs[i] * width + runs[i + 1], runs[i] * width + runs[i + 2]);
}
