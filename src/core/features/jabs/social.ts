import { circular, type Feature, linear } from './feature.ts';
import { gapBetween } from './geometry.ts';
import { bodiesOf, type Points, type Scene, type Series, viewAngle } from './scene.ts';
import { BODY, type Keypoint, spoken } from './skeleton.ts';

const HALF_FIELD_OF_VIEW = 120;
const SOCIAL_POINTS: Keypoint[] = ['NOSE', 'BASE_NECK', 'BASE_TAIL'];

/** In frames without one, the animal is -1 and the rest NaN. */
interface Neighbor {
  animal: Series;
  /** In pixels whatever the units, as in JABS. */
  gap: Series;
  angle: Series;
}

type Which = 'closest' | 'inView';

export function neighborsOf(scene: Scene): Record<Which, Neighbor> {
  const { focus } = scene;
  const filled = (value: number) => new Float64Array(scene.frames.length).fill(value);
  const [closest, inView] = [0, 1].map(() => ({ animal: filled(-1), gap: filled(NaN), angle: filled(NaN) }));
  const { hulls } = scene.once(bodiesOf);
  const [nose, neck] = [scene.gather(focus.valid('NOSE', 0)), scene.gather(focus.valid('BASE_NECK', 0))];
  for (let animal = 0; animal < focus.pose.animals.length; animal++) {
    if (animal === focus.animal) continue;
    const other = bodiesOf(scene, animal);
    const angles = viewAngle(scene, other.centroid);
    const offer = (best: Neighbor, i: number, gap: number) => {
      if (gap >= best.gap[i]) return;
      best.animal[i] = animal;
      best.gap[i] = gap;
      best.angle[i] = angles[i];
    };
    hulls.forEach((hull, i) => {
      const otherHull = other.hulls[i];
      if (!hull || !otherHull || Number.isNaN(nose[i] + neck[i])) return;
      const gap = gapBetween(hull, otherHull);
      offer(closest, i, gap);
      if (Math.abs(angles[i]) <= HALF_FIELD_OF_VIEW) offer(inView, i, gap);
    });
  }
  return { closest, inView };
}

function neighborPoint(scene: Scene, which: Which, keypoint: Keypoint): Points {
  const { focus, frames } = scene;
  const { animal } = scene.once(neighborsOf)[which];
  const [x, y] = [0, 1].map((axis) => {
    const byAnimal = focus.pose.animals.map((_, other) => focus.loaded(keypoint, axis, other));
    return scene.series((i) => (animal[i] < 0 ? NaN : byAnimal[animal[i]][frames[i]]));
  });
  return { x, y };
}

function pairwise(module: string, which: Which, whom: string): Feature[] {
  return SOCIAL_POINTS.flatMap((own) =>
    SOCIAL_POINTS.map((theirs) =>
      linear({
        module,
        name: `social dist. ${own}-${theirs}`,
        text: `distance from ${spoken(own)} to ${spoken(theirs)} of ${whom}`,
        keypoints: [own],
        compute: (scene) => scene.distance(scene.point(own), neighborPoint(scene, which, theirs)),
      }),
    ),
  );
}

export const SOCIAL_FEATURES: Feature[] = [
  linear({
    module: 'closest_distances',
    name: 'closest social distance',
    text: 'gap to the closest animal',
    keypoints: BODY,
    compute: (scene) => scene.once(neighborsOf).closest.gap,
  }),
  linear({
    module: 'closest_fov_distances',
    name: 'closest social distance in FoV',
    text: 'gap to the closest animal in view',
    keypoints: BODY,
    compute: (scene) => scene.once(neighborsOf).inView.gap,
  }),
  ...circular({
    module: 'closest_fov_angles',
    name: 'angle of closest social distance in FoV',
    text: 'angle from the head to the closest animal in view',
    keypoints: ['NOSE', 'BASE_NECK'],
    compute: (scene) => scene.once(neighborsOf).inView.angle,
  }),
  ...pairwise('social_pairwise_distances', 'closest', 'the closest animal'),
  ...pairwise('social_pairwise_fov_distances', 'inView', 'the closest animal in view'),
];
