import type { Vertex } from '../../core/arena/series.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { ARENA } from '../../project/experiment/known-arena.ts';
import { circle, rectangle, withArena, withObject } from './edits.ts';
import { reshape } from './plan-store.ts';

export const TOOLS = {
  open_field: { title: 'Open field', clicks: 4, how: 'Click the floor’s four corners, clockwise from the top left.' },
  plus_maze: {
    title: 'Plus maze',
    clicks: 12,
    how: 'Click the maze’s twelve corners, clockwise from the top arm’s left corner.',
  },
  object: { title: 'Object', clicks: 2, how: 'Click the object’s center, then its edge.' },
  polygon: { title: 'Polygon', clicks: Infinity, how: 'Click its corners in order, and then the first again.' },
  rectangle: { title: 'Rectangle', clicks: 2, how: 'Click two opposite corners.' },
  circle: { title: 'Circle', clicks: 2, how: 'Click its center, then its edge.' },
};

export type Tool = keyof typeof TOOLS;

/** What is being drawn. It enters the plan when it is complete. */
export interface Draft {
  tool: Tool;
  name: string;
  points: Vertex[];
}

export const isComplete = ({ tool, points }: Draft): boolean => points.length >= TOOLS[tool].clicks;

/** A plan with neither boundaries nor presets has the `usual` presets, which drawing must not take away. */
export function finish({ tool, name, points }: Draft, usual: Plan['presets']): Promise<void> {
  return reshape(`Drew ${name}`, (given) => {
    const plan = given.boundaries ? given : { presets: usual, ...given };
    if (tool === 'object') return withObject(plan, name, circle(points));
    if (tool === 'open_field' || tool === 'plus_maze') {
      const boundaries = [{ name: ARENA, vertices: points, zone: false }];
      return withArena(plan, { boundaries, presets: [{ kind: tool, arena: ARENA }] });
    }
    const vertices = tool === 'polygon' ? points : { rectangle, circle }[tool](points);
    return { ...plan, boundaries: [...(plan.boundaries ?? []), { name, vertices }] };
  });
}
