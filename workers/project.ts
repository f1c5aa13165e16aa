import { transfer } from 'comlink';
import { serve } from '../src/app/session/life-lock.ts';
import { fileError } from '../src/core/errors.ts';
import type { Job } from '../src/core/job.ts';
import type { Behavior } from '../src/core/labels/behavior.ts';
import type { Interval } from '../src/core/tracks/interval.ts';
import { loadRuntime } from '../src/formats/hdf5/runtime.ts';
import { encodeJson } from '../src/formats/json.ts';
import type { ExportOptions } from '../src/project/export-labels.ts';
import { poseFacts, readFacts, readOutline } from '../src/project/facts.ts';
import { withSource } from '../src/project/files.ts';
import { readPose } from '../src/project/poses.ts';
import { skeletonOf } from '../src/project/skeleton.ts';
import { labeledLength } from '../src/project/labels/recovery.ts';
import type { RecordingFiles } from '../src/project/pairing.ts';
import { openProject, type ProjectIndex } from '../src/project/project.ts';
import { type MediaFiles, scanFolder } from '../src/project/scan.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

const projectOf = (ref: BrowserFolderRef, index: ProjectIndex) => ({ ...index, folder: openBrowserFolder(ref) });

const running = new Map<string, AbortController>();

/** Work that the page can cancel by its id. */
async function asJob<T>(id: string, progress: Job['progress'], work: (job: Job) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  running.set(id, controller);
  return work({ signal: controller.signal, progress }).finally(() => running.delete(id));
}

const api = {
  async prepare(forPoses: boolean): Promise<void> {
    if (forPoses) await loadRuntime();
  },

  scan: (ref: BrowserFolderRef, progress: Job['progress']) => scanFolder(openBrowserFolder(ref), { progress }),

  async open(ref: BrowserFolderRef, scanned?: MediaFiles, progress?: Job['progress']): Promise<ProjectIndex> {
    const { media, recordings, settings, jabs, problems, notice } = await openProject(
      openBrowserFolder(ref),
      'copy',
      scanned,
      { progress },
    );
    return { media, recordings, settings, jabs, problems, notice };
  },

  async pose(ref: BrowserFolderRef, files: RecordingFiles & { pose: string }) {
    const folder = openBrowserFolder(ref);
    const file = await readPose(folder, files);
    const pose = { ...file.pose, edges: await skeletonOf(folder, files.pose, file) };
    const arrays = pose.animals.flatMap((animal) => Object.values(animal).filter((value) => ArrayBuffer.isView(value)));
    return transfer({ pose, facts: poseFacts(file) }, [...new Set(arrays.map(({ buffer }) => buffer))]);
  },

  outlines: (ref: BrowserFolderRef, path: string, animals: number, range: Interval) =>
    withSource(openBrowserFolder(ref), path, async (source) => {
      const { readJabsSegmentation } = await import('../src/formats/jabs/pose-segmentation.ts');
      const byAnimal = [];
      for (let animal = 0; animal < animals; animal++) byAnimal.push(await readJabsSegmentation(source, animal, range));
      return byAnimal;
    }),

  describePoses: (id: string, progress: Job['progress'], ref: BrowserFolderRef, recordings: RecordingFiles[]) =>
    asJob(id, progress, async (job) => {
      const { describePosesForJabs } = await import('../src/project/jabs-project.ts');
      await describePosesForJabs({ folder: openBrowserFolder(ref), recordings }, job);
    }),

  async planMerge(ref: BrowserFolderRef, other: BrowserFolderRef, progress: Job['progress']) {
    const source = await openProject(openBrowserFolder(other), 'read');
    if (source.recordings.length === 0)
      throw fileError(source.folder.name, 'the folder holds no video and no pose file.');
    return (await import('../src/project/merge/plan.ts')).planMerge(
      await openProject(openBrowserFolder(ref), 'read'),
      source,
      { progress },
    );
  },

  facts: (ref: BrowserFolderRef, files: RecordingFiles) => readFacts(openBrowserFolder(ref), files),

  outline: (ref: BrowserFolderRef, files: RecordingFiles) => readOutline(openBrowserFolder(ref), files),

  labeledLength: (ref: BrowserFolderRef, id: string) => labeledLength(openBrowserFolder(ref), id),

  summaries: async (ref: BrowserFolderRef, behaviors: readonly Behavior[]) =>
    (await import('../src/project/labels/summary.ts')).summarizeProject(openBrowserFolder(ref), behaviors),

  predictions: async (ref: BrowserFolderRef, index: ProjectIndex, id: string) =>
    (await import('../src/project/predictions/read.ts')).readPredictions(projectOf(ref, index), id),

  outdated: async (ref: BrowserFolderRef, index: ProjectIndex, behavior: string) =>
    (await import('../src/project/predictions/outdated.ts')).outdatedRecordings(projectOf(ref, index), behavior),

  exportLabels: (
    id: string,
    progress: Job['progress'],
    ref: BrowserFolderRef,
    index: ProjectIndex,
    options: ExportOptions,
  ) =>
    asJob(id, progress, async (job) => {
      const { exportLabels } = await import('../src/project/export-labels.ts');
      const { labels, warnings } = await exportLabels(projectOf(ref, index), options, job);
      const bouts = labels.recordings.reduce((sum, recording) => sum + recording.bouts.length, 0);
      return { bytes: encodeJson(labels), bouts, warnings };
    }),

  cancel: (id: string) => running.get(id)?.abort(),
};

export type ProjectWorker = typeof api;

serve(api);
