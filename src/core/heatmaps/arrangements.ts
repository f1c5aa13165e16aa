import type { Interval } from '../tracks/interval.ts';
import { connectedParts, enlargeMask, type MaskPart, type MaskShape } from './masks.ts';

export interface ArrangementOptions {
  /** How well a frame's mask must overlap the arrangement's. */
  iouThreshold: number;
  minDurationSec: number;
  /** Like arrangements this near in time are one. */
  maxGapSec: number;
  minObjectPx: number;
}

export const DEFAULT_ARRANGEMENT_OPTIONS: ArrangementOptions = {
  iouThreshold: 0.95,
  minDurationSec: 60,
  maxGapSec: 0.5,
  minObjectPx: 400,
};

/** A time in which the objects stayed where they were. */
export interface Arrangement extends Interval {
  objects: MaskPart[];
}

export interface FoundObjects {
  width: number;
  height: number;
  fps: number;
  arrangements: Arrangement[];
}

/** Frames with like masks: `votes` counts, for each cell, those of the `masks` that had it. */
interface Stretch {
  start: number;
  end: number;
  votes: Uint32Array;
  masks: number;
}

const majorityOf = ({ votes, masks }: Stretch) => Uint8Array.from(votes, (count) => (2 * count >= masks ? 1 : 0));

/** Intersection over union with the stretch's majority. Two empty masks are alike. */
function overlap({ votes, masks }: Stretch, mask: Uint8Array): number {
  let both = 0;
  let either = 0;
  for (let at = 0; at < mask.length; at++) {
    const held = 2 * votes[at] >= masks ? 1 : 0;
    both += held & mask[at];
    either += held | mask[at];
  }
  return either === 0 ? 1 : both / either;
}

function addVotes(stretch: Stretch, votes: Uint8Array | Uint32Array, masks: number, end: number): void {
  for (let at = 0; at < votes.length; at++) stretch.votes[at] += votes[at];
  stretch.masks += masks;
  stretch.end = end;
}

/** Takes each frame's mask in order, and holds only two frames' worth of counts. Frames may be left out. */
export function arrangementFinder(shape: MaskShape, fps: number, options: ArrangementOptions) {
  const arrangements: Arrangement[] = [];
  let current: Stretch | undefined;
  let lasting: Stretch | undefined;

  const continues = (stretch: Stretch, start: number, mask: Uint8Array) =>
    start - stretch.end <= options.maxGapSec * fps && overlap(stretch, mask) >= options.iouThreshold;

  function keep(stretch: Stretch | undefined): void {
    if (!stretch) return;
    const objects = connectedParts(enlargeMask(majorityOf(stretch), shape), shape.width, options.minObjectPx);
    arrangements.push({ start: stretch.start, end: stretch.end, objects });
  }

  function close(stretch: Stretch | undefined): void {
    if (!stretch || stretch.end - stretch.start < Math.round(options.minDurationSec * fps)) return;
    if (lasting && continues(lasting, stretch.start, majorityOf(stretch))) {
      return addVotes(lasting, stretch.votes, stretch.masks, stretch.end);
    }
    keep(lasting);
    lasting = stretch;
  }

  return {
    add(frame: number, mask: Uint8Array): void {
      if (current && continues(current, frame, mask)) return addVotes(current, mask, 1, frame + 1);
      close(current);
      current = { start: frame, end: frame + 1, votes: new Uint32Array(mask), masks: 1 };
    },
    finish(): Arrangement[] {
      close(current);
      keep(lasting);
      return arrangements;
    },
  };
}
