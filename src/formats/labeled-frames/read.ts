import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { TrainedTask } from '../../core/posenet/labeled.ts';
import { deepLabCutH5Kind, readTrainingRows } from '../deeplabcut/h5.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { isHdf5 } from '../hdf5/signature.ts';
import { describeContent, isZip } from '../text/content.ts';
import { decodeText } from '../text/decode.ts';
import { readSheets, readWhole } from '../text/sheets.ts';
import { readCvat } from './cvat.ts';
import { labelsOfRows, trainingRowsOf } from './deeplabcut.ts';
import { isFrameStore, readFrameStore } from './frame-store.ts';
import type { ListedLabels } from './listed.ts';

export type LabelsFile = ListedLabels | ReturnType<typeof readFrameStore>;

/** Opens the file for as long as `use` takes. */
type Open = <T>(use: (source: ByteSource) => Promise<T>) => Promise<T>;

const EXPECTED =
  "Expected DeepLabCut's CollectedData, CVAT's XML for images, or an HDF5 file with “training” and “validation”.";

/** A file of labeled frames in any of the formats, by its content. */
export function readLabelsFile(open: Open, task?: TrainedTask): Promise<LabelsFile> {
  const marks = task === 'corners' || task === 'boli' ? task : undefined;
  return open(async (source) => {
    const file = source.name;
    if (await isHdf5(source)) {
      return readHdf5(source, (root) => {
        if (isFrameStore(root)) {
          if (marks) throw fileError(file, `it labels a mouse, not ${marks}.`);
          return readFrameStore(root, (use) => open((again) => readHdf5(again, use)));
        }
        const kind = deepLabCutH5Kind(root);
        if (kind === 'training') return labelsOfRows(readTrainingRows(root), file, marks);
        throw fileError(file, `it holds ${kind ? 'the poses of a video, not' : 'no'} labeled frames. ${EXPECTED}`);
      });
    }
    const head = await source.read(0, 512);
    if (!isZip(head)) {
      const content = describeContent(head);
      if (content) throw fileError(file, `it is ${content}. ${EXPECTED}`);
      const text = decodeText(await readWhole(source), file);
      if (/^\s*</.test(text)) return readCvat(text, file, task);
    }
    for (const sheet of await readSheets(source)) {
      const rows = trainingRowsOf(sheet, file);
      if (rows) return labelsOfRows(rows, file, marks);
    }
    throw fileError(file, `it holds no labeled frames. ${EXPECTED}`);
  });
}
