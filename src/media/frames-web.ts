import type { Picture } from '../core/heatmaps/network.ts';
import type { FrameChoice } from './frames.ts';
import { DecodeError, supportedConfig, WebDecoder } from './playback/web-decoder.ts';
import { lastAtMost, type VideoTrack } from './track.ts';

const isChosen = (choice: FrameChoice, frame: number) =>
  'start' in choice ? frame < choice.end : choice[lastAtMost(choice, frame)] === frame;

function pixelReader({ info: { width, height }, orientation: { rotation, flip } }: VideoTrack) {
  let canvas: OffscreenCanvasRenderingContext2D | null = null;

  /** A browser that cannot convert either throws, or ignores the format. */
  function givesRgba(frame: VideoFrame): boolean {
    try {
      const isUpright = rotation === 0 && !flip && frame.visibleRect?.width === width;
      return isUpright && frame.format === 'I420' && frame.allocationSize({ format: 'RGBA' }) === width * height * 4;
    } catch {
      return false;
    }
  }

  return async (frame: VideoFrame): Promise<Picture> => {
    if (givesRgba(frame)) {
      const pixels = new Uint8Array(width * height * 4);
      await frame.copyTo(pixels, { format: 'RGBA' });
      return { width, height, pixels };
    }
    canvas ??= new OffscreenCanvas(width, height).getContext('2d', { alpha: false, willReadFrequently: true });
    if (!canvas) throw new Error('the browser has no memory left for a picture');
    const [storedWidth, storedHeight] = rotation % 180 ? [height, width] : [width, height];
    canvas.setTransform(flip ? -1 : 1, 0, 0, 1, width / 2, height / 2);
    canvas.rotate((rotation * Math.PI) / 180);
    canvas.drawImage(frame, -storedWidth / 2, -storedHeight / 2, storedWidth, storedHeight);
    return { width, height, pixels: canvas.getImageData(0, 0, width, height).data };
  };
}

/** The browser's own decoder, where it knows the codec. Frames must be read in order. */
export async function webPictures(track: VideoTrack) {
  const config = await supportedConfig(track);
  if (!config) return undefined;
  const pixelsOf = pixelReader(track);
  const ready = new Map<number, Picture>();
  let wanted: (frame: number) => boolean;
  const decoder = new WebDecoder(track, config, async (frame) => {
    if (wanted(frame.timestamp)) ready.set(frame.timestamp, await pixelsOf(frame));
  });
  return {
    /** Undefined if the browser cannot decode it. Later frames of `choice` that come out with it are kept. */
    async read(frame: number, choice: FrameChoice): Promise<Picture | undefined> {
      wanted = (other) => other >= frame && isChosen(choice, other);
      const { key } = await track.route(frame);
      try {
        while (!ready.has(frame)) await decoder.advance(frame, key);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
      }
      const picture = ready.get(frame);
      for (const held of ready.keys()) if (held <= frame) ready.delete(held);
      return picture;
    },
    close: () => decoder.close(),
  };
}
