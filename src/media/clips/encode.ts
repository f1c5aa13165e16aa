import { joinBytes, memorySource } from '../../core/bytes.ts';
import { startCodes } from '../codecs/start-codes.ts';
import { inputPath, outputPath, runFfmpeg } from '../ffmpeg/run.ts';
import { evenSize, type Size, yuvBytes } from './yuv.ts';

export interface CodedPicture {
  /** H.264 with start codes. */
  data: Uint8Array;
  key: boolean;
}

/** Frames from one key to the next: few, so that stepping back through a clip is quick. */
export const GROUP_FRAMES = 30;

const [slice, keySlice] = [1, 5];

/** Each picture is one slice, with whatever headers come before it. */
function splitPictures(stream: Uint8Array): CodedPicture[] {
  const units = [...startCodes(stream)];
  let start = 0;
  return units.flatMap((at, i) => {
    const type = stream[at] & 31;
    if (type !== slice && type !== keySlice) return [];
    let end = i + 1 < units.length ? units[i + 1] - 3 : stream.length;
    if (stream[end - 1] === 0) end--;
    return { data: stream.subarray(start, (start = end)), key: type === keySlice };
  });
}

/**
 * Encodes pictures as `rgbaToYuv` leaves them, one after another. They come out in the order shown, and the results of
 * several calls can be joined. The browser's own encoder is not used, so that every machine gives the same pixels.
 */
export async function encodePictures(yuv: Uint8Array, size: Size, fps: number): Promise<CodedPicture[]> {
  const { width, height } = evenSize(size);
  const parts: Uint8Array[] = [];
  const complaints: string[] = [];
  await runFfmpeg({
    input: memorySource('pictures', yuv),
    args: [
      ...['-v', 'error', '-f', 'rawvideo', '-pix_fmt', 'yuv420p', '-s', `${width}x${height}`],
      ...['-framerate', String(fps), '-i', inputPath, '-vsync', 'passthrough'],
      ...['-c:v', 'libx264', '-preset', 'superfast', '-crf', '19', '-threads', '1', '-bf', '0'],
      ...['-g', String(GROUP_FRAMES), '-sc_threshold', '0', '-x264-params', 'stitchable=1'],
      ...['-colorspace', 'smpte170m', '-color_primaries', 'bt709', '-color_trc', 'bt709', '-color_range', 'tv'],
      ...['-f', 'h264', outputPath],
    ],
    onOutput: (bytes) => void parts.push(bytes.slice()),
    onLine: (line) => void complaints.push(line),
  });
  const pictures = splitPictures(joinBytes(parts));
  const expected = yuv.length / yuvBytes(size);
  if (pictures.length !== expected) {
    throw new Error(`The encoder gave ${pictures.length} of ${expected} frames. ${complaints[0] ?? ''}`.trim());
  }
  return pictures;
}
