import { fileError } from '../core/errors.ts';
import { type Behavior, newBehavior } from '../core/labels/behavior.ts';
import { correctTracks, fileAnimalAt, invertCorrections } from '../core/labels/corrections.ts';
import { type Labels, NO_LABELS } from '../core/labels/labels.ts';
import type { FileLabels, LabelFile } from '../formats/label-file.ts';
import { describeDropped } from '../formats/labels/collector.ts';
import { behaviorsOfFile } from '../formats/labels/in-frames.ts';
import { newNameProblem } from './behaviors.ts';
import { fitLabels, type ImportOptions } from './import-labels-fit.ts';
import { findRecording, namesOf, splitPlaylist } from './import-labels-match.ts';
import { readLabels } from './labels/recovery.ts';
import { mergeLabels } from './merge/merge-labels.ts';
import { behaviorsOf, type MergePlan, planLabels, untouched } from './merge/plan.ts';
import type { RecordingFiles } from './pairing.ts';
import type { Project } from './project.ts';

function planBehaviors(file: LabelFile, listed: Behavior[], plan: MergePlan): void {
  for (const found of behaviorsOfFile(file)) {
    const { name } = found;
    if (listed.some((known) => known.name === name)) continue;
    const problem = newNameProblem(name, listed);
    if (problem) {
      plan.leftOut.push({ kind: 'behavior', name, reason: problem.replace(/\.$/, '') });
      continue;
    }
    const free = newBehavior(name, listed);
    const given = { ...free, ...found };
    const color = /^#[0-9a-f]{6}$/i.test(given.color) ? given.color : free.color;
    const behavior = { ...given, color, key: listed.some(({ key }) => key === given.key) ? free.key : given.key };
    listed.push(behavior);
    plan.behaviors.push({ behavior });
  }
}

/** Each recording of a file, with the project's recording of that name if there is one. */
function matchRecordings(project: Project, path: string, { recordings }: LabelFile) {
  const match = (source: FileLabels, isAlone: boolean) => {
    const names = namesOf(source, path, isAlone);
    return { source, name: names[0], recording: findRecording(project, names) };
  };
  const matched = recordings.flatMap((source) => {
    const parts = splitPlaylist(source).map((part) => match(part, false));
    return parts.some(({ recording }) => recording) ? parts : match(source, recordings.length === 1);
  });
  if (matched.length === 0) throw fileError(path, 'it holds no labels. Export it again.');
  if (matched.some(({ recording }) => recording)) return matched;
  throw fileError(
    path,
    `no recording of this project is called “${matched[0].name}”. Name the labels as their video is named.`,
  );
}

/** What importing would do, as a merge: labels are added where there are none, and disagreements are conflicts. */
export async function planImport(
  opened: Project,
  files: ReadonlyMap<string, LabelFile>,
  options: ImportOptions = {},
): Promise<MergePlan> {
  const project = untouched(opened);
  const plan: MergePlan = { behaviors: [], recordings: [], leftOut: [], remarks: [] };
  const listed = await behaviorsOf(project);
  const incoming = new Map<RecordingFiles, Labels>();
  for (const [path, file] of files) {
    planBehaviors(file, listed, plan);
    plan.remarks.push(...[...file.notices, ...describeDropped(file.dropped)].map((notice) => `${path}: ${notice}`));
    for (const { source, name, recording } of matchRecordings(project, path, file)) {
      if (!recording) {
        plan.leftOut.push({ kind: 'recording', name, reason: 'this project has no one recording of that name' });
        continue;
      }
      const { id } = recording;
      const { tracks, notes, remarks } = await fitLabels(project, recording, source, file, listed, options);
      plan.remarks.push(...remarks);
      if (incoming.has(recording))
        plan.remarks.push(`${path}: its labels for ${id} are joined with others given before.`);

      // Files name animals as they are shown, and labels are stored under the pose file's identities.
      const { corrections } = await readLabels(project.folder, id);
      const stored = {
        tracks: correctTracks(tracks, invertCorrections(corrections)),
        notes: notes.map((note) =>
          note.animal === undefined ? note : { ...note, animal: fileAnimalAt(corrections, note.animal, note.start) },
        ),
        corrections: [],
      };
      const { labels, conflicts } = mergeLabels(
        incoming.get(recording) ?? NO_LABELS,
        stored,
        listed,
        'destination-wins',
      );
      if (conflicts.length > 0)
        plan.remarks.push(`${path}: where it contradicts labels given before it for ${id}, those count.`);
      incoming.set(recording, labels);
    }
  }
  for (const [recording, labels] of incoming) {
    const ours = await readLabels(project.folder, recording.id);
    const planned = planLabels({ files: recording, isNew: false, copies: [] }, ours, labels, listed);
    if (planned.added.frames + planned.added.notes + planned.conflicts.length > 0) plan.recordings.push(planned);
  }
  return plan;
}
