import { InputError, isCancellation, isInputError, messageOf } from '../../core/errors.ts';
import type { SegmentedAnimal } from '../../core/features/jabs/outlines.ts';
import type { FeatureDescription } from '../../core/features/registry.ts';
import type { Job } from '../../core/job.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { type Model, modelColumns } from '../../core/learn/model.ts';
import { type MarginsStep, sourceOf } from '../../core/learn/predict.ts';
import { correctPose } from '../../core/pose/correct.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { parseModel } from '../../formats/onnx/model-file.ts';
import { type Backend, openRunner, type Runner } from '../../formats/onnx/runner.ts';
import type { PoseFile } from '../../formats/pose-file.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import { usesSegmentation, withSegmentation } from '../jabs-features/segmentation.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import { type PoseSetup, withSetup } from '../setup/pose-setup.ts';
import { ByteCache } from './byte-cache.ts';
import type { ModelFile } from './versions.ts';

const POSE_BYTES = 128 * 2 ** 20;
const OUTLINE_BYTES = 128 * 2 ** 20;
const [MODEL_BYTES, MAX_MODELS] = [32 * 2 ** 20, 2];

/** Every training outdates a version, so few are kept: the one in view, and one that classifies meanwhile. */
export const modelCache = <T>(bytesOf: (value: T) => number): ByteCache<T> =>
  new ByteCache<T>(MODEL_BYTES, (value) => Math.max(bytesOf(value), MODEL_BYTES / MAX_MODELS));

/** How a worker finds a recording's poses. `stamp` changes when the file does. */
export interface PoseRef {
  files: RecordingFiles & { pose: string };
  stamp: string;
  corrections: readonly Correction[];
  setup?: PoseSetup;
}

export const poseBytes = ({ animals }: Pose): number =>
  animals.reduce(
    (sum, own: SegmentedAnimal) => sum + 2 * own.coordinates.byteLength + (own.outlineMeasures?.byteLength ?? 0),
    0,
  );

/** What one worker keeps between tasks: poses, parsed models, and the model that is ready to run. */
export class Workbench {
  readonly folder: Folder;
  readonly #files = new ByteCache<PoseFile>(POSE_BYTES, ({ pose }) => poseBytes(pose));
  readonly #outlines = new ByteCache<Float64Array | undefined>(OUTLINE_BYTES, (own) => own?.byteLength ?? 0);
  readonly #hashes = new ByteCache<string>(10_000, () => 1);
  readonly #models = modelCache<{ model: Model; size: number }>(({ size }) => size);
  #corrected?: { key: string; pose: Pose };
  #running?: { key: string; runner: Promise<Runner> };
  #gpuFailed = false;

  constructor(folder: Folder) {
    this.folder = folder;
  }

  /** Under the file's own identities. */
  poseFile({ files, stamp }: PoseRef): Promise<PoseFile> {
    return this.#files.get(stamp, () => readPose(this.folder, files));
  }

  /** Under the corrected identities, with the user's scale and landmarks. */
  async pose(ref: PoseRef): Promise<Pose> {
    const { pose } = await this.poseFile(ref);
    const key = JSON.stringify([ref.stamp, ref.corrections, ref.setup]);
    if (this.#corrected?.key !== key)
      this.#corrected = { key, pose: withSetup(correctPose(pose, ref.corrections), ref.setup ?? {}) };
    return this.#corrected.pose;
  }

  /** `pose`, with the outlines of these subjects measured if the features use them. */
  async poseFor(ref: PoseRef, features: FeatureDescription, subjects: readonly Subject[], job: Job): Promise<Pose> {
    const pose = await this.pose(ref);
    if (!usesSegmentation(features)) return pose;
    const { stamp, files, corrections } = ref;
    const animals: SegmentedAnimal[] = [...pose.animals];
    for (const animal of subjects.flatMap(animalsOf).filter((own) => own < animals.length)) {
      const outlineMeasures = await this.#outlines.get(JSON.stringify([stamp, corrections, animal]), async () => {
        const options = { corrections, animals: [animal], job: { signal: job.signal } };
        const measured = await withSource(this.folder, files.pose, (source) =>
          withSegmentation(pose, source, features, options),
        );
        return (measured.animals[animal] as SegmentedAnimal).outlineMeasures;
      });
      animals[animal] = { ...animals[animal], outlineMeasures };
    }
    return { ...pose, animals };
  }

  poseHash({ files, stamp }: PoseRef): Promise<string> {
    return this.#hashes.get(stamp, () => withSource(this.folder, files.pose, poseHash));
  }

  async model({ name, bytes, hash }: ModelFile): Promise<Model> {
    return (await this.#models.get(hash, async () => ({ model: parseModel(bytes, name), size: bytes.length }))).model;
  }

  /** Runs the file. Unless WebGPU was asked for, the CPU takes over from a graphics card that fails. */
  async margins(file: ModelFile, backend: Backend | 'auto'): Promise<{ step: MarginsStep; used: () => Backend }> {
    const columns = modelColumns(await this.model(file));
    let runner = await this.#runner(file, backend === 'auto' && this.#gpuFailed ? 'cpu' : backend);
    const step: MarginsStep = async (values, rows) => {
      try {
        return await runner.run(sourceOf(columns, values, rows));
      } catch (error) {
        if (runner.backend !== 'webgpu' || isCancellation(error) || isInputError(error)) throw error;
        if (backend !== 'auto') throw new Error(`The graphics card failed (${messageOf(error)}).`, { cause: error });
        this.#gpuFailed = true;
        runner = await this.#runner(file, 'cpu');
        return step(values, rows);
      }
    };
    return { step, used: () => runner.backend };
  }

  async #runner({ bytes, hash, name }: ModelFile, backend: Backend | 'auto'): Promise<Runner> {
    const key = `${hash} ${backend}`;
    if (this.#running?.key !== key) {
      // A runner whose device is lost cannot be released, and need not be.
      this.#running?.runner.then((old) => old.dispose()).catch(() => undefined);
      this.#running = { key, runner: openRunner(bytes, backend, name) };
    }
    return this.#running.runner;
  }
}

export async function poseRef(folder: Folder, files: RecordingFiles, corrections: readonly Correction[]) {
  const { pose } = files;
  if (!pose) throw new InputError(`${files.video ?? files.id}: this video has no pose file.`);
  const stamp = JSON.stringify([files.id, pose, files.poseVideo, await folder.stat(pose)]);
  return { files: { ...files, pose }, stamp, corrections } satisfies PoseRef;
}
