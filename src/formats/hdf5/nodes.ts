import type { Metadata } from 'h5wasm';
import { fileError, type InputError } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';
import type { Numbers, NumberType } from './numbers.ts';
import { gatherField, isNumeric, numberTypeOf, toLittleEndian, toNumbers, typeClass } from './numbers.ts';
import type { Runtime } from './runtime.ts';
import type { Hdf5Value } from './write.ts';

interface OpenFile extends Runtime {
  id: bigint;
  /** For messages. */
  name: string;
}

/** `[start, end)` on each of the first axes; the other axes are taken whole. */
export type Ranges = readonly (readonly [number, number])[];

const BLOCK_BYTES = 2 ** 21;
const LAST_BUILT_IN_FILTER = 6;
const product = (sizes: readonly number[]) => sizes.reduce((a, b) => a * b, 1);
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** pandas and SLEAP store UTF-8 in strings that are marked as ASCII. */
function decodeString(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  try {
    return utf8.decode(text);
  } catch {
    return Array.from(text, (byte) => String.fromCharCode(byte)).join('');
  }
}

abstract class Hdf5Node {
  protected readonly file: OpenFile;
  readonly path: string;

  constructor(file: OpenFile, path: string) {
    this.file = file;
    this.path = path;
  }

  get fileName(): string {
    return this.file.name;
  }

  get name(): string {
    return this.path.slice(this.path.lastIndexOf('/') + 1);
  }

  /** An error that names the file and this part of it: `invalid('has no rows')`. */
  invalid(problem: string): InputError {
    const part = this.path === '/' ? 'it' : `"${this.path.slice(1)}"`;
    return fileError(this.file.name, `${part} ${problem}. Copy the file again, or export it anew.`);
  }

  attributeNames(): string[] {
    return this.file.module.get_attribute_names(this.file.id, this.path);
  }

  /** An attribute's values as a flat list, or undefined if there is none of numbers or text by that name. */
  attribute(name: string): string[] | number[] | undefined {
    if (!this.attributeNames().includes(name)) return undefined;
    const { module, id } = this.file;
    const type = module.get_attribute_metadata(id, this.path, name);
    if (!type.shape) return undefined;
    const fill = (pointer: bigint) => module.get_attribute_data(id, this.path, name, pointer);
    if (type.type === typeClass.string) return this.readStrings(type, type.total_size, fill, name);
    if (!isNumeric(type)) return undefined;
    return this.withBytes(type.size * type.total_size, fill, (bytes) => [...toNumbers(bytes.slice().buffer, type)]);
  }

  /** An attribute with its type and shape, to write into another file. */
  storedAttribute(name: string): Hdf5Value {
    const values = this.attribute(name);
    if (!values) throw this.invalid(`has an attribute, "${name}", that cannot be copied`);
    const type = this.file.module.get_attribute_metadata(this.file.id, this.path, name);
    const shape = type.shape!;
    return isNumeric(type)
      ? { type: numberTypeOf(type), values: values as number[], shape }
      : { type: 'text', values: values as string[], shape };
  }

  textAttribute(name: string): string | undefined {
    const value = this.attribute(name)?.[0];
    return typeof value === 'string' ? value : undefined;
  }

  /** Booleans are 0 and 1. */
  numberAttribute(name: string): number | undefined {
    const value = this.attribute(name)?.[0];
    return typeof value === 'number' ? value : undefined;
  }

  /** Lends `use` the bytes that `fill` wrote into the library's memory. */
  protected withBytes<T>(
    length: number,
    fill: (pointer: bigint) => number,
    use: (bytes: Uint8Array, pointer: bigint) => T,
  ): T {
    checkLimit(this.file.name, length, limits.arrayBytes, `bytes in "${this.path.slice(1)}"`);
    if (length === 0) return use(new Uint8Array(0), 0n);
    const { module } = this.file;
    const pointer = module._malloc(length) >>> 0;
    if (pointer === 0) throw fileError(this.file.name, 'there is not enough memory to read it. Split it into parts.');
    try {
      if (fill(BigInt(pointer)) < 0) throw new Error(`Could not read ${this.path}.`);
      return use(module.HEAPU8.subarray(pointer, pointer + length), BigInt(pointer));
    } finally {
      module._free(pointer);
    }
  }

  protected readStrings(type: Metadata, count: number, fill: (pointer: bigint) => number, attribute = ''): string[] {
    checkLimit(this.file.name, count, limits.names, `names in "${this.path.slice(1)}"`);
    const { module, id } = this.file;
    const { size } = type;
    return this.withBytes(count * size, fill, (bytes, pointer) => {
      if (!type.vlen)
        return Array.from({ length: count }, (_, i) => decodeString(bytes.subarray(i * size, (i + 1) * size)));
      const addresses = new Uint32Array(bytes.slice().buffer);
      const strings = Array.from(addresses, (address) =>
        address ? decodeString(module.HEAPU8.subarray(address)) : '',
      );
      if (count > 0) module.reclaim_vlen_memory(id, this.path, attribute, pointer);
      return strings;
    });
  }
}

export class Hdf5Dataset extends Hdf5Node {
  private readonly type: Metadata;
  /** Empty for a single value. */
  readonly shape: readonly number[];

  constructor(file: OpenFile, path: string) {
    super(file, path);
    this.type = file.module.get_dataset_metadata(file.id, path);
    this.shape = this.type.shape ?? [0];
  }

  get isText(): boolean {
    return this.type.type === typeClass.string;
  }

  /** For a dataset of numbers: the type to write them with. */
  get numberType(): NumberType {
    return numberTypeOf(this.type);
  }

  get isCompressed(): boolean {
    return this.file.module.get_dataset_filters(this.file.id, this.path).length > 0;
  }

  /** The field names of a table of records; empty for any other dataset. */
  get fieldNames(): string[] {
    return this.type.compound_type?.members.map((member) => member.name) ?? [];
  }

  /** Throws unless the shape is `sizes`, where null stands for any size. */
  expectShape(...sizes: (number | null)[]): this {
    const fits =
      sizes.length === this.shape.length &&
      sizes.every((size, axis) => (size ?? this.shape[axis]) === this.shape[axis]);
    if (fits) return this;
    const expected = sizes.map((size) => size ?? 'any').join(' × ');
    throw this.invalid(`has the shape ${this.shape.join(' × ') || 'of one value'} where ${expected} is expected`);
  }

  /** Ranges that cover `axis` in pieces of a few megabytes, cut so that no compressed chunk is unpacked twice. */
  blocks(axis = 0): [number, number][] {
    const length = this.shape[axis];
    const bytesPerStep = Math.max(1, (product(this.shape) / Math.max(1, length)) * this.type.size);
    const chunk = Math.max(1, this.type.chunks?.[axis] ?? 1);
    const whole = chunk * Math.max(1, Math.floor(BLOCK_BYTES / bytesPerStep / chunk));
    const step = Math.max(1, Math.min(whole, Math.floor(limits.arrayBytes / 4 / bytesPerStep)));
    return Array.from({ length: Math.ceil(length / step) }, (_, i) => [i * step, Math.min(length, (i + 1) * step)]);
  }

  /** The values, flat, with the last axis varying fastest. */
  numbers(...ranges: Ranges): Numbers {
    if (!isNumeric(this.type)) throw this.invalid('does not hold numbers');
    return this.select(ranges, (bytes) => toNumbers(bytes.slice().buffer, this.type));
  }

  /** Numbers are given as text too, since names are sometimes stored as numbers. */
  strings(): string[] {
    const count = product(this.shape);
    checkLimit(this.file.name, count, limits.names, `names in "${this.path.slice(1)}"`);
    if (!this.isText) return Array.from(this.numbers(), String);
    const { module, id } = this.file;
    return this.readStrings(this.type, count, (to) => module.get_dataset_data(id, this.path, null, null, null, to));
  }

  /** The values with their type and shape, to write into another file. */
  stored(): Hdf5Value {
    const { shape } = this;
    return this.isText
      ? { type: 'text', values: this.strings(), shape }
      : { type: numberTypeOf(this.type), values: this.numbers(), shape };
  }

  /** Whether a field of a table of records holds numbers: one to a record, or an array of them. */
  hasNumericField(name: string): boolean {
    const member = this.type.compound_type?.members.find((candidate) => candidate.name === name);
    return member !== undefined && isNumeric(member.array_type ?? member);
  }

  /** Numeric fields of a table of records, in the order of `names`. */
  fields(names: readonly string[], ...ranges: Ranges): Numbers[] {
    const members = names.map((name) => {
      if (!this.hasNumericField(name)) throw this.invalid(`has no numbers named "${name}"`);
      return this.type.compound_type!.members.find((member) => member.name === name)!;
    });
    return this.select(ranges, (records) =>
      members.map((member) => {
        const type = member.array_type ?? member;
        return toNumbers(toLittleEndian(gatherField(records, this.type.size, member.offset, member.size), type), type);
      }),
    );
  }

  /** A field of a table of records that holds text of a fixed length; empty if there is none. */
  textField(name: string): string[] {
    const member = this.type.compound_type?.members.find((candidate) => candidate.name === name);
    if (member?.type !== typeClass.string || member.vlen) return [];
    checkLimit(this.file.name, this.shape[0], limits.names, `names in "${this.path.slice(1)}"`);
    return this.select([], (records) =>
      Array.from({ length: this.shape[0] }, (_, row) => {
        const start = row * this.type.size + member.offset;
        return decodeString(records.subarray(start, start + member.size));
      }),
    );
  }

  private select<T>(ranges: Ranges, use: (bytes: Uint8Array) => T): T {
    const { module, id, name } = this.file;
    const filter = module.get_dataset_filters(id, this.path).find((used) => used.id > LAST_BUILT_IN_FILTER);
    if (filter) {
      const method = filter.name.split(/[ ;]/)[0] || `filter ${filter.id}`;
      throw fileError(name, `it is compressed with ${method}. Save it with gzip compression or none, or as CSV.`);
    }
    const starts = this.shape.map((size, axis) => Math.min(size, Math.max(0, ranges[axis]?.[0] ?? 0)));
    const counts = this.shape.map((size, axis) =>
      Math.max(0, Math.min(size, ranges[axis]?.[1] ?? size) - starts[axis]),
    );
    const fill = (to: bigint) =>
      ranges.length === 0
        ? module.get_dataset_data(id, this.path, null, null, null, to)
        : module.get_dataset_data(
            id,
            this.path,
            counts.map(BigInt),
            starts.map(BigInt),
            counts.map(() => 1n),
            to,
          );
    return this.withBytes(product(counts) * this.type.size, fill, use);
  }
}

/** Names may be paths, such as "poseest/points". Links to other files are never followed. */
export class Hdf5Group extends Hdf5Node {
  private names?: Set<string>;

  keys(): string[] {
    return [...this.members()];
  }

  group(path: string): Hdf5Group | null {
    const found = this.find(path, this.file.module.H5G_GROUP);
    // Links can make a group its own member.
    if (found) checkLimit(this.file.name, found.split('/').length - 1, limits.nesting, 'levels of groups');
    return found === null ? null : new Hdf5Group(this.file, found);
  }

  dataset(path: string): Hdf5Dataset | null {
    const found = this.find(path, this.file.module.H5G_DATASET);
    return found === null ? null : new Hdf5Dataset(this.file, found);
  }

  requireDataset(path: string): Hdf5Dataset {
    const dataset = this.dataset(path);
    if (!dataset) throw this.invalid(`lacks "${path}"`);
    return dataset;
  }

  groups(): Hdf5Group[] {
    return this.keys().flatMap((name) => this.group(name) ?? []);
  }

  datasets(): Hdf5Dataset[] {
    return this.keys().flatMap((name) => this.dataset(name) ?? []);
  }

  private members(): Set<string> {
    return (this.names ??= new Set(this.file.module.get_names(this.file.id, this.path, false)));
  }

  private find(path: string, kind: number): string | null {
    const slash = path.indexOf('/');
    if (slash >= 0) return this.group(path.slice(0, slash))?.find(path.slice(slash + 1), kind) ?? null;
    if (!this.members().has(path)) return null;
    const full = `${this.path === '/' ? '' : this.path}/${path}`;
    return this.file.module.get_type(this.file.id, full) === kind ? full : null;
  }
}
