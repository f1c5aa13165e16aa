import { blake2b } from '@noble/hashes/blake2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ByteSource } from '../../core/bytes.ts';

const PIECE_BYTES = 4 * 2 ** 20;

/** What JABS knows a pose or classifier file by: BLAKE2b with a 20-byte digest, as `b2sum -l 160` prints it. */
export async function poseHash(source: ByteSource): Promise<string> {
  const hash = blake2b.create({ dkLen: 20 });
  for (let at = 0; at < source.size; at += PIECE_BYTES) hash.update(await source.read(at, at + PIECE_BYTES));
  return bytesToHex(hash.digest());
}
