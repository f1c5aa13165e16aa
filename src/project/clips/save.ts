import { zipSync } from 'fflate';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { fileNamePart, formatCount, formatFrames } from '../../core/words.ts';
import { collect } from '../../media/clips/sink.ts';
import { listFiles } from '../files.ts';
import { comparable, poseStem } from '../pairing.ts';
import type { Project } from '../project.ts';
import { CLIP_FOLDER, MAX_SAVED_FRAMES } from './place.ts';
import { type Clip, nameClips, takeName } from './plan.ts';
import { type Destination, type Look, writeClips, type Written } from './write.ts';

export interface SaveRequest {
  clips: readonly Clip[];
  look: Look;
  withPoses: boolean;
  /** Names a new folder for these clips. Without it they join the other single clips. */
  batch?: string;
}

/** `files` are inside `directory`. */
export interface Saved extends Written {
  directory: string;
  bytes: number;
}

async function newDirectory({ folder }: Project, name: string): Promise<string> {
  const taken = new Set((await folder.list(CLIP_FOLDER)).map((entry) => comparable(entry.name)));
  return `${CLIP_FOLDER}/${takeName(fileNamePart(name), taken)}`;
}

/** Saves clips inside the project, where they are not taken for recordings, under names that no file has. */
export async function saveClips(project: Project, request: SaveRequest, job: Job): Promise<Saved> {
  const { folder } = project;
  const directory = request.batch === undefined ? CLIP_FOLDER : await newDirectory(project, request.batch);
  const existing = await listFiles(folder, directory);
  const taken = new Set(existing.map((path) => comparable(poseStem(path.slice(directory.length + 1)))));
  const isTooLong = ({ start, end }: Clip) => end - start > MAX_SAVED_FRAMES;
  const fitting = request.clips.filter((clip) => !isTooLong(clip));
  let size = 0;
  const to: Destination = async (path, fill) => {
    const { bytes } = await collect(fill);
    await folder.write(`${directory}/${path}`, bytes, { expected: null });
    size += bytes.length;
  };
  const written = await writeClips(
    project,
    nameClips(project, fitting, request.withPoses, taken),
    request.look,
    to,
    job,
  );
  const limit = `the app saves clips of up to ${formatCount(MAX_SAVED_FRAMES)} frames`;
  for (const clip of request.clips.filter(isTooLong)) {
    written.problems.push(
      `${clip.recording}, ${formatFrames(clip)}: ${limit}. Use “boutline postprocess create-snippet” for this one.`,
    );
  }
  return { ...written, directory, bytes: size };
}

/** Saved clips as one download: the file itself, or a zip of several. */
export async function packClips({ folder }: Project, { directory, files }: Saved, job: Job = {}): Promise<Uint8Array> {
  const entries: [string, Uint8Array][] = [];
  for (const file of files) {
    job.signal?.throwIfAborted();
    job.progress?.(entries.length / files.length, 'Packing the clips');
    const bytes = await folder.read(`${directory}/${file}`);
    if (!bytes) throw fileError(`${directory}/${file}`, 'it is no longer there. Save the clips again.');
    entries.push([file, bytes]);
  }
  return entries.length === 1 ? entries[0][1] : zipSync(Object.fromEntries(entries), { level: 0 });
}
