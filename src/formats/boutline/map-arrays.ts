import { FORMAT_VERSION } from './versioned.ts';

// A file of `boutline/cache/map/`: a value with typed arrays in it. First comes a line with the format version and the
// key of what it was computed from, then the value as a line of JSON, then the arrays' bytes.

const TYPES = { Float32Array, Float64Array, Int32Array, Int16Array, Int8Array, Uint32Array, Uint16Array, Uint8Array };

interface ArrayPlace {
  $array: keyof typeof TYPES;
  offset: number;
  length: number;
}

/** What stands in the JSON for an array, or for NaN or Infinity. */
type StandIn = Partial<ArrayPlace> & { $number?: string };

const aligned = (offset: number) => Math.ceil(offset / 8) * 8;

/** What a file with this key starts with. */
export const arraysHead = (key: string): Uint8Array =>
  new TextEncoder().encode(`${JSON.stringify({ formatVersion: FORMAT_VERSION, key })}\n`);

export function encodeArrays(key: string, value: unknown): Uint8Array {
  const arrays: [offset: number, array: ArrayBufferView][] = [];
  let size = 0;
  const json = JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { $number: String(part) };
    if (!ArrayBuffer.isView(part)) return part;
    const place = { $array: part.constructor.name, offset: size, length: (part as Uint8Array).length };
    arrays.push([size, part]);
    size = aligned(size + part.byteLength);
    return place;
  });
  const [head, line] = [arraysHead(key), new TextEncoder().encode(`${json}\n`)];
  const start = aligned(head.length + line.length);
  const bytes = new Uint8Array(start + size);
  bytes.set(head);
  bytes.set(line, head.length);
  for (const [offset, { buffer, byteOffset, byteLength }] of arrays)
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), start + offset);
  return bytes;
}

/** The arrays are views of `file`. Throws if it was cut short. */
export function parseArrays(file: Uint8Array): unknown {
  const bytes = file.byteOffset % 8 === 0 ? file : new Uint8Array(file);
  const from = bytes.indexOf(10) + 1;
  const to = bytes.indexOf(10, from) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(from, to)), (_, part: StandIn | null) => {
    if (typeof part?.$number === 'string') return Number(part.$number);
    if (typeof part?.$array !== 'string') return part;
    const { $array, offset, length } = part as ArrayPlace;
    const start = aligned(to) + offset;
    if (start + length * TYPES[$array].BYTES_PER_ELEMENT > bytes.length) throw new RangeError('The file is cut short.');
    return new TYPES[$array](bytes.buffer as ArrayBuffer, bytes.byteOffset + start, length);
  });
}
