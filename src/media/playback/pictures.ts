import type { VideoTrack } from '../track.ts';
import type { Picture } from './messages.ts';

export interface SizedPicture {
  picture: Picture;
  bytes: number;
}

/** Turns what the decoders give into upright pictures that can be held for as long as we like. */
export function pictureMaker({ info: { width, height }, orientation: { rotation, flip }, allKeys }: VideoTrack) {
  let context: OffscreenCanvasRenderingContext2D | null = null;
  let pixels: ImageData | undefined;

  function painted(paint: (context: OffscreenCanvasRenderingContext2D) => void): SizedPicture {
    context ??= new OffscreenCanvas(width, height).getContext('2d', { alpha: false });
    if (!context) throw new Error('the browser has no memory left for a picture');
    paint(context);
    return { picture: context.canvas.transferToImageBitmap(), bytes: width * height * 4 };
  }

  /** A browser that cannot convert either throws, or ignores the format. */
  function givesRgba(frame: VideoFrame): boolean {
    try {
      return frame.format === 'I420' && frame.allocationSize({ format: 'RGBA' }) === width * height * 4;
    } catch {
      return false;
    }
  }

  /** Without a canvas, whose pictures Chromium frees only when it collects garbage. */
  async function converted(frame: VideoFrame): Promise<SizedPicture> {
    pixels ??= new ImageData(width, height);
    await frame.copyTo(pixels.data, { format: 'RGBA' });
    return { picture: await createImageBitmap(pixels), bytes: pixels.data.length };
  }

  return {
    fromRgba: (rgba: Uint8Array<ArrayBuffer>) =>
      painted((canvas) => canvas.putImageData(new ImageData(new Uint8ClampedArray(rgba.buffer), width, height), 0, 0)),

    /**
     * Copies, since a hardware decoder stalls once a few of its own frames are held. The planes are copied as they are:
     * that takes less memory than RGB, and leaves the conversion to the few pictures that are drawn. Where all are keys,
     * few are held and most get drawn, so they are converted here, and the page need not. But one that is `awaited`
     * arrives sooner without that second copy.
     */
    async fromDecoded(frame: VideoFrame, awaited = false): Promise<SizedPicture> {
      const { format, visibleRect, timestamp } = frame;
      const isUpright = rotation === 0 && !flip && visibleRect?.width === width && visibleRect.height === height;
      if (isUpright && allKeys && !awaited && givesRgba(frame)) return converted(frame);
      if (format && isUpright) {
        const planes = new ArrayBuffer(frame.allocationSize());
        const bytes = planes.byteLength;
        const layout = await frame.copyTo(planes);
        const colorSpace = frame.colorSpace.toJSON();
        const init = {
          format,
          layout,
          timestamp,
          colorSpace,
          codedWidth: width,
          codedHeight: height,
          transfer: [planes],
        };
        return { picture: new VideoFrame(planes, init), bytes };
      }
      return painted((canvas) => {
        const [storedWidth, storedHeight] = rotation % 180 ? [height, width] : [width, height];
        canvas.setTransform(flip ? -1 : 1, 0, 0, 1, width / 2, height / 2);
        canvas.rotate((rotation * Math.PI) / 180);
        canvas.drawImage(frame, -storedWidth / 2, -storedHeight / 2, storedWidth, storedHeight);
      });
    },
  };
}
