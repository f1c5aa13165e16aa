import { framesOf, type Item, itemKey, type Work } from '../../core/team/assignments.ts';
import { subtract } from '../../core/tracks/interval.ts';
import * as files from '../../formats/boutline/team.ts';
import type { Folder } from '../../storage/folder.ts';
import { retryOnChange, updateFile } from '../files.ts';
import { annotatorDirectory, listAnnotators } from './annotators.ts';

// The team's file is written by whoever leads; each annotator's progress is in a file of their own.

export const TEAM_PATH = 'boutline/team.json';

const progressPath = (annotator: string) => `${annotatorDirectory(annotator)}/progress.json`;

/** Undefined in a project that has no team. */
export async function readTeam(folder: Folder): Promise<files.TeamFile | undefined> {
  const bytes = await folder.read(TEAM_PATH);
  return bytes ? files.parseTeam(bytes, TEAM_PATH) : undefined;
}

/** Starts a team if there is none. */
export function updateTeam(folder: Folder, update: (team: files.TeamFile) => files.TeamFile): Promise<files.TeamFile> {
  return retryOnChange(async () => {
    const expected = await folder.read(TEAM_PATH);
    const team = update(expected ? files.parseTeam(expected, TEAM_PATH) : files.NEW_TEAM);
    await folder.write(TEAM_PATH, files.encodeTeamFile(team), { expected });
    return team;
  });
}

/** Those who have labels of their own, and those who only have assignments so far. */
export async function listMembers(folder: Folder): Promise<string[]> {
  const [joined, team] = await Promise.all([listAnnotators(folder), readTeam(folder)]);
  return [...new Set([...joined, ...(team?.assignments.map(({ annotator }) => annotator) ?? [])])].sort();
}

/** Pass it to `coveredFrames` to learn which frames of a recording this annotator has looked through. */
export async function readWork(folder: Folder, annotator: string): Promise<Work> {
  const path = progressPath(annotator);
  const [team, bytes] = await Promise.all([readTeam(folder), folder.read(path)]);
  return {
    assigned: (team?.assignments ?? [])
      .filter((one) => one.annotator === annotator)
      .map(({ recording, stretch }) => ({ recording, ...(stretch && { stretch }) })),
    done: bytes ? files.parseProgress(bytes, path).done : [],
  };
}

export async function markDone(folder: Folder, annotator: string, item: Item, isDone: boolean): Promise<void> {
  const path = progressPath(annotator);
  const parse = (bytes: Uint8Array | null) => (bytes ? files.parseProgress(bytes, path) : files.NO_PROGRESS);
  const holdsItem = (other: Item) =>
    other.recording === item.recording && subtract([framesOf(item)], [framesOf(other)]).length === 0;
  await updateFile<files.ProgressFile>(folder, path, { parse, encode: files.encodeTeamFile }, (progress) => ({
    ...progress,
    done: isDone
      ? [...progress.done.filter((other) => itemKey(other) !== itemKey(item)), { ...item }]
      : progress.done.filter((other) => !holdsItem(other)),
  }));
}

/** Hands one annotator's assignments to another name. */
export async function renameInTeam(folder: Folder, from: string, to: string): Promise<void> {
  if (!(await readTeam(folder))?.assignments.some(({ annotator }) => annotator === from)) return;
  await updateTeam(folder, (team) => ({
    ...team,
    assignments: team.assignments.map((one) => (one.annotator === from ? { ...one, annotator: to } : one)),
  }));
}
