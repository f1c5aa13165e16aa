/** One animal in one frame: x, y, confidence and embedding for each keypoint. A missing point is NaN, NaN, 0, 0. */
export type FoundPose = Float32Array;

export const POINT_SIZE = 4;
export const CONFIDENCE = 2;
export const EMBEDDING = 3;

const MISSING = [NaN, NaN, 0, 0];

export function clearPoint(pose: FoundPose, at: number): void {
  pose.set(MISSING, at);
}

export function emptyPose(keypoints: number): FoundPose {
  const pose = new Float32Array(keypoints * POINT_SIZE);
  for (let at = 0; at < pose.length; at += POINT_SIZE) clearPoint(pose, at);
  return pose;
}

export function pointCount(pose: FoundPose): number {
  let count = 0;
  for (let at = 0; at < pose.length; at += POINT_SIZE) if (!Number.isNaN(pose[at])) count++;
  return count;
}

/** Each keypoint as [x, y], or null. */
export function pointsOf(pose: FoundPose): ([number, number] | null)[] {
  return Array.from({ length: pose.length / POINT_SIZE }, (_, keypoint) => {
    const at = keypoint * POINT_SIZE;
    return Number.isNaN(pose[at]) ? null : [pose[at], pose[at + 1]];
  });
}

/** Moves a pose found in a crop to where the crop lay in the frame. */
export function shiftPose(pose: FoundPose, left: number, top: number): FoundPose {
  for (let at = 0; at < pose.length; at += POINT_SIZE) {
    pose[at] += left;
    pose[at + 1] += top;
  }
  return pose;
}

/** The poses of consecutive frames in one array: for each frame their number, then the poses. Such arrays can be joined. */
export function packFrames(frames: readonly FoundPose[][]): Float32Array {
  const packed = new Float32Array(frames.flat().reduce((sum, pose) => sum + pose.length, frames.length));
  let at = 0;
  for (const poses of frames) {
    packed[at++] = poses.length;
    for (const pose of poses) {
      packed.set(pose, at);
      at += pose.length;
    }
  }
  return packed;
}

/** The poses of each frame of such arrays, as views. */
export function* unpackFrames(pieces: Iterable<Float32Array>, keypoints: number): Generator<FoundPose[]> {
  const size = keypoints * POINT_SIZE;
  for (const packed of pieces) {
    for (let at = 0; at < packed.length;) {
      const poses: FoundPose[] = [];
      for (let left = packed[at++]; left > 0; left--, at += size) {
        if (at + size > packed.length) throw new Error('The stored poses end in the middle of a frame.');
        poses.push(packed.subarray(at, at + size));
      }
      yield poses;
    }
  }
}
