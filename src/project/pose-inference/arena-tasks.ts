import { fileError } from '../../core/errors.ts';
import type { ArrangementOptions } from '../../core/heatmaps/arrangements.ts';
import type { Job } from '../../core/job.ts';
import { type DeviceChoice, openNetwork } from '../../formats/onnx/heatmap-network.ts';
import {
  type ArenaResults,
  encodeArenaResults,
  parseArenaResults,
} from '../../formats/pose-inference/arena-results.ts';
import { openTrack } from '../../media/open-track.ts';
import { updateFile, withSource } from '../files.ts';
import { findRecording, type Project } from '../project.ts';
import type { ArenaFile, Viewing } from './arena-video.ts';
import { boliFiles, type BoliOptions, countBoli } from './boli.ts';
import { cornerFiles, findCorners } from './corners.ts';
import { loadNetwork } from './network.ts';
import { findObjects, objectFiles } from './objects.ts';

export interface ArenaRun {
  recording: string;
  /** A path in the project. */
  network: string;
  device?: DeviceChoice;
  /** Replaces an earlier result of the same kind. */
  replace?: boolean;
}

const ARENA_FOLDER = 'boutline/arena';

const resultsPath = (id: string) => `${ARENA_FOLDER}/${id}.json`;

export async function readArenaResults(
  { folder }: Project,
  { recording }: { recording: string },
): Promise<ArenaResults> {
  return parseArenaResults(await folder.read(resultsPath(recording)), resultsPath(recording));
}

/** Runs a network on a recording's video, and keeps what it found in the project. */
async function runAndSave<Found extends object>(
  project: Project,
  run: ArenaRun,
  kind: 'corners' | 'boli' | 'objects',
  find: (viewing: Viewing) => Promise<Found>,
  filesOf: (found: Found, viewing: Viewing) => ArenaFile[],
): Promise<Found & { files: string[] }> {
  const { folder } = project;
  const { id, video } = findRecording(project, run.recording);
  if (!video) throw fileError(id, `it has no video in which to look for ${kind}.`);
  if ((await readArenaResults(project, run))[kind] && !run.replace) {
    throw fileError(video, `its ${kind} were found before, and are kept unless you ask to replace them.`);
  }
  const network = await openNetwork(await loadNetwork(folder, run.network), { tasks: [kind], device: run.device });
  const result = await withSource(folder, video, async (source) => {
    const viewing = { name: video, track: await openTrack(source), network };
    const found = await find(viewing);
    const files: string[] = [];
    for (const { suffix, bytes } of filesOf(found, viewing)) {
      const file = `${ARENA_FOLDER}/${id}${suffix}`;
      await folder.write(file, await bytes());
      files.push(file);
    }
    return { ...found, files };
  }).finally(() => network.close());
  const path = resultsPath(id);
  const codec = { parse: (bytes: Uint8Array | null) => parseArenaResults(bytes, path), encode: encodeArenaResults };
  await updateFile(folder, path, codec, (results) => ({ ...results, [kind]: result }));
  return result;
}

export const findArenaCorners = (project: Project, run: ArenaRun, job: Job) =>
  runAndSave(
    project,
    run,
    'corners',
    (viewing) => findCorners(viewing, job),
    (found, viewing) => cornerFiles(viewing, found),
  );

export const countArenaBoli = (project: Project, run: ArenaRun & BoliOptions, job: Job) =>
  runAndSave(project, run, 'boli', (viewing) => countBoli(viewing, run, job), boliFiles);

export const findArenaObjects = (project: Project, run: ArenaRun & Partial<ArrangementOptions>, job: Job) =>
  runAndSave(project, run, 'objects', (viewing) => findObjects(viewing, run, job), objectFiles);
