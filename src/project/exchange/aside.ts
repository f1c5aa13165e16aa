import type { Behavior } from '../../core/labels/behavior.ts';
import { type Change, revertChanges } from '../../core/labels/changes.ts';
import type { Labels, NamedTrack } from '../../core/labels/labels.ts';
import { readFacts } from '../facts.ts';
import { labelDisk } from '../labels/label-disk.ts';
import { LabelStore } from '../labels/label-store.ts';
import { summarizeProject } from '../labels/summary.ts';
import { mergeLabels } from '../merge/merge-labels.ts';
import type { MergeStrategy } from '../merge/strategy.ts';
import { findRecording, type Project } from '../project.ts';
import { addAnnotator, annotatorDirectory, annotatorFolder, listAnnotators } from '../team/annotators.ts';
import { saveContext } from '../timing.ts';
import { putImported } from './imported.ts';

type LabelEdit = { annotator: string; id: string } & (
  { kind: 'merge'; labels: Labels; strategy: MergeStrategy } | { kind: 'revert'; changes: readonly Change[] }
);

/** A change to something other than the labels that are open: an annotator's labels, or imported predictions. */
export type Aside =
  LabelEdit | { kind: 'join' | 'leave'; annotator: string } | { kind: 'predictions'; id: string; tracks: NamedTrack[] };

export interface AsideRequest {
  change: Aside;
  /** For the history. */
  what: string;
  behaviors: readonly Behavior[];
}

async function editAnnotator(project: Project, change: LabelEdit, { what, behaviors }: AsideRequest) {
  const { annotator, id } = change;
  const files = findRecording(project, id);
  const store = new LabelStore({
    disk: labelDisk(annotatorFolder(project.folder, annotator)),
    contextOf: async () => saveContext(files, await readFacts(project.folder, files), behaviors),
    who: () => annotator,
  });
  const edit = await store.editLatest(id, what, (now) =>
    change.kind === 'merge'
      ? mergeLabels(now, change.labels, behaviors, change.strategy).labels
      : revertChanges(now, change.changes),
  );
  await store.saved();
  return edit && { kind: 'revert' as const, annotator, id, changes: edit.changes };
}

/** Makes a change, and returns the one that takes it back. */
export async function changeAside(project: Project, request: AsideRequest): Promise<Aside | undefined> {
  const { folder } = project;
  const { change } = request;
  switch (change.kind) {
    case 'predictions':
      return { ...change, tracks: await putImported(folder, change.id, change.tracks) };
    case 'join':
      if ((await listAnnotators(folder)).includes(change.annotator)) return undefined;
      await addAnnotator(folder, change.annotator);
      return { ...change, kind: 'leave' };
    case 'leave': {
      // Whoever has labeled since stays.
      const summaries = await summarizeProject(annotatorFolder(folder, change.annotator));
      if ([...summaries.values()].some(({ labeledFrames, problem }) => labeledFrames > 0 || problem)) return undefined;
      await folder.remove(`${annotatorDirectory(change.annotator)}/annotator.json`);
      return { ...change, kind: 'join' };
    }
    default:
      return editAnnotator(project, change, request);
  }
}
