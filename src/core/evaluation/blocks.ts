import { sum } from '../collections.ts';

/** A run of one true label. */
export interface Block {
  seconds: number;
  frames: number;
  correct: number;
}

/** In seconds, both ends included. */
export interface DurationRange {
  start: number;
  end: number;
}

export interface BlockAccuracy extends DurationRange {
  blocks: number;
  frames: number;
  /** NaN where there are no blocks. */
  accuracy: number;
}

export function blocksOf(truth: Int16Array, predicted: Int16Array, fps: number): Block[] {
  const blocks: Block[] = [];
  for (let start = 0, end = 0; start < truth.length; start = end) {
    let correct = 0;
    for (; truth[end] === truth[start]; end++) correct += +(predicted[end] === truth[end]);
    // Rounded, so that a rate worked out from a table's times does not push a block over the end of its range.
    const seconds = Math.round(((end - start) / fps) * 1e4) / 1e4;
    if (truth[start] >= 0) blocks.push({ seconds, frames: end - start, correct });
  }
  return blocks;
}

export const isWithin = ({ seconds }: Block, { start, end }: DurationRange) => start <= seconds && seconds <= end;

function accuracyOver(range: DurationRange, blocks: readonly Block[]): BlockAccuracy {
  const frames = sum(blocks.map((block) => block.frames));
  return { ...range, blocks: blocks.length, frames, accuracy: sum(blocks.map(({ correct }) => correct)) / frames };
}

const EDGES = [0, 0.5, 1, 2, 5, 10, 30, 60, 300, Infinity];

/** Without `ranges`, each block counts once, in the first of ours that it fits, and empty ones are left out. */
export function accuracyByDuration(blocks: readonly Block[], ranges?: readonly DurationRange[]): BlockAccuracy[] {
  const over = (range: DurationRange, fits: (block: Block) => boolean) => accuracyOver(range, blocks.filter(fits));
  if (ranges) return ranges.map((range) => over(range, (block) => isWithin(block, range)));
  return EDGES.slice(1)
    .map((end, i) => over({ start: EDGES[i], end }, ({ seconds }) => EDGES[i] < seconds && seconds <= end))
    .filter((row) => row.blocks > 0);
}
