export const KEYPOINTS = [
  'NOSE',
  'LEFT_EAR',
  'RIGHT_EAR',
  'BASE_NECK',
  'LEFT_FRONT_PAW',
  'RIGHT_FRONT_PAW',
  'CENTER_SPINE',
  'LEFT_REAR_PAW',
  'RIGHT_REAR_PAW',
  'BASE_TAIL',
  'MID_TAIL',
  'TIP_TAIL',
] as const;

export type Keypoint = (typeof KEYPOINTS)[number];

/** All but the tail. */
export const BODY = KEYPOINTS.slice(0, 10);

/** JABS computes every feature at this rate, whatever the video's. */
export const FPS = 30;

/** "the left ear" */
export const spoken = (keypoint: Keypoint): string => `the ${keypoint.toLowerCase().replaceAll('_', ' ')}`;
