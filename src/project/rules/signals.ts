import { fileError, InputError, isInputError } from '../../core/errors.ts';
import type { Values } from '../../core/expressions/evaluate.ts';
import { computeJabsSignal, describeJabsSignal, listJabsSignals } from '../../core/expressions/jabs-signals.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { PoseSignals } from '../../core/expressions/pose-signals.ts';
import { isPoseSignal, type SignalInfo, splitSmoothing } from '../../core/expressions/signal-info.ts';
import { offerOf } from '../../core/features/jabs/description.ts';
import { NEEDS } from '../../core/features/jabs/jabs.ts';
import { findKeypoints } from '../../core/features/jabs/scene.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { combineSurveys, surveyPose } from '../../core/pose/anatomy-survey.ts';
import type { Anatomy } from '../../core/pose/anatomy.ts';
import { correctPose } from '../../core/pose/correct.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { listFeatureSignals, readFeatureSignal } from '../../formats/rules/feature-signals.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import { usesSegmentation, withSegmentation } from '../jabs-features/segmentation.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import type { FileIn } from '../postprocess/find.ts';
import { inHdf5 } from '../postprocess/video-files.ts';

export interface SignalOrigin {
  folder: Folder;
  files: RecordingFiles;
  /** Of the pose file. */
  frames: number;
  fps: number;
  corrections: readonly Correction[];
  anatomy: Partial<Anatomy>;
  /** The `features.h5` from which to take a signal; without one it is computed. */
  featureFile(animal: number, name: string): Promise<FileIn | undefined>;
}

/** A signal that the recording lacks. Its message goes on from "“name” ". */
export class LackingSignal extends InputError {}

const IN_PIXELS = "JABS's features of it are in pixels, so thresholds meant as centimeters do not fit.";

const isJabsSkeleton = (pose: Pose) => {
  try {
    return findKeypoints(pose).length > 0;
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
};

const unitsOf = ({ cmPerPixel }: Pose) => (cmPerPixel === undefined ? 'pixels' : 'cm');

/** All that a rule can ask of one recording. The poses are read only if they are needed. */
export class RecordingSignals {
  readonly origin: SignalOrigin;
  /** What the user should know about the signals read so far. */
  readonly notices = new Set<string>();
  #pose?: Promise<Pose>;
  #own?: PoseSignals;

  constructor(origin: SignalOrigin) {
    this.origin = origin;
  }

  get #poseFile(): string {
    const { pose, video, id } = this.origin.files;
    if (!pose) throw fileError(video ?? id, 'rules run on poses, and it has no pose file.');
    return pose;
  }

  async pose(): Promise<Pose> {
    const { folder, files, corrections } = this.origin;
    this.#pose ??= readPose(folder, { ...files, pose: this.#poseFile }).then(({ pose }) =>
      correctPose(pose, corrections),
    );
    return this.#pose;
  }

  async #ownSignals(): Promise<PoseSignals> {
    const pose = await this.pose();
    if (this.#own) return this.#own;
    if (pose.keypoints.length < 2) throw fileError(this.#poseFile, 'rules need poses of two or more keypoints.');
    const { fps, anatomy } = this.origin;
    // The user's choice of front and back may be about another recording's skeleton.
    const fits = [anatomy.front, anatomy.back].every((name) => name === undefined || pose.keypoints.includes(name));
    return (this.#own = new PoseSignals(pose, fps, combineSurveys([surveyPose(pose, fps)], fits ? anatomy : {})));
  }

  /** Ours, then JABS's. */
  async list(): Promise<SignalInfo[]> {
    const pose = await this.pose();
    const jabs = isJabsSkeleton(pose) ? listJabsSignals(offerOf(pose).extras, unitsOf(pose)) : [];
    return [...(await this.#ownSignals()).listed, ...jabs];
  }

  async read(name: string, animal: number): Promise<Values> {
    if (isPoseSignal(name)) return (await this.#ownSignals()).read(name, animal) ?? this.#refuse(name);
    const file = await this.origin.featureFile(animal, name);
    return file ? this.#fromFile(file, name) : this.#compute(name, animal);
  }

  async #refuse(name: string): Promise<never> {
    const lacksScale = / in cm\b/.test(name) && (await this.pose()).cmPerPixel === undefined;
    if (lacksScale) throw new LackingSignal(`needs a scale, which ${this.#poseFile} lacks. Use body lengths or px.`);
    const names = (await this.list()).map((signal) => signal.name);
    throw new LackingSignal(`is not a signal of ${this.#poseFile}.${suggestName(splitSmoothing(name).base, names)}`);
  }

  #fromFile(file: FileIn, name: string): Promise<Values> {
    return inHdf5(file, (root) => {
      const isInPixels = root.attribute('version') && !root.attribute('distance_scale_factor');
      if (isInPixels) this.notices.add(IN_PIXELS);
      const values = readFeatureSignal(root, name, this.origin.frames);
      if (values !== undefined) return values;
      const names = listFeatureSignals(root, name.includes('window'));
      throw new LackingSignal(`is not in ${file.path}.${suggestName(name, names)}`);
    });
  }

  async #compute(name: string, animal: number): Promise<Values> {
    const pose = await this.pose();
    const description = describeJabsSignal(name, unitsOf(pose));
    if (!description) return this.#refuse(name);
    const lacking = isJabsSkeleton(pose)
      ? description.extras.filter((extra) => !offerOf(pose).extras.includes(extra)).map((extra) => NEEDS[extra])
      : ["the 12 keypoints of JABS's mouse"];
    if (lacking.length > 0)
      throw new LackingSignal(`needs ${lacking[0]}, which ${this.#poseFile} lacks. The pose/ signals suit any poses.`);
    if (description.units === 'pixels') this.notices.add(IN_PIXELS);
    const { folder, corrections } = this.origin;
    const measured = usesSegmentation(description)
      ? await withSource(folder, this.#poseFile, (source) =>
          withSegmentation(pose, source, description, { corrections, animals: [animal] }),
        )
      : pose;
    return computeJabsSignal(name, description, measured, animal);
  }
}
