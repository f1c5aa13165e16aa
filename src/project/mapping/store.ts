import { type ByteSource, sameBytes } from '../../core/bytes.ts';
import { digest, digestOfJson } from '../../core/digest.ts';
import { messageOf } from '../../core/errors.ts';
import { arraysHead, encodeArrays, parseArrays } from '../../formats/boutline/map-arrays.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import { ByteCache } from '../learning/byte-cache.ts';

export const MAP_CACHE = 'boutline/cache/map';

/** Raise it when a stage computes something else from the same inputs. */
const METHOD_VERSION = 1;

export const keyOf = (...inputs: unknown[]): string => digestOfJson([METHOD_VERSION, inputs]);

export const keyOfArray = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  digest([new Uint8Array(buffer, byteOffset, byteLength)]);

const RECENT_BYTES = 128 * 2 ** 20;

export function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return value && typeof value === 'object'
    ? Object.values(value).reduce<number>((sum, part) => sum + bytesIn(part), 0)
    : 8;
}

/** Where a result is kept, and the key of everything that it depends on. */
export interface Slot {
  name: string;
  key: string;
}

/** The results of stages. Each has one file, which a result for other inputs replaces. */
export class StageStore {
  /** The names of what had to be computed. */
  readonly computed: string[] = [];
  /** Why the folder took no file. The results then last as long as this store. */
  refusal?: string;
  readonly #folder: Folder;
  readonly #unsaved = new Map<string, { key: string; value: unknown }>();
  readonly #recent = new ByteCache<unknown>(RECENT_BYTES, bytesIn);

  constructor(folder: Folder) {
    this.#folder = folder;
  }

  /** A file that is missing, damaged or for other inputs is simply no result. */
  async read<T>({ name, key }: Slot): Promise<T | undefined> {
    const held = this.#unsaved.get(name);
    if (held?.key === key) return held.value as T;
    const head = arraysHead(key);
    return withSource(this.#folder, `${MAP_CACHE}/${name}.bin`, async (source) =>
      sameBytes(await source.read(0, head.length), head)
        ? (parseArrays(await source.read(0, source.size)) as T)
        : undefined,
    ).catch(() => undefined);
  }

  async has({ name, key }: Slot): Promise<boolean> {
    const head = arraysHead(key);
    const isThere = async (source: ByteSource) => sameBytes(await source.read(0, head.length), head);
    return withSource(this.#folder, `${MAP_CACHE}/${name}.bin`, isThere).catch(() => false);
  }

  /** With `bulky`, a result that the folder refuses is not held in memory, but computed again when it is needed. */
  async write({ name, key }: Slot, value: unknown, bulky = false): Promise<void> {
    try {
      if (!this.refusal) return await this.#folder.write(`${MAP_CACHE}/${name}.bin`, encodeArrays(key, value));
    } catch (error) {
      this.refusal = messageOf(error);
    }
    if (!bulky) this.#unsaved.set(name, { key, value });
  }

  get<T>(slot: Slot, make: () => Promise<T> | T, bulky = false): Promise<T> {
    return this.#recent.get(`${slot.name} ${slot.key}`, async () => {
      const found = await this.read<T>(slot);
      if (found !== undefined) return found;
      const value = await make();
      this.computed.push(slot.name);
      await this.write(slot, value, bulky);
      return value;
    }) as Promise<T>;
  }
}
