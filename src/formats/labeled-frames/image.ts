import { convertIndexedToRgb, decode as decodePng } from 'fast-png';
import jpeg from 'jpeg-js';
import { fileError, isInputError } from '../../core/errors.ts';
import type { Picture } from '../../core/heatmaps/network.ts';
import { checkLimit } from '../limits.ts';

const MOST_PIXELS = 50_000_000;

export function checkPictureSize(file: string, width: number, height: number): void {
  checkLimit(file, width * height, MOST_PIXELS, 'pixels in a picture');
  if (width * height === 0) throw fileError(file, 'a picture in it has no pixels. Export it again.');
}

/** From gray or RGB values up to `white`, with or without alpha, which is ignored. */
export function pictureOf(
  { width, height, channels }: { width: number; height: number; channels: number },
  values: ArrayLike<number>,
  white: number,
): Picture {
  const pixels = new Uint8ClampedArray(4 * width * height).fill(255);
  const [step, factor] = [channels < 3 ? 0 : 1, 255 / white];
  for (let from = 0, to = 0; to < pixels.length; from += channels, to += 4) {
    for (let color = 0; color < 3; color++) pixels[to + color] = values[from + color * step] * factor;
  }
  return { width, height, pixels };
}

function readPng(bytes: Uint8Array, file: string): Picture {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  checkPictureSize(file, header.getUint32(16), header.getUint32(20));
  const png = decodePng(bytes);
  if (png.palette) return pictureOf({ ...png, channels: png.palette[0].length }, convertIndexedToRgb(png), 255);
  if (png.depth < 8) throw fileError(file, `it has only ${2 ** png.depth} shades. Save it with 8 bits per pixel.`);
  return pictureOf(png, png.data, 2 ** png.depth - 1);
}

/** A PNG or JPEG file, whatever its name says. */
export function decodeImage(bytes: Uint8Array, file: string): Picture {
  try {
    if (bytes[0] === 0x89 && bytes[1] === 0x50) return readPng(bytes, file);
    if (bytes[0] === 0xff && bytes[1] === 0xd8) {
      const { width, height, data } = jpeg.decode(bytes, { useTArray: true, maxResolutionInMP: MOST_PIXELS / 1e6 });
      return { width, height, pixels: data };
    }
  } catch (error) {
    throw isInputError(error) ? error : fileError(file, 'this image is cut short or damaged. Copy it again.', error);
  }
  throw fileError(
    file,
    bytes.length === 0 ? 'the file is empty. Copy it again.' : 'this is not a PNG or JPEG image. Convert it to one.',
  );
}
