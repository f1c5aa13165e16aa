import { InputError } from '../../core/errors.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { findRecording, type Project } from '../../project/project.ts';
import { recordingFinder } from '../../project/setup/find-recordings.ts';

/** The recording that a flag names, by its id or one of its files. */
export function namedRecording(project: Project, name: string): RecordingFiles {
  const ids = project.recordings.some(({ id }) => id === name) ? [name] : recordingFinder(project.recordings)(name);
  if (ids.length > 1) throw new InputError(`“${name}” could be ${ids.join(' or ')}. Give one of those.`);
  return findRecording(project, ids[0] ?? name);
}
