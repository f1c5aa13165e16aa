import type { Pose } from '../../pose/pose.ts';
import { chunksOf } from '../feature-set.ts';
import { closestCorner, meanWallLength, wallDistances } from './arena.ts';
import type { JabsDescription } from './description.ts';
import { focusOn } from './jabs.ts';
import { closestLixit } from './lixit.ts';
import { Scene, type Series } from './scene.ts';
import { neighborsOf } from './social.ts';

/** What JABS keeps beside an animal's features: in each frame, what they were measured to. -1 is nothing. */
export interface FeatureContext {
  present: Uint8Array;
  social?: { closest: Float32Array; closestInView: Float32Array };
  arena?: { closestCorner: Float32Array; wallDistances: Float32Array[]; meanWallLength: number };
  closestLixit?: Float32Array;
}

export function contextOf(pose: Pose, animal: number, { extras, units }: JabsDescription): FeatureContext {
  const focus = focusOn(pose, animal, units);
  const everyFrame = new Int32Array(pose.frames).map((_, frame) => frame);
  const collect = (compute: (scene: Scene) => Series[]) => {
    const all: Float32Array[] = [];
    for (const { offset, frames } of chunksOf(everyFrame))
      compute(new Scene(focus, frames)).forEach((part, i) =>
        (all[i] ??= new Float32Array(pose.frames)).set(part, offset),
      );
    return all;
  };
  const context: FeatureContext = { present: pose.animals[animal].present };
  if (extras.includes('social')) {
    const [closest, closestInView] = collect((scene) => {
      const { closest, inView } = neighborsOf(scene);
      return [closest.animal, inView.animal];
    });
    context.social = { closest, closestInView };
  }
  if (extras.includes('corners')) {
    const [corner, ...walls] = collect((scene) => [closestCorner(scene), ...wallDistances(scene)]);
    context.arena = { closestCorner: corner, wallDistances: walls, meanWallLength: meanWallLength(focus) };
  }
  if (extras.includes('lixit')) [context.closestLixit] = collect((scene) => [closestLixit(scene)]);
  return context;
}
