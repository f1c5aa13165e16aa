import type { ByteSource } from '../../core/bytes.ts';
import { isCancellation } from '../../core/errors.ts';
import { isHdf5 } from '../../formats/hdf5/signature.ts';
import { type LabelReadOptions, readLabelFile } from '../../formats/label-file.ts';
import { fileProblem } from '../facts.ts';
import type { ReadFile } from './plan.ts';

/** A file of labels or predictions. What is wrong with it is returned, so that it fails alone. */
export async function readForImport(
  { id, path }: { id: string; path: string },
  open: () => Promise<ByteSource>,
  options: LabelReadOptions = {},
): Promise<ReadFile> {
  let source: ByteSource | undefined;
  try {
    source = await open();
    const predicted =
      (await isHdf5(source)) && (await (await import('../../formats/jabs/prediction-labels.ts')).readAsLabels(source));
    return { id, path, labels: predicted || (await readLabelFile(source, options)) };
  } catch (error) {
    if (isCancellation(error)) throw error;
    return { id, path, problem: fileProblem(path, error) };
  } finally {
    source?.close();
  }
}
