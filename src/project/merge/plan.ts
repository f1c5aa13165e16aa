import { sameJson } from '../../core/collections.ts';
import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { type Behavior, newBehavior } from '../../core/labels/behavior.ts';
import { type Labels, listTracks, type Tracks } from '../../core/labels/labels.ts';
import { totalFrames } from '../../core/tracks/interval.ts';
import { behaviorSettings, sortedKeys, withBehavior } from '../../formats/jabs/project.ts';
import type { JsonObject } from '../../formats/json.ts';
import { scratchFolder } from '../../storage/scratch-folder.ts';
import { listBehaviors, newNameProblem } from '../behaviors.ts';
import { labeledIds, readLabels } from '../labels/recovery.ts';
import { summarizeProject } from '../labels/summary.ts';
import type { Project } from '../project.ts';
import { type Match, recordingMatcher } from './match.ts';
import { type LabelConflict, mergeLabels } from './merge-labels.ts';

export interface PlannedRecording extends Match {
  /** Whose labels they become, where not the project's. */
  annotator?: string;
  /** The source's labels, less the behaviors that are left out. */
  labels: Labels;
  /** What the destination lacks and no conflict touches. */
  added: { frames: number; notes: number; swaps: number };
  conflicts: LabelConflict[];
}

/** What merging would do, as plain data that can be sent from a worker. */
export interface MergePlan {
  /** Those that only the source has. */
  behaviors: { behavior: Behavior; jabsSettings?: JsonObject }[];
  /** Those in which something would change, or is in conflict. */
  recordings: PlannedRecording[];
  /** Conflicts that no strategy settles. What they name is not merged. */
  leftOut: { kind: 'recording' | 'behavior'; name: string; reason: string }[];
  remarks: string[];
}

export async function behaviorsOf(project: Project): Promise<Behavior[]> {
  const summaries = [...(await summarizeProject(project.folder)).values()];
  return listBehaviors(
    project,
    summaries.flatMap(({ behaviors }) => behaviors),
  );
}

function describeKind({ kind, subject }: Behavior): string {
  const whose = { animal: 'an animal', pair: 'a pair', scene: 'the scene' }[subject];
  return `${kind === 'point' ? 'a point event' : 'a state'} of ${whose}`;
}

/** Returns all behaviors as the destination will list them. */
async function planBehaviors(destination: Project, source: Project, plan: MergePlan): Promise<Behavior[]> {
  const all = await behaviorsOf(destination);
  for (const theirs of await behaviorsOf(source)) {
    const { name } = theirs;
    const ours = all.find((behavior) => behavior.name === name);
    const [kept, jabsSettings] = [destination, source].map(({ jabs }) => behaviorSettings(jabs, name));
    const reason = !ours
      ? newNameProblem(name, all)?.replace(/\.$/, '')
      : describeKind(ours) !== describeKind(theirs) &&
        `it is ${describeKind(ours)} in the destination, and ${describeKind(theirs)} in the source`;
    if (reason) plan.leftOut.push({ kind: 'behavior', name, reason });
    else if (!ours) {
      const free = newBehavior(name, all);
      const pick = (key: 'color' | 'key') => (all.some((other) => other[key] === theirs[key]) ? free : theirs);
      const behavior = { ...theirs, color: pick('color').color, key: theirs.key && pick('key').key };
      plan.behaviors.push({ behavior, jabsSettings });
      all.push(behavior);
    } else if (kept && jabsSettings && !sameJson(sortedKeys(kept), sortedKeys(jabsSettings))) {
      plan.remarks.push(`“${name}” has other classifier settings in the source. The destination's are kept.`);
    }
  }
  const jabs = all.reduce((project, { name }) => withBehavior(project, name), destination.jabs);
  return listBehaviors({ jabs, settings: { ...destination.settings, behaviors: all.map((own) => ({ ...own })) } });
}

const labeledFrames = (tracks: Tracks) => listTracks(tracks).reduce((sum, { track }) => sum + totalFrames(track), 0);

export function planLabels(
  match: Match,
  ours: Labels,
  labels: Labels,
  behaviors: readonly Behavior[],
): PlannedRecording {
  const { labels: merged, conflicts } = mergeLabels(ours, labels, behaviors, 'destination-wins');
  const added = {
    frames: labeledFrames(merged.tracks) - labeledFrames(ours.tracks),
    notes: merged.notes.length - ours.notes.length,
    swaps: merged.corrections.length - ours.corrections.length,
  };
  return { ...match, labels, added, conflicts };
}

/** A view of the project in which caches and links are made in memory. */
export const untouched = (project: Project): Project => ({ ...project, folder: scratchFolder(project.folder) });

/** Works out what merging `from` into `to` would do. Neither folder is changed. */
export async function planMerge(to: Project, from: Project, job: Job = {}): Promise<MergePlan> {
  const [destination, source] = [untouched(to), untouched(from)];
  const remarks = source.problems.map((problem) => `In the source: ${problem}`);
  const plan: MergePlan = { behaviors: [], recordings: [], leftOut: [], remarks };
  const behaviors = await planBehaviors(destination, source, plan);
  const unfit = new Set(plan.leftOut.map(({ name }) => name));
  const leaveOut = (name: string, reason: string) => plan.leftOut.push({ kind: 'recording', name, reason });
  const findMatch = recordingMatcher(destination, source);

  for (const [i, files] of source.recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / source.recordings.length, 'Comparing recordings');
    let side = 'source';
    try {
      const theirs = await readLabels(source.folder, files.id, (damage) => remarks.push(`In the source: ${damage}`));
      side = 'destination';
      const match = await findMatch(files);
      if (typeof match === 'string') {
        leaveOut(files.id, match);
        continue;
      }
      const tracks = new Map([...theirs.tracks].filter(([name]) => !unfit.has(name)));
      const ours = await readLabels(destination.folder, match.files.id);
      const planned = planLabels(match, ours, { ...theirs, tracks }, behaviors);
      const counts = [...Object.values(planned.added), planned.conflicts.length, planned.copies.length];
      if (planned.isNew || counts.some((count) => count > 0)) plan.recordings.push(planned);
    } catch (error) {
      if (!isInputError(error)) throw error;
      leaveOut(files.id, `in the ${side}, ${error.message.replace(/\.$/, '')}`);
    }
  }
  for (const id of await labeledIds(source.folder)) {
    if (source.recordings.some((files) => files.id === id)) continue;
    remarks.push(`The source has labels of ${id} but does not list that recording, so they are not merged.`);
  }
  return plan;
}
