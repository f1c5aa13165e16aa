import { canonicalName } from '../../core/pose/anatomy-names.ts';
import { type AnimalPose, pointAt, type Pose } from '../../core/pose/pose.ts';
import { type Color, drawDisc, drawLine, type Picture, type Point } from '../../media/clips/draw.ts';
import type { Placement } from '../../media/clips/overlay.ts';

export interface RenderOptions {
  excludeForepaws?: boolean;
  excludeEars?: boolean;
}

/** The first eleven colors of ColorBrewer's Paired palette, by Cynthia Brewer. */
export const PAIRED: readonly Color[] = [
  0xa6cee3, 0x1f78b4, 0xb2df8a, 0x33a02c, 0xfb9a99, 0xe31a1c, 0xfdbf6f, 0xff7f00, 0xcab2d6, 0x6a3d9a, 0xffff99,
].map((hex) => [hex >> 16, (hex >> 8) & 255, hex & 255]);

const WHITE: Color = [255, 255, 255];
const BLACK: Color = [0, 0, 0];
const DOUBTFUL = 0.3;

/** Each track has its own entry of the palette, or the next one that is free in this frame. */
export function trackColors(tracks: readonly number[]): Color[] {
  if (tracks.length > PAIRED.length) return tracks.map(() => WHITE);
  const taken = new Map<number, number>();
  // The older track keeps its color when a new one wants the same.
  for (const track of tracks.toSorted((a, b) => a - b)) {
    let entry = track % PAIRED.length;
    while ([...taken.values()].includes(entry)) entry = (entry + 1) % PAIRED.length;
    taken.set(track, entry);
  }
  return tracks.map((track) => PAIRED[taken.get(track)!]);
}

/** Which keypoints are drawn, and the lines between them. Ears and forepaws are known by their names. */
export function drawnSkeleton(pose: Pose, { excludeEars, excludeForepaws }: RenderOptions) {
  const words = pose.keypoints.map((name) => canonicalName(name).split(' '));
  const isEar = words.map((own) => own.includes('ear'));
  const isForepaw = words.map((own) => own.includes('front') && own.includes('paw'));
  const shown = words.map(
    (_, keypoint) => !(excludeEars && isEar[keypoint]) && !(excludeForepaws && isForepaw[keypoint]),
  );
  const edges = pose.jabs ? pose.edges.filter((edge) => !edge.some((keypoint) => isEar[keypoint])) : pose.edges;
  const unmatched = [
    ...(excludeEars && !isEar.includes(true) ? ['an ear'] : []),
    ...(excludeForepaws && !isForepaw.includes(true) ? ['a forepaw'] : []),
  ];
  return { shown, edges, unmatched };
}

function drawAnimal(picture: Picture, points: (Point | null)[], edges: Pose['edges'], color: Color): void {
  const lines = edges.flatMap(([a, b]) => (points[a] && points[b] ? [[points[a], points[b]]] : []));
  for (const [from, to] of lines) drawLine(picture, from, to, 1, BLACK);
  for (const [from, to] of lines) drawLine(picture, from, to, 0.5, color);
  for (const point of points) if (point) drawDisc(picture, point, 3, BLACK);
  for (const point of points) if (point) drawDisc(picture, point, 2, color);
}

/** Draws the poses of a frame, counted as the pose file does, edged in black so that they show on any floor. */
export function posePainter({ pose, scale, shift }: Placement & { pose: Pose }, options: RenderOptions) {
  const { shown, edges } = drawnSkeleton(pose, options);
  const isSingle = pose.animals.length === 1 && !pose.animals[0].trackIds;
  const pointsOf = (animal: AnimalPose, frame: number) =>
    shown.map((isShown, keypoint): Point | null => {
      const point = isShown && pointAt(pose, animal, keypoint, frame);
      if (!point || (animal.confidence?.[keypoint * pose.frames + frame] ?? 1) < DOUBTFUL) return null;
      return [point[0] * scale[0] + shift[0], point[1] * scale[1] + shift[1]];
    });
  return (picture: Picture, frame: number): void => {
    const seen = pose.animals
      .map((animal, index) => ({ points: pointsOf(animal, frame), track: animal.trackIds?.[frame] ?? index }))
      .filter(({ points }) => points.some(Boolean));
    const colors = isSingle ? [WHITE] : trackColors(seen.map(({ track }) => Math.max(0, track)));
    seen.forEach(({ points }, index) => drawAnimal(picture, points, edges, colors[index]));
  };
}
