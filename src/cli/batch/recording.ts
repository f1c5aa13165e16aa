import { basename, dirname, join } from 'node:path';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError, isInputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { readPairPredictions } from '../../formats/boutline/predictions.ts';
import { isNewerFormat } from '../../formats/boutline/versioned.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { withSource } from '../../project/files.ts';
import { outputFolder } from '../../project/learning/classify-file.node.ts';
import { classifyPoseFile } from '../../project/learning/classify-file.ts';
import type { Classifier } from '../../project/learning/classify.ts';
import { threadPool } from '../../project/learning/threads.node.ts';
import { poseStem } from '../../project/pairing.ts';
import { type FileSetup, setupAround } from '../../project/setup/setup-around.node.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { type ClassifyingBatch, type Outcome, recipeOf } from './batch.ts';
import { type Input, nameKey } from './inputs.ts';
import { digest, type Finished, type Ledger, openLedger, ownDirectory, SUMMARY } from './ledger.ts';
import { poseStampOf, videoStampOf } from './stamps.ts';

/** A listed video need not be there: on a cluster, often only the poses are. */
const listedVideoStamp = async ({ path, pose }: Input) =>
  path === pose ? undefined : videoStampOf(path).catch(() => undefined);

function outputsOf(pose: string, directory: string) {
  const start = `${directory && `${directory}/`}${poseStem(basename(pose))}`;
  return { animals: `${start}_behavior.h5`, pairs: `${start}_pairs_behavior.h5` };
}

/** Null for a file that is missing or damaged. */
function readOutput<T>({ folder }: Ledger, path: string, read: (source: ByteSource) => Promise<T>): Promise<T | null> {
  return withSource(folder, path, read).catch((error: unknown) => {
    if (!isInputError(error) || isNewerFormat(error)) throw error;
    return null;
  });
}

async function outputsHold(ledger: Ledger, pose: string, { info, file }: Classifier, note: Finished) {
  const directory = dirname(note.result.files[0] ?? '');
  const outputs = outputsOf(pose, directory === '.' ? '' : directory);
  const animals = await readOutput(ledger, outputs.animals, readJabsPredictions);
  const pairs = await readOutput(ledger, outputs.pairs, readPairPredictions);
  return info.behaviors.every(({ name, subjects }) =>
    subjects === 'pair'
      ? note.result.animals === 1 || pairs?.has(name)
      : animals?.poseHash === note.poseHash && animals.behaviors.get(safeName(name))?.classifierHash === file.hash,
  );
}

const recipeWith = (batch: ClassifyingBatch, setup?: FileSetup) =>
  recipeOf(batch) + (setup ? digest(JSON.stringify(setup)) : '');

export async function finishedResult(batch: ClassifyingBatch, input: Input): Promise<Finished['result'] | null> {
  const { pose } = input;
  if (!pose) return null;
  const ledger = openLedger(batch.outDir);
  const note = await ledger.finished.read(pose);
  if (
    note?.recipe !== recipeWith(batch, await setupAround(pose)) ||
    note.videoStamp !== (await listedVideoStamp(input))
  )
    return null;
  if (note.poseStamp !== (await poseStampOf(pose)) && note.poseHash !== (await withFile(pose, poseHash))) return null;
  return (await outputsHold(ledger, pose, batch.classifier, note)) ? note.result : null;
}

/** The top of the output folder (''), unless the name is another recording's there: then a folder of its own. */
async function directoryFor(ledger: Ledger, pose: string, hash: string, contested: boolean): Promise<string> {
  const own = ownDirectory(pose);
  const name = nameKey(pose);
  if (await ledger.owns(name, pose)) return '';
  if (contested || (await ledger.folder.list(own)).length > 0) return own;
  const { animals, pairs } = outputsOf(pose, '');
  const isFree = !(await ledger.folder.stat(animals)) && !(await ledger.folder.stat(pairs));
  if (isFree || (await readOutput(ledger, animals, readJabsPredictions))?.poseHash === hash)
    await ledger.claim(name, pose);
  return (await ledger.owns(name, pose)) ? '' : own;
}

/** Other models' behaviors stay in a file, unless it is damaged or tells of poses that have changed since. */
async function removeStale(ledger: Ledger, pose: string, hash: string, directory: string): Promise<void> {
  const { animals, pairs } = outputsOf(pose, directory);
  const found = (await readOutput(ledger, animals, readJabsPredictions))?.poseHash;
  const earlier = found ?? (await ledger.finished.read(pose))?.poseHash;
  if (earlier !== hash || !(await readOutput(ledger, pairs, readPairPredictions))) await ledger.folder.remove(pairs);
  if (found !== hash) await ledger.folder.remove(animals);
}

async function videoRate(video: string): Promise<{ fps?: number; notices: string[] }> {
  try {
    return { fps: (await withFile(video, (await import('../../media/probe.ts')).probeVideo)).fps, notices: [] };
  } catch (error) {
    return { notices: [`The video's rate could not be read (${messageOf(error)})`] };
  }
}

/** Classifies one recording, unless that has been done. The note that says so is written last. */
export async function processRecording(
  batch: ClassifyingBatch,
  input: Input,
  threads: number,
  job: Job,
): Promise<Outcome> {
  const { pose } = input;
  if (!pose)
    throw fileError(input.path, 'no pose file was found beside this video. Put it there, or list the pose file.');
  const finished = await finishedResult(batch, input);
  if (finished) return { input, status: 'skipped', result: finished };

  const ledger = openLedger(batch.outDir);
  const [poseStamp, videoStamp] = [await poseStampOf(pose), await listedVideoStamp(input)];
  const video = videoStamp ? await videoRate(input.path) : { notices: [] };
  const hash = await withFile(pose, poseHash);
  let directory = '';
  // Called once the poses have proved usable, so that a bad file neither takes a name nor removes anything.
  const out = async () => {
    directory = await directoryFor(ledger, pose, hash, input.contested);
    await ledger.folder.remove(SUMMARY);
    await removeStale(ledger, pose, hash, directory);
    await ledger.finished.remove(pose);
    return outputFolder(join(batch.outDir, directory))();
  };
  const pool = threadPool(batch.outDir, threads);
  const setup = await setupAround(pose);
  const options = { out, pool, setup, fps: video.fps ?? batch.fps };
  const made = await withFile(pose, (source) => classifyPoseFile(source, batch.classifier, options, job)).finally(() =>
    pool.close(),
  );
  const files = made.files.map((file) => (directory ? `${directory}/${file}` : file));
  const result = { ...made, files, notices: [...video.notices, ...made.notices] };
  await ledger.finished.write(pose, {
    recipe: recipeWith(batch, setup),
    poseHash: hash,
    poseStamp,
    videoStamp,
    result,
  });
  return { input, status: 'done', result };
}
