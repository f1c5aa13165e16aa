import { stat } from 'node:fs/promises';
import { sideFileOf } from '../../formats/onnx/heatmap-card.ts';
import type { NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { networkBytes } from '../../project/pose-inference/network.ts';
import type { NetworkFlags } from './infer-flags.ts';

/** A network, the card beside it if there is one, and what the flags say instead. */
export async function loadNetworkFile(file: string, flags: NetworkFlags = {}): Promise<NetworkSource> {
  const { mean, sd, shrink, keypoints } = flags;
  const bytes = await withFile(file, networkBytes);
  const hasSide = await stat(sideFileOf(file)).then(Boolean, () => false);
  const side = hasSide ? await withFile(sideFileOf(file), networkBytes) : null;
  return { file, bytes, side, overrides: { mean, sd, shrink, keypoints } };
}
