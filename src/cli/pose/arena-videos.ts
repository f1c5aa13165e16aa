import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileError, isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { comparable, isVideoName, pairFiles } from '../../project/pairing.ts';
import { withoutExtension } from '../../project/paths.ts';
import { scanFolder } from '../../project/scan.ts';
import { isWithin, nodeFolder } from '../../storage/node-folder.node.ts';
import { readList } from '../batch/list.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { isFolder } from '../is-folder.ts';

export interface VideoFlags {
  outDir?: string;
  rootDir?: string;
  overwrite?: boolean;
}

export interface Video {
  path: string;
  /** Its path from the folder that was given, or else its name; without the extension. */
  id: string;
}

/** What a command was given. */
export interface Inputs<Item extends Video = Video> {
  items: Item[];
  /** Whether it was a folder or a list. Then what is done already is skipped, and a video that fails, fails alone. */
  isMany: boolean;
  /** The folder that was given, or the list's root. */
  top?: string;
  /** Notices are left to the caller. */
  isQuiet?: boolean;
}

/** What became of one video. The rest of its fields go to --json. */
export interface Report {
  files: string[];
  notices: string[];
  summary: string;
  /** What went wrong after its files were written. */
  problem?: string;
}

const isList = (path: string) => /\.(txt|csv|tsv|list|lst)$/i.test(path);

/** The videos that `path` stands for: itself, those under a folder, or those in a list. */
export async function videosOf(path: string, { rootDir }: VideoFlags): Promise<Inputs> {
  if (rootDir !== undefined && (isVideoName(path) || (await isFolder(path)))) {
    throw new UsageError('--root-dir goes with a list of videos, not with a video or a folder.');
  }
  if (await isFolder(path)) {
    const { videos } = await scanFolder(nodeFolder(path));
    const items = pairFiles(videos, [])
      .filter(({ id }) => !id.endsWith('_overlay'))
      .map(({ id, video }) => ({ id, path: join(path, video!) }));
    if (items.length === 0) throw fileError(path, 'the folder holds no video.');
    return { items, isMany: true, top: path };
  }
  if (!(await stat(path).catch(() => null))) throw fileError(path, 'there is no such file or folder.');
  if (rootDir === undefined && !isList(path)) {
    return { items: [{ path, id: withoutExtension(basename(path)) }], isMany: false };
  }
  if (rootDir !== undefined && !(await isFolder(rootDir))) throw fileError(rootDir, 'there is no such folder.');
  const root = await realpath(rootDir ?? dirname(path));
  const items = [...new Set(await readList(path, rootDir && root))].map((video) => ({
    path: video,
    id: withoutExtension(isWithin(root, video) ? relative(root, video) : basename(video)),
  }));
  return { items, isMany: true, top: rootDir };
}

/** What the names of a video's results start with: they lie beside it, or in --out-dir under the same subfolders. */
export const stemOf = ({ path, id }: Video, { outDir }: VideoFlags): string =>
  outDir === undefined ? join(dirname(path), basename(id)) : join(outDir, id);

export function refuseSharedNames(videos: readonly Video[], flags: VideoFlags): void {
  const owners = new Map<string, string>();
  for (const video of videos) {
    const key = comparable(resolve(stemOf(video, flags)));
    const other = owners.get(key);
    if (other)
      throw fileError(video.path, `its results would have the same names as those of ${other}. Run them apart.`);
    owners.set(key, video.path);
  }
}

/** Does `work` for each video. It gives a report, or the reason for skipping the video. */
export async function eachVideo<Item extends Video>(
  { items, isMany, isQuiet }: Inputs<Item>,
  job: Job,
  work: (video: Item, job: Job) => Promise<Report | string>,
): Promise<Outcome> {
  const results: (Report & { input: string })[] = [];
  const skipped: { input: string; reason: string }[] = [];
  const failed: { input: string; error: string }[] = [];
  for (const [index, video] of items.entries()) {
    job.signal?.throwIfAborted();
    const input = video.path;
    const part = partOf(job, index / items.length, (index + 1) / items.length);
    const place = isMany ? ` (${index + 1} of ${items.length})` : '';
    const progress = (fraction: number, stage: string) => part.progress?.(fraction, `${stage}: ${video.id}${place}`);
    try {
      const report = await work(video, { ...part, progress });
      if (typeof report === 'string') skipped.push({ input, reason: report });
      else results.push({ input, ...report });
      if (typeof report !== 'string' && report.problem) failed.push({ input, error: report.problem });
    } catch (error) {
      if (!isMany || !isInputError(error)) throw error;
      failed.push({ input, error: error.message });
    }
  }
  if (!isQuiet) for (const notice of results.flatMap(({ notices }) => notices)) warn(notice);
  for (const { error } of failed) warn(`error: ${error}`);
  const files = [...new Set(results.flatMap((result) => result.files))];
  const done = results.filter(({ problem }) => !problem).length;
  const lines = [
    ...results.map(({ input, summary }) => `${input}: ${summary}`),
    ...skipped.map(({ input, reason }) => `${input}: skipped, since ${reason}`),
    ...(files.length > 6 ? [`Wrote ${plural(files.length, 'file')}.`] : files.map((file) => `Wrote ${file}`)),
    ...(isMany ? [`${done} done, ${skipped.length} skipped, ${failed.length} failed.`] : []),
  ];
  return { json: { files, results, skipped, failed }, text: lines.join('\n'), exitCode: failed.length > 0 ? 1 : 0 };
}
