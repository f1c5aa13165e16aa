import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ByteSource } from '../../core/bytes.ts';
import type { NetworkSource } from '../../formats/onnx/heatmap-network.ts';

const SAMPLES = 16;
const SAMPLE_BYTES = 16 << 10;
/** Raise it when the same network would find other poses in the same frame. */
const METHOD_VERSION = 1;

/** The same for the same fields, in whatever order. */
const fieldsOf = (object: object = {}) =>
  Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));

export const keyOf = (...parts: unknown[]): string =>
  bytesToHex(sha256(new TextEncoder().encode(JSON.stringify(parts)))).slice(0, 24);

// So that many videos cost one reading of a large network.
const hashes = new WeakMap<Uint8Array, Promise<ArrayBuffer>>();

async function hashOf(bytes: Uint8Array): Promise<string> {
  const hash = hashes.get(bytes) ?? crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
  hashes.set(bytes, hash);
  return bytesToHex(new Uint8Array(await hash));
}

/** Changes with the network, its card, or the options. */
export async function recipeKey({ bytes, side, overrides }: NetworkSource, options?: object): Promise<string> {
  return keyOf(
    METHOD_VERSION,
    await hashOf(bytes),
    side ? await hashOf(side) : '',
    fieldsOf(overrides),
    fieldsOf(options),
  );
}

/** Of the size, the time of the last change and pieces from all over, since a whole video takes minutes to read. */
export async function videoKey(video: ByteSource, modified: number): Promise<string> {
  const hash = sha256.create();
  for (let i = 0; i < SAMPLES; i++) {
    const start = Math.floor((i * Math.max(0, video.size - SAMPLE_BYTES)) / (SAMPLES - 1));
    hash.update(await video.read(start, start + SAMPLE_BYTES));
  }
  return keyOf(video.size, Math.floor(modified), bytesToHex(hash.digest()));
}
