/** Animals as a tracker found them, frame by frame. The arrays have one entry for each instance, in any order. */
export interface Instances {
  keypoints: number;
  frames: Int32Array;
  /** The animal that the instance is known to be, or -1. No two instances in a frame share one. */
  tracks: Int32Array;
  /** 1 for an instance that a person placed. It is kept before a prediction when a frame has too many. */
  manual: Uint8Array;
  /** Laid out [instance][keypoint][x, y], NaN where missing. */
  points: Float32Array;
}

/** The chosen instances of each frame that has any, in order of time. */
export function groupByFrame(frames: Int32Array, chosen: readonly number[]): number[][] {
  const groups: number[][] = [];
  for (const instance of chosen.toSorted((a, b) => frames[a] - frames[b])) {
    const last = groups.at(-1);
    if (last && frames[last[0]] === frames[instance]) last.push(instance);
    else groups.push([instance]);
  }
  return groups;
}
