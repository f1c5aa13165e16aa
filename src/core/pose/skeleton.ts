import { column, type Pose } from './pose.ts';

const SAMPLED_FRAMES = 200;

/**
 * Lines to draw for a file that has none: the shortest tree through the keypoints, by how far apart they usually are
 * at most.
 */
export function inferEdges(pose: Pose): [number, number][] {
  const step = Math.max(1, Math.floor(pose.frames / SAMPLED_FRAMES));
  const usualDistance = (a: number, b: number) => {
    const distances = pose.animals.flatMap((animal) => {
      const [ax, ay, bx, by] = [a, b].flatMap((keypoint) => [0, 1].map((axis) => column(pose, animal, keypoint, axis)));
      const found: number[] = [];
      for (let frame = 0; frame < pose.frames; frame += step) {
        const distance = Math.sqrt((ax[frame] - bx[frame]) ** 2 + (ay[frame] - by[frame]) ** 2);
        if (!Number.isNaN(distance)) found.push(distance);
      }
      return found;
    });
    return Float32Array.from(distances).sort()[Math.floor(distances.length * 0.75)] ?? Infinity;
  };
  const candidates = pose.keypoints
    .flatMap((_, a) => pose.keypoints.slice(0, a).map((__, b) => ({ a, b, distance: usualDistance(a, b) })))
    .filter(({ distance }) => Number.isFinite(distance))
    .sort((x, y) => x.distance - y.distance);

  let part = pose.keypoints.map((_, keypoint) => keypoint);
  const tree = candidates.filter(({ a, b }) => {
    const [kept, joined] = [part[a], part[b]];
    part = part.map((found) => (found === joined ? kept : found));
    return kept !== joined;
  });
  // An edge far longer than the others joins two things that are not one body.
  const typical = tree.at(tree.length >> 1)?.distance ?? 0;
  return tree.filter(({ distance }) => tree.length < 4 || distance <= 4 * typical).map(({ a, b }) => [b, a]);
}
