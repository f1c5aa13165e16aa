import type { MultiscaleDescription } from './description.ts';
import type { Scene } from './scene.ts';
import { absolute, angle, between, closeness, difference, distance, scaled, type Vectors } from './series.ts';
import { detail, key, main, shape, type Signal } from './signal.ts';

/** The angle, either way, between a direction and the line from one point to another. */
export const offCourse = (direction: Vectors, from: Vectors, to: Vectors) =>
  absolute(angle(direction, between(from, to)));

export const EDGE_SIGNALS: Signal[] = [
  detail('edge_distance', [], 'distance to the edge of the area covered', ({ self, edge }) =>
    distance(self.center, edge),
  ),
  detail('edge_angle', [], 'angle between the heading and the edge of the area covered', ({ self, edge }) =>
    offCourse(self.heading, self.center, edge),
  ),
];

/** In the model's usual body lengths: an object is no smaller for being sniffed by a larger mouse. */
function landmarkDistance(scene: Scene, point: Vectors, name?: string) {
  const { bodyLength, usualLength } = scene.setting.measurements;
  return scaled(distance(point, scene.landmark(name)), bodyLength / usualLength);
}

export function landmarkSignals({ landmarks, points, anatomy: { front } }: MultiscaleDescription): Signal[] {
  const rest = points.filter((name) => name !== front);
  return [
    ...points.map((name) =>
      (name === front ? key : detail)(
        'landmark_distance',
        [name],
        `distance from ${name} to the nearest landmark`,
        (scene) => landmarkDistance(scene, scene.self.point(name)),
      ),
    ),
    key('landmark_closeness', [front], `closeness of ${front} to the nearest landmark`, (scene) =>
      closeness(landmarkDistance(scene, scene.self.front), 0.4),
    ),
    shape('landmark_reach', [front], `distance from ${front} to the nearest landmark, for its size`, (scene) =>
      distance(scene.self.front, scene.landmark()),
    ),
    main('landmark_angle', [front], 'angle between the head and the nearest landmark', (scene) =>
      offCourse(scene.self.gaze, scene.self.front, scene.landmark()),
    ),
    ...rest.map((name) =>
      shape('landmark_aim', [name, front], `angle at ${name} between ${front} and the nearest landmark`, (scene) =>
        offCourse(between(scene.self.point(name), scene.self.front), scene.self.point(name), scene.landmark()),
      ),
    ),
    main('landmark_retreat', [front], 'speed away from the nearest landmark', (scene) =>
      scene.self.rate(distance(scene.self.front, scene.landmark())),
    ),
    main('landmark_lag', [front], `how much farther from the nearest landmark ${front} is than the center`, (scene) =>
      difference(distance(scene.self.front, scene.landmark()), distance(scene.self.center, scene.landmark())),
    ),
    ...landmarks.map((name) =>
      detail('named_landmark_distance', [front, name], `distance from ${front} to ${name}`, (scene) =>
        landmarkDistance(scene, scene.self.front, name),
      ),
    ),
  ];
}
