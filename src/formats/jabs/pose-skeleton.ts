import { BODY, KEYPOINTS } from '../../core/features/jabs/skeleton.ts';

export const JABS_KEYPOINTS: readonly string[] = KEYPOINTS;

/** The keypoints before this one are the body; the rest is the tail. */
export const BODY_KEYPOINTS = BODY.length;

/** A point is valid above this confidence. JABS compares in float32, where a stored 0.3 is not above it. */
export const CONFIDENCE_THRESHOLD = Math.fround(0.3);

/** What a five-point model leaves out. */
export const BEYOND_FIVE_POINTS = [3, 4, 5, 6, 7, 8, 10];

const FULL_LINES = [
  [4, 6, 5],
  [7, 9, 8],
  [0, 3, 6, 9, 10, 11],
  [1, 0, 2],
];
const FIVE_POINT_LINES = [
  [1, 0, 2],
  [0, 9, 11],
];

export function jabsEdges(fivePoints = false): [number, number][] {
  return (fivePoints ? FIVE_POINT_LINES : FULL_LINES).flatMap((line) =>
    line.slice(1).map((to, i): [number, number] => [line[i], to]),
  );
}
