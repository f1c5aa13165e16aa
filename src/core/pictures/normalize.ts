import type { NetworkCard, Picture } from '../heatmaps/network.ts';
import type { Size } from './reshape.ts';

export const paddedSize = ({ width, height }: Size, multiple: number): Size => ({
  width: Math.ceil(width / multiple) * multiple,
  height: Math.ceil(height / multiple) * multiple,
});

/** A network's input, laid out [red, green, blue][y][x]. The picture is at the top left of `size`; the rest is 0. */
export function normalize(
  picture: Picture,
  { mean, sd }: Pick<NetworkCard, 'mean' | 'sd'>,
  size: Size = picture,
  planes: Float32Array = new Float32Array(3 * size.width * size.height),
): Float32Array {
  const { width, height, pixels } = picture;
  if (width !== size.width || height !== size.height) planes.fill(0);
  const levels = new Float32Array(256);
  for (let channel = 0; channel < 3; channel++) {
    for (let value = 0; value < 256; value++) levels[value] = (value / 255 - mean[channel]) / sd[channel];
    for (let y = 0, from = channel; y < height; y++) {
      const start = (channel * size.height + y) * size.width;
      for (let to = start; to < start + width; to++, from += 4) planes[to] = levels[pixels[from]];
    }
  }
  return planes;
}
