import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { offerOf } from '../../core/features/jabs/description.ts';
import { multiscaleOf } from '../../core/features/registry.ts';
import { type Job, partOf } from '../../core/job.ts';
import { labsOf } from '../../core/learn/labs.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { readPoseFile } from '../../formats/registry.ts';
import type { Folder } from '../../storage/folder.ts';
import { usesSegmentation, withSegmentation } from '../jabs-features/segmentation.ts';
import { poseStem } from '../pairing.ts';
import { writeOldLayout } from '../predictions/old-layout.ts';
import { writePredictions } from '../predictions/write.ts';
import { type PoseSetup, withSetup } from '../setup/pose-setup.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { type Classifier, predictAll, refuseMisfit } from './classify.ts';
import { classifierFor, labByKeypoints } from './lab-classifier.ts';
import type { Pool } from './pool.ts';
import { poseBytes } from './workbench.ts';

/** Each worker gets a copy of the poses; together they may take this much. */
const COPIES_BYTES = 2 ** 30;

const fileName = (path: string) => path.split(/[/\\]/).at(-1) ?? path;

/** Opens the folder for the predictions. It is not called for poses that are refused. */
export type Output = () => Promise<Folder>;

interface ClassifyFileOptions {
  out: Output;
  pool: Pool;
  /** Counts if the file states no rate. */
  fps?: number;
  /** What the file was given in its project. */
  setup?: PoseSetup & { fps?: number; tags?: ReadonlyMap<string, string> };
  /** For a file with a model for each lab. Unless given, the pose file's tag in its project, or its keypoints, tell. */
  lab?: string;
  /** Write `<behavior>/<stem>.h5`, as JABS did before 0.18. */
  oldLayout?: boolean;
}

export interface ClassifiedFile {
  /** Relative to the output folder. */
  files: string[];
  frames: number;
  animals: number;
  fps: number;
  notices: string[];
  behaviors: { name: string; frames: number }[];
}

/**
 * Classifies a pose file that need not belong to a project, into `<stem>_behavior.h5` in `out`, and for behaviors of
 * pairs `<stem>_pairs_behavior.h5`. Other behaviors in those files are kept.
 */
export async function classifyPoseFile(
  source: ByteSource,
  given: Classifier,
  { lab, out, pool, setup, fps: givenFps = setup?.fps, oldLayout }: ClassifyFileOptions,
  job: Job = {},
): Promise<ClassifiedFile> {
  job.progress?.(0, 'Reading poses');
  const { pose: stored, notices, fps: statedFps } = await readPoseFile(source);
  const pose = withSetup(stored, setup ?? {});
  const tagged = setup?.tags?.get(labsOf(given.info)?.tag ?? '');
  const ownLab = lab ?? tagged ?? labByKeypoints(given.info, pose);
  const classifier = classifierFor(given, ownLab, source.name, 'Choose one with boutline classify --lab.');
  const { file, info, mapping = new Map<string, string>() } = classifier;
  if (setup) notices.push('The pose file lies in a project, whose rate, scale and landmarks for it are used.');
  const places = multiscaleOf(info.features)?.landmarks ?? [];
  if (
    places.length > 0 &&
    pose.landmarks.length === 0 &&
    !places.some((name) => pose.keypoints.includes(mapping.get(name) ?? name))
  )
    notices.push(`The model was trained with landmarks (${places.join(', ')}), and these poses have none.`);
  refuseMisfit(source.name, info, { ...pose, offer: offerOf(pose) }, mapping);
  const size = { frames: pose.frames, animals: pose.animals.length };
  if (size.animals === 0 || size.frames === 0) throw fileError(source.name, 'it holds no animal to classify.');
  if (size.animals === 1 && info.behaviors.every(({ subjects }) => subjects === 'pair'))
    throw fileError(source.name, 'it holds one animal, and the model is about pairs. Choose poses of two or more.');
  if (oldLayout && info.behaviors.some(({ subjects }) => subjects === 'pair'))
    throw fileError(file.name, 'it predicts behaviors of pairs, for which the old layout has no place.');
  const fps = statedFps ?? givenFps ?? ASSUMED_FPS;
  if (!statedFps && !givenFps) {
    const trained = Math.abs(info.fps - fps) > 0.5 ? `, though the model was trained at ${+info.fps.toFixed(2)}` : '';
    notices.push(`The pose file states no rate: ${fps} fps is assumed${trained}.`);
  }

  const begun = usesSegmentation(info.features) ? 0.4 : 0;
  const measured = await withSegmentation(pose, source, info.features, { job: partOf(job, 0, begun) });
  const folder = await out();
  pool.limitTo(Math.floor(COPIES_BYTES / poseBytes(measured)));
  const [{ predictions }, hash] = await Promise.all([
    predictAll(pool, classifier, { file, ref: measured, fps, mapping }, size, partOf(job, begun, 1)),
    poseHash(source),
  ]);
  job.signal?.throwIfAborted();
  const poseFile = fileName(source.name);
  const stem = poseStem(poseFile);
  const names = { animals: `${stem}_behavior.h5`, pairs: `${stem}_pairs_behavior.h5` };
  const origin = {
    pose,
    poseFile,
    poseHash: hash,
    classifierFile: fileName(file.name),
    classifierHash: given.file.hash,
  };
  const files = await (oldLayout
    ? writeOldLayout(folder, stem, predictions, pose)
    : writePredictions(folder, names, predictions, origin));
  const behaviors = [...predictions].map(([name, bySubject]) => ({
    name,
    frames: [...bySubject.values()].reduce((sum, { states }) => sum + states.filter((own) => own === 1).length, 0),
  }));
  return { files, ...size, fps, notices, behaviors };
}
