import type { VideoTrack } from '../track.ts';
import type { Picture } from './messages.ts';

export interface SizedPicture {
  picture: Picture;
  bytes: number;
}

/** A rectangle of an upright picture. */
export interface Part {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A part that starts or ends at an odd pixel would cut through a sample of color. */
const isEven = (part: Part) => Object.values(part).every((value) => value % 2 === 0);

async function copyPlanes(frame: VideoFrame, format: VideoPixelFormat, rect?: Part): Promise<SizedPicture> {
  const { width, height } = rect ?? frame.visibleRect!;
  const planes = new ArrayBuffer(frame.allocationSize({ rect }));
  const bytes = planes.byteLength;
  const init = {
    format,
    layout: await frame.copyTo(planes, { rect }),
    timestamp: frame.timestamp,
    colorSpace: frame.colorSpace.toJSON(),
    codedWidth: width,
    codedHeight: height,
    transfer: [planes],
  };
  return { picture: new VideoFrame(planes, init), bytes };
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

  const isUpright = ({ visibleRect }: VideoFrame) =>
    rotation === 0 && !flip && visibleRect?.width === width && visibleRect.height === height;

  return {
    /** Only a part of the picture, which saves converting the rest. Undefined where it cannot be had alone. */
    async partOf(frame: VideoFrame, part: Part): Promise<Picture | undefined> {
      const { format, visibleRect } = frame;
      if (!format || !visibleRect || !isUpright(frame)) return undefined;
      const rect = { ...part, x: visibleRect.x + part.x, y: visibleRect.y + part.y };
      return isEven(rect) ? (await copyPlanes(frame, format, rect)).picture : undefined;
    },

    fromRgba: (rgba: Uint8Array<ArrayBuffer>) =>
      painted((canvas) => canvas.putImageData(new ImageData(new Uint8ClampedArray(rgba.buffer), width, height), 0, 0)),

    /**
     * Copies, since a hardware decoder stalls once a few of its own frames are held. The planes are copied as they are:
     * that takes less memory than RGB, and leaves the conversion to the few pictures that are drawn. Where all are keys,
     * few are held and most get drawn, so they are converted here, and the page need not. But one that is `awaited`
     * arrives sooner without that second copy.
     */
    async fromDecoded(frame: VideoFrame, awaited = false): Promise<SizedPicture> {
      if (isUpright(frame) && allKeys && !awaited && givesRgba(frame)) return converted(frame);
      if (frame.format && isUpright(frame)) return copyPlanes(frame, frame.format);
      return painted((canvas) => {
        const [storedWidth, storedHeight] = rotation % 180 ? [height, width] : [width, height];
        canvas.setTransform(flip ? -1 : 1, 0, 0, 1, width / 2, height / 2);
        canvas.rotate((rotation * Math.PI) / 180);
        canvas.drawImage(frame, -storedWidth / 2, -storedHeight / 2, storedWidth, storedHeight);
      });
    },
  };
}
