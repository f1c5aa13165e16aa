import { fileError } from '../../core/errors.ts';
import { sideFileOf } from '../../formats/onnx/heatmap-card.ts';
import type { NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import type { ByteSource } from '../../core/bytes.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';

/** WebAssembly has 4 GB for several copies of the weights, and for the maps. */
const MAX_NETWORK_BYTES = 2 ** 30;

export function networkBytes(source: ByteSource): Promise<Uint8Array> {
  if (source.size <= MAX_NETWORK_BYTES) return source.read(0, source.size);
  throw fileError(source.name, 'it is larger than 1 GB, the limit for a network. Choose an .onnx file below that.');
}

/** A network in a folder, with the card beside it if there is one. */
export async function loadNetwork(folder: Folder, file: string): Promise<NetworkSource> {
  return { file, bytes: await withSource(folder, file, networkBytes), side: await folder.read(sideFileOf(file)) };
}
