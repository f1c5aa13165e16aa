import { assignRows } from './assignment.ts';
import { groupByFrame, type Instances } from './instances.ts';
import { type Motion, motionOf } from './motion.ts';

/** Beside known tracks, one more animal is believed only if it shows in this share of the frames. */
const LEAST_SHARE = 0.05;

/** The cost of leaving an instance out, far above that of any link. */
const LEAVE_OUT = { predicted: 1e4, manual: 1e6, tracked: 1e8 };

/** One animal's instances so far, in order of time. */
interface Path {
  instances: number[];
  /** The last frame in which its identity was known, or -1. Nothing up to there can change. */
  settled: number;
}

function countAnimals(frames: number[][], trackCount: number): number {
  const crowds = frames.map((frame) => frame.length).sort((a, b) => b - a);
  return Math.max(trackCount, crowds[trackCount > 0 ? Math.floor(LEAST_SHARE * crowds.length) : 0] ?? 0);
}

/** Adds one frame's instances to the paths that they continue best. Returns the path of each, or -1. */
function extend(paths: Path[], frame: number[], framesSoFar: number, instances: Instances, motion: Motion): number[] {
  const columns = Math.max(paths.length, frame.length);
  const costs: number[] = [];
  for (const instance of frame) {
    for (const { instances: past } of paths) {
      // A path that is seldom seen is probably false detections, and should not take over a real animal.
      const rarity = Math.log((framesSoFar + 1) / (past.length + 1));
      costs.push(rarity + (past.length > 0 ? motion.cost(past[past.length - 1], instance) : motion.entryCost));
    }
    const kind = instances.tracks[instance] >= 0 ? 'tracked' : instances.manual[instance] ? 'manual' : 'predicted';
    for (let column = paths.length; column < columns; column++) costs.push(LEAVE_OUT[kind]);
  }
  return assignRows(costs, frame.length, columns).map((column, row) => {
    paths[column]?.instances.push(frame[row]);
    return column < paths.length ? column : -1;
  });
}

/** Two paths have ended up on each other's animal. Looks back for the frame where a mix-up is likeliest, and undoes it. */
function exchangeTails(a: Path, b: Path, frames: Int32Array, motion: Motion): void {
  const join = (from: number | undefined, to: number | undefined) =>
    to === undefined ? 0 : from === undefined ? motion.entryCost : motion.cost(from, to);
  const frameBefore = (path: Path, cut: number) => (cut > 0 ? frames[path.instances[cut - 1]] : -1);
  let [cutA, cutB] = [a.instances.length, b.instances.length];
  let best = { change: Infinity, cutA, cutB };
  for (;;) {
    const frame = Math.max(frameBefore(a, cutA), frameBefore(b, cutB));
    if (frame <= Math.max(a.settled, b.settled)) break;
    if (frameBefore(a, cutA) === frame) cutA--;
    if (frameBefore(b, cutB) === frame) cutB--;
    const [headA, tailA, headB, tailB] = [
      a.instances[cutA - 1],
      a.instances[cutA],
      b.instances[cutB - 1],
      b.instances[cutB],
    ];
    const change = join(headA, tailB) + join(headB, tailA) - join(headA, tailA) - join(headB, tailB);
    if (change <= best.change) best = { change, cutA, cutB };
  }
  const [tailA, tailB] = [a.instances.splice(best.cutA), b.instances.splice(best.cutB)];
  for (const instance of tailB) a.instances.push(instance);
  for (const instance of tailA) b.instances.push(instance);
}

/**
 * Gives each of the `chosen` instances, which must have a point, an animal; the others get -1, as does one for which
 * no animal is left. Tracks 0 to `trackCount - 1` stay as they are, and settle identities before and after them.
 */
export function linkInstances(instances: Instances, chosen: readonly number[], trackCount: number): Int32Array {
  const frames = groupByFrame(instances.frames, chosen);
  const motion = motionOf(instances, chosen);
  const paths = Array.from({ length: countAnimals(frames, trackCount) }, (): Path => ({ instances: [], settled: -1 }));
  frames.forEach((frame, framesSoFar) => {
    const pathOf = extend(paths, frame, framesSoFar, instances, motion);
    frame.forEach((instance, row) => {
      const [track, found] = [instances.tracks[instance], pathOf[row]];
      if (track < 0) return;
      if (found !== track) {
        exchangeTails(paths[track], paths[found], instances.frames, motion);
        const displaced = pathOf.indexOf(track);
        if (displaced >= 0) pathOf[displaced] = found;
        pathOf[row] = track;
      }
      paths[track].settled = instances.frames[instance];
    });
  });
  const animals = new Int32Array(instances.frames.length).fill(-1);
  paths.forEach((path, animal) => path.instances.forEach((instance) => (animals[instance] = animal)));
  return animals;
}
