import { z } from 'zod';
import { fileError } from '../../core/errors.ts';
import { NETWORK_TASKS, type NetworkCard, type NetworkTask } from '../../core/heatmaps/network.ts';
import { parseVersioned } from '../boutline/versioned.ts';
import { JABS_KEYPOINTS, jabsEdges } from '../jabs/pose-skeleton.ts';
import { limits } from '../limits.ts';
import { isJabsSkeleton } from '../pose-inference/found-poses.ts';

const factor = z.int().min(1).max(64);
const perChannel = (value: z.ZodNumber) =>
  z.union([value.transform((one): [number, number, number] => [one, one, one]), z.tuple([value, value, value])]);

const options = z
  .strictObject({
    minPoseHeatmapVal: z.number(),
    minEmbedSepBetweenInstances: z.number().min(0),
    maxEmbedSepWithinInstances: z.number().positive(),
    maxInstDistPx: z.number().positive(),
    maxPoseDistPx: z.number().positive(),
    minJointCount: z.int().min(1),
    maxInstanceCount: z.int().min(1),
    poseSmoothing: z.boolean(),
    minHeatmapVal: z.number(),
  })
  .partial();

const fields = {
  formatVersion: z.int().min(1),
  task: z.enum(NETWORK_TASKS),
  keypoints: z
    .array(z.string().trim().min(1))
    .min(1)
    .max(limits.keypoints)
    .refine((names) => new Set(names).size === names.length, 'two keypoints have the same name'),
  edges: z.array(z.tuple([z.int().min(0), z.int().min(0)])),
  mean: perChannel(z.number()),
  sd: perChannel(z.number().positive()),
  outputScale: factor,
  padTo: z.int().min(1).max(512),
  shrink: factor,
  finder: z.object({ shrink: factor, outputScale: factor, crop: z.int().min(8).max(4096) }),
  options,
};

/** What is left out follows from the network's shapes, or is as in JABS's networks. */
export type StatedCard = Partial<NetworkCard>;

export const DEFAULT_FEEDING = {
  mean: [0.45, 0.45, 0.45],
  sd: [0.225, 0.225, 0.225],
  padTo: 32,
  shrink: 1,
} satisfies StatedCard;

/** "mouse.onnx" has "mouse.card.json". */
export const sideFileOf = (network: string): string => `${network.replace(/\.onnx$/i, '')}.card.json`;

/** Where people write it, an unknown field is most likely a misspelled one, which must not pass for the default. */
export function parseCard(bytes: Uint8Array, file: string, { strict }: { strict: boolean }): StatedCard {
  const schema = z.looseObject(fields).partial();
  const all = Object.entries(parseVersioned(schema, bytes, file)).filter(([key]) => key !== 'formatVersion');
  const unknown = all.find(([key]) => !Object.hasOwn(fields, key));
  if (unknown && strict) {
    throw fileError(file, `a card has no field “${unknown[0]}”. Its fields are ${Object.keys(fields).join(', ')}.`);
  }
  return Object.fromEntries(all.filter(([key]) => Object.hasOwn(fields, key)));
}

const ONE_MAP: Partial<Record<NetworkTask, string>> = { corners: 'corner', boli: 'bolus', objects: 'object' };

/** What a network's output showed. `scale` is undefined where no whole number leads from its input's size to it. */
export interface Found {
  channels: number;
  scale: number | undefined;
  /** Both shapes, in words. */
  text: string;
}

function taskOf({ task, keypoints }: StatedCard, channels: number, wanted: readonly NetworkTask[]): NetworkTask {
  if (task) return task;
  const count = keypoints?.length ?? JABS_KEYPOINTS.length;
  if (channels === 1 && wanted.some((one) => ONE_MAP[one])) return wanted.find((one) => ONE_MAP[one])!;
  if (channels === 2 * count && wanted.includes('multi')) return 'multi';
  return wanted[0];
}

const PURPOSES: Record<NetworkTask, string> = {
  single: 'the pose of one animal',
  multi: 'the poses of several animals',
  corners: 'arena corners',
  boli: 'fecal boli',
  objects: 'objects',
};

function expectedShapes(stated: StatedCard, tasks: readonly NetworkTask[]): string {
  const count = stated.keypoints?.length ?? JABS_KEYPOINTS.length;
  const sides = (scale: number) => (scale === 1 ? 'H, W' : `H/${scale}, W/${scale}`);
  const each = tasks.map((task) => {
    const channels = ONE_MAP[task] ? 1 : task === 'multi' ? 2 * count : count;
    const scales = stated.outputScale ? [stated.outputScale] : task === 'single' ? [4, 1] : [1];
    return `${scales.map((scale) => `[batch, ${channels}, ${sides(scale)}]`).join(' or ')} for ${PURPOSES[task]}`;
  });
  return each.join(', or ');
}

export function checkTask({ task }: StatedCard, wanted: readonly NetworkTask[], file: string): void {
  if (!task || wanted.includes(task)) return;
  const needed = wanted.map((one) => PURPOSES[one]).join(' or ');
  throw fileError(file, `this network finds ${PURPOSES[task]}. Choose one that finds ${needed}.`);
}

/** Fills in what a card leaves out, and refuses a network whose output is not what the card and the use call for. */
export function completeCard(
  stated: StatedCard,
  found: Found,
  wanted: readonly NetworkTask[],
  file: string,
): NetworkCard {
  const task = taskOf(stated, found.channels, wanted);
  const name = ONE_MAP[task];
  const keypoints = stated.keypoints ?? (name ? [name] : [...JABS_KEYPOINTS]);
  const outputScale = stated.outputScale ?? found.scale;
  const channels = name ? 1 : keypoints.length * (task === 'multi' ? 2 : 1);
  if (found.channels !== channels || !outputScale || outputScale !== found.scale) {
    const advice =
      name || stated.keypoints || found.channels === channels
        ? ''
        : ` For another skeleton, list its keypoints in ${sideFileOf(file.replace(/.*[\\/]/, ''))} beside it.`;
    const expected = expectedShapes(stated, stated.task ? [stated.task] : wanted);
    throw fileError(
      file,
      `the network does not fit. Expected an input of [batch, 3, H, W] and an output of ${expected}. ` +
        `Found ${found.text}.${advice}`,
    );
  }
  const edges = stated.edges ?? (isJabsSkeleton(keypoints) ? jabsEdges() : []);
  if (edges.flat().some((keypoint) => keypoint >= keypoints.length)) {
    throw fileError(file, `its card's edges must count the keypoints from 0 to ${keypoints.length - 1}.`);
  }
  if (stated.finder && task !== 'single') throw fileError(file, 'only a network for one animal can have a finder.');
  return { ...DEFAULT_FEEDING, ...stated, task, keypoints, edges, outputScale };
}
