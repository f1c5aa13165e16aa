import { stat } from 'node:fs/promises';
import { sideFileOf } from '../../formats/onnx/heatmap-card.ts';
import type { NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import { probeVideo } from '../../media/probe.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { networkBytes } from '../../project/pose-inference/network.ts';
import type { NetworkFlags } from './infer-flags.ts';

/** A network smaller than this takes about as long over a frame as decoding does. */
const COMPACT_BYTES = 8 * 2 ** 20;

/** onnxruntime's threads spin while they wait, so with a compact network the decoder needs a core of its own. */
export function threadsFor({ bytes }: NetworkSource, cores: number): number {
  return bytes.length < COMPACT_BYTES ? Math.max(1, Math.min(4, cores - 1)) : Math.min(16, cores);
}

/** A video that cannot be read is reported when its turn comes. */
export const frameSizeOf = (video: string) => () => withFile(video, probeVideo).catch(() => undefined);

/** A network, the card beside it if there is one, and what the flags say instead. */
export async function loadNetworkFile(file: string, flags: NetworkFlags = {}): Promise<NetworkSource> {
  const { mean, sd, shrink, keypoints } = flags;
  const bytes = await withFile(file, networkBytes);
  const hasSide = await stat(sideFileOf(file)).then(Boolean, () => false);
  const side = hasSide ? await withFile(sideFileOf(file), networkBytes) : null;
  return { file, bytes, side, overrides: { mean, sd, shrink, keypoints } };
}
