import type { Group } from 'h5wasm';
import { InputError } from '../../core/errors.ts';
import type { Hdf5Dataset, Hdf5Group } from './nodes.ts';
import type { NumberType } from './numbers.ts';
import { loadRuntime, scratchPath } from './runtime.ts';

// h5wasm goes by these letters. It accepts NumPy's spelling too, but then writes another type: '<f8' as float32.
const TYPES = {
  int8: ['<b', Int8Array],
  uint8: ['<B', Uint8Array],
  int16: ['<h', Int16Array],
  uint16: ['<H', Uint16Array],
  int32: ['<i', Int32Array],
  uint32: ['<I', Uint32Array],
  int64: ['<q', BigInt64Array],
  uint64: ['<Q', BigUint64Array],
  float32: ['<f', Float32Array],
  float64: ['<d', Float64Array],
} as const satisfies Record<NumberType, unknown>;

/** Text is variable-length UTF-8. h5wasm cannot write HDF5's booleans: use int8, which Python reads as true or false. */
export type Hdf5Value =
  | string
  | readonly string[]
  | { type: 'text'; values: readonly string[]; shape?: readonly number[] }
  | {
      type: NumberType;
      /** One number, or a flat list with the last axis varying fastest. */
      values: number | ArrayLike<number>;
      shape?: readonly number[];
    };

const CHUNK_VALUES = 2 ** 17;

function prepare(value: Hdf5Value): {
  data: string[] | Float64Array | BigInt64Array | BigUint64Array;
  shape: number[];
  dtype: string;
} {
  if (typeof value === 'string') return prepare({ type: 'text', values: [value], shape: [] });
  if (!('type' in value)) return prepare({ type: 'text', values: value });
  const shape = [...(value.shape ?? (typeof value.values === 'number' ? [] : [value.values.length]))];
  if (value.type === 'text') return { data: [...value.values], shape, dtype: 'S' };
  const values = typeof value.values === 'number' ? [value.values] : value.values;
  const [dtype, Typed] = TYPES[value.type];
  if (Typed === BigInt64Array || Typed === BigUint64Array)
    return { data: new Typed(Array.from(values, BigInt)), shape, dtype };
  const Plain = Typed as Float64ArrayConstructor;
  return { data: values instanceof Plain ? values : new Plain(values), shape, dtype };
}

/** Whole trailing axes, and as much of the one before them as fits. */
function chunkShape(shape: number[]): number[] {
  let room = CHUNK_VALUES;
  const lastFirst = shape.toReversed().map((size) => {
    const taken = Math.max(1, Math.min(size, room));
    room = Math.floor(room / taken);
    return taken;
  });
  return lastFirst.reverse();
}

function checkName(name: string): string {
  if (/^\.?$|[/\0]/.test(name))
    throw new InputError(
      `"${name}" cannot be a name in an HDF5 file. Choose one that is not empty or "." and has no "/".`,
    );
  return name;
}

class NodeWriter {
  private readonly node: Pick<Group, 'create_attribute'>;

  constructor(node: Pick<Group, 'create_attribute'>) {
    this.node = node;
  }

  /** Undefined writes nothing. */
  attribute(name: string, value: Hdf5Value | undefined): this {
    if (value === undefined) return this;
    const { data, shape, dtype } = prepare(value);
    this.node.create_attribute(name, data, shape, dtype);
    return this;
  }

  copyAttributes(from: Hdf5Group | Hdf5Dataset, except: readonly string[] = []): this {
    for (const name of from.attributeNames())
      if (!except.includes(name)) this.attribute(name, from.storedAttribute(name));
    return this;
  }
}

/** Each name is one step: it may hold anything but a slash, so a user's text cannot reach another group. */
export class Hdf5Writer extends NodeWriter {
  private readonly target: Group;

  constructor(target: Group) {
    super(target);
    this.target = target;
  }

  group(name: string): Hdf5Writer {
    return new Hdf5Writer(this.target.create_group(checkName(name)));
  }

  /** `gzip` is a level from 1 to 9. Returns the dataset, to give it attributes. */
  dataset(name: string, value: Hdf5Value, { gzip = 0 } = {}): NodeWriter {
    const prepared = prepare(value);
    const packs = gzip > 0 && prepared.dtype !== 'S' && prepared.shape.length > 0 && prepared.data.length > 0;
    const packing = packs
      ? { chunks: chunkShape(prepared.shape), compression: 'gzip' as const, compression_opts: gzip }
      : {};
    return new NodeWriter(this.target.create_dataset({ name: checkName(name), ...prepared, ...packing }));
  }

  /** Copies the members of a group of another file, at every depth, but for those named in `except`. */
  copyMembers(from: Hdf5Group, except: readonly string[] = []): this {
    for (const name of from.keys().filter((key) => !except.includes(key))) {
      const group = from.group(name);
      const dataset = from.dataset(name);
      if (group) this.group(name).copyAttributes(group).copyMembers(group);
      else if (dataset)
        this.dataset(name, dataset.stored(), { gzip: dataset.isCompressed ? 1 : 0 }).copyAttributes(dataset);
      else throw from.invalid(`holds a link, "${name}", that cannot be copied`);
    }
    return this;
  }
}

/** Builds an HDF5 file in memory and returns its bytes. `build` may wait, such as to read another file. */
export async function writeHdf5(build: (root: Hdf5Writer) => void | Promise<void>): Promise<Uint8Array> {
  const { library, module } = await loadRuntime();
  const path = scratchPath();
  const file = new library.File(path, 'w');
  try {
    try {
      await build(new Hdf5Writer(file));
    } finally {
      file.close();
    }
    return module.FS.readFile(path);
  } finally {
    module.FS.unlink(path);
  }
}
