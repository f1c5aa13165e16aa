import type { Pose } from '../../core/pose/pose.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { CORNERS, MAZE_OUTLINE } from './presets.ts';

export type ArenaKind = 'open_field' | 'plus_maze';

export const ARENA = 'arena';

const TRACKED = { open_field: CORNERS, plus_maze: MAZE_OUTLINE };

/** An arena that needs no drawing, because its corners are tracked or are a landmark. */
export function knownArena(pose: Pose, kind: ArenaKind): Pick<Plan, 'boundaries' | 'presets'> | undefined {
  const names = [...pose.keypoints, ...pose.landmarks.map(({ name }) => name)];
  if (TRACKED[kind].every((name) => names.includes(name))) return { presets: [{ kind }] };
  const outline = pose.landmarks.find(
    ({ name, polygon, points }) =>
      polygon && ['corners', ARENA].includes(name) && points.length === TRACKED[kind].length,
  );
  return (
    outline && { boundaries: [{ name: ARENA, landmark: outline.name, zone: false }], presets: [{ kind, arena: ARENA }] }
  );
}
