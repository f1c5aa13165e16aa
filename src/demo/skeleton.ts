/** JABS's twelve keypoints, by their index in a pose. */
export const KEYPOINT = {
  NOSE: 0,
  LEFT_EAR: 1,
  RIGHT_EAR: 2,
  BASE_NECK: 3,
  LEFT_FRONT_PAW: 4,
  RIGHT_FRONT_PAW: 5,
  CENTER_SPINE: 6,
  LEFT_REAR_PAW: 7,
  RIGHT_REAR_PAW: 8,
  BASE_TAIL: 9,
  MID_TAIL: 10,
  TIP_TAIL: 11,
} as const;

const LINES = [
  [4, 6, 5],
  [7, 9, 8],
  [0, 3, 6, 9, 10, 11],
  [1, 0, 2],
];

export function skeleton(): { keypoints: string[]; edges: [number, number][] } {
  return {
    keypoints: Object.keys(KEYPOINT),
    edges: LINES.flatMap((line) => line.slice(1).map((to, i): [number, number] => [line[i], to])),
  };
}
