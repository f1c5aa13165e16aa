import { expose, transfer } from 'comlink';
import { fileError } from '../src/core/errors.ts';
import type { Job } from '../src/core/job.ts';
import type { Behavior } from '../src/core/labels/behavior.ts';
import type { Interval } from '../src/core/tracks/interval.ts';
import { loadRuntime } from '../src/formats/hdf5/runtime.ts';
import { readJabsSegmentation } from '../src/formats/jabs/pose-segmentation.ts';
import { encodeJson } from '../src/formats/json.ts';
import type { ExportOptions } from '../src/project/export-labels.ts';
import { poseFacts, readFacts } from '../src/project/facts.ts';
import { withSource } from '../src/project/files.ts';
import { describePosesForJabs } from '../src/project/jabs-project.ts';
import { labeledLength } from '../src/project/labels/recovery.ts';
import { summarizeProject } from '../src/project/labels/summary.ts';
import { planMerge } from '../src/project/merge/plan.ts';
import type { RecordingFiles } from '../src/project/pairing.ts';
import { readPose } from '../src/project/poses.ts';
import { readPredictions } from '../src/project/predictions/read.ts';
import { openProject, type ProjectIndex } from '../src/project/project.ts';
import { skeletonOf } from '../src/project/skeleton.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

const projectOf = (ref: BrowserFolderRef, index: ProjectIndex) => ({ ...index, folder: openBrowserFolder(ref) });

const api = {
  async prepare(): Promise<void> {
    await loadRuntime();
  },

  async open(ref: BrowserFolderRef): Promise<ProjectIndex> {
    const { media, recordings, settings, jabs, problems, notice } = await openProject(openBrowserFolder(ref), 'copy');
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
      const byAnimal = [];
      for (let animal = 0; animal < animals; animal++) byAnimal.push(await readJabsSegmentation(source, animal, range));
      return byAnimal;
    }),

  describePoses: (ref: BrowserFolderRef, recordings: RecordingFiles[]) =>
    describePosesForJabs({ folder: openBrowserFolder(ref), recordings }),

  async planMerge(ref: BrowserFolderRef, other: BrowserFolderRef, progress: Job['progress']) {
    const source = await openProject(openBrowserFolder(other), 'read');
    if (source.recordings.length === 0)
      throw fileError(source.folder.name, 'the folder holds no video and no pose file.');
    return planMerge(await openProject(openBrowserFolder(ref), 'read'), source, { progress });
  },

  facts: (ref: BrowserFolderRef, files: RecordingFiles) => readFacts(openBrowserFolder(ref), files),

  labeledLength: (ref: BrowserFolderRef, id: string) => labeledLength(openBrowserFolder(ref), id),

  summaries: (ref: BrowserFolderRef, behaviors: readonly Behavior[]) =>
    summarizeProject(openBrowserFolder(ref), behaviors),

  predictions: (ref: BrowserFolderRef, index: ProjectIndex, id: string) => readPredictions(projectOf(ref, index), id),

  async exportLabels(ref: BrowserFolderRef, index: ProjectIndex, options: ExportOptions, progress: Job['progress']) {
    const { exportLabels } = await import('../src/project/export-labels.ts');
    const { labels, warnings } = await exportLabels(projectOf(ref, index), options, { progress });
    const bouts = labels.recordings.reduce((sum, recording) => sum + recording.bouts.length, 0);
    return { bytes: encodeJson(labels), bouts, warnings };
  },
};

export type ProjectWorker = typeof api;

expose(api);
