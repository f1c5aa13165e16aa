import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { type Assignment, type AssignOptions, shareOut } from '../../core/team/assignments.ts';
import type { Folder } from '../../storage/folder.ts';
import { listBehaviors, putBehavior } from '../behaviors.ts';
import { labeledIds } from '../labels/recovery.ts';
import { behaviorsOf } from '../merge/plan.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';
import { describeRecording } from '../sources/sources.ts';
import { annotatorFolder, checkAnnotatorName } from './annotators.ts';
import { listMembers, readTeam, readWork, updateTeam } from './team-files.ts';

/** Annotators cannot see the project's labels, so behaviors that only those name are listed for them. */
export async function startTeam(project: Project): Promise<void> {
  const listed = listBehaviors(project);
  const all = await behaviorsOf(project);
  for (const behavior of all) {
    if (!listed.some(({ name }) => name === behavior.name))
      await putBehavior(project.folder, behavior, { listed: all });
  }
  if (!(await readTeam(project.folder))) await updateTeam(project.folder, (team) => team);
}

export interface AssignQuery extends AssignOptions {
  /** All of them when left out. */
  recordings?: readonly string[];
  /** Takes back the earlier assignments of the recordings that nobody has begun. */
  replace?: boolean;
  fps?: number;
}

export interface AssignPlan {
  added: Assignment[];
  /** The recordings whose earlier assignments are taken back. */
  withdrawn: string[];
  problems: string[];
}

async function begunRecordings(folder: Folder): Promise<Set<string>> {
  const byMember = (await listMembers(folder)).map(async (name) => [
    ...(await labeledIds(annotatorFolder(folder, name))),
    ...(await readWork(folder, name)).done.map(({ recording }) => recording),
  ]);
  return new Set((await Promise.all(byMember)).flat());
}

export async function planAssignments(project: Project, query: AssignQuery, job: Job = {}): Promise<AssignPlan> {
  const annotators = [...new Set(query.annotators)].sort();
  annotators.forEach(checkAnnotatorName);
  const ids = [...new Set(query.recordings?.map((id) => findRecording(project, id)) ?? project.recordings)].map(
    ({ id }) => id,
  );
  const earlier = (await readTeam(project.folder))?.assignments ?? [];
  const begun = query.replace ? await begunRecordings(project.folder) : new Set(ids);
  const withdrawn = ids.filter((id) => !begun.has(id) && earlier.some(({ recording }) => recording === id));
  const recordings: SourceRecording[] = [];
  const problems: string[] = [];
  for (const [i, id] of ids.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / ids.length, 'Reading recordings');
    try {
      // This also links untracked instances into animals, once for everyone.
      const recording = await describeRecording(project, id, query.fps);
      if (recording.frames > 0) recordings.push(recording);
      else problems.push(`${id}: it has no frames that can be read, so it is not assigned.`);
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const taken = earlier.filter(({ recording }) => !withdrawn.includes(recording));
  return { added: shareOut(recordings, taken, { ...query, annotators }), withdrawn, problems };
}

export async function saveAssignments(project: Project, { added, withdrawn }: AssignPlan): Promise<void> {
  await startTeam(project);
  await updateTeam(project.folder, (team) => ({
    ...team,
    assignments: [
      ...team.assignments.filter(({ recording }) => !withdrawn.includes(recording)),
      ...added.map((one) => ({ ...one })),
    ],
  }));
}
