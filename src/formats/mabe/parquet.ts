import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync } from 'hyparquet';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError, isCancellation, isInputError } from '../../core/errors.ts';

export async function withParquet<T>(
  source: ByteSource,
  use: (file: AsyncBuffer, metadata: FileMetaData) => T | Promise<T>,
): Promise<T> {
  const file: AsyncBuffer = {
    byteLength: source.size,
    slice: async (start, end = source.size) => new Uint8Array(await source.read(start, end)).buffer,
  };
  try {
    return await use(file, await parquetMetadataAsync(file, { initialFetchSize: 2 ** 16 }));
  } catch (error) {
    if (isInputError(error) || isCancellation(error)) throw error;
    throw fileError(source.name, 'this Parquet file is cut short or damaged. Copy it again.', error);
  }
}
