import type { ByteSource } from '../core/bytes.ts';
import { fileError, isInputError } from '../core/errors.ts';
import { isTrainingTable, readDeepLabCutCsv, sniffDeepLabCutCsv } from './deeplabcut/csv.ts';
import { deepLabCutH5Kind, readDeepLabCutH5 } from './deeplabcut/h5.ts';
import { TRAINING_LABELS } from './deeplabcut/table.ts';
import type { Hdf5Group } from './hdf5/nodes.ts';
import { readHdf5 } from './hdf5/read.ts';
import { isHdf5 } from './hdf5/signature.ts';
import { readJabsPose } from './jabs/pose.ts';
import { hasNwbPoses, readNwbPose } from './nwb/pose.ts';
import type { PoseFile, PoseReadOptions } from './pose-file.ts';
import { videoNames } from './pose-videos.ts';
import { readSleapCsv, sniffSleapCsv } from './sleap/analysis-csv.ts';
import { readSleapAnalysis } from './sleap/analysis-h5.ts';
import { linksDoNotFit } from './sleap/instances.ts';
import { readVideos } from './sleap/metadata.ts';
import { readSleapLabels } from './sleap/slp.ts';
import { peekTable, type Table } from './text/table.ts';
import { readYolo3r, sniffYolo3r } from './yolo3r/csv.ts';

type Contents = Omit<PoseFile, 'format'>;

interface Hdf5Format {
  format: string;
  matches(root: Hdf5Group): boolean;
  read(root: Hdf5Group, options: PoseReadOptions): Contents;
}

interface TableFormat {
  /** The format's name, if the first rows are of this format. */
  sniff(head: Table): string | null;
  read(source: ByteSource, head: Table, options: PoseReadOptions): Promise<Contents>;
}

const HDF5_FORMATS: Hdf5Format[] = [
  { format: 'jabs-pose', matches: (root) => root.group('poseest') !== null, read: readJabsPose },
  {
    format: 'sleap-slp',
    matches: (root) => root.group('metadata') !== null && root.keys().includes('instances'),
    read: readSleapLabels,
  },
  {
    format: 'sleap-analysis-h5',
    matches: (root) => root.dataset('tracks') !== null && root.dataset('node_names') !== null,
    read: readSleapAnalysis,
  },
  { format: 'nwb', matches: hasNwbPoses, read: readNwbPose },
  { format: 'deeplabcut-h5', matches: (root) => deepLabCutH5Kind(root) === 'poses', read: readDeepLabCutH5 },
];

const TABLE_FORMATS: TableFormat[] = [
  { sniff: sniffDeepLabCutCsv, read: readDeepLabCutCsv },
  { sniff: sniffSleapCsv, read: readSleapCsv },
  { sniff: sniffYolo3r, read: readYolo3r },
];

const MABE_FORMAT = 'mabe-tracking';
const loadMabe = () => import('./mabe/tracking.ts');
const isParquet = async (source: ByteSource) => String.fromCharCode(...(await source.read(0, 4))) === 'PAR1';

function describeHdf5(root: Hdf5Group): string {
  if (root.group('predictions')) return 'a file of JABS predictions';
  if (root.group('features')) return root.dataset('group') ? 'a JABS training export' : 'a file of JABS features';
  if (root.textAttribute('nwb_version')) return 'an NWB file without ndx-pose estimates';
  if (deepLabCutH5Kind(root) === 'training') return TRAINING_LABELS;
  return `an HDF5 file that holds ${root.keys().slice(0, 5).join(', ') || 'nothing'}`;
}

function describeTable(head: Table): string {
  const first = head.rows[0]?.cells;
  if (!first) return 'empty';
  if (isTrainingTable(head)) return TRAINING_LABELS;
  if (/^scorer$/i.test(first[0]) && head.rows.length < 4) return 'the start of a DeepLabCut table, cut short';
  if (/^[{[]/.test(first[0])) return 'JSON text';
  if (first[0].startsWith('<')) return 'a web page or XML';
  if (first[0].startsWith('version https://git-lfs')) return 'a Git LFS pointer to a file that was not downloaded';
  return `${first.length > 1 ? 'a table' : 'text'} that starts with "${first.join(', ').slice(0, 60)}"`;
}

function notPoses(source: ByteSource, content: string): Error {
  return fileError(
    source.name,
    `it is ${content}. Expected poses from JABS, DeepLabCut, SLEAP, Lightning Pose, yolo3r, MABe or NWB: choose the file that the tracker wrote, or copy it again.`,
  );
}

async function readByContent(source: ByteSource, options: PoseReadOptions): Promise<PoseFile> {
  if (await isParquet(source)) {
    const { parquetColumns, isMabeTracking, readMabeTracking } = await loadMabe();
    const columns = await parquetColumns(source);
    if (!isMabeTracking(columns)) throw notPoses(source, `a Parquet table of ${columns.slice(0, 6).join(', ')}`);
    return { format: MABE_FORMAT, ...(await readMabeTracking(source)) };
  }
  if (await isHdf5(source)) {
    return readHdf5(source, (root) => {
      const found = HDF5_FORMATS.find(({ matches }) => matches(root));
      if (!found) throw notPoses(source, describeHdf5(root));
      return { format: found.format, ...found.read(root, options) };
    });
  }
  const head = await peekTable(source);
  if (typeof head === 'string') throw notPoses(source, head);
  for (const { sniff, read } of TABLE_FORMATS) {
    const format = sniff(head);
    if (format) return { format, ...(await read(source, head, options)) };
  }
  throw notPoses(source, describeTable(head));
}

/** Reads a pose file of any format, which it tells by content. In a browser, call it from a worker. */
export async function readPoseFile(source: ByteSource, options: PoseReadOptions = {}): Promise<PoseFile> {
  const file = await readByContent(source, options);
  if (options.links?.length && !file.links) throw linksDoNotFit(source.name);
  return file;
}

/** The videos that a .slp file describes, named for `PoseReadOptions.video`, without reading its poses. */
export function listPoseVideos(source: ByteSource): Promise<string[]> {
  return readHdf5(source, (root) => videoNames(readVideos(root).map(({ path }) => path)));
}

/** The names that trackers give their files, for those too damaged to tell by content. */
const TRACKER_NAMES: [RegExp, string][] = [
  [/\.slp$/i, 'sleap-slp'],
  [/\.analysis\.h5$/i, 'sleap-analysis-h5'],
  [/\.analysis\.csv$/i, 'sleap-analysis-csv'],
  [/_tracking[/\\].*\.parquet$/i, MABE_FORMAT],
  [/\.nwb$/i, 'nwb'],
  [/(DLC|DeepCut)_[^/\\]*\.csv(\.gz)?$/, 'deeplabcut-csv'],
  [/(?<!_behavior|features|_training_[\d_]+)\.(h5|hdf5)$/i, 'deeplabcut-h5'],
];

/**
 * The format of a pose file, or null for any other file. It reads only the file's start or its table of contents.
 * An empty or damaged file that is named like a pose file counts as one, so that reading it reports the damage.
 */
export async function sniffPoseFormat(source: ByteSource): Promise<string | null> {
  if (/(^|[/\\])\._[^/\\]*$/.test(source.name)) return null;
  if (/_pose_est_v\d+\.h5$/i.test(source.name)) return 'jabs-pose';
  const byName = TRACKER_NAMES.find(([name]) => name.test(source.name))?.[1] ?? null;
  try {
    if (await isParquet(source)) {
      const { parquetColumns, isMabeTracking } = await loadMabe();
      return isMabeTracking(await parquetColumns(source)) ? MABE_FORMAT : null;
    }
    if (await isHdf5(source))
      return await readHdf5(source, (root) => HDF5_FORMATS.find(({ matches }) => matches(root))?.format ?? null);
    const head = await peekTable(source);
    if (typeof head === 'string') return byName;
    const format = TABLE_FORMATS.map(({ sniff }) => sniff(head)).find(Boolean);
    return format ?? (byName?.endsWith('-csv') && head.rows.length >= 4 ? null : byName);
  } catch (error) {
    if (isInputError(error)) return byName ?? (/\.csv\.gz$/i.test(source.name) ? 'deeplabcut-csv' : null);
    throw error;
  }
}
