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
