import type { Annotation } from '../../core/mapping/annotations.ts';
import { simulateFly, type SimulatedFly } from '../../demo/fly.ts';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';

/** A simulated fly with its DeepLabCut table, rounded as trackers' tables often are. */
export function flyWithTable(seed: number, frames: number): SimulatedFly & { table: Uint8Array } {
  const fly = simulateFly({ seed, frames });
  const [animal] = fly.pose.animals;
  for (const values of [animal.coordinates, animal.confidence ?? []])
    for (let i = 0; i < values.length; i++) values[i] = Math.round(values[i] * 100) / 100;
  return { ...fly, table: writeDeepLabCutCsv({ ...fly.pose, animals: [{ ...animal, name: '0' }] }) };
}

export const annotationTable = (annotations: readonly Annotation[]): string =>
  ['Behavior,Beginning,End', ...annotations.map(({ behavior, start, end }) => `${behavior},${start},${end}`)].join(
    '\n',
  );

/** The behavior in each frame. */
export const behaviorsByFrame = (annotations: readonly Annotation[]): string[] =>
  annotations.flatMap(({ behavior, start, end }) => new Array<string>(end - start).fill(behavior));
