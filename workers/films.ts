import { transfer } from 'comlink';
import { serve } from '../src/app/session/life-lock.ts';
import { theme } from '../src/app/ui/theme.ts';
import { drawable } from '../src/app/video/drawable.ts';
import type { ByteSource } from '../src/core/bytes.ts';
import { roundUp } from '../src/core/kernels.ts';
import { openTrack } from '../src/media/open-track.ts';
import { eachPicture } from '../src/media/playback/each-picture.ts';
import type { Part } from '../src/media/playback/pictures.ts';
import type { VideoTrack } from '../src/media/track.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

/** A video's frame, and where the whole of it lies on the small picture. */
interface Cut {
  frame: number;
  place: [x: number, y: number, width: number, height: number];
}

interface Size {
  width: number;
  height: number;
}

const MAX_OPEN = 4;
const open = new Map<string, Promise<{ source: ByteSource; track: VideoTrack }>>();

async function openAt(ref: BrowserFolderRef, path: string) {
  const source = await openBrowserFolder(ref).open(path);
  return { source, track: await openTrack(source) };
}

async function trackAt(ref: BrowserFolderRef, path: string): Promise<VideoTrack> {
  const video = open.get(path) ?? openAt(ref, path);
  open.delete(path);
  for (const [oldest, opened] of [...open].slice(0, 1 - MAX_OPEN)) {
    open.delete(oldest);
    opened.then(({ source }) => source.close()).catch(() => undefined);
  }
  open.set(path, video);
  video.catch(() => open.delete(path));
  return (await video).track;
}

/** Scaling looks at a pixel's neighbors. */
const MARGIN = 4;

/** On one axis, the even pixels of a picture of `pixels` that show on a film of `shown`. Moving keeps the length. */
function showing(pixels: number, start: number, length: number, shown: number): [from: number, length: number] {
  const scale = length / pixels;
  const needed = Math.min(pixels, roundUp(shown / scale + 2 * MARGIN, 2));
  return [Math.max(0, Math.min(pixels - needed, roundUp(-start / scale - MARGIN, 2))), needed];
}

function partOf(video: Size, [left, top, fullWidth, fullHeight]: Cut['place'], film: Size): Part {
  const [x, width] = showing(video.width, left, fullWidth, film.width);
  const [y, height] = showing(video.height, top, fullHeight, film.height);
  return { x, y, width, height };
}

const api = {
  /** The small pictures by frame. The caller closes them. */
  async cut(ref: BrowserFolderRef, path: string, cuts: Cut[], size: Size) {
    const { width, height } = size;
    const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false, willReadFrequently: true })!;
    const places = new Map(cuts.map(({ frame, place }) => [frame, place]));
    const made: Promise<[number, ImageBitmap]>[] = [];
    context.fillStyle = theme.stage;
    try {
      const track = await trackAt(ref, path);
      const parts = new Map(cuts.map(({ frame, place }) => [frame, partOf(track.info, place, size)]));
      await eachPicture(track, parts, (frame, picture, part) => {
        const [left, top, fullWidth, fullHeight] = places.get(frame)!;
        const [across, down] = [fullWidth / track.info.width, fullHeight / track.info.height];
        const place = [left + part.x * across, top + part.y * down, part.width * across, part.height * down] as const;
        context.fillRect(0, 0, width, height);
        context.drawImage(drawable(picture), ...place);
        // A canvas's own bitmaps are freed only when garbage is collected.
        made.push(createImageBitmap(context.getImageData(0, 0, width, height)).then((bitmap) => [frame, bitmap]));
      });
    } catch (error) {
      for (const [, bitmap] of await Promise.all(made)) bitmap.close();
      throw error;
    }
    const pictures = new Map(await Promise.all(made));
    return transfer(pictures, [...pictures.values()]);
  },
};

export type FilmWorker = typeof api;

serve(api);
