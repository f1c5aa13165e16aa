import { InputError } from '../errors.ts';
import { canonicalName } from '../pose/anatomy-names.ts';
import type { Pose } from '../pose/pose.ts';
import type { ModelInfo } from './model.ts';

/** For a keypoint of the model, the keypoint of the poses that stands for it. Those with equal names may be left out. */
export type KeypointMapping = ReadonlyMap<string, string>;

export type PoseOutline = Pick<Pose, 'keypoints' | 'dimensions' | 'cmPerPixel'>;

export interface Fit {
  /** Why the model cannot run on these poses, in whole sentences. Empty when it can. */
  problems: string[];
  /** The mapping that was given, with a guess by name for each keypoint that it leaves without a match. */
  proposal: Map<string, string>;
  /** The model's keypoints for which there is not even a guess. */
  unmatched: string[];
}

export function checkFit(model: ModelInfo, pose: PoseOutline, mapping: KeypointMapping = new Map()): Fit {
  const problems: string[] = [];
  if (model.dimensions !== pose.dimensions)
    problems.push(`The model was trained on ${model.dimensions}-D poses, and these are ${pose.dimensions}-D.`);
  if (model.units === 'cm' && pose.cmPerPixel === undefined)
    problems.push('The model measures in centimeters, and these poses have no scale.');

  const sourceOf = (name: string) => mapping.get(name) ?? name;
  const missing = model.keypoints.filter((name) => !pose.keypoints.includes(sourceOf(name)));
  const taken = model.keypoints.filter((name) => !missing.includes(name)).map(sourceOf);
  const twice = taken.find((name, i) => taken.indexOf(name) !== i);
  if (twice !== undefined) problems.push(`The mapping uses "${twice}" for two keypoints. Give each its own.`);

  const proposal = new Map([...mapping].filter(([name]) => !missing.includes(name)));
  for (const name of missing) {
    const guess = pose.keypoints.find((own) => !taken.includes(own) && canonicalName(own) === canonicalName(name));
    if (guess === undefined) continue;
    proposal.set(name, guess);
    taken.push(guess);
  }
  const unmatched = missing.filter((name) => !proposal.has(name));
  if (missing.length > 0) {
    const guesses = missing.flatMap((name) => (proposal.has(name) ? `${name}=${proposal.get(name)}` : []));
    problems.push(
      `The model needs keypoints that these poses lack: ${missing.join(', ')}. They have: ${pose.keypoints.join(', ')}.`,
      guesses.length > 0
        ? `A keypoint mapping may help; by their names, ${guesses.join(', ')}.`
        : 'Map the keypoints if they are the same points under other names, or train a model on these poses.',
    );
  }
  return { problems, proposal, unmatched };
}

/** The pose under the model's names for its keypoints. Throws when the model does not fit it. */
export function fittedPose(model: ModelInfo, pose: Pose, mapping: KeypointMapping = new Map()): Pose {
  const { problems } = checkFit(model, pose, mapping);
  if (problems.length > 0) throw new InputError(problems.join(' '));
  const names = new Map([...mapping].map(([name, source]) => [source, name]));
  const keypoints = pose.keypoints.map((own) => names.get(own) ?? (mapping.has(own) ? `${own} (unused)` : own));
  return { ...pose, keypoints };
}
