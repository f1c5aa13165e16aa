import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { byName } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { type LabeledFrame, type LabeledFrames, placed, type TrainedTask } from '../../core/posenet/labeled.ts';
import { plural } from '../../core/words.ts';
import { decodeImage } from '../../formats/labeled-frames/image.ts';
import type { ListedImage, ListedLabels } from '../../formats/labeled-frames/listed.ts';
import { readLabelsFile } from '../../formats/labeled-frames/read.ts';
import { readWhole } from '../../formats/text/sheets.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { findImages } from './find-images.node.ts';

export interface LabelOptions {
  task?: TrainedTask;
  /** The folder that the images' paths start from, where it is not near the labels. */
  images?: string;
}

type Labels = Omit<LabeledFrames, 'task'> & Pick<ListedLabels, 'task'>;

/** DeepLabCut keeps merged copies of its labels there. */
const SKIPPED_FOLDERS = /^(\.|training-datasets$|dlc-models|evaluation-results)/;
/** In a folder, the first of these that any file matches. */
const LABEL_FILES = [/^CollectedData.*\.(csv|h5)$/i, /\.xml$/i, /\.(h5|hdf5)$/i, /\.csv$/i];

async function filesUnder(folder: string, depth: number): Promise<string[]> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !SKIPPED_FOLDERS.test(name));
  const found = entries.map(async (entry) => {
    const path = join(folder, entry.name);
    const isFolder = (entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry).isDirectory();
    return !isFolder ? [path] : depth > 0 ? filesUnder(path, depth - 1) : [];
  });
  return (await Promise.all(found)).flat().sort(byName);
}

async function labelFilesAt(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => null))?.isDirectory()) return [path];
  const all = await filesUnder(path, 2);
  const files = LABEL_FILES.map((name) => all.filter((file) => name.test(basename(file)))).find(({ length }) => length);
  if (!files) throw fileError(path, 'it holds no CollectedData, XML or HDF5 file. Name the file of labels.');
  return files.filter((file) => !/\.h5$/i.test(file) || !files.includes(file.replace(/h5$/i, 'csv')));
}

function frameOf({ path, instances, size }: ListedImage, found: string): LabeledFrame {
  const picture = async () => {
    const decoded = decodeImage(await withFile(found, readWhole), found);
    if (!size || (size.width === decoded.width && size.height === decoded.height)) return decoded;
    const sizes = `${decoded.width} × ${decoded.height} pixels, but was labeled at ${size.width} × ${size.height}`;
    throw fileError(found, `it is ${sizes}. Use the images that were labeled.`);
  };
  return { name: path, group: basename(dirname(resolve(found))), instances, picture };
}

/** `seen` holds the images of the files read before. */
async function readOne(file: string, options: LabelOptions, seen: Set<string>): Promise<Labels> {
  const read = await readLabelsFile((use) => withFile(file, use), options.task);
  if ('frames' in read) return { ...read, notes: [] };
  const { images, notes } = read;
  const paths = images.map(({ path }) => path);
  const places = findImages(paths, file, options.images);
  const lost = paths.filter((_, i) => !places[i]);
  if (lost.length > 0 && lost.length === images.length) {
    throw fileError(file, `its images, such as ${lost[0]}, are not there. Name their folder with --images.`);
  }
  if (lost.length > 0) notes.push(`${file}: ${plural(lost.length, 'image')} not found, such as ${lost[0]}.`);
  const frames = images.flatMap((image, i) => {
    const found = places[i];
    if (!found || seen.has(resolve(found))) return [];
    if (image.instances.length > 0) seen.add(resolve(found));
    return [frameOf(image, found)];
  });
  const repeated = images.length - lost.length - frames.length;
  if (repeated > 0) notes.push(`${file}: ${plural(repeated, 'image')} labeled twice. The first labels are used.`);
  return { ...read, frames };
}

/** The frames with their points in the order of `to`. Keypoints that `from` lacks are missing. */
export function withKeypoints(frames: LabeledFrame[], from: string[], to: string[]): LabeledFrame[] {
  const sources = to.flatMap((name) => [2 * from.indexOf(name), 2 * from.indexOf(name) + 1]);
  return frames.map((frame) => ({
    ...frame,
    instances: frame.instances.map((points) => Float32Array.from(sources, (source) => points[source] ?? NaN)),
  }));
}

/** The labeled frames in a file, or in the label files of a folder. */
export async function readLabeledFrames(path: string, options: LabelOptions = {}): Promise<LabeledFrames> {
  const parts: Labels[] = [];
  const seen = new Set<string>();
  for (const file of await labelFilesAt(path)) parts.push(await readOne(file, options, seen));
  if (parts.some(({ task }) => task !== parts[0].task)) {
    throw fileError(path, 'its files label different things. Name one of them.');
  }
  const notes = parts.flatMap((part) => part.notes);
  const named = [...new Set(parts.flatMap((part) => part.keypoints))];
  const all = parts.flatMap((part) => withKeypoints(part.frames, part.keypoints, named));
  // An image without boli says that there are none. One without an animal or corners was not labeled.
  const labeled = all.filter(({ instances }) => instances.length > 0 || parts[0].task === 'boli');
  if (labeled.length < all.length)
    notes.push(`Left out ${plural(all.length - labeled.length, 'image')} with no labels.`);
  const used = new Set(labeled.flatMap(({ instances }) => instances.flatMap(placed)));
  if (used.size === 0) throw fileError(path, 'no point is placed in it. Label some frames first.');
  const unused = named.filter((_, k) => !used.has(k));
  if (unused.length > 0) notes.push(`Left out the keypoints that are never placed: ${unused.join(', ')}.`);

  const crowded = labeled.find(({ instances }) => instances.length > 1);
  const task = parts[0].task ?? options.task ?? (crowded ? 'multi' : 'single');
  if (task === 'single' && crowded) {
    throw fileError(
      path,
      `${crowded.name} has ${crowded.instances.length} animals, which a network for one cannot find.`,
    );
  }
  const keypoints = named.filter((_, k) => used.has(k));
  return { task, keypoints, frames: withKeypoints(labeled, named, keypoints), notes };
}
