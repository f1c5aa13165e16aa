import { beginStep, type Job, orTakeBack, partOf } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { withRecordingSettings } from '../../formats/boutline/settings.ts';
import { withVideoMetadata } from '../../formats/jabs/project.ts';
import type { Folder } from '../../storage/folder.ts';
import { putBehavior, unlistBehavior } from '../behaviors.ts';
import { type RecordingEdit, revertEach } from '../labels/edit-each.ts';
import type { LabelStore } from '../labels/label-store.ts';
import { summarizeProject } from '../labels/summary.ts';
import type { RecordingFiles } from '../pairing.ts';
import { jabsVideoKey, updateJabsProject, updateSettings } from '../project.ts';
import { mergeLabels } from './merge-labels.ts';
import type { MergePlan, PlannedRecording } from './plan.ts';
import type { MergeStrategy } from './strategy.ts';

/** The destination, open for editing. */
export interface MergeWorkspace {
  folder: Folder;
  store: LabelStore;
  /** All behaviors as they are listed now. */
  listed: () => readonly Behavior[];
  /** Reads the lists of behaviors and recordings again. */
  reload: () => Promise<readonly RecordingFiles[]>;
  /** Runs `describePosesForJabs`, on a thread that may read pose files. */
  describePoses: (job?: Job) => Promise<void>;
  /** Copies a file of the source to the same path here, whole or not at all. */
  copy: (path: string) => Promise<void>;
}

/** What a merge did: enough to take it back. Keep it even if the merge fails, for it is filled in step by step. */
export interface MergeRecord {
  recordings: string[];
  behaviors: string[];
  edits: RecordingEdit[];
  leftOut: MergePlan['leftOut'];
}

export const emptyRecord = (): MergeRecord => ({ recordings: [], behaviors: [], edits: [], leftOut: [] });

/** Where files can only be copied whole, through memory: leaves out the recordings that need a larger one. */
export function withCopyLimit(plan: MergePlan, maxBytes: number): MergePlan {
  const fits = ({ copies }: PlannedRecording) => copies.every(({ size }) => size <= maxBytes);
  const tooLarge = plan.recordings.filter((recording) => !fits(recording));
  const advice = ({ copies }: PlannedRecording) =>
    `copy ${copies.map(({ path }) => path).join(' and ')} into this project and merge again, or run “boutline project merge”`;
  return {
    ...plan,
    recordings: plan.recordings.flatMap((one) => (fits(one) ? one : one.isNew ? [] : { ...one, copies: [] })),
    leftOut: [
      ...plan.leftOut,
      ...tooLarge.flatMap((one) =>
        one.isNew ? { kind: 'recording' as const, name: one.files.id, reason: advice(one) } : [],
      ),
    ],
    remarks: [...plan.remarks, ...tooLarge.flatMap((one) => (one.isNew ? [] : `For the video, ${advice(one)}.`))],
  };
}

async function addRecording({ folder, copy }: MergeWorkspace, planned: PlannedRecording): Promise<void> {
  const { files, isNew, copies, settings, metadata } = planned;
  // Settings go first, since a merge that is cut short and made again takes a copied recording for a known one.
  if (isNew) {
    await updateSettings(folder, (all) => {
      const isPlain = Object.keys(settings ?? {}).length === 1 && !all.recordings.some(({ id }) => id === files.id);
      return isPlain ? all : withRecordingSettings(all, files.id, { ...settings, removed: undefined });
    });
  }
  if (metadata) await updateJabsProject(folder, (project) => withVideoMetadata(project, jabsVideoKey(files), metadata));
  for (const { path } of copies) if (!(await folder.stat(path))) await copy(path);
}

interface MergeOptions {
  strategy: MergeStrategy;
  what: string;
  record: MergeRecord;
}

/**
 * Carries a plan out, with one entry in each recording's history. Making it again adds nothing twice. If it is
 * cancelled, it takes back what it has done.
 */
export function applyMerge(space: MergeWorkspace, plan: MergePlan, options: MergeOptions, job: Job = {}) {
  return orTakeBack(
    job,
    () => mergeAll(space, plan, options, job),
    (back) => revertMerge(space, options.record, `Cancelled: ${options.what}`, back),
  );
}

async function mergeAll(space: MergeWorkspace, plan: MergePlan, { strategy, what, record }: MergeOptions, job: Job) {
  const { folder, store } = space;
  const step = (part: Job, i: number, stage: string) => beginStep(part, i / plan.recordings.length, stage);
  await store.saved();
  for (const [i, planned] of plan.recordings.entries()) {
    if (planned.copies.length > 0) step(partOf(job, 0, 0.6), i, 'Copying recordings');
    await addRecording(space, planned).catch(async (error: unknown) => {
      // With one of its files here, it would be listed.
      const first = planned.copies.at(0);
      if (planned.isNew && first && (await folder.stat(first.path))) record.recordings.push(planned.files.id);
      throw error;
    });
    if (planned.isNew) record.recordings.push(planned.files.id);
  }
  const listed = await space.reload();
  if (record.recordings.length + plan.behaviors.length > 0) await space.describePoses(partOf(job, 0.6, 0.7));
  for (const { behavior, jabsSettings } of plan.behaviors) {
    if (space.listed().some(({ name }) => name === behavior.name)) continue;
    await putBehavior(folder, behavior, { listed: space.listed(), jabsSettings });
    record.behaviors.push(behavior.name);
  }
  await space.reload();

  for (const [i, { files, labels }] of plan.recordings.entries()) {
    const { id } = files;
    step(partOf(job, 0.7, 1), i, 'Merging labels');
    if (!listed.some((found) => found.id === id && found.pose === files.pose)) {
      const reason = 'here its video is paired with another pose file. Choose the right one, and merge again';
      record.leftOut.push({ kind: 'recording', name: id, reason });
      continue;
    }
    const edit = await store.editLatest(id, what, (now) => mergeLabels(now, labels, space.listed(), strategy).labels);
    if (edit) record.edits.push({ id, edit });
    await store.saved();
  }
}

/** Takes a merge back. Labels changed since are kept, with their behaviors. Copied files stay, but are not listed. */
export async function revertMerge(space: MergeWorkspace, record: MergeRecord, what: string, job?: Job): Promise<void> {
  const { folder, store } = space;
  await revertEach(store, record.edits, what, job);
  const summaries = await summarizeProject(folder);
  const inUse = new Set([...summaries.values()].flatMap(({ behaviors }) => behaviors.map(({ name }) => name)));
  for (const name of record.behaviors) if (!inUse.has(name)) await unlistBehavior(folder, name);
  const unused = record.recordings.filter((id) => !summaries.get(id)?.labeledFrames);
  await updateSettings(folder, (settings) =>
    unused.reduce((next, id) => withRecordingSettings(next, id, { removed: true }), settings),
  );
  await space.reload();
}
