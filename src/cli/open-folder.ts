import { stat } from 'node:fs/promises';
import { fileError } from '../core/errors.ts';
import { openProject, type Project } from '../project/project.ts';
import type { OldProjectHandling } from '../project/rotta.ts';
import { nodeFolder } from '../storage/node-folder.node.ts';
import { commandJob, warn } from './command.ts';
import { unlessQuick } from './progress.ts';

/** Opens the project that a command was given, refusing a folder with nothing to work on. */
export async function openFolder(path: string, old?: OldProjectHandling): Promise<Project> {
  const found = await stat(path).catch(() => null);
  if (!found) throw fileError(path, 'there is no such folder.');
  if (!found.isDirectory()) throw fileError(path, 'it is a file. Give the folder that holds the videos and poses.');
  const project = await openProject(nodeFolder(path), old, undefined, unlessQuick(commandJob()));
  if (project.recordings.length === 0) throw fileError(path, 'the folder holds no video and no pose file.');
  if (project.notice) warn(`${path}: ${project.notice}`);
  return project;
}
