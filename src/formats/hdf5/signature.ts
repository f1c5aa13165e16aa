import { type ByteSource, sameBytes } from '../../core/bytes.ts';

const SIGNATURE = Uint8Array.of(0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a);

/** The signature may follow a block of the writer's own, as in MATLAB's files. */
const OFFSETS = [0, 512, 1024, 2048];

export async function isHdf5(source: ByteSource): Promise<boolean> {
  const head = await source.read(0, OFFSETS.at(-1)! + SIGNATURE.length);
  return OFFSETS.some((offset) => sameBytes(head.subarray(offset, offset + SIGNATURE.length), SIGNATURE));
}
