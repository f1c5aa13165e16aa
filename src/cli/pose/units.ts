import { basename, join } from 'node:path';
import { fileError } from '../../core/errors.ts';
import { type Corners, DEFAULT_ARENA_CM } from '../../core/heatmaps/arena.ts';
import type { Job } from '../../core/job.ts';
import { checkLimit } from '../../formats/limits.ts';
import { CORNERS_SUFFIX, MAX_CORNER_BYTES, parseCorners } from '../../formats/pose-inference/corners.ts';
import { listFiles } from '../../project/files.ts';
import { byName } from '../../core/collections.ts';
import { comparable } from '../../project/pairing.ts';
import { withoutExtension } from '../../project/paths.ts';
import { shapeNotices } from '../../project/pose-inference/corners.ts';
import { storeCornerSetup, writePoseFileScale } from '../../project/pose-inference/units-store.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import type { Outcome } from '../command.ts';
import { isFolder } from '../is-folder.ts';
import { type Place, projectFinder } from './arena-project.ts';
import { eachVideo, type Inputs } from './arena-videos.ts';

export interface ScaleFlags {
  arenaSizeCm?: number;
  updatePoseFile?: boolean;
  overwrite?: boolean;
}

export const describeScale = (cmPerPixel: number, arenaSizeCm: number): string =>
  `${Number(cmPerPixel.toPrecision(5))} cm per pixel in an arena of ${arenaSizeCm} cm`;

/** Stores the scale of the recording whose video, or else whose pose file, is named as `stem`, a path in the project. */
export async function storeScale({ root, project }: Place, stem: string, corners: Corners, flags: ScaleFlags) {
  const { arenaSizeCm = DEFAULT_ARENA_CM, overwrite } = flags;
  const names = (name: string | undefined) => name !== undefined && comparable(name) === comparable(stem);
  const files =
    project.recordings.find(({ video }) => names(video)) ??
    project.recordings.find(({ id, video }) => names(id) || names(video && withoutExtension(video)));
  if (!files) throw fileError(join(root, stem), 'there is no video or pose file of this name to give a scale.');
  const store = flags.updatePoseFile ? writePoseFileScale : storeCornerSetup;
  const { file, cmPerPixel, notices } = await store(project, { recording: files.id, corners, arenaSizeCm, overwrite });
  return { files: [join(root, file)], cmPerPixel, notices };
}

const isCornerFile = (path: string) => path.toLowerCase().endsWith(CORNERS_SUFFIX);
const stemIn = (path: string) => path.slice(0, -CORNERS_SUFFIX.length);

async function cornerFilesOf(path: string): Promise<Inputs> {
  if (!(await isFolder(path))) {
    if (isCornerFile(path)) return { items: [{ path, id: stemIn(basename(path)) }], isMany: false };
    throw fileError(path, `it is neither a folder nor a file whose name ends in ${CORNERS_SUFFIX}.`);
  }
  const found = await listFiles(nodeFolder(path), '', (directory) => basename(directory) === 'boutline');
  const items = found
    .filter(isCornerFile)
    .sort(byName)
    .map((file) => ({ path: join(path, file), id: stemIn(file) }));
  if (items.length > 0) return { items, isMany: true, top: path };
  throw fileError(path, `no file in it ends in ${CORNERS_SUFFIX}. Run “boutline pose corners” first.`);
}

export async function runUnits(path: string, flags: ScaleFlags, job: Job): Promise<Outcome> {
  const inputs = await cornerFilesOf(path);
  const placeOf = projectFinder(inputs.top);
  return eachVideo(inputs, job, async (file, own) => {
    if (inputs.isMany) own.progress?.(0, 'Setting the scale');
    const corners = await withFile(file.path, async (source) => {
      checkLimit(file.path, source.size, MAX_CORNER_BYTES, 'bytes');
      return parseCorners(await source.read(0, source.size), file.path);
    });
    const place = await placeOf(file.path);
    const stored = await storeScale(place, stemIn(place.path), corners, flags);
    const summary = describeScale(stored.cmPerPixel, flags.arenaSizeCm ?? DEFAULT_ARENA_CM);
    return { ...stored, corners, summary, notices: [...shapeNotices(file.path, corners), ...stored.notices] };
  });
}
