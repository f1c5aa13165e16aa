import type { AsyncBuffer, Compressors, FileMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { limits } from '../limits.ts';

// hyparquet believes every count in a page, so one damaged byte can make it loop for minutes or take all memory.

type Reader = Parameters<typeof readVarInt>[0];
type Header = ReturnType<typeof parquetHeader>;
type Unpack = (bytes: Uint8Array, size: number) => Uint8Array;

/** Writers may fill up the last packed run, some to this many values. */
const PADDING = 1024;

const readerOf = (bytes: Uint8Array): Reader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength),
  offset: 0,
});

function within(count: number | undefined, most: number): number {
  if (count === undefined || !Number.isInteger(count) || count < 0 || count > most)
    throw new Error(`A page gives the count ${count}, where ${most} is the most.`);
  return count;
}

/** Walks run-length and bit-packed runs without making their values. For one bit each, returns how many are set. */
function checkRuns(reader: Reader, bits: number, values: number): number {
  within(bits, 32);
  let set = 0;
  for (let seen = 0; seen < values;) {
    const header = within(readVarInt(reader), 2 ** 31);
    const isPacked = header % 2 === 1;
    const count = within((header >>> 1) * (isPacked ? 8 : 1), values - seen + PADDING);
    const used = Math.min(count, values - seen);
    if (bits === 1 && !isPacked) set += reader.view.getUint8(reader.offset) === 1 ? used : 0;
    for (let i = 0; bits === 1 && isPacked && i < used; i++)
      set += (reader.view.getUint8(reader.offset + (i >> 3)) >> (i & 7)) & 1;
    reader.offset += isPacked ? (count * bits) / 8 : Math.ceil(bits / 8);
    seen += count;
  }
  return set;
}

function checkValues(reader: Reader, encoding: string, values: number): void {
  if (values === 0 || !/^(PLAIN_DICTIONARY|RLE_DICTIONARY|RLE)$/.test(encoding)) return;
  const bits = reader.view.getUint8(reader.offset++);
  if (bits > 0 || reader.offset < reader.view.byteLength) checkRuns(reader, bits, values);
}

/** Returns how many rows the page holds. */
function checkPage(header: Header, bytes: Uint8Array, unpack: Unpack, isOptional: boolean, rowsLeft: number): number {
  const { type, data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (type === 'DATA_PAGE' && first) {
    const rows = within(first.num_values, rowsLeft);
    const reader = readerOf(unpack(bytes, size));
    let values = rows;
    if (isOptional) {
      reader.offset = 4;
      values = checkRuns(reader, 1, rows);
      reader.offset = 4 + reader.view.getUint32(0, true);
    }
    checkValues(reader, first.encoding, values);
    return rows;
  }
  if (type === 'DATA_PAGE_V2' && second) {
    const rows = within(second.num_values, rowsLeft);
    within(second.repetition_levels_byte_length, 0);
    const levels = within(second.definition_levels_byte_length, Math.min(size, isOptional ? bytes.length : 0));
    if (isOptional) checkRuns(readerOf(bytes), 1, rows);
    const rest = bytes.subarray(levels);
    const page = second.is_compressed !== false && size > levels ? unpack(rest, size - levels) : rest;
    checkValues(readerOf(page), second.encoding, rows - within(second.num_nulls, rows));
    return rows;
  }
  within(header.dictionary_page_header?.num_values, size);
  return 0;
}

/** Throws unless every count in the pages of one plain column fits its row group. */
export async function checkPages(file: AsyncBuffer, metadata: FileMetaData, name: string, compressors: Compressors) {
  const { repetition_type: repetition, type } = metadata.schema.slice(1).find((field) => field.name === name)!;
  if (!type || type === 'BOOLEAN' || (repetition !== 'OPTIONAL' && repetition !== 'REQUIRED'))
    throw new Error(`${name} is not a plain column.`);
  for (const group of metadata.row_groups) {
    let rowsLeft = within(Number(group.num_rows), Number(metadata.num_rows));
    if (rowsLeft === 0) continue;
    const [column, twin] = group.columns.flatMap(({ meta_data: own }) => (own?.path_in_schema[0] === name ? own : []));
    if (twin || column.type !== type) throw new Error(`${name} is not as the schema has it.`);
    const start = within(Number(column.dictionary_page_offset || column.data_page_offset), file.byteLength);
    const length = within(Number(column.total_compressed_size), file.byteLength - start);
    const bytes = new Uint8Array(await file.slice(start, start + length));
    const reader = readerOf(bytes);
    const unpack: Unpack = (packed, size) => decompressPage(packed, size, column.codec, compressors);
    while (rowsLeft > 0) {
      const header = parquetHeader(reader);
      const end = reader.offset + within(header.compressed_page_size, length - reader.offset);
      within(
        header.uncompressed_page_size,
        Math.min(limits.arrayBytes, Number(column.total_uncompressed_size) + 2 ** 24),
      );
      rowsLeft -= checkPage(header, bytes.subarray(reader.offset, end), unpack, repetition === 'OPTIONAL', rowsLeft);
      reader.offset = end;
    }
  }
}
