import type { Metadata } from 'h5wasm';

/** 64-bit integers arrive as Float64Array, which is exact up to 2^53. Booleans arrive as 0 and 1. */
export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export type NumberType = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | 'float32' | 'float64';

/** HDF5's own numbers for its classes of data type. */
export const typeClass = { integer: 0, float: 1, string: 3, bitfield: 4, compound: 6, enum: 8, vlen: 9, array: 10 };

export function isNumeric({ type, size }: Metadata): boolean {
  if (type === typeClass.float) return [2, 4, 8].includes(size);
  return [typeClass.integer, typeClass.enum, typeClass.bitfield].includes(type) && [1, 2, 4, 8].includes(size);
}

/** The nearest type that can be written: booleans are int8. */
export function numberTypeOf({ type, size, signed }: Metadata): NumberType {
  if (type === typeClass.float) return size === 8 ? 'float64' : 'float32';
  return `${signed ? 'int' : 'uint'}${size * 8}` as NumberType;
}

function fromInt64(buffer: ArrayBuffer, signed: boolean): Float64Array {
  const low = new Uint32Array(buffer);
  const high = signed ? new Int32Array(buffer) : low;
  const values = new Float64Array(buffer);
  for (let i = 0; i < values.length; i++) values[i] = high[2 * i + 1] * 2 ** 32 + low[2 * i];
  return values;
}

function fromFloat16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

/** Takes over `buffer`, which holds values of a type that `isNumeric`. */
export function toNumbers(buffer: ArrayBuffer, { type, size, signed }: Metadata): Numbers {
  if (type === typeClass.float) {
    if (size === 2) return Float32Array.from(new Uint16Array(buffer), fromFloat16);
    return size === 4 ? new Float32Array(buffer) : new Float64Array(buffer);
  }
  if (size === 8) return fromInt64(buffer, signed);
  if (size === 4) return signed ? new Int32Array(buffer) : new Uint32Array(buffer);
  if (size === 2) return signed ? new Int16Array(buffer) : new Uint16Array(buffer);
  return signed ? new Int8Array(buffer) : new Uint8Array(buffer);
}

/** The library turns big-endian numbers round, except those inside records. */
export function toLittleEndian(buffer: ArrayBuffer, { littleEndian, size }: Metadata): ArrayBuffer {
  if (littleEndian || size === 1) return buffer;
  for (let at = 0; at < buffer.byteLength; at += size) new Uint8Array(buffer, at, size).reverse();
  return buffer;
}

/** Copies `length` bytes at `offset` out of each record of `stride` bytes. */
export function gatherField(records: Uint8Array, stride: number, offset: number, length: number): ArrayBuffer {
  const count = records.length / stride;
  const field = new Uint8Array(count * length);
  for (let record = 0, to = 0; record < count; record++) {
    const from = record * stride + offset;
    if (length > 32) {
      field.set(records.subarray(from, from + length), to);
      to += length;
    } else {
      for (let i = 0; i < length; i++) field[to++] = records[from + i];
    }
  }
  return field.buffer;
}
