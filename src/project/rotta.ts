import { InputError, isInputError } from '../core/errors.ts';
import { beginStep, type Job, partOf } from '../core/job.ts';
import { diffLabels } from '../core/labels/changes.ts';
import { NO_LABELS } from '../core/labels/labels.ts';
import { FORMAT_VERSION } from '../formats/boutline/versioned.ts';
import { encodeAnnotations, parseAnnotations, updateAnnotations } from '../formats/jabs/annotations.ts';
import { withOldProject } from '../formats/jabs/old-project.ts';
import { behaviorNames } from '../formats/jabs/project.ts';
import { encodeJson, parseJsonObject } from '../formats/json.ts';
import type { Folder } from '../storage/folder.ts';
import { scratchFolder } from '../storage/scratch-folder.ts';
import { readFacts } from './facts.ts';
import { listFiles, retryOnChange } from './files.ts';
import { describePosesForJabs } from './jabs-project.ts';
import { readLabelFile } from './labels/label-files.ts';
import { baseName, paths, withoutExtension } from './paths.ts';
import { type Project, readSettings, updateJabsProject } from './project.ts';
import { copyPredictions } from './rotta-predictions.ts';
import { saveContext } from './timing.ts';

// JABS kept a project in rotta/ up to 0.17.0, and later versions never look there. Every step below can be made again,
// and the record of the copy is written last, so a copy that was cut short is finished at the next opening.

const OLD_PROJECT = 'rotta/project.json';

/** Returns the behaviors whose labels jabs/ now has from this file. */
async function copyLabels({ folder, recordings }: Project, id: string, remarks: string[]): Promise<string[]> {
  const old = await readLabelFile(folder, `rotta/annotations/${id}.json`, parseAnnotations);
  const current = await readLabelFile(folder, paths.annotations(id), parseAnnotations);
  if (old.damage) remarks.push(`${old.damage} Its labels were not copied.`);
  if (!old.value || old.value.tracks.size === 0) return [];
  const { tracks, document } = old.value;
  if (current.damage || current.value?.tracks.size) {
    const differences = diffLabels(
      { ...NO_LABELS, tracks },
      { ...NO_LABELS, tracks: current.value?.tracks ?? new Map() },
    );
    // The same labels are there after a copy that was cut short.
    if (differences.length === 0) return [...tracks.keys()];
    remarks.push(`${current.path} has labels of its own, so those of ${old.path} were not copied.`);
    return [];
  }
  const files = recordings.find((recording) => recording.id === id);
  const context = saveContext(files ?? { id }, files ? await readFacts(folder, files) : {}, []);
  const blank = { ...document, labels: {}, unfragmented_labels: {} };
  const earlier = current.value ?? { tracks: new Map(), notes: old.value.notes, document: blank };
  const copy = updateAnnotations(earlier, { tracks, notes: earlier.notes }, context);
  await folder.write(current.path, encodeAnnotations(copy), { expected: current.bytes });
  return [...tracks.keys()];
}

async function copyArchives(folder: Folder): Promise<void> {
  for (const path of await listFiles(folder, 'rotta/archive')) {
    const copy = `${paths.jabsArchiveFolder}/${baseName(path)}`;
    const bytes = (await folder.stat(copy)) ? null : await folder.read(path);
    if (bytes) await folder.write(copy, bytes);
  }
}

/** Returns what the user should know about anything that was left behind. */
async function copyProject(project: Project, job: Job): Promise<string[]> {
  const { folder } = project;
  const remarks: string[] = [];
  const labeled: string[] = [];
  const files = await listFiles(folder, 'rotta/annotations');
  for (const [i, path] of files.entries()) {
    beginStep(job, (0.8 * i) / files.length, 'Reading the old labels');
    if (!path.endsWith('.json')) continue;
    labeled.push(...(await retryOnChange(() => copyLabels(project, withoutExtension(baseName(path)), remarks))));
  }
  await copyArchives(folder);
  const old = await readLabelFile(folder, OLD_PROJECT, parseJsonObject);
  const damage = old.damage ?? (await readLabelFile(folder, paths.jabsProject, parseJsonObject)).damage;
  if (damage) remarks.push(`${damage} The behaviors' settings were not copied.`);
  if (damage && !old.damage) return remarks;
  await describePosesForJabs(project, partOf(job, 0.8, 1));
  await updateJabsProject(folder, (current) => withOldProject(current, old.value ?? {}, labeled));
  return remarks;
}

const reopened = async (project: Project, folder: Folder, notice: string[]): Promise<Project> => ({
  ...project,
  ...(await readSettings(folder)),
  folder,
  notice: notice.join(' '),
});

/** The project as it would be once copied, with the disk unchanged. Predictions are read where they are. */
async function previewCopy(project: Project, notice: string, job: Job): Promise<Project> {
  const folder = scratchFolder(project.folder);
  return reopened(project, folder, [notice, ...(await copyProject({ ...project, folder }, job))]);
}

/** What to do about a rotta/ project: copy it into jabs/, or only read it as if it had been. */
export type OldProjectHandling = 'copy' | 'copy-or-read' | 'read';

export async function openOldProject(project: Project, handling: OldProjectHandling, job: Job = {}): Promise<Project> {
  if (handling === 'read') return previewCopy(project, 'This is an old JABS project, read from rotta/.', job);
  const { folder } = project;
  try {
    const remarks = await copyProject(project, partOf(job, 0, 0.3));
    const behaviors = behaviorNames((await readSettings(folder)).jabs);
    remarks.push(...(await copyPredictions(project, behaviors, partOf(job, 0.3, 1))));
    const record = { formatVersion: FORMAT_VERSION, copied: new Date().toISOString(), remarks };
    await folder.write(paths.rottaRecord, encodeJson(record));
    const done =
      'This old JABS project was copied from rotta/ into jabs/, where work goes on. rotta/ is left as it was.';
    return await reopened(project, folder, [done, ...remarks]);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const problem = `This old JABS project could not be copied from rotta/ into jabs/. ${error.message}`;
    if (handling === 'copy') throw new InputError(problem, { cause: error });
    const preview = await previewCopy(project, `${problem} Meanwhile its labels are read from rotta/.`, job);
    // Anything saved now would be lost with the process, or would stand in the way of the copy.
    const refuse = () => Promise.reject(new InputError(problem, { cause: error }));
    return { ...preview, folder: { ...preview.folder, write: refuse, remove: refuse } };
  }
}
